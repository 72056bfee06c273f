#include "cli/encoding_options.h"

#include "celrast/error.h"

namespace celrast::cli {

std::vector<std::string_view> compression_names() { return {"fast", "small"}; }

Compression read_compression(const Arguments& arguments) {
  return static_cast<Compression>(arguments.has(kCompression) ? arguments.choice(kCompression) : 0);
}

Encoding read_encoding(const Arguments& arguments, PictureFormat format) {
  Encoding encoding{.format = format, .compression = read_compression(arguments)};
  if (arguments.has(kQuality)) {
    if (format != PictureFormat::kJpeg && format != PictureFormat::kWebp) {
      throw Error("--quality is for -o NAME.jpg or NAME.webp; to make a PNG smaller, give --compression small");
    }
    encoding.quality = arguments.whole(kQuality, 0, 1, 100);
  }
  return encoding;
}

}  // namespace celrast::cli
