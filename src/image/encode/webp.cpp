// WebP, by libwebp's animation encoder, which writes an ordinary still picture if there is only one frame.
#include <fmt/core.h>
#include <webp/encode.h>
#include <webp/mux.h>

#include <algorithm>
#include <limits>

#include "celrast/error.h"
#include "image/encode/animation.h"
#include "image/encode/file_stamp.h"

namespace celrast {
namespace {

void check_webp(bool done) {
  if (!done) {
    throw Error("cannot encode the picture as WebP; memory may be short");
  }
}

/// Bytes that libwebp allocates.
struct WebpBytes : WebPData {
  WebpBytes() { WebPDataInit(this); }
  WebpBytes(const WebpBytes&) = delete;
  WebpBytes& operator=(const WebpBytes&) = delete;
  ~WebpBytes() { WebPDataClear(this); }

  std::string str() const { return {reinterpret_cast<const char*>(bytes), size}; }
};

class WebpEncoder final : public AnimationEncoder {
 public:
  WebpEncoder(const Encoding& encoding, std::string_view stamp) : comment_(stamp_comment(stamp)) {
    const bool small = encoding.compression == Compression::kSmall;
    check_webp(WebPConfigInit(&config_) != 0);
    if (encoding.quality) {
      config_.quality = static_cast<float>(*encoding.quality);
      config_.method = small ? 6 : 4;
      config_.use_sharp_yuv = 1;  // Keeps colour from smearing across lines.
    } else {
      check_webp(WebPConfigLosslessPreset(&config_, small ? 7 : 2) != 0);
    }
    config_.exact = 1;  // Keeps the colour that a sprite sheet has under clear pixels.
  }

  void add(const Image& frame, int milliseconds) override {
    if (!encoder_) {
      start(frame.width(), frame.height());
    }
    constexpr int kLongestFrame = (1 << 24) - 1;  // The format has 24 bits for it.
    milliseconds = std::min(milliseconds, kLongestFrame);
    if (milliseconds > std::numeric_limits<int>::max() - time_) {
      throw Error("the animation lasts too long for a WebP file");
    }
    WebPPicture picture;
    check_webp(WebPPictureInit(&picture) != 0);
    const std::unique_ptr<WebPPicture, void (*)(WebPPicture*)> owner(&picture, WebPPictureFree);
    picture.use_argb = 1;
    picture.width = frame.width();
    picture.height = frame.height();
    check_webp(WebPPictureImportRGBA(&picture, reinterpret_cast<const std::uint8_t*>(frame.pixels().data()),
                                     frame.width() * static_cast<int>(sizeof(Pixel))) != 0);
    check_webp(WebPAnimEncoderAdd(encoder_.get(), &picture, time_, &config_) != 0);
    time_ += milliseconds;
  }

  std::string finish() override {
    WebpBytes file;
    check_webp(WebPAnimEncoderAdd(encoder_.get(), nullptr, time_, nullptr) != 0);
    check_webp(WebPAnimEncoderAssemble(encoder_.get(), &file) != 0);
    encoder_.reset();
    if (comment_.empty()) {
      return file.str();
    }
    // Readers pass over a chunk whose name they do not know. It is written last.
    const std::unique_ptr<WebPMux, void (*)(WebPMux*)> mux(WebPMuxCreate(&file, 0), WebPMuxDelete);
    const WebPData comment{reinterpret_cast<const std::uint8_t*>(comment_.data()), comment_.size()};
    WebpBytes stamped;
    check_webp(mux && WebPMuxSetChunk(mux.get(), "CELR", &comment, 0) == WEBP_MUX_OK &&
               WebPMuxAssemble(mux.get(), &stamped) == WEBP_MUX_OK);
    return stamped.str();
  }

 private:
  void start(int width, int height) {
    if (std::max(width, height) > WEBP_MAX_DIMENSION) {
      throw Error(fmt::format("{}x{} pixels is beyond WebP's limit of {} a side", width, height, WEBP_MAX_DIMENSION));
    }
    WebPAnimEncoderOptions options;
    check_webp(WebPAnimEncoderOptionsInit(&options) != 0);
    options.anim_params.bgcolor = 0;
    options.anim_params.loop_count = 0;  // For ever.
    encoder_.reset(WebPAnimEncoderNew(width, height, &options));
    check_webp(encoder_ != nullptr);
  }

  std::string comment_;
  WebPConfig config_{};
  std::unique_ptr<WebPAnimEncoder, void (*)(WebPAnimEncoder*)> encoder_{nullptr, WebPAnimEncoderDelete};
  int time_ = 0;  ///< Milliseconds.
};

}  // namespace

std::unique_ptr<AnimationEncoder> webp_encoder(const Encoding& encoding, std::string_view stamp) {
  return std::make_unique<WebpEncoder>(encoding, stamp);
}

}  // namespace celrast
