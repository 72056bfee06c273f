#include "assets/formats/fbx/clips.h"

#include <algorithm>

#include "assets/formats/fbx/bake.h"
#include "assets/formats/fbx/syntax/arrays.h"
#include "base/limits.h"

namespace celrast::fbx {
namespace {

/// What the clips of one file share.
struct ClipSource {
  std::shared_ptr<const Document> document;
  std::vector<RigNode> rig;
};

struct ListedTake {
  const Object* stack = nullptr;
  double start = 0;     ///< In the file's ticks.
  double duration = 0;  ///< In seconds.
};

/// Finds the takes that have curves on nodes or blend shapes. It decodes no curve of a take that states its times.
class TakeLister {
 public:
  explicit TakeLister(const Document& document) : document_(document) {}

  std::vector<ListedTake> list() && {
    std::vector<ListedTake> takes;
    for (const Object& stack : document_.objects()) {
      const auto curves = stack.kind() == "AnimationStack" ? curves_in(stack) : std::vector<const Object*>();
      if (!curves.empty()) {
        const auto [start, stop] = span_of(stack, curves);
        takes.push_back({&stack, start, (stop - start) / document_.ticks_per_second()});
      }
    }
    // The first clip is the one that plays by default. Files often start with a take that is only a pose.
    std::stable_partition(takes.begin(), takes.end(),
                          [](const ListedTake& take) { return !ClipInfo{.duration = take.duration}.is_pose(); });
    return takes;
  }

 private:
  /// Takes can share layers, and layers curves, so the work is not bounded by the size of the file.
  void count(const Object& stack, std::size_t work) {
    if ((work_ += work) > limits::kModelRecords) {
      document_.fail(
          stack, "takes the file past the limit of " + std::to_string(limits::kModelRecords) + " connections and keys");
    }
  }

  std::vector<const Object*> curves_in(const Object& stack) {
    const auto is_drawn = [](const Link& link) {
      return !link.property.empty() &&
             (link.object->kind() == "Model" || link.object->subtype() == "BlendShapeChannel");
    };
    std::vector<const Object*> curves;
    for (const Object* layer : stack.children_of("AnimationLayer")) {
      count(stack, layer->children.size());
      for (const Object* curve_node : layer->children_of("AnimationCurveNode")) {
        count(stack, curve_node->parents.size() + curve_node->children.size());
        if (std::ranges::any_of(curve_node->parents, is_drawn)) {
          std::ranges::copy(curves_of(*curve_node), std::back_inserter(curves));
        }
      }
    }
    return curves;
  }

  /// In ticks: as the take states it, or else from its first key to its last.
  std::pair<double, double> span_of(const Object& stack, std::span<const Object* const> curves) {
    for (const std::string kind : {"Local", "Reference"}) {
      const std::pair stated(stack.integer(kind + "Start", 0), stack.integer(kind + "Stop", 0));
      if (stated.second > stated.first) {
        return {static_cast<double>(stated.first), static_cast<double>(stated.second)};
      }
    }
    double first = Box::kInfinity;
    double last = -Box::kInfinity;
    for (const Object* curve : curves) {
      const std::vector<double> times = read_array<double>(document_.tree(), (*curve->record)["KeyTime"]);
      count(stack, times.size());
      for (const double time : times) {
        first = std::min(first, time);
        last = std::max(last, time);
      }
    }
    return first <= last && std::max(-first, last) < 1e19 ? std::pair(first, last) : std::pair(0.0, 0.0);
  }

  const Document& document_;
  std::size_t work_ = 0;
};

Baker::Sample to_sample(const Double3& v) { return {v.x, v.y, v.z}; }

/// The key times of one aspect of a node and of all its ancestors. The last answer at each depth is kept, so going
/// through the rig in its order visits each curve once.
class InheritedKeyTimes {
 public:
  InheritedKeyTimes(std::span<const RigNode> rig, const Motion& motion, Motion::Aspect aspect, double duration)
      : rig_(rig), motion_(motion), aspect_(aspect), none_(duration) {}

  const KeyTimes& of(std::size_t node) {
    const RigNode& place = rig_[node];
    if (place.depth >= by_depth_.size() || by_depth_[place.depth].first != node) {
      KeyTimes keys = place.parent ? of(*place.parent) : none_;
      keys.add(motion_.curves(node, aspect_));
      by_depth_.erase(by_depth_.begin() + static_cast<std::ptrdiff_t>(place.depth), by_depth_.end());
      by_depth_.emplace_back(node, std::move(keys));
    }
    return by_depth_[place.depth].second;
  }

 private:
  std::span<const RigNode> rig_;
  const Motion& motion_;
  Motion::Aspect aspect_;
  KeyTimes none_;
  std::vector<std::pair<std::size_t, KeyTimes>> by_depth_;
};

class ClipDecoder {
 public:
  ClipDecoder(const ClipSource& source, const ListedTake& take)
      : rig_(source.rig),
        still_(*source.document),
        take_(*source.document, *take.stack, take.start),
        rest_(rig_, still_),
        motion_(rig_, take_),
        duration_(take.duration),
        scale_keys_(rig_, motion_, Motion::Aspect::kScale, duration_),
        visibility_keys_(rig_, motion_, Motion::Aspect::kVisibility, duration_),
        baker_(*source.document, *take.stack) {}

