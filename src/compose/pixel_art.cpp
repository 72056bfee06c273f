#include "compose/pixel_art.h"

#include <fmt/core.h>

#include "compose/layers.h"
#include "compose/over.h"
#include "image/palette/histogram.h"
#include "image/pixel_art/reduce.h"
#include "image/rect.h"

namespace celrast {
namespace {

/// The frame `factor` times larger, as a cut-out with one sample in each pixel and no lines.
Frame enlarged(const Frame& frame, int factor) {
  Frame large = without_lines(frame);
  large.width *= factor;
  large.height *= factor;
  large.samples = 1;
  large.supersample = 1;
  large.background_alpha = 0;
  return large;
}

/// Small pictures need the finer steps of coverage, and large ones could not afford them.
int samples_per_side(const Frame& frame) { return std::max(frame.width, frame.height) <= 256 ? 6 : 4; }

/// The colours of a few pictures from all over the series. Which ones depends on its clips and views alone, so that
/// every frame, in every process, finds the same palette.
Palette choose_palette(const LoadedScene& scene, const SeriesAccess& series, Rasterizer& rasterizer) {
  constexpr int kMostViews = 8;
  constexpr int kMostClips = 24;
  constexpr int kLongestSide = 192;
  const PixelArt& art = scene.pixel_art.value();
  const int views = std::min(series.shot.views, kMostViews);
  const int clips = std::clamp(static_cast<int>(scene.clips.size()), 1, kMostClips);
  const int poses = series.shot.plays() && !series.shot.time ? 4 : 1;
  const int pictures = std::max({views, clips, poses});
  ColorHistogram histogram;
  for (int i = 0; i < pictures; ++i) {
    Shot shot = series.shot;
    shot.view = i % views * shot.views / views;
    shot.clip = i % clips * static_cast<int>(scene.clips.size()) / clips;
    shot.frames = poses;
    shot.frame = i % poses;
    const Frame frame = series.load(shot).frame;
    const int factor = std::clamp(kLongestSide / std::max(frame.width, frame.height), 1, samples_per_side(frame));
    histogram.add(draw_pass(enlarged(frame, factor), Pass::kColor, rasterizer));
  }
  const bool lined = art.lines != PixelLines::kNone;
  // Tones that can hardly be told apart look like noise. Whoever asks for more colours wants finer steps.
  const float spacing = 0.28F / std::sqrt(static_cast<float>(art.color_count));
  std::vector<Pixel> colors = histogram.choose(art.color_count - (lined ? 1 : 0), spacing);
  if (colors.empty() || (lined && std::ranges::count(colors, art.line_color) == 0)) {
    colors.insert(colors.begin(), art.line_color);
  }
  return Palette(std::move(colors));
}

PixelGrid make_grid(const LoadedScene& scene, const Palette& palette, const PixelGrid& key, Rasterizer& rasterizer) {
  const PixelArt& art = scene.pixel_art.value();
  const Camera& camera = scene.frame.camera;
  const int factor = samples_per_side(scene.frame);
  const Frame frame = enlarged(scene.frame, factor);
  const double distance = camera.orthographic ? 1 : (camera.near + camera.far) / 2;
  const double pixel = 2 * camera.half_height * distance / scene.frame.height;
  const FinePicture fine{factor, draw_pass(frame, Pass::kColor, rasterizer), draw_pass(frame, Pass::kDepth, rasterizer),
                         static_cast<float>((camera.far - camera.near) / 0xFFFE / pixel)};
  PixelGrid grid = reduce_samples(fine, palette, art.dither, key);
  draw_pixel_lines(grid, art.lines, key);
  return grid;
}

/// The key frame at `frame` of this clip and view, as it would be if the root had not moved. The first is decided from
/// its samples alone, and the others are held to the first.
PixelGrid key_frame(int frame, const LoadedScene& scene, const Palette& palette, const SeriesAccess& series,
                    Rasterizer& rasterizer) {
  constexpr std::size_t kPixelsKept = std::size_t{1} << 22U;
  const std::size_t most = std::clamp<std::size_t>(kPixelsKept / scene.frame.width / scene.frame.height, 3, 256);
  Shot shot = series.shot;
  shot.frame = frame;
  const auto make = [&] {
    const LoadedScene key = series.load(shot);
    const auto [right, down] = key.marks.root_steps;
    const PixelGrid first = frame == 0 ? PixelGrid() : key_frame(0, scene, palette, series, rasterizer);
    return make_grid(key, palette, first.shifted({right, down}), rasterizer).shifted({-right, -down});
  };
  return *series.cache.key_frames.get(fmt::format("{} {} {} {}", shot.clip, shot.view, frame, series.name), most, make);
}

/// The key frame that is nearest in time, moved to where the root is now; empty for a still. A clip has an even number
/// of them, about six frames apart. So a pixel that changes at the far end of a slight bob does so for half of the
/// loop, together with its neighbours, and does not blink for a frame or two.
PixelGrid nearest_key_frame(const LoadedScene& scene, const Palette& palette, const SeriesAccess& series,
                            Rasterizer& rasterizer) {
  const Shot& shot = series.shot;
  if (shot.frames == 1) {
    return {};
  }
  const int keys = 2 * std::max((shot.frames + 6) / 12, 1);
  const auto nearest = (std::int64_t{2} * shot.frame * keys + shot.frames) / (2 * shot.frames);
  const auto frame = static_cast<int>(nearest * shot.frames / keys);
  const int last = scene.plays_once(shot) ? shot.frames - 1 : 0;
  return key_frame(frame < shot.frames ? frame : last, scene, palette, series, rasterizer)
      .shifted({scene.marks.root_steps[0], scene.marks.root_steps[1]});
}

/// Makes a picture of the grid's size from `color_at(x, y)`, with each pixel a square of side `scale`.
template <class Color>
Image paint_grid(const PixelGrid& grid, int scale, PixelFormat format, const Color& color_at) {
  Image picture = Image::uninitialized(grid.width() * scale, grid.height() * scale, format);
  grid.for_each([&](int x, int y) {
    const Pixel color = color_at(x, y);
    for (int row = y * scale; row < (y + 1) * scale; ++row) {
      std::fill_n(&picture(x * scale, row), scale, color);
    }
  });
  return picture;
}

/// A shadow in pixel art is all or nothing.
bool is_shadowed(Pixel shadow) { return shadow.a >= 96; }

Image ground_shadow_of(const LoadedScene& scene, Rasterizer& rasterizer) {
  return scene.ground ? draw_ground_shadow(scene.frame, *scene.ground, rasterizer)
                      : Image(scene.frame.width, scene.frame.height, PixelFormat::kRgba, {});
}

Image paint_color(const LoadedScene& scene, const PixelGrid& grid, const Palette& palette, Pixel line,
                  Rasterizer& rasterizer) {
  const PixelArt& art = scene.pixel_art.value();
  // A palette that the user gave holds for the background too, if that is opaque.
  const auto matched = [&](Pixel pixel) {
    return art.palette && pixel.a == 255 ? palette.colors()[palette.nearest(to_oklab(pixel))] : pixel;
  };
  const Pixel background = matched(background_pixel(scene.frame));
  const Pixel shade = scene.ground ? matched(over(scene.ground->color, background, ColorSpace::kGamma)) : background;
  const Image shadow = ground_shadow_of(scene, rasterizer);
  const PixelFormat format = scene.frame.background_alpha < 1 ? PixelFormat::kRgba : PixelFormat::kRgb;
  return paint_grid(grid, art.scale, format, [&](int x, int y) {
    const ArtPixel pixel = grid.at(x, y);
    if (pixel.is_clear()) {
      return is_shadowed(shadow(x, y)) ? shade : background;
    }
    return pixel.is_line() ? line : palette.colors()[pixel.color];
  });
}

}  // namespace

Image draw_pixel_art(const LoadedScene& scene, Pass pass, const SeriesAccess& series, Rasterizer& rasterizer) {
  constexpr std::size_t kPalettesKept = 256;
  const PixelArt& art = scene.pixel_art.value();
  const std::shared_ptr<const Palette> palette =
      art.palette ? art.palette : series.cache.palettes.get(series.name, kPalettesKept, [&] {
        return choose_palette(scene, series, rasterizer);
      });
  const PixelGrid grid = make_grid(scene, *palette, nearest_key_frame(scene, *palette, series, rasterizer), rasterizer);
  const Pixel line = palette->colors()[palette->nearest(to_oklab(art.line_color))];
  if (pass == Pass::kColor) {
    return paint_color(scene, grid, *palette, line, rasterizer);
  }
  if (pass == Pass::kLines) {
    return paint_grid(grid, art.scale, PixelFormat::kRgba,
                      [&](int x, int y) { return grid.at(x, y).is_line() ? line : Pixel{}; });
  }
  const Image samples = draw_pass(enlarged(scene.frame, samples_per_side(scene.frame)), pass, rasterizer);
  const Image floor = pass == Pass::kShadow ? ground_shadow_of(scene, rasterizer) : Image();
  return paint_grid(grid, art.scale, samples.format(), [&](int x, int y) -> Pixel {
    const ArtPixel pixel = grid.at(x, y);
    const Pixel sample = samples.pixels()[pixel.sample];
    if (pass == Pass::kShadow) {
      return is_shadowed(pixel.is_clear() ? floor(x, y) : sample) ? Pixel{0, 0, 0, 255} : Pixel{};
    }
    return pixel.is_clear() ? empty_pixel(samples.format()) : Pixel{sample.r, sample.g, sample.b, 255};
  });
}

}  // namespace celrast
