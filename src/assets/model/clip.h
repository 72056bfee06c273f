#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "base/lazy.h"

namespace celrast {

/// The keys of one property of one node.
struct Channel {
  enum class Path { kTranslation, kRotation, kScale, kWeights };
  enum class Interpolation { kStep, kLinear, kCubic };
  std::size_t node = 0;
  Path path = Path::kTranslation;
  Interpolation interpolation = Interpolation::kLinear;
  std::shared_ptr<const std::vector<float>> times;  ///< At least one, never falling.
  /// For each time: a value or, if cubic, the tangent in, the value and the tangent out.
  std::shared_ptr<const std::vector<float>> values;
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

 private:
  std::vector<Channel> channels_;
  Decoder decode_;
  Lazy<std::vector<Channel>> decoded_;
};

}  // namespace celrast
