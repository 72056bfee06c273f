// tinyobjloader, under a namespace of our own so that a program may use another copy or version of it.
#pragma once

#define TINYOBJLOADER_USE_DOUBLE
#define tinyobj celrast_tinyobj
#include <tiny_obj_loader.h>
