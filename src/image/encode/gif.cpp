// GIF, by giflib. All frames share one palette, since one for each frame would make flat colours flicker. Nothing is
// dithered: toon pictures have few gradients, and a dither pattern crawls when they move.
#include <fmt/core.h>
#include <gif_lib.h>

#include <bit>
#include <utility>

#include "celrast/error.h"
#include "image/encode/animation.h"
#include "image/encode/file_stamp.h"
#include "image/palette/histogram.h"
#include "image/rect.h"

namespace celrast {
namespace {

/// One of a palette's 256 entries is kept for clear pixels.
constexpr int kGifColors = 255;
/// In hundredths of a second. Browsers show a frame of less than the shortest for a whole tenth.
constexpr std::int64_t kShortestDelay = 2;
constexpr std::int64_t kLongestDelay = 0xFFFF;

Palette gif_palette(const ColorHistogram& histogram) {
  std::vector<Pixel> colors = histogram.choose(kGifColors);
  colors.resize(std::max<std::size_t>(colors.size(), 1), {0, 0, 0, 255});
  return Palette(std::move(colors));
}

/// A palette as giflib takes it: a power of two of entries, of which the one after the colours is clear.
class ColorTable {
 public:
  explicit ColorTable(const Palette& palette) {
    std::ranges::transform(palette.colors(), entries_.begin(), [](Pixel p) { return GifColorType{p.r, p.g, p.b}; });
    const int bits = static_cast<int>(std::bit_width(static_cast<unsigned>(palette.size())));
    map_ = {.ColorCount = 1 << bits, .BitsPerPixel = bits, .SortFlag = false, .Colors = entries_.data()};
  }
  ColorTable(const ColorTable&) = delete;
  ColorTable& operator=(const ColorTable&) = delete;

  const ColorMapObject* map() const { return &map_; }

 private:
  std::array<GifColorType, kGifColors + 1> entries_{};
  ColorMapObject map_{};
};

class GifEncoder final : public AnimationEncoder {
 public:
  explicit GifEncoder(std::string_view stamp) : comment_(stamp_comment(stamp)) {}

  bool needs_previews() const override { return true; }
  void preview(const Image& frame) override { previews_.add(frame); }

  void add(const Image& frame, int milliseconds) override {
    // A frame is held back until it has lasted long enough to be shown, and those that come meanwhile are dropped.
    if (!waiting_) {
      waiting_ = frame;
    }
    milliseconds_ += milliseconds;
    if (delay_due() >= kShortestDelay) {
      write_waiting();
    }
  }

  std::string finish() override {
    if (waiting_ && !gif_) {
      write_waiting();
    }
    check(comment_.empty() ? GIF_OK : EGifPutComment(gif_.get(), comment_.c_str()));
    gif_.reset();  // Writes the trailer.
    if (out_of_memory_) {
      throw std::bad_alloc();
    }
    return std::move(file_);
  }

 private:
  /// Delays are rounded so that they add up to the true length.
  std::int64_t delay_due() const { return (milliseconds_ + 5) / 10 - delays_written_; }

  static int append(GifFileType* gif, const GifByteType* bytes, int count) {
    auto* self = static_cast<GifEncoder*>(gif->UserData);
    try {
      self->file_.append(reinterpret_cast<const char*>(bytes), count);
    } catch (const std::bad_alloc&) {  // It must not pass through C code.
      self->out_of_memory_ = true;
      return 0;
    }
    return count;
  }

  void check(int status) const {
    if (status != GIF_OK) {
      const char* reason = gif_ ? GifErrorString(gif_->Error) : nullptr;
      throw Error(fmt::format("cannot encode the picture as GIF: {}", reason != nullptr ? reason : "out of memory"));
    }
  }

