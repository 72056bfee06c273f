#include "assets/formats/bvh/read_bvh.h"

#include <algorithm>

#include "assets/animation/skeleton/keyframes.h"
#include "assets/animation/skeleton/node_pose.h"
#include "assets/formats/common/lines.h"
#include "assets/model/assemble.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast {
namespace {

/// One number of each frame.
struct BvhChannel {
  bool turns = false;
  int axis = 0;
};

class BvhReader {
 public:
  explicit BvhReader(Model& model)
      : model_(model), lines_(as_utf8(decode_text(read_file(model.info.files[0]), model.info.files[0]))) {}

  void read() {
    expect("hierarchy");
    std::string word = keyword();
    for (; word == "root"; word = keyword()) {
      read_joint(std::nullopt, 1);
    }
    if (word != "motion" || model_.nodes.empty()) {
      refuse_word(word, model_.nodes.empty() ? "ROOT" : "MOTION");
    }
    read_motion();
  }

 private:
  [[noreturn]] void refuse(const std::string& message) const {
    throw Error(file_name(model_) + ":" + std::to_string(lines_.number()) + ": " + message);
  }

  [[noreturn]] void refuse_word(std::string_view word, const std::string& expected) const {
    refuse("expected " + expected + (word.empty() ? ", but the file ends" : ", not " + quote(word)));
  }

  /// Empty at the end of the file.
  std::string_view next_word() {
    if (line_.empty()) {
      line_ = lines_.next();
    }
    return take_word(line_);
  }

  /// In lower case. A colon ends it, and is dropped.
  std::string keyword() {
    if (line_.empty()) {
      line_ = lines_.next();
    }
    const std::size_t size = std::min(line_.find_first_of(" \t:"), line_.size());
    std::string word = lower_case(line_.substr(0, size));
    line_ = trim(line_.substr(size));
    line_ = trim(line_.substr(line_.starts_with(':') ? 1 : 0));
    return word;
  }

  void expect(std::string_view wanted) {
    if (const std::string word = keyword(); word != wanted) {
      refuse_word(word, quote(wanted));
    }
  }

  double to_number(std::string_view word) {
    const std::optional<double> value = parse_number(word, decimal_commas_);
    if (!value || !(std::abs(*value) <= limits::kMagnitude)) {
      refuse_word(word, "a finite number");
    }
    return *value;
  }

  std::size_t read_count(const std::string& what, double most) {
    const double value = to_number(next_word());
    if (value < 0 || value > most || value != std::floor(value)) {
      refuse("the number of " + what + " must be a whole number up to " + std::to_string(static_cast<int>(most)));
    }
    return static_cast<std::size_t>(value);
  }

  /// The name is the rest of the line, and may have spaces.
  void read_joint(std::optional<std::size_t> parent, int depth, bool is_end = false) {
    if (depth > limits::kNesting) {
      refuse("joints nest deeper than the limit of " + std::to_string(limits::kNesting));
    }
    const std::size_t index = model_.nodes.size();
    const std::size_t brace = std::min(line_.find('{'), line_.size());
    Node node{is_end && parent ? model_.nodes[*parent].name + "_End" : std::string(trim(line_.substr(0, brace)))};
    node.parent = parent;
    model_.nodes.push_back(std::move(node));
    channels_.emplace_back();
    line_.remove_prefix(brace);
    expect("{");
    for (std::string word = keyword(); word != "}"; word = keyword()) {
      if (word == "offset") {
        model_.nodes[index].rest.translation = {to_number(next_word()), to_number(next_word()), to_number(next_word())};
      } else if (word == "channels" && index + 1 == model_.nodes.size()) {
        read_channels(channels_.back());
      } else if (!is_end && (word == "joint" || word == "end")) {
        read_joint(index, depth + 1, word == "end");
      } else {
        refuse_word(word, is_end ? "OFFSET or }" : "OFFSET, CHANNELS, JOINT, End Site or }");
      }
    }
  }

  void read_channels(std::vector<BvhChannel>& channels) {
    for (std::size_t left = read_count("channels", 6); left > 0; --left) {
      const std::string word = keyword();
      const std::string_view kind = std::string_view(word).substr(word.empty() ? 0 : 1);
      if ((kind != "position" && kind != "rotation") || word[0] < 'x' || word[0] > 'z') {
        refuse_word(word, "a channel such as Xposition or Zrotation");
      }
      channels.push_back({kind == "rotation", word[0] - 'x'});
      ++width_;
    }
  }

