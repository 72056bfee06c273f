#include "assets/formats/gltf/clips.h"

#include <algorithm>
#include <utility>

#include "assets/formats/gltf/container/json.h"
#include "assets/formats/gltf/pointers.h"
#include "assets/model/assemble.h"
#include "base/text.h"

namespace celrast::gltf {
namespace {

/// In the order of the enumerations.
constexpr std::array<std::string_view, 4> kPaths{"translation", "rotation", "scale", "weights"};
constexpr std::array<std::string_view, 3> kInterpolations{"STEP", "LINEAR", "CUBICSPLINE"};
constexpr std::array kComponents{3, 4, 3, 1, 1, 1};

/// Reads one animation after another.
class ClipReader {
 public:
  ClipReader(Model& model, const spec::File& gltf, Accessors& accessors, std::span<const std::size_t> places)
      : model_(model), gltf_(gltf), accessors_(accessors), places_(places), read_(gltf.accessors.size()) {}

  void add_clip(const spec::Animation& animation) {
    animation_ = &animation;
    info_ = {animation.name.empty() ? std::to_string(model_.clips.size()) : animation.name};
    channels_.reserve(animation.channels.size());
    std::vector<std::string_view> unplayed;
    for (const spec::Animation::Channel& source : animation.channels) {
      const std::string_view path = source.path;
      if (!path.starts_with('/')) {
        if (const auto* known = std::ranges::find(kPaths, path); known != kPaths.end()) {
          add_node_channels(source, {{places_[source.node]}, static_cast<Channel::Path>(known - kPaths.begin())});
        }
      } else if (const std::optional<NodeTarget> nodes = find_node_target(model_, gltf_, places_, path)) {
        add_node_channels(source, *nodes);
      } else if (std::optional<MaterialTarget> material = find_material_target(model_, gltf_, path)) {
        add_material_channel(source, std::move(*material));
      } else {
        unplayed.push_back(path);
      }
    }
    if (!unplayed.empty()) {
      warn(model_, "the animation " + quote(info_.name) + " also changes " + quote(unplayed[0]) +
                       (unplayed.size() > 1 ? " and " + std::to_string(unplayed.size() - 1) + " more" : "") +
                       ", which is not played");
    }
    model_.clips.emplace_back(std::exchange(channels_, {})).material_tracks = std::exchange(tracks_, {});
    model_.info.animations.push_back(info_);
  }

 private:
  void add_node_channels(const spec::Animation::Channel& source, const NodeTarget& target) {
    const int components = kComponents[static_cast<std::size_t>(target.path)];
    for (const std::size_t node : target.nodes) {
      const bool is_weights = target.path == Channel::Path::kWeights;
      std::optional<Channel> channel =
          read_keys(source, components, is_weights ? model_.nodes[node].rest.weights.size() : components);
      if (!channel) {
        continue;
      }
      if (target.path < Channel::Path::kWeights && model_.nodes[node].matrix) {
        warn(model_, "an animation moves a node that has a matrix, which glTF forbids; the node stays still");
      }
      if (target.path == Channel::Path::kVisibility && channel->interpolation == Channel::Interpolation::kLinear) {
        channel->interpolation = Channel::Interpolation::kStep;
      }
      channel->node = node;
      channel->path = target.path;
      channel->weight = target.weight;
      channels_.push_back(std::move(*channel));
    }
  }

  void add_material_channel(const spec::Animation::Channel& source, MaterialTarget target) {
    std::optional<Channel> channel = read_keys(source, target.count, target.count);
    if (!channel) {
      return;
    }
    model_.info.animates_alpha = model_.info.animates_alpha || target.track.key == "color";
    auto track = std::ranges::find_if(tracks_, [&](const MaterialTrack& other) {
      return other.material == target.track.material && other.key == target.track.key;
    });
    if (track == tracks_.end()) {
      track = tracks_.insert(track, std::move(target.track));
    }
    track->channels.emplace_back(target.first, std::move(*channel));
  }

  /// The times and values of a channel whose keys have `width` numbers each. None if it has nothing to set.
  std::optional<Channel> read_keys(const spec::Animation::Channel& source, int components, std::size_t width) {
    if (!is_in(source.sampler, animation_->samplers)) {
      refuse("uses sampler " + std::to_string(source.sampler) + ", which it does not have");
    }
    const spec::Animation::Sampler& sampler = animation_->samplers[source.sampler];
    const auto* interpolation = std::find(kInterpolations.begin(), kInterpolations.end(), sampler.interpolation);
    if (interpolation == kInterpolations.end()) {
      refuse("has the unknown interpolation " + quote(sampler.interpolation));
    }
    Channel channel{.interpolation = static_cast<Channel::Interpolation>(interpolation - kInterpolations.begin()),
                    .times = numbers(sampler.input, 1),
                    .values = numbers(sampler.output, components)};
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
    info_.duration = std::max<double>(info_.duration, channel.times->back());
    return channel;
  }

  [[noreturn]] void refuse(const std::string& message) const {
    fail(model_, item("animations", model_.clips.size()), message);
  }

  std::shared_ptr<const std::vector<float>> numbers(int accessor, int components) {
    auto& known = read_[accessor];
    // With the wrong number of components, reading it again throws.
    if (!known || gltf_.accessors[accessor].components != components) {
      known = std::make_shared<const std::vector<float>>(accessors_.numbers(accessor, components));
    }
    return known;
  }

  Model& model_;
  const spec::File& gltf_;
  Accessors& accessors_;
  std::span<const std::size_t> places_;
  std::vector<std::shared_ptr<const std::vector<float>>> read_;  ///< By accessor.

  // The animation in hand.
  const spec::Animation* animation_ = nullptr;
  ClipInfo info_;
  std::vector<Channel> channels_;
  std::vector<MaterialTrack> tracks_;
};

}  // namespace

void read_clips(Model& model, const spec::File& gltf, Accessors& accessors, std::span<const std::size_t> places) {
  ClipReader reader(model, gltf, accessors, places);
  for (const spec::Animation& animation : gltf.animations) {
    reader.add_clip(animation);
  }
}

}  // namespace celrast::gltf
