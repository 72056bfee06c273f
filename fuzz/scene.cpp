// Any bytes must give either an Error or a frame.
#include <cstdint>

#include "celrast/error.h"
#include "folder.h"
#include "scene/load.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static celrast::AssetCache cache(std::size_t{64} << 20U);
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const char* name = bytes.starts_with('{') ? "input.json" : "input.toml";
  try {
    celrast::load_scene({celrast::fuzz::input_folder().write(name, bytes)}, cache);
  } catch (const celrast::Error&) {
    return 0;
  }
  return 0;
}
