// The enumerations of SPIR-V, from Khronos's C header.
#pragma once

#define SPV_ENABLE_UTILITY_CODE
#include <spirv/unified1/spirv.h>
