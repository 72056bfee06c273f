// Checks of what a function relies on. They run in debug and sanitizer builds, and cost nothing in a release.
// Bad input is never a matter for an assertion: that throws Error.
#pragma once

#include <cassert>

#define CELRAST_ASSERT(...) assert((__VA_ARGS__))
