// All that went into one pixel, recorded while its frame is drawn.
#pragma once

#include <array>
#include <deque>
#include <map>
#include <memory>
#include <vector>

#include "celrast/image.h"
#include "raster/frame/frame.h"
#include "shading/compiler/ir/program.h"

namespace celrast {

/// A value for each pixel of a quad: top left, top right, bottom left, bottom right.
template <class T>
using QuadOf = std::array<T, 4>;

/// Only the thread that draws the pixel's tile writes to it.
struct Probe {
  /// What a triangle is part of.
  struct Origin {
    const Draw* draw = nullptr;  ///< Null for the background.
    std::uint32_t triangle = 0;  ///< In the mesh.
    bool outline = false;
    bool back = false;
  };

  /// The nearest surface that is not blended.
  struct Sample {
    Origin origin;
    float depth = 0;
  };

  /// What one run of a user's shader stored and printed.
  struct Trace {
    static constexpr std::size_t kMostWords = 8192;

    const compiler::Program* program = nullptr;
    int light = -1;  ///< For light().
    std::vector<compiler::TracedWord> words;
  };

  struct LightValues {
    QuadOf<Float3> direction;
    QuadOf<float> falloff;
    QuadOf<float> visibility;
  };

  /// One triangle, shaded in the pixel's quad.
  struct Fragment {
    const void* key = nullptr;
    Origin origin;
    bool blended = false;
    QuadOf<bool> shows{};  ///< The other pixels are helpers: they are shaded only for the derivatives.
    QuadOf<Float3> position;
    QuadOf<Float3> normal;
    QuadOf<Float3> view;
    QuadOf<Float3> albedo;
    QuadOf<float> alpha{};
    QuadOf<std::array<float, 2>> uv{};
    std::vector<LightValues> lights;
    std::vector<Trace> traces;
    QuadOf<Float3> color;  ///< In the working space, before it is clamped.
  };

  struct Effect {
    Trace trace;
    QuadOf<Pixel> before{};
    QuadOf<std::array<float, 4>> output{};
    QuadOf<bool> kept{};
  };

  /// The fragment for a triangle of the bins, which is added if it is new.
  Fragment& fragment_of(const void* triangle);
  /// The same shader, lowered so that it shows its variables.
  const compiler::UserShader& traced(const compiler::UserShader& shader);

  int x = 0;  ///< In the finished picture.
  int y = 0;
  std::vector<Sample> samples;
  std::deque<Fragment> fragments;
  std::vector<Effect> effects;
  std::map<const compiler::UserShader*, std::shared_ptr<const compiler::UserShader>> traced_shaders;
};

}  // namespace celrast
