// Animated PNG, as the third edition of the PNG specification has it. The first frame is the file's ordinary picture.
// Each later one is the rectangle that changed, compressed like any PNG, and replaces what was there.
#include "image/encode/animation.h"
#include "image/encode/stb_writers.h"
#include "image/png.h"
#include "image/png_chunks.h"
#include "image/rect.h"

namespace celrast {
namespace {

class ApngEncoder final : public AnimationEncoder {
 public:
  ApngEncoder(Compression compression, std::string_view stamp) : compression_(compression), stamp_(stamp) {}

  void add(const Image& frame, int milliseconds) override {
    const bool first = frame_count_++ == 0;
    Rect changed =
        first ? whole_rect(frame) : bounds_where(frame, [&](int x, int y) { return frame(x, y) != previous_(x, y); });
    if (changed.empty()) {
      changed = {0, 0, 1, 1};
    }
    const Image part = crop(frame, changed);
    const std::string png = compression_ == Compression::kSmall ? encode_small_png(part, {}) : encode_png(part);
    file_ += png_chunk("fcTL", frame_control(changed, milliseconds));
    if (first) {
      header_ = png_chunk_data(png, "IHDR");
      file_ += png_chunk("IDAT", png_chunk_data(png, "IDAT"));
    } else {
      file_ += png_chunk("fdAT", big_endian_bytes(sequence_++) + png_chunk_data(png, "IDAT"));
    }
    previous_ = frame;
  }

  std::string finish() override {
    constexpr std::uint32_t kForEver = 0;
    file_.insert(0, png_opening(header_, stamp_) +
                        png_chunk("acTL", big_endian_bytes(frame_count_) + big_endian_bytes(kForEver)));
    file_ += png_chunk("IEND", {});
    return std::move(file_);
  }

 private:
  std::string frame_control(const Rect& area, int milliseconds) {
    // The delay is a fraction of 16-bit numbers, so one of over a minute is given in seconds.
    constexpr int kMost = 0xFFFF;
    const bool in_seconds = milliseconds > kMost;
    const std::string keep_and_replace(2, '\0');  // APNG_DISPOSE_OP_NONE and APNG_BLEND_OP_SOURCE.
    return big_endian_bytes(sequence_++) + big_endian_bytes(area.width) + big_endian_bytes(area.height) +
           big_endian_bytes(area.x) + big_endian_bytes(area.y) +
           big_endian_bytes(in_seconds ? std::min(milliseconds / 1000, kMost) : milliseconds, 2) +
           big_endian_bytes(in_seconds ? 1 : 1000, 2) + keep_and_replace;
  }

  Compression compression_;
  std::string stamp_;
  std::string header_;
  std::string file_;  ///< The frames' chunks, until finish().
  Image previous_;
  std::uint32_t frame_count_ = 0;
  std::uint32_t sequence_ = 0;
};

}  // namespace

std::unique_ptr<AnimationEncoder> apng_encoder(const Encoding& encoding, std::string_view stamp) {
  return std::make_unique<ApngEncoder>(encoding.compression, stamp);
}

}  // namespace celrast
