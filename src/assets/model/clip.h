#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "base/lazy.h"

namespace celrast {

/// The keys of one property of one node.
struct Channel {
  enum class Path { kTranslation, kRotation, kScale, kWeights, kOneWeight, kVisibility, kOuterScale };
  enum class Interpolation { kStep, kLinear, kCubic };
  std::size_t node = 0;
  Path path = Path::kTranslation;
  Interpolation interpolation = Interpolation::kLinear;
  std::shared_ptr<const std::vector<float>> times;  ///< At least one, never falling.
  /// For each time: a value or, if cubic, the tangent in, the value and the tangent out.
  std::shared_ptr<const std::vector<float>> values;
  std::size_t weight = 0;  ///< Which of the node's, for Path::kOneWeight.
};

/// What a clip does to one key or map of a material. That depends on a few numbers, of which the channels set some.
struct MaterialTrack {
  enum class Kind {
    kColor,      ///< Linear red, green, blue and alpha, a factor for the first three, and one for the alpha.
    kNumber,     ///< The key's value.
    kTransform,  ///< A map's offset, scale and rotation, as KHR_texture_transform has them.
  };
  std::size_t material = 0;
  Kind kind = Kind::kNumber;
  std::string key;
  std::vector<double> rest;
  std::vector<std::pair<std::size_t, Channel>> channels;  ///< Each with the first of the numbers that it sets.
};

/// MToon's endless motion of a material's maps. Speeds are in a second, with v counted upwards.
struct UvAnimation {
  std::size_t material = 0;
  double scroll_u = 0;
  double scroll_v = 0;
  double turns = 0;
  bool legacy = false;  ///< VRM 0.x scrolls before it turns, and has its mask in red where 1.0 has it in blue.
};

/// Its name and duration are in ModelInfo::animations.
class Clip {
 public:
  using Decoder = std::function<std::vector<Channel>()>;

  explicit Clip(std::vector<Channel> channels) : channels_(std::move(channels)) {}
  /// `decode` runs when the clip is first played. It may throw Error, and must start no parallel work.
  explicit Clip(Decoder decode) : decode_(std::move(decode)) {}

  /// Thread-safe.
  const std::vector<Channel>& channels() const { return decode_ ? decoded_.get(decode_) : channels_; }
  /// Those that were decoded with the file.
  const std::vector<Channel>& loaded_channels() const { return channels_; }

  std::vector<MaterialTrack> material_tracks;

 private:
  std::vector<Channel> channels_;
  Decoder decode_;
  Lazy<std::vector<Channel>> decoded_;
};

}  // namespace celrast
