// Matcaps: a picture of a lit ball, looked up by the way a surface faces on the screen.
#pragma once

#include "shading/kernel/surface.h"
#include "shading/keys.h"

namespace celrast::CELRAST_ISA {

class Matcap {
 public:
  /// Reads the keys `matcap` and `matcap_color`.
  explicit Matcap(MaterialKeys& keys);

  explicit operator bool() const { return source_.built_in || !source_.pictures.empty(); }
  Color at(const Surface& surface) const;

 private:
  PictureChoice source_;
  Float3 tint_;
  ColorSpace space_;
};

}  // namespace celrast::CELRAST_ISA
