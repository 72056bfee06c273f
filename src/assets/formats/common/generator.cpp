#include "assets/formats/common/generator.h"

#include <algorithm>

#include "base/text.h"

namespace celrast {

std::string generator_in(std::string_view format, std::string_view start) {
  if (format.starts_with("STL")) {
    constexpr std::size_t kHeading = 80;
    start = start.substr(0, kHeading);
    return as_utf8(trim(start.substr(0, start.find_first_of(std::string_view("\0\r\n", 3)))));
  }
  std::string bytes(start);
  if (is_wide_text(start)) {
    std::erase_if(bytes, [](char byte) { return byte == '\0' || static_cast<unsigned char>(byte) >= 0xFE; });
  }
  const std::string_view mark = format.starts_with("PLY") ? "comment" : "#";
  std::string_view rest = without_byte_order_mark(bytes);
  rest = rest.substr(0, rest.find("end_header"));
  std::string signature;
  while (!rest.empty()) {
    const std::string_view line = take_line(rest);
    if (line.starts_with(mark) && !trim(line.substr(mark.size())).empty()) {
      signature.append(signature.empty() ? "" : " ").append(trim(line.substr(mark.size())));
    }
  }
  return as_utf8(signature);
}

}  // namespace celrast
