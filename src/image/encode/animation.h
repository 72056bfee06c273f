// Looping animated pictures. Frames are encoded as they come, so only the file and a frame or two are in memory.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "celrast/image.h"
#include "image/encode/format.h"

namespace celrast {

/// Everything throws Error.
class AnimationEncoder {
 public:
  AnimationEncoder() = default;
  AnimationEncoder(const AnimationEncoder&) = delete;
  AnimationEncoder& operator=(const AnimationEncoder&) = delete;
  virtual ~AnimationEncoder() = default;

  /// Whether the format has a palette, which it chooses from a few frames that preview() is given before any is added.
  virtual bool needs_previews() const { return false; }
  virtual void preview(const Image& /*frame*/) {}

  /// Every frame has the size and pixel format of the first.
  virtual void add(const Image& frame, int milliseconds) = 0;

  /// The file's bytes. There must be at least one frame.
  virtual std::string finish() = 0;
};

std::unique_ptr<AnimationEncoder> gif_encoder(std::string_view stamp);
std::unique_ptr<AnimationEncoder> webp_encoder(const Encoding& encoding, std::string_view stamp);
std::unique_ptr<AnimationEncoder> apng_encoder(const Encoding& encoding, std::string_view stamp);

/// For a format that can_animate().
inline std::unique_ptr<AnimationEncoder> animation_encoder(const Encoding& encoding, std::string_view stamp) {
  if (encoding.format == PictureFormat::kGif) {
    return gif_encoder(stamp);
  }
  return encoding.format == PictureFormat::kWebp ? webp_encoder(encoding, stamp) : apng_encoder(encoding, stamp);
}

}  // namespace celrast
