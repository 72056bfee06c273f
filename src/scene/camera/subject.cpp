#include "scene/camera/subject.h"

#include <algorithm>

#include "assets/animation/landmarks.h"
#include "base/limits.h"
#include "scene/build/attachments.h"
#include "scene/build/boxes.h"

namespace celrast {
namespace {

/// The share of the picture, each way, that a subject fills.
constexpr double kSubjectFill = 0.88;

/// Half of the picture's width and height that a subject may fill, for a camera whose half height is 1.
std::array<double, 2> subject_room(const Frame& frame) {
  return {kSubjectFill * frame.width / frame.height, kSubjectFill};
}

/// Stands back from `center` until the picture's half height there is `half_height`.
void stand_back(const Double3& center, double half_height, double depth, Camera& camera) {
  half_height = std::max(half_height, 1 / limits::kMagnitude);
  if (camera.orthographic) {
    camera.half_height = half_height;
  }
  // An orthographic camera sees nothing behind it either, so it stands clear of the whole figure.
  camera.position =
      center - camera.forward * (camera.orthographic ? depth + half_height : half_height / camera.half_height);
}

double longest_axis(const Affine& m) { return std::max({length(m.x), length(m.y), length(m.z)}); }

/// How far the object reaches from a point.
double reach_from(const Double3& center, std::size_t object, const Frame& frame) {
  Box box{center, center};
  for (const Draw& draw : frame.draws) {
    if (draw.object == object) {
      box.add(world_bounds(draw));
    }
  }
  return length(box.high - box.low);
}

void frame_portrait(const Subject& subject, const SceneObject& object, const Frame& frame, Camera& camera,
                    Turntable& turntable) {
  const Portrait portrait =
      find_portrait(*object.keys.model, object.keys.pose, object.posed->nodes, subject.kind == Subject::Kind::kBust);
  const auto [across, up] = subject_room(frame);
  const double scale = longest_axis(object.keys.to_world);
  const double half_height = scale * std::max(portrait.half_width / across, portrait.half_height / up);
  // Where wide shoulders leave height to spare, a bust shows more of the chest and not more of the sky.
  const double spare = subject.kind == Subject::Kind::kBust ? half_height * up - scale * portrait.half_height : 0;
  turntable.pivot = object.keys.to_world.point(portrait.center) - turntable.axis * spare;
  stand_back(turntable.pivot, half_height, reach_from(turntable.pivot, subject.object.value(), frame), camera);
}

void frame_node(const Subject& subject, const SceneObject& object, const Frame& frame, bool series, Camera& camera,
                Turntable& turntable) {
  const NodePoints carried = points_under(*object.keys.model, object.keys.pose, object.posed->nodes, subject.node);
  std::vector<Double3> points;
  for (const Double3& point : carried.posed) {
    points.push_back(object.keys.to_world.point(point));
  }
  turntable.pivot = box_of(points).center();
  const auto [across, up] = subject_room(frame);
  const double slope = camera.orthographic ? 0 : camera.half_height;
  double half_height = 0;
  if (series || turntable.views > 1) {
    // A ball holds it from every side, and its size at rest does not change from frame to frame.
    const std::vector<Double3>& measured = series ? carried.resting : points;
    const Double3 center = box_of(measured).center();
    double radius = 0;
    for (const Double3& point : measured) {
      radius = std::max(radius, length(point - center) * (series ? longest_axis(object.keys.to_world) : 1));
    }
    const double room = std::min(across, up);
    half_height = radius * std::sqrt(1 + room * room * slope * slope) / room;
  } else {
    for (const Double3& point : points) {
      const Double3 offset = point - turntable.pivot;
      half_height = std::max(
          half_height, std::max(std::abs(dot(offset, camera.right)) / across, std::abs(dot(offset, camera.up)) / up) -
                           slope * dot(offset, camera.forward));
    }
  }
  stand_back(turntable.pivot, half_height, reach_from(turntable.pivot, subject.object.value(), frame), camera);
}

void frame_body(const Subject& subject, std::span<const SceneObject> objects, const Frame& frame, bool series,
                const FramingRules& rules, Camera& camera, Turntable& turntable) {
  std::vector<SceneObject> figure;
  std::vector<std::optional<std::size_t>> places(objects.size());  // In `figure`.
  for (const std::size_t i : holders_first(objects)) {
    const std::optional<Holder>& holder = objects[i].holder;
    const std::optional<std::size_t> held_by = holder ? places[holder->object] : std::nullopt;
    if (!subject.object || i == subject.object || held_by) {
      places[i] = figure.size();
      SceneObject& copy = figure.emplace_back(objects[i]);
      copy.playing = series ? copy.playing : 0;
      copy.holder = holder && held_by ? std::optional(Holder{*held_by, holder->node, holder->to_node}) : std::nullopt;
    }
  }
  frame_objects(figure, frame, std::nullopt, camera, turntable, rules);
}

}  // namespace

std::optional<Subject> find_subject(const Value& name, std::span<const SceneObject> objects, Problems& problems) {
  if (!std::ranges::all_of(objects, [](const SceneObject& object) { return object.posed != nullptr; })) {
    return std::nullopt;
  }
  const auto& text = std::get<std::string>(name.data);
  const auto kind = static_cast<Subject::Kind>(std::ranges::find(kFigureParts, text) - kFigureParts.begin());
  for (std::size_t i = 0; kind != Subject::Kind::kNode && i < objects.size(); ++i) {
    if (find_human_node(*objects[i].keys.model, objects[i].keys.pose, kind == Subject::Kind::kBody ? "hips" : "head")) {
      return Subject{kind, i};
    }
  }
  if (kind == Subject::Kind::kBody) {
    return Subject{};
  }
  std::vector<std::string_view> names(kFigureParts.begin(), kFigureParts.end());
  for (std::size_t i = 0; i < objects.size(); ++i) {
    const Model& model = *objects[i].keys.model;
    const Pose& pose = objects[i].keys.pose;
    // An animal or a robot has a face too, if it has a node called its head.
    const std::optional<std::size_t> node =
        kind == Subject::Kind::kNode ? find_node_or_bone(model, pose, text) : find_head_by_name(model);
    if (node && points_under(model, pose, objects[i].posed->nodes, *node).posed.empty()) {
      problems.error(name.location, "the node " + quote(model.nodes[*node].name) + " carries nothing to frame");
      return std::nullopt;
    }
    if (node) {
      return Subject{Subject::Kind::kNode, i, *node};
    }
    for (const ModelInfo::Node& listed : model.info.nodes) {
      names.emplace_back(listed.name);
    }
  }
  std::erase(names, "");
  const bool is_count = !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
  problems.error(name.location,
                 kind == Subject::Kind::kNode
                     ? "there is no node " + quote(text) + " to frame" +
                           (is_count ? "; a number of poses goes to --frames" : did_you_mean(text, names))
                     : "there is no " + text + " to frame: no model is a humanoid or has a node called a head");
  return std::nullopt;
}

void frame_subject(const Subject& subject, std::span<const SceneObject> objects, const Frame& frame, bool series,
                   const FramingRules& rules, Camera& camera, Turntable& turntable) {
  if (subject.kind == Subject::Kind::kBody) {
    frame_body(subject, objects, frame, series, rules, camera, turntable);
  } else if (subject.kind == Subject::Kind::kNode) {
    frame_node(subject, objects[subject.object.value()], frame, series, camera, turntable);
  } else {
    frame_portrait(subject, objects[subject.object.value()], frame, camera, turntable);
  }
}

}  // namespace celrast
