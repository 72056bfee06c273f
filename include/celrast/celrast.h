// The whole library, but for the Catch2 matcher in celrast/catch2.h.
#pragma once

#include <string_view>

#include "celrast/compare.h"
#include "celrast/error.h"
#include "celrast/golden.h"
#include "celrast/image.h"
#include "celrast/render.h"
#include "celrast/render_options.h"
#include "celrast/scene.h"

namespace celrast {

/// MAJOR.MINOR.PATCH.
std::string_view version();

}  // namespace celrast