  std::vector<Channel> decode() && {
    using Aspect = Motion::Aspect;
    using Path = Channel::Path;
    for (std::size_t i = 0; i < rig_.size(); ++i) {
      const std::size_t node = rig_[i].node;
      add(i, Aspect::kTranslation, node, Path::kTranslation,
          [i](const Motion& motion, double time) { return to_sample(motion.translation(i, time)); });
      add(i, Aspect::kRotation, node, Path::kRotation, [i](const Motion& motion, double time) {
        const Rotation rotation = motion.rotation(i, time);
        return Baker::Sample(rotation.begin(), rotation.end());
      });
      add(i, Aspect::kScale, node, Path::kScale,
          [i](Motion& motion, double time) { return to_sample(motion.scales(i, time).inner); });
      add(i, Aspect::kScale, node, Path::kOuterScale,
          [i](Motion& motion, double time) { return to_sample(motion.scales(i, time).outer); });
      for (const RigNode::Shown& mesh : rig_[i].meshes) {
        add(i, Aspect::kVisibility, mesh.node, Path::kVisibility,
            [i](const Motion& motion, double time) { return Baker::Sample{motion.is_visible(i, time) ? 1.0 : 0.0}; });
        add_weights(mesh);
      }
    }
    return std::move(channels_);
  }

 private:
  KeyTimes key_times(std::size_t index, Motion::Aspect aspect) {
    if (!motion_.is_inherited(index, aspect)) {
      return KeyTimes(duration_).add(motion_.curves(index, aspect));
    }
    return (aspect == Motion::Aspect::kScale ? scale_keys_ : visibility_keys_).of(index);
  }

  /// A channel that stays at the rest pose is kept only if the take sets it, for the sake of other skeletons.
  void add(std::size_t index, Motion::Aspect aspect, std::size_t node, Channel::Path path,
           const std::function<Baker::Sample(Motion&, double)>& sample) {
    Channel channel =
        baker_.bake(node, path, key_times(index, aspect), [&](double time) { return sample(motion_, time); });
    const Baker::Sample rest = sample(rest_, 0);
    bool needed = path <= Channel::Path::kScale && motion_.is_set(index, aspect);
    for (std::size_t i = 0; !needed && i < channel.values->size(); ++i) {
      const double expected = rest[i % rest.size()];
      needed = std::abs((*channel.values)[i] - expected) > 1e-6 * std::abs(expected) + 1e-12;
    }
    if (path == Channel::Path::kVisibility) {
      channel.interpolation = Channel::Interpolation::kStep;
    }
    if (needed) {
      channels_.push_back(std::move(channel));
    }
  }

  void add_weights(const RigNode::Shown& mesh) {
    std::vector<Track> tracks;
    std::vector<double> rests;
    std::vector<const Curve*> curves;
    for (const Object* channel : mesh.channels) {
      tracks.push_back(take_.track(*channel, "DeformPercent"));
      tracks.back().add_curves(curves);
      rests.push_back(rest_percent(*channel));
    }
    if (!std::ranges::all_of(tracks, &Track::empty)) {
      const KeyTimes keys = KeyTimes(duration_).add(curves);
      channels_.push_back(baker_.bake(mesh.node, Channel::Path::kWeights, keys, [&](double time) {
        Baker::Sample weights(tracks.size());
        for (std::size_t i = 0; i < tracks.size(); ++i) {
          weights[i] = tracks[i].value({rests[i], 0, 0}, time).x / 100;
        }
        return weights;
      }));
    }
  }

  const std::vector<RigNode>& rig_;
  Take still_;
  Take take_;
  Motion rest_;
  Motion motion_;
  double duration_;
  InheritedKeyTimes scale_keys_;
  InheritedKeyTimes visibility_keys_;
  Baker baker_;
  std::vector<Channel> channels_;
};

}  // namespace

void add_clips(Model& model, std::shared_ptr<const Document> document, std::vector<RigNode> rig) {
  const auto source = std::make_shared<const ClipSource>(ClipSource{std::move(document), std::move(rig)});
  for (const ListedTake& take : TakeLister(*source->document).list()) {
    const std::string name = take.stack->name();
    model.info.animations.push_back({name.empty() ? std::to_string(model.clips.size()) : name, take.duration});
    model.clips.emplace_back([source, take] { return ClipDecoder(*source, take).decode(); });
    model.encoded_clip_bytes = source->document->memory();
  }
}

double rest_percent(const Object& channel) {
  const double percent =
      channel.own("DeformPercent").number(Object::kValue, (*channel.record)["DeformPercent"].number());
  return std::clamp(percent, -limits::kMagnitude, limits::kMagnitude);
}

}  // namespace celrast::fbx
