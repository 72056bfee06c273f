#include "raster/shade/kernel/canvas.h"

namespace celrast::CELRAST_ISA {

void Canvas::prepare(const FramePlan& plan) {
  const Frame& frame = plan.frame;
  const bool color = plan.pass == Pass::kColor;
  srgb_ = shows_colors(plan.pass) && frame.color_space == ColorSpace::kLinear;
  opaque_ = plan.image.format() != PixelFormat::kRgba;
  filters_ = plan.supersample > 1 || plan.ink;
  const Float alpha = opaque_ ? 1.0F : color ? saturate(frame.background_alpha) : 0.0F;
  background_ = {color ? saturate(frame.background) * alpha : Color(0.0F), alpha};
  background_pixel_ = encode(background_);
}

Int Canvas::encode(const Vec4& premultiplied) const {
  if (opaque_) {
    return encode_opaque(saturate(premultiplied.xyz));
  }
  const Int alpha = round_level(saturate(premultiplied.w) * 255.0F);
  const Int pixel =
      (encode_opaque(saturate(premultiplied.xyz * (1.0F / premultiplied.w))) & 0xFFFFFF) | shift_left<24>(alpha);
  return select(alpha > 0, pixel, Int(0));
}

void Canvas::write_background(const FramePlan& plan, const Tile& tile) const {
  const int width = tile.width / plan.supersample;
  const Int pixel = background_pixel_;
  Pixel* row = first_pixel(plan, tile);
  for (int rows = tile.height / plan.supersample; rows > 0; --rows, row += plan.image.width()) {
    int x = 0;
    for (; x + kLanes <= width; x += kLanes) {
      pixel.store(reinterpret_cast<std::int32_t*>(row + x));
    }
    std::fill(row + x, row + width, std::bit_cast<Pixel>(pixel.first()));
  }
}

void Canvas::prefetch(const FramePlan& plan, const Tile& tile) {
  const int width = tile.width / plan.supersample;
  const Pixel* row = first_pixel(plan, tile);
  for (int rows = tile.height / plan.supersample; rows > 0; --rows, row += plan.image.width()) {
    for (int x = 15; x < width; x += 16) {
      __builtin_prefetch(row + x, 1, 2);
    }
  }
}

[[gnu::flatten]] void Canvas::fill(std::span<const Patch> blocks, const Color* colors) {
  if (filters_) {
    for (const Patch& block : blocks) {
      sums_[block.slot] = {saturate(*colors++), 1.0F};
    }
    return;
  }
  // Toon colours are flat, so a block is often like the one before.
  Int encoded = 0;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const Color& color = colors[i];
    if (i == 0 || !all((color.x == colors[i - 1].x) & (color.y == colors[i - 1].y) & (color.z == colors[i - 1].z))) {
      encoded = encode_opaque(saturate(color));
    }
    pixels_[blocks[i].slot] = encoded;
  }
}

void Canvas::begin(const Tile& tile, const Patches& patches) {
  sums_.resize(tile.block_count());
  pixels_.resize(tile.block_count());
  for (const int block : patches.empty_blocks) {
    if (filters_) {
      sums_[block] = background_;
    } else {
      pixels_[block] = background_pixel_;
    }
  }
  for (const MixedBlock& mixed : patches.mixed_blocks) {
    const Float share = patches.weights[mixed.slot];
    sums_[mixed.block] = {background_.xyz * share, background_.w * share};
  }
}

[[gnu::flatten]] void Canvas::write(const FramePlan& plan, const Tile& tile, const Patches& patches, const float* ink) {
  if (filters_) {
    write_filtered(plan, tile, ink);
    return;
  }
  for (const MixedBlock& mixed : patches.mixed_blocks) {
    pixels_[mixed.block] = encode(sums_[mixed.block]);
  }
  tile.copy_to_rows(pixels_.data(), 1, first_pixel(plan, tile), plan.image.width());
}

void Canvas::write_filtered(const FramePlan& plan, const Tile& tile, const float* ink) {
  constexpr int kStride = 64;
  constexpr int kPlane = kStride * kStride;
  rows_.resize(std::size_t{4} * kPlane);
  for (int channel = 0; channel < 4; ++channel) {
    tile.copy_to_rows(reinterpret_cast<const Float*>(sums_.data()) + channel, 4, &rows_[channel * kPlane], kStride);
  }
  const int n = plan.supersample;
  const int width = tile.width / n;
  for (int y = 0; y < tile.height / n; ++y) {
    std::array<std::array<float, kStride>, 4> means{};
    for (int channel = 0; channel < 4; ++channel) {
      float* row = &rows_[channel * kPlane + y * n * kStride];
      for (int below = 1; below < n; ++below) {
        for (int x = 0; x < kStride; x += kLanes) {
          (Float::load(row + x) + Float::load(row + below * kStride + x)).store(row + x);
        }
      }
      for (int beside = 0; beside < n; ++beside) {
        for (int x = 0; x < width; ++x) {
          means[channel][x] += row[x * n + beside];
        }
      }
    }
    std::array<std::int32_t, kStride> pixels{};
    for (int x = 0; x < width; x += kLanes) {
      const auto mean = [&](int channel) { return Float::load(&means[channel][x]) / static_cast<float>(n * n); };
      Vec4 color{{mean(0), mean(1), mean(2)}, mean(3)};
      if (ink != nullptr) {
        const Float cover = Float::load(ink + y * kInkStride + x) * plan.frame.ink->opacity;
        color = {lerp(color.xyz, saturate(plan.frame.ink->color), cover), lerp(color.w, 1.0F, cover)};
      }
      encode(color).store(&pixels[x]);
    }
    std::memcpy(first_pixel(plan, tile) + static_cast<std::ptrdiff_t>(y) * plan.image.width(), pixels.data(),
                sizeof(Pixel) * width);
  }
}

}  // namespace celrast::CELRAST_ISA
