#include "base/inflate.h"

#include <libdeflate.h>
#include <memory>
#include <new>

namespace celrast {

Inflated inflate_exactly(std::string_view stream, void* out, std::size_t size) {
  // An FBX file has thousands of small streams, so each thread keeps its decompressor.
  thread_local std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> decompressor(
      nullptr, libdeflate_free_decompressor);
  if (!decompressor) {
    decompressor.reset(libdeflate_alloc_decompressor());
  }
  if (!decompressor) {
    throw std::bad_alloc();
  }
  switch (libdeflate_zlib_decompress(decompressor.get(), stream.data(), stream.size(), out, size, nullptr)) {
    case LIBDEFLATE_SUCCESS:
      return Inflated::kWhole;
    case LIBDEFLATE_SHORT_OUTPUT:
      return Inflated::kTooShort;
    default:
      return Inflated::kDamaged;
  }
}

}  // namespace celrast
