#include "assets/formats/fbx/clips.h"

#include <algorithm>

#include "assets/formats/fbx/bake.h"
#include "assets/formats/fbx/syntax/arrays.h"
#include "base/limits.h"
#include "base/text.h"

namespace celrast::fbx {
namespace {

/// What the clips of one file share.
struct ClipSource {
  std::shared_ptr<const Document> document;
  std::vector<RigNode> rig;
};

/// In the file's ticks.
struct TimeSpan {
  double start = Box::kInfinity;
  double stop = -Box::kInfinity;
};

/// The curves of a take that are on nodes and blend shapes.
std::vector<const Object*> curves_in(const Object& stack) {
  const auto is_drawn = [](const Link& link) {
    return !link.property.empty() && (link.object->kind() == "Model" || link.object->subtype() == "BlendShapeChannel");
  };
  std::vector<const Object*> curves;
  for (const Object* layer : stack.children_of("AnimationLayer")) {
    for (const Object* curve_node : layer->children_of("AnimationCurveNode")) {
      if (std::ranges::any_of(curve_node->parents, is_drawn)) {
        std::ranges::copy(curves_of(*curve_node), std::back_inserter(curves));
      }
    }
  }
  return curves;
}

/// As the take states it, or else from its first key to its last.
TimeSpan span_of(const Document& document, const Object& stack, std::span<const Object* const> curves) {
  const auto ticks = [&](std::string_view property) { return static_cast<double>(stack.integer(property, 0)); };
  for (const TimeSpan stated :
       {TimeSpan{ticks("LocalStart"), ticks("LocalStop")}, TimeSpan{ticks("ReferenceStart"), ticks("ReferenceStop")}}) {
    if (stated.stop > stated.start) {
      return stated;
    }
  }
  TimeSpan span;
  for (const Object* curve : curves) {
    for (const std::int64_t time : read_array<std::int64_t>(document.tree(), (*curve->record)["KeyTime"])) {
      span = {std::min(span.start, static_cast<double>(time)), std::max(span.stop, static_cast<double>(time))};
    }
  }
  return span.start <= span.stop ? span : TimeSpan{0, 0};
}

Baker::Sample to_sample(const Double3& v) { return {v.x, v.y, v.z}; }

class ClipDecoder {
 public:
  ClipDecoder(const ClipSource& source, const Object& stack, double start, double duration)
      : rig_(source.rig),
        still_(*source.document),
        take_(*source.document, stack, start),
        rest_(rig_, still_),
        motion_(rig_, take_),
        baker_(*source.document, stack, duration) {}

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
          [i](const Motion& motion, double time) { return to_sample(motion.scales(i, time).inner); });
      add(i, Aspect::kScale, node, Path::kOuterScale,
          [i](const Motion& motion, double time) { return to_sample(motion.scales(i, time).outer); });
      for (const RigNode::Shown& mesh : rig_[i].meshes) {
        add(i, Aspect::kVisibility, mesh.node, Path::kVisibility,
            [i](const Motion& motion, double time) { return Baker::Sample{motion.is_visible(i, time) ? 1.0 : 0.0}; });
        add_weights(mesh);
      }
    }
    return std::move(channels_);
  }

 private:
  /// A channel that stays at the rest pose is kept only if the take sets it, for the sake of other skeletons.
  void add(std::size_t index, Motion::Aspect aspect, std::size_t node, Channel::Path path,
           const std::function<Baker::Sample(const Motion&, double)>& sample) {
    Channel channel =
        baker_.bake(node, path, motion_.curves(index, aspect), [&](double time) { return sample(motion_, time); });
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
      channels_.push_back(baker_.bake(mesh.node, Channel::Path::kWeights, curves, [&](double time) {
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
  Baker baker_;
  std::vector<Channel> channels_;
};

}  // namespace

void add_clips(Model& model, std::shared_ptr<const Document> document, std::vector<RigNode> rig) {
  const auto source = std::make_shared<const ClipSource>(ClipSource{std::move(document), std::move(rig)});
  for (const Object& stack : source->document->objects()) {
    const auto curves = stack.kind() == "AnimationStack" ? curves_in(stack) : std::vector<const Object*>();
    if (!curves.empty()) {
      const auto [start, stop] = span_of(*source->document, stack, curves);
      const double duration = (stop - start) / source->document->ticks_per_second();
      model.info.animations.push_back(
          {stack.name().empty() ? std::to_string(model.clips.size()) : stack.name(), duration});
      model.clips.emplace_back([source, take = &stack, first = start, duration] {
        return ClipDecoder(*source, *take, first, duration).decode();
      });
      model.encoded_clip_bytes = source->document->memory();
    }
  }
}

double rest_percent(const Object& channel) {
  const double percent =
      channel.own("DeformPercent").number(Object::kValue, (*channel.record)["DeformPercent"].number());
  return std::clamp(percent, -limits::kMagnitude, limits::kMagnitude);
}

}  // namespace celrast::fbx
