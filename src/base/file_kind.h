#pragma once

#include <string_view>

namespace celrast {

/// What a file that starts like this is, if it is something that people mistake for a model or a picture, in words
/// that follow "it is". Otherwise nothing.
std::string_view recognize_foreign_file(std::string_view start);

}  // namespace celrast
