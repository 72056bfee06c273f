#include "base/base64.h"

#include <array>
#include <cstdint>

namespace celrast {

std::string decode_base64(std::string_view text) {
  static constexpr auto kValues = [] {
    constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<std::int8_t, 256> values{};
    values.fill(-1);
    for (std::size_t i = 0; i < kDigits.size(); ++i) {
      values[kDigits[i]] = static_cast<std::int8_t>(i);
    }
    return values;
  }();
  std::string bytes(text.size() / 4 * 3 + 2, '\0');
  char* out = bytes.data();
  std::uint32_t bits = 0;
  unsigned held = 0;
  for (const char letter : text) {
    if (const std::int8_t value = kValues[static_cast<std::uint8_t>(letter)]; value >= 0) {
      bits = bits << 6U | value;
      held += 6;
      if (held >= 8) {
        held -= 8;
        *out++ = static_cast<char>(bits >> held);
      }
    } else if (letter != ' ' && (letter < '\t' || letter > '\r')) {
      break;
    }
  }
  bytes.resize(out - bytes.data());
  return bytes;
}

}  // namespace celrast
