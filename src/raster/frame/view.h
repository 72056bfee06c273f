// A projection onto a grid of pixels: the camera's picture, or a shadow map.
#pragma once

#include <array>

#include "raster/frame/frame.h"

namespace celrast {

/// Screen positions are whole numbers of 1/256 pixel.
inline constexpr int kSubpixelBits = 8;
inline constexpr int kSubpixels = 1 << kSubpixelBits;

/// From a pixel's top-left corner, in subpixels.
struct SamplePosition {
  int x;
  int y;
};

/// The standard positions of Direct3D 11 and Vulkan.
constexpr SamplePosition sample_position(int samples, int sample) {
  constexpr std::array<SamplePosition, 4> kFour{{{6, 2}, {14, 6}, {2, 10}, {10, 14}}};
  constexpr std::array<SamplePosition, 8> kEight{
      {{9, 5}, {7, 11}, {13, 9}, {5, 3}, {3, 13}, {1, 7}, {11, 15}, {15, 1}}};
  const SamplePosition sixteenths = samples == 1 ? SamplePosition{8, 8} : samples == 4 ? kFour[sample] : kEight[sample];
  return {sixteenths.x * 16, sixteenths.y * 16};
}

/// No sample is nearer than this to its pixel's border.
constexpr int sample_inset(int samples) { return samples == 1 ? 128 : samples == 4 ? 32 : 16; }

/// The rows that give a point's clip coordinates. z is the depth along the view axis. x and y are subpixels from the
/// middle of the grid, right and down; in perspective they are multiplied by z.
using ClipRows = std::array<Float4, 3>;

/// One clip coordinate. Scalar and vector code share this, so that they agree to the bit.
template <class T>
T clip_coordinate(const Float4& row, const T& x, const T& y, const T& z) {
  return (x * row.x + y * row.y) + (z * row.z + row.w);
}

struct View {
  /// The camera's view of a picture of this size.
  static View of(const Camera& camera, int width, int height);

  Double3 position;
  Double3 right;
  Double3 up;
  Double3 forward;
  bool orthographic = false;
  double scale = 1;   ///< Pixels per unit; in perspective, at a depth of 1.
  double axis_x = 0;  ///< Where the view axis meets the grid, in pixels from its middle.
  double axis_y = 0;
  float near = 0;
  float far = 0;
  int width = 0;
  int height = 0;

  /// For points that `to_world` places.
  ClipRows clip_rows(const Affine& to_world) const;

  /// What depth buffers hold, which this code calls nearness: reversed depth, 1/z in perspective. It is linear on the
  /// screen, greater is nearer, and as a float it is as precise far away as close by (Reed, "Depth Precision
  /// Visualized").
  float nearness(float depth) const { return orthographic ? -depth : 1 / depth; }

  /// From the eye through a place on the grid, one unit along the view axis. In an orthographic view, where that line
  /// starts.
  Double3 ray(double x, double y) const {
    return (orthographic ? Double3{} : forward) + right * ((x - width / 2.0 - axis_x) / scale) +
           up * ((height / 2.0 + axis_y - y) / scale);
  }

  /// The world size of a pixel at a depth.
  double pixel_size(double depth) const { return (orthographic ? 1 : depth) / scale; }

  /// The guard band: triangles are clipped only at this many subpixels from the middle, far outside the picture, so few
  /// need it. The cap keeps edge vectors below 2^25.
  float guard_band() const {
    return static_cast<float>(std::min(2 * std::max(width, height) + 256, 65000) * kSubpixels);
  }
};

}  // namespace celrast
