#include "assets/formats/fbx/take.h"

#include <algorithm>

#include "assets/animation/skeleton/transforms.h"
#include "assets/formats/fbx/syntax/arrays.h"
#include "base/limits.h"
#include "base/portable_math.h"

namespace celrast::fbx {
namespace {

/// From the name of one of a curve node's properties: "d|X", "d|Y", "d|Z", or "d|Visibility" and the like.
std::size_t component_of(std::string_view name) { return name == "d|Y" ? 1 : (name == "d|Z" ? 2 : 0); }

double signed_power(double base, double exponent) {
  return exponent == 0 ? 1 : std::copysign(exponent == 1 ? base : portable::pow(std::abs(base), exponent), base);
}

Double3 to_euler_xyz(const Quaternion& rotation) {
  const Eigen::Matrix3d m = rotation.toRotationMatrix();
  const double level = std::sqrt(m(0, 0) * m(0, 0) + m(1, 0) * m(1, 0));
  const double y = portable::atan2_degrees(-m(2, 0), level);
  if (level < 1e-9) {  // X and Z turn about the same axis, so X takes it all.
    return {portable::atan2_degrees(-m(1, 2), m(1, 1)), y, 0};
  }
  return {portable::atan2_degrees(m(2, 1), m(2, 2)), y, portable::atan2_degrees(m(1, 0), m(0, 0))};
}

}  // namespace

Rotation from_euler(const Double3& degrees, RotationOrder order) {
  constexpr std::array<std::array<int, 3>, 6> kAxes{{{0, 1, 2}, {0, 2, 1}, {1, 2, 0}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}}};
  const Vector angles = to_eigen(degrees);
  Quaternion result = Quaternion::Identity();
  for (const int axis : kAxes[static_cast<std::size_t>(order)]) {
    if (angles[axis] != 0 && std::abs(angles[axis]) <= limits::kMagnitude) {
      result = turn(from_eigen(Vector(Vector::Unit(axis))), angles[axis]) * result;
    }
  }
  return from_eigen(result);
}

Double3 Track::Source::at(const Double3& absent, double time) const {
  const auto component = [&](std::size_t i, double otherwise) {
    return curves[i] != nullptr ? curves[i]->at(time) : constants[i].value_or(otherwise);
  };
  return {component(0, absent.x), component(1, absent.y), component(2, absent.z)};
}

double Track::Layer::weight(double time) const { return std::clamp(percent.at({100, 0, 0}, time).x / 100, 0.0, 1.0); }

Double3 Track::accumulate(const Double3& rest, double time, bool is_scale) const {
  Double3 result = rest;
  for (const Layer& layer : layers_) {
    const bool multiplies = is_scale && layer.multiplies_scales;
    const Double3 neutral = layer.overrides ? result : (multiplies ? Double3{1, 1, 1} : Double3{});
    const Double3 own = layer.source.at(neutral, time);
    const double weight = layer.weight(time);
    const double kept = layer.overrides ? 1 - weight : 1;
    const auto mix = [&](double below, double above) {
      return multiplies ? signed_power(below, kept) * signed_power(above, weight) : below * kept + above * weight;
    };
    result = {mix(result.x, own.x), mix(result.y, own.y), mix(result.z, own.z)};
  }
  return result;
}

Rotation Track::rotation(const Double3& rest, RotationOrder order, double time) const {
  Double3 angles = rest;
  for (const Layer& layer : layers_) {
    const Double3 own = layer.source.at(layer.overrides ? angles : Double3{}, time);
    const double weight = layer.weight(time);
    if (!layer.composes_rotations || weight == 0 || (layer.overrides && weight == 1)) {
      angles = angles * (layer.overrides ? 1 - weight : 1) + own * weight;
      continue;
    }
    // Maya composes layers as though the order were XYZ, whatever the node's is.
    const Quaternion below = to_eigen(from_euler(angles));
    const Quaternion above = to_eigen(from_euler(own));
    angles = to_euler_xyz(layer.overrides ? slerp(below, above, weight)
                                          : below * slerp(Quaternion::Identity(), above, weight));
  }
  return from_euler(angles, order);
}

void Track::add_curves(std::vector<const Curve*>& curves) const {
  for (const Layer& layer : layers_) {
    for (const Source* source : {&layer.percent, &layer.source}) {
      std::ranges::copy_if(source->curves, std::back_inserter(curves),
                           [](const Curve* curve) { return curve != nullptr && !curve->is_constant(); });
    }
  }
}

Take::Take(const Document& document, const Object& stack, double start) : document_(document), start_(start) {
  const std::vector<const Object*> sources = stack.children_of("AnimationLayer");
  if (sources.size() > limits::kNesting) {
    document.fail(stack, "has more layers than the limit of " + std::to_string(limits::kNesting));
  }
  for (const Object* source : sources) {
    Track::Layer layer{layers_.size()};
    // The bottom layer simply holds the values.
    if (source != sources.front()) {
      layer.overrides = source->integer("BlendMode", 0) != 0;
      layer.multiplies_scales = source->integer("ScaleAccumulationMode", 0) == 0;
      layer.composes_rotations = source->integer("RotationAccumulationMode", 0) == 0;
      layer.percent.constants[0] = source->number("Weight", 100);
      for (const auto& [child, property] : source->children) {
        if (property == "Weight" && !curves_of(*child).empty()) {
          layer.percent = read_source(*child);
        }
      }
    }
    if (source->integer("Mute", 0) == 0) {
      for (const Object* curve_node : source->children_of("AnimationCurveNode")) {
        layer_of_curve_node_.try_emplace(curve_node, layer.number);
      }
      layers_.push_back(layer);
    }
  }
}

Track Take::track(const Object& object, std::string_view property) {
  Track track;
  for (const Link& link : object.children) {
    const auto layer = link.property == property ? layer_of_curve_node_.find(link.object) : layer_of_curve_node_.end();
    if (layer != layer_of_curve_node_.end() &&
        std::ranges::find(track.layers_, layer->second, &Track::Layer::number) == track.layers_.end()) {
      track.layers_.push_back(layers_[layer->second]);
      track.layers_.back().source = read_source(*link.object);
    }
  }
  std::ranges::sort(track.layers_, {}, &Track::Layer::number);
  return track;
}

Track::Source Take::read_source(const Object& curve_node) {
  Track::Source source;
  for (const Record& property : (*curve_node.record)["Properties70"]) {
    const double value = property.number(Object::kValue, Box::kInfinity);
    if (property.text().starts_with("d|") && std::abs(value) <= limits::kMagnitude) {
      source.constants[component_of(property.text())] = value;
    }
  }
  for (const auto& [child, property] : curve_node.children) {
    if (child->kind() == "AnimationCurve") {
      if (!curves_.contains(child) && (keys_ += array_length((*child->record)["KeyTime"])) > limits::kClipKeys) {
        document_.fail(*child, "takes its clip past the limit of " + std::to_string(limits::kClipKeys) + " keys");
      }
      if (const Curve& curve = curves_.try_emplace(child, document_, *child, start_).first->second; !curve.empty()) {
        source.curves[component_of(property)] = &curve;
      }
    }
  }
  return source;
}

std::vector<const Object*> curves_of(const Object& curve_node) {
  std::vector<const Object*> curves;
  for (const Link& link : curve_node.children) {
    if (link.object->kind() == "AnimationCurve") {
      curves.push_back(link.object);
    }
  }
  return curves;
}

}  // namespace celrast::fbx
