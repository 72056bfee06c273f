#include "raster/effects/effect_pass.h"

#include "raster/frame/diagnostics.h"
#include "raster/frame/probe.h"
#include "shading/compiler/kernel/machine.h"
#include "shading/compiler/user_shader.h"
#include "simd/math.h"

namespace celrast::CELRAST_ISA {
namespace {

using compiler::UserShader;
using compiler::Varying;

/// One run is a patch of 16 by 8 pixels. A compact one keeps its pixels' loops about equally long.
constexpr int kPatchColumns = compiler::kRegisterLanes / EffectPass::kBandRows;
static_assert(kPatchColumns == 16);

/// A lane's pixel in the patch. The quads run in rows.
constexpr int column_of(int lane) { return (lane & 1) | (lane >> 1 & 14); }
constexpr int row_of(int lane) { return (lane >> 1 & 1) | (lane >> 4 & 6); }

class EffectBand {
 public:
  EffectBand(const EffectPass& pass, int band)
      : pass_(pass),
        image_(pass.image),
        top_(band * EffectPass::kBandRows),
        diagnostics_(pass.frame.diagnostics),
        probe_(diagnostics_ != nullptr && diagnostics_->probe != nullptr &&
                       diagnostics_->probe->y / EffectPass::kBandRows == band
                   ? diagnostics_->probe
                   : nullptr),
        machine_((probe_ == nullptr ? pass.shader : probe_->traced(pass.shader)).color, pass.frame.for_main,
                 pass.scene) {}

  void run() {
    for (left_ = 0; left_ < image_.width(); left_ += kPatchColumns) {
      machine_.fill([&](Varying varying, int component, Float* vectors) {
        for (int i = 0; i < kRunVectors; ++i) {
          vectors[i] = input(varying, component, Int::count() + i * kLanes);
        }
      });
      machine_.run(kRunVectors);
      if (diagnostics_ != nullptr) {
        report_nans();
      }
      if (probe_ != nullptr && probe_->x / kPatchColumns == left_ / kPatchColumns) {
        record();
      }
      write();
    }
  }

 private:
  Float input(Varying varying, int component, Int lanes) const {
    const Int x = ((lanes & 1) | (shift_right<1>(lanes) & 14)) + left_;
    const Int y = ((shift_right<1>(lanes) & 1) | (shift_right<4>(lanes) & 6)) + top_;
    if (varying == Varying::kActive) {
      return word_of(((x & ~1) < image_.width()) & ((y & ~1) < image_.height()));
    }
    // The rest is as for a square that fills the view at z = 0, and faces it.
    if (varying != Varying::kPixel || component == 3) {
      return 1.0F;
    }
    return component == 2 ? 0.5F : to_floats(component == 0 ? x : y) + 0.5F;
  }

  bool is_inside(int lane) const {
    return left_ + column_of(lane) < image_.width() && top_ + row_of(lane) < image_.height();
  }
  Pixel& pixel_of(int lane) const { return image_(left_ + column_of(lane), top_ + row_of(lane)); }

  void write() const {
    const Outputs outputs = machine_.outputs();
    const bool opaque = image_.format() != PixelFormat::kRgba;
    const bool whole = !pass_.shader.discards && is_inside(compiler::kRegisterLanes - 1);
    for (int i = 0; i < kRunVectors; ++i) {
      const auto level = [&](const Stream& channel) { return round_level(saturate(channel[i]) * 255.0F); };
      const Lanes<std::int32_t> pixels =
          (level(outputs.red) | shift_left<8>(level(outputs.green)) | shift_left<16>(level(outputs.blue)) |
           shift_left<24>(opaque ? Int(255) : level(outputs.alpha)))
              .lanes();
      if (whole) {
        for (int lane = 0; lane < kLanes; lane += 2) {
          std::memcpy(&pixel_of(i * kLanes + lane), &pixels[lane], 2 * sizeof(Pixel));
        }
        continue;
      }
      for_each_bit(mask_in(outputs.kept[i]).bits(), [&](int lane) {
        if (is_inside(i * kLanes + lane)) {
          pixel_of(i * kLanes + lane) = std::bit_cast<Pixel>(pixels[lane]);
        }
      });
    }
  }

  void report_nans() {
    const Outputs outputs = machine_.outputs();
    for (int i = 0; i < kRunVectors; ++i) {
      for_each_bit(outputs.nan_lanes(i, image_.format() == PixelFormat::kRgba).bits(), [&](int within) {
        const int lane = i * kLanes + within;
        const int x = left_ + column_of(lane);
        const int y = top_ + row_of(lane);
        if (is_inside(lane) && diagnostics_->is_first_nan(pass_.stage, x, y)) {
          diagnostics_->report_nan(pass_.stage, x, y,
                                   compiler::place_text(machine_.program.files, machine_.find_nan(kRunVectors, lane)));
        }
      });
    }
  }

  [[gnu::cold]] void record() {
    const int first = 2 * (probe_->x % kPatchColumns & ~1) + kPatchColumns * (probe_->y % EffectPass::kBandRows & ~1);
    Probe::Effect effect{.trace = {.program = &machine_.program}};
    machine_.trace(kRunVectors, first, Probe::Trace::kMostWords, effect.trace.words);
#pragma GCC unroll 1
    for (int pixel = 0; pixel < 4; ++pixel) {
      const int lane = first + pixel;
      const auto output = [&](std::size_t index) {
        return machine_.output(index)[lane / kLanes].lanes()[lane % kLanes];
      };
      effect.before[pixel] = is_inside(lane) ? pixel_of(lane) : Pixel{};
      effect.output[pixel] = {output(0), output(1), output(2), output(UserShader::kAlpha)};
      effect.kept[pixel] = std::bit_cast<std::uint32_t>(output(UserShader::kKept)) != 0;
    }
    probe_->effects.push_back(std::move(effect));
  }

  const EffectPass& pass_;
  Image& image_;
  int left_ = 0;
  int top_;
  Diagnostics* diagnostics_;
  Probe* probe_;  ///< Null unless its pixel is in this band.
  Machine machine_;
};

}  // namespace
}  // namespace celrast::CELRAST_ISA

template <>
void celrast::run_effect_band_for_isa<celrast::CELRAST_ISA::kIsa>(const EffectPass& pass, int band) {
  CELRAST_ISA::EffectBand(pass, band).run();
}
