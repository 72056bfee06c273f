#include "scene/auto/upright.h"

#include <algorithm>
#include <cmath>

#include "scene/auto/exporters.h"
#include "scene/build/boxes.h"
#include "scene/build/facets.h"
#include "scene/build/objects.h"

namespace celrast {
namespace {

/// How far the file's origin speaks for +Z, in the units of Footing::score(). Negative for +Y.
double z_up_habit(const ModelInfo& info) {
  if (info.format.starts_with("STL")) {
    return 1.5;  // Slicers and nearly all CAD programs.
  }
  if (info.format.starts_with("PLY") && exported_by(info, {"blender", "magicavoxel"})) {
    return 1.5;
  }
  if (exported_by(info, {"tinkercad", "freecad", "openscad", "autodesk atf", "onshape", "cloudcompare"})) {
    return 1.5;
  }
  if (exported_by(info, {"blockbench", "magicavoxel", "kenney", "asset forge", "maya", "centimeters as units"})) {
    return -6;
  }
  return exported_by(info, {"blender", "3ds max", "sketchup", "cinema 4d"}) ? -1.5 : -0.75;
}

/// The signs that one axis of a model points up.
class Footing {
 public:
  Footing(const Box& box, std::size_t axis)
      : size_(box.high - box.low),
        axis_(axis),
        low_(along_axis(box.low, axis)),
        height_(along_axis(box.high, axis) - low_),
        diagonal_(length(box.high - box.low)) {}

  void add(const Facet& facet) {
    const double place = along_axis(facet.center(), axis_) - low_;
    const double facing = std::abs(along_axis(facet.normal, axis_));
    for (const Double3& corner : facet.corners) {
      if (along_axis(corner, axis_) - low_ < std::min(0.01 * diagonal_, 0.1 * height_)) {
        contact_.add(corner);
      }
    }
    footprint_ += facet.area * facing / 2;
    if (facing > 0.98 && place < 0.01 * diagonal_) {
      base_ += facet.area;
    } else if (facing > 0.98 && place > height_ - 0.01 * diagonal_) {
      lid_ += facet.area;
    }
  }

  /// Things are modelled on the ground, at 0, they stand without toppling, and many have a flat base that their top
  /// lacks. An axis with the origin in its middle is more likely to run across the model.
  double score() const {
    const double tolerance = 0.01 * diagonal_;
    if (height_ < tolerance) {
      return 0;  // A sheet may be a floor or a wall.
    }
    const bool on_ground = std::abs(low_) < std::min(2 * tolerance, 0.1 * height_);
    const bool centred = std::abs(low_ + height_ / 2) < tolerance / 2;
    const double base = footprint_ > 0 ? std::clamp(4 * (base_ - lid_) / footprint_, 0.0, 1.0) : 0;
    return (on_ground ? 1.25 : 0) - (centred ? 0.5 : 0) + 0.6 * base + 1.7 * steadiness();
  }

 private:
  /// 1 if what touches the ground is most of the model's width both ways, and 0 if it is a point or a line.
  double steadiness() const {
    double spread = contact_.empty() ? 0 : 1;
    for (const std::size_t across : {(axis_ + 1) % 3, (axis_ + 2) % 3}) {
      const double width = along_axis(size_, across);
      spread = spread > 0 && width > 0 ? std::min(spread, along_axis(contact_.high - contact_.low, across) / width) : 0;
    }
    return std::clamp((spread - 0.35) / 0.25, 0.0, 1.0);
  }

  Double3 size_;
  std::size_t axis_;
  double low_;
  double height_;
  double diagonal_;
  Box contact_;
  double footprint_ = 0;
  double base_ = 0;
  double lid_ = 0;
};

}  // namespace

bool has_z_up(const PosedModel& model, const ModelInfo& info, const Box& subject) {
  if (!is_plain_mesh(info)) {
    return false;
  }
  constexpr std::size_t kMostFacets = 4096;
  Footing y(subject, 1);
  Footing z(subject, 2);
  for_each_facet(model, kMostFacets, [&](const Facet& facet) {
    if (box_holds(subject, facet.center())) {
      y.add(facet);
      z.add(facet);
    }
  });
  return z_up_habit(info) + z.score() - y.score() > 0;
}

}  // namespace celrast
