// Surroundings looked up by direction: six faces, a cross, a panorama or a formula.
#pragma once

#include "shading/kernel/surface.h"
#include "shading/keys.h"

namespace celrast::CELRAST_ISA {

class CubeMap {
 public:
  CubeMap(MaterialKeys& keys, std::string_view name, std::string_view help);

  explicit operator bool() const { return source_.built_in || !source_.pictures.empty(); }
  /// `direction` has unit length.
  Color at(const Vec3& direction) const;

 private:
  PictureChoice source_;
  ColorSpace space_;
};

}  // namespace celrast::CELRAST_ISA
