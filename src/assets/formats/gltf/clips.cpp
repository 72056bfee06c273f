#include "assets/formats/gltf/clips.h"

#include <algorithm>

#include "assets/formats/gltf/extension.h"
#include "assets/model/assemble.h"
#include "base/text.h"

namespace celrast::gltf {
namespace {

/// In the order of the enumerations.
constexpr std::array<std::string_view, 4> kPaths{"translation", "rotation", "scale", "weights"};
constexpr std::array<std::string_view, 3> kInterpolations{"STEP", "LINEAR", "CUBICSPLINE"};
constexpr std::array kComponents{3, 4, 3, 1};

class ChannelReader {
 public:
  ChannelReader(Model& model, Accessors& accessors) : model_(model), accessors_(accessors) {}

  /// None if it changes nothing that is drawn.
  std::optional<Channel> read(const tinygltf::Animation& animation, const tinygltf::AnimationChannel& source,
                              std::size_t node) {
    const std::size_t path = std::find(kPaths.begin(), kPaths.end(), source.target_path) - kPaths.begin();
    if (path == kPaths.size()) {
      return std::nullopt;
    }
    if (!is_in(source.sampler, animation.samplers)) {
      refuse("uses sampler " + std::to_string(source.sampler) + ", which it does not have");
    }
    const tinygltf::AnimationSampler& sampler = animation.samplers[source.sampler];
    const auto* interpolation = std::find(kInterpolations.begin(), kInterpolations.end(), sampler.interpolation);
    if (interpolation == kInterpolations.end()) {
      refuse("has the unknown interpolation " + quote(sampler.interpolation));
    }
    const Channel channel{node, static_cast<Channel::Path>(path),
                          static_cast<Channel::Interpolation>(interpolation - kInterpolations.begin()),
                          numbers(sampler.input, 1), numbers(sampler.output, kComponents[path])};
    const bool is_weights = channel.path == Channel::Path::kWeights;
    const std::size_t width = is_weights ? model_.nodes[node].rest.weights.size() : kComponents[path];
    if (width == 0 || channel.times->empty()) {
      return std::nullopt;
    }
    if (!std::is_sorted(channel.times->begin(), channel.times->end())) {
      refuse("has times that run backwards in " + item("accessors", sampler.input));
    }
    const std::size_t per_key = width * (channel.interpolation == Channel::Interpolation::kCubic ? 3 : 1);
    if (channel.values->size() != channel.times->size() * per_key) {
      refuse("needs " + std::to_string(channel.times->size() * per_key) + " numbers in " +
             item("accessors", sampler.output) + ", which has " + std::to_string(channel.values->size()));
    }
    if (!is_weights && model_.nodes[node].matrix) {
      warn(model_, "an animation moves a node that has a matrix, which glTF forbids; the node stays still");
    }
    return channel;
  }

 private:
  [[noreturn]] void refuse(const std::string& message) const {
    fail(model_, item("animations", model_.clips.size()), message);
  }

  std::shared_ptr<const std::vector<float>> numbers(int accessor, int components) {
    auto& known = read_[{accessor, components}];
    if (!known) {
      known = std::make_shared<const std::vector<float>>(accessors_.numbers(accessor, components));
    }
    return known;
  }

  Model& model_;
  Accessors& accessors_;
  std::map<std::pair<int, int>, std::shared_ptr<const std::vector<float>>> read_;
};

}  // namespace

void read_clips(Model& model, const tinygltf::Model& gltf, Accessors& accessors, std::span<const std::size_t> places) {
  ChannelReader reader(model, accessors);
  for (const tinygltf::Animation& animation : gltf.animations) {
    std::vector<Channel> clip;
    ClipInfo info{animation.name.empty() ? std::to_string(model.clips.size()) : animation.name};
    for (const tinygltf::AnimationChannel& source : animation.channels) {
      if (std::optional<Channel> channel = reader.read(animation, source, places[source.target_node])) {
        info.duration = std::max<double>(info.duration, channel->times->back());
        clip.push_back(std::move(*channel));
      }
    }
    model.clips.emplace_back(std::move(clip));
    model.info.animations.push_back(std::move(info));
  }
}

}  // namespace celrast::gltf