  void start(const Image& frame, const Palette& palette) {
    gif_.reset(EGifOpen(this, append, nullptr));
    check(gif_ ? GIF_OK : GIF_ERROR);
    EGifSetGifVersion(gif_.get(), true);
    check(EGifPutScreenDesc(gif_.get(), frame.width(), frame.height(), 8, palette.size(), ColorTable(palette).map()));
    constexpr std::string_view kApplication = "NETSCAPE2.0";
    constexpr std::array<GifByteType, 3> kLoopForEver{1, 0, 0};
    check(EGifPutExtensionLeader(gif_.get(), APPLICATION_EXT_FUNC_CODE));
    check(EGifPutExtensionBlock(gif_.get(), kApplication.size(), kApplication.data()));
    check(EGifPutExtensionBlock(gif_.get(), kLoopForEver.size(), kLoopForEver.data()));
    check(EGifPutExtensionTrailer(gif_.get()));
  }

  /// If the previews fitted a palette exactly, as pixel art does, a frame with other colours gets a palette of its own.
  std::optional<Palette> own_palette(const Image& frame, const Palette& shared) const {
    if (previews_.size() > kGifColors) {
      return std::nullopt;
    }
    PaletteMatcher match(shared);
    if (std::ranges::all_of(frame.pixels(), [&](Pixel pixel) {
          return !is_solid(pixel) || rgb_bits(shared.colors()[match(pixel).index]) == rgb_bits(pixel);
        })) {
      return std::nullopt;
    }
    ColorHistogram histogram;
    histogram.add(frame);
    return gif_palette(histogram);
  }

  void write_waiting() {
    const Image frame = std::move(waiting_).value();
    waiting_.reset();
    const bool first = !gif_;
    const Palette& shared = first ? palette_.emplace(gif_palette(previews_)) : palette_.value();
    if (first) {
      start(frame, shared);
    }
    const std::optional<Palette> own = own_palette(frame, shared);
    // A clear pixel shows what was there before. So opaque frames leave out what has not changed, and frames with alpha
    // are each wiped away after their time.
    const bool wiped = frame.format() == PixelFormat::kRgba;
    const auto is_drawn = [&](int x, int y) {
      return wiped ? is_solid(frame(x, y)) : first || frame(x, y) != previous_(x, y);
    };
    Rect area = first ? whole_rect(frame) : bounds_where(frame, is_drawn);
    area = area.empty() ? Rect{0, 0, 1, 1} : area;

    const Palette& palette = own ? *own : shared;
    const std::int64_t delay = delay_due();
    delays_written_ += delay;
    const GraphicsControlBlock control{.DisposalMode = wiped ? DISPOSE_BACKGROUND : DISPOSE_DO_NOT,
                                       .UserInputFlag = false,
                                       .DelayTime = static_cast<int>(std::min(delay, kLongestDelay)),
                                       .TransparentColor = first && !wiped ? NO_TRANSPARENT_COLOR : palette.size()};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    check(EGifPutExtension(gif_.get(), GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));
    // giflib 5.2 forgets to free the last frame's table if this one has none.
    GifFreeMapObject(std::exchange(gif_->Image.ColorMap, nullptr));
    check(EGifPutImageDesc(gif_.get(), area.x, area.y, area.width, area.height, false,
                           own ? ColorTable(*own).map() : nullptr));
    PaletteMatcher match(palette);
    std::vector<GifPixelType> row(area.width);
    for (int y = area.y; y < area.y + area.height; ++y) {
      for (int x = area.x; x < area.x + area.width; ++x) {
        row[x - area.x] = static_cast<GifPixelType>(is_drawn(x, y) ? match(frame(x, y)).index : palette.size());
      }
      check(EGifPutLine(gif_.get(), row.data(), area.width));
    }
    if (!wiped) {
      previous_ = frame;
    }
  }

  std::string comment_;
  ColorHistogram previews_;
  std::optional<Palette> palette_;
  std::optional<Image> waiting_;
  Image previous_;
  std::int64_t milliseconds_ = 0;    ///< Of all the frames that were added.
  std::int64_t delays_written_ = 0;  ///< In hundredths of a second.
  bool out_of_memory_ = false;
  std::string file_;
  /// After the file, to which closing it writes.
  std::unique_ptr<GifFileType, void (*)(GifFileType*)> gif_{nullptr,
                                                            [](GifFileType* gif) { EGifCloseFile(gif, nullptr); }};
};

}  // namespace

std::unique_ptr<AnimationEncoder> gif_encoder(std::string_view stamp) { return std::make_unique<GifEncoder>(stamp); }

}  // namespace celrast
