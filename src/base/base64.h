#pragma once

#include <string>
#include <string_view>

namespace celrast {

/// Passes over white space, and stops at the padding or at anything else that is not a Base64 digit (RFC 4648).
std::string decode_base64(std::string_view text);

}  // namespace celrast
