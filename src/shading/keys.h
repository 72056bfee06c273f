// How a shading model asks for its parameters. Asking is also declaring: parsing, checks, the JSON Schema and the
// reference tables all come from running a model's constructor.
#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "assets/texture/texture.h"
#include "base/color.h"

namespace celrast {

struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool above_low = false;  ///< `low` itself is not allowed.
};

struct RampStop {
  float position = 0;
  Float3 color;
};

/// A picture, or stops in rising order, or neither.
struct RampSource {
  std::shared_ptr<const Texture> picture;
  std::vector<RampStop> stops;
};

/// A built-in, or pictures, or neither.
struct PictureChoice {
  std::optional<int> built_in;
  std::vector<std::shared_ptr<const Texture>> pictures;
};

/// Colours are given as a picker shows them and come back in the working space. A bad value is recorded as a problem
/// and the default is returned. Names and help texts must be string literals.
class MaterialKeys {
 public:
  virtual ~MaterialKeys() = default;

  virtual float number(std::string_view name, double fallback, Range range, std::string_view help) = 0;
  virtual int integer(std::string_view name, int fallback, Range range, std::string_view help) = 0;
  virtual bool flag(std::string_view name, bool fallback, std::string_view help) = 0;
  /// The index of the chosen option. The first is the default.
  virtual int choice(std::string_view name, std::span<const std::string_view> options, std::string_view help) = 0;
  virtual Float3 color(std::string_view name, Double3 fallback, std::string_view help) = 0;
  virtual std::optional<Float3> optional_color(std::string_view name, std::string_view help) = 0;

  /// Pictures laid on the mesh, with the material's scale, offset, filter and wrap. Data maps are never decoded.
  virtual Map color_map(std::string_view name, std::string_view help) = 0;
  virtual Map data_map(std::string_view name, std::string_view help) = 0;

  /// A clamped colour picture, or a list of [position, colour].
  virtual RampSource ramp(std::string_view name, std::string_view help) = 0;
  /// One of `built_ins`, or a clamped colour picture.
  virtual PictureChoice matcap(std::string_view name, std::span<const std::string_view> built_ins,
                               std::string_view help) = 0;
  /// One of `built_ins`; or a list of six square clamped faces; or one picture that is 4:3 or 3:4 (a cross, clamped)
  /// or 2:1 (a panorama, repeating in u).
  virtual PictureChoice cube_map(std::string_view name, std::span<const std::string_view> built_ins,
                                 std::string_view help) = 0;

  /// What only a model file can give: a parameter of its format that is drawn, but is no key of the scene format.
  virtual float file_number(std::string_view name, float fallback) = 0;
  virtual Map file_data_map(std::string_view name) = 0;

  virtual ColorSpace color_space() const = 0;
};

}  // namespace celrast
