#include "image/encode/file_stamp.h"

#include "base/files.h"
#include "celrast/error.h"
#include "image/png.h"

namespace celrast {
namespace {

constexpr std::string_view kStampOpening = "celrast stamp: ";
constexpr std::size_t kSearchedBytes = 512;

std::string stamp_within(const std::string& bytes) {
  const std::size_t opening = bytes.find(kStampOpening);
  const std::size_t end = bytes.find(';', opening);
  const std::size_t start = opening + kStampOpening.size();
  return end == std::string::npos ? "" : bytes.substr(start, end - start);
}

}  // namespace

std::string stamp_comment(std::string_view stamp) {
  return stamp.empty() ? "" : std::string(kStampOpening).append(stamp) + ';';
}

std::string read_stamp(const std::filesystem::path& file) {
  try {
    const InputFile input(file);
    const std::string head = input.read(0, kSearchedBytes);
    if (head.starts_with(kPngSignature)) {
      return read_png_stamp(file);
    }
    const std::string stamp = stamp_within(head);
    return !stamp.empty() ? stamp : stamp_within(input.read(input.size() - head.size(), kSearchedBytes));
  } catch (const Error&) {
    return {};
  }
}

}  // namespace celrast
