// `camera.frame`: a camera that frames one part of a figure, and not the whole scene.
#pragma once

#include <optional>
#include <span>
#include <string>

#include <array>
#include <string_view>
#include "scene/camera/framing.h"

namespace celrast {

/// In the order of Subject::Kind. Any other name is a node's.
inline constexpr std::array<std::string_view, 3> kFigureParts = {"face", "bust", "body"};

struct Subject {
  enum class Kind { kFace, kBust, kBody, kNode };
  Kind kind = Kind::kBody;
  std::optional<std::size_t> object;  ///< None only for the body of a scene that has no humanoid.
  std::size_t node = 0;

  /// Whether it is a close-up, which a wide lens would distort.
  bool is_portrait() const { return kind == Kind::kFace || kind == Kind::kBust; }
};

/// The first object's part that `name`, a text, stands for. Records a problem if there is none.
std::optional<Subject> find_subject(const Value& name, std::span<const SceneObject> objects, Problems& problems);

/// Sets the position of `camera`, an orthographic one's height, and the turntable's pivot.
///
/// In a `series` of poses the body is framed over the whole clip. The other subjects would be lost in such a frame, so
/// the camera follows them at one distance.
void frame_subject(const Subject& subject, std::span<const SceneObject> objects, const Frame& frame, bool series,
                   const FramingRules& rules, Camera& camera, Turntable& turntable);

}  // namespace celrast