  /// Appends one frame of a joint. Its positions replace its offset, and its turns are about its own moving axes.
  void read_joint_frame(std::size_t node, std::vector<float>& translations, std::vector<float>& rotations) {
    Vector position = to_eigen(model_.nodes[node].rest.translation);
    Quaternion rotation = Quaternion::Identity();
    bool moves = false;
    bool turns = false;
    for (const BvhChannel& channel : channels_[node]) {
      if (line_.empty()) {
        refuse("the frame has fewer numbers than the skeleton's " + std::to_string(width_) + " channels");
      }
      const double value = to_number(take_word(line_));
      if (channel.turns) {
        rotation *= turn(from_eigen(Vector(Vector::Unit(channel.axis))), value);
      } else {
        position[channel.axis] = value;
      }
      (channel.turns ? turns : moves) = true;
    }
    const auto append = [](std::span<const double> values, std::vector<float>& to) {
      std::ranges::transform(values, std::back_inserter(to), [](double value) { return static_cast<float>(value); });
    };
    append({position.data(), moves ? 3U : 0U}, translations);
    append({rotation.coeffs().data(), turns ? 4U : 0U}, rotations);
  }

  void read_motion() {
    expect("frames");
    const std::size_t frames = read_count("frames", 1e9);
    expect("frame");
    expect("time");
    const double frame_time = to_number(next_word());
    if (frames == 0 || width_ == 0) {
      refuse(frames == 0 ? "the clip has no frames" : "the skeleton has no channels");
    }
    if (frames > 1 && !(frame_time > 0)) {
      refuse("the frame time must be above 0");
    }
    std::vector<std::size_t> joints;
    for (std::size_t node = 0; node < channels_.size(); ++node) {
      if (!channels_[node].empty()) {
        joints.push_back(node);
      }
    }
    // The lists grow with what is read, since the count may claim more than the file holds.
    std::vector<float> times;
    std::vector<std::vector<float>> translations(channels_.size());
    std::vector<std::vector<float>> rotations(channels_.size());
    while (times.size() < frames) {
      if ((line_ = lines_.next()).empty()) {
        refuse("the file ends after " + std::to_string(times.size()) + " of its " + std::to_string(frames) + " frames");
      }
      for (const std::size_t node : joints) {
        read_joint_frame(node, translations[node], rotations[node]);
      }
      if (!line_.empty()) {
        refuse("the frame has more numbers than the skeleton's " + std::to_string(width_) + " channels");
      }
      times.push_back(static_cast<float>(frame_time * static_cast<double>(times.size())));
    }
    if (decimal_commas_) {
      warn(model_, kDecimalCommaWarning);
    }
    model_.info.animations.push_back({model_.info.files[0].stem().string(), times.back()});
    const auto shared_times = std::make_shared<const std::vector<float>>(std::move(times));
    std::vector<Channel> channels;
    const auto add = [&](std::size_t node, Channel::Path path, std::vector<float>& values) {
      if (!values.empty()) {
        channels.push_back({node, path, Channel::Interpolation::kLinear, shared_times,
                            std::make_shared<const std::vector<float>>(std::move(values))});
      }
    };
    for (const std::size_t node : joints) {
      add(node, Channel::Path::kTranslation, translations[node]);
      add(node, Channel::Path::kRotation, rotations[node]);
    }
    model_.clips.emplace_back(std::move(channels));
  }

  Model& model_;
  Lines lines_;
  std::string_view line_;                          ///< What is left of the current line.
  std::vector<std::vector<BvhChannel>> channels_;  ///< By node.
  std::size_t width_ = 0;                          ///< Numbers in a frame.
  bool decimal_commas_ = false;
};

double lowest_joint(const NodePose& pose) {
  return std::ranges::min(pose.to_model, {}, [](const Affine& m) { return m.origin.y; }).origin.y;
}

/// A root's offset is arbitrary, and mostly zero. Retargeting measures motion from the rest pose, so that pose is put
/// where the clip starts, and stood on the floor that the clip's feet touch.
void stand_on_clip_floor(Model& model) {
  constexpr int kSamples = 32;
  NodePose pose(model);
  const double lowest_at_rest = lowest_joint(pose);
  std::vector<double> lows;
  for (int i = kSamples; i >= 0; --i) {
    apply_clip(model.clips[0], model.info.animations[0].duration * i / kSamples, pose.states);
    pose.update_all();
    lows.push_back(lowest_joint(pose));
  }
  std::ranges::sort(lows);
  const double floor = lows[kSamples / 4];  // Above a pointed toe, and below a jump.
  Double3& root = model.nodes[0].rest.translation;
  root = {pose.position(0).x, root.y + floor - lowest_at_rest, pose.position(0).z};
  model.root.origin = {-root.x, -floor, -root.z};
}

}  // namespace

void read_bvh(Model& model) {
  model.info.format = "BVH";
  BvhReader(model).read();
  stand_on_clip_floor(model);
}

}  // namespace celrast
