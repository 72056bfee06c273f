#include "assets/formats/fbx/curve.h"

#include <algorithm>
#include <bit>

#include "assets/formats/fbx/syntax/arrays.h"
#include "base/assert.h"
#include "base/limits.h"

namespace celrast::fbx {
namespace {

constexpr std::uint32_t kConstantKey = 0x2;
constexpr std::uint32_t kCubicKey = 0x8;
constexpr std::uint32_t kTakesNextValue = 0x100;  // Of a constant key.
constexpr std::uint32_t kAutoTangent = 0x100;     // Of any other.
constexpr std::uint32_t kTcbTangent = 0x200;
constexpr std::uint32_t kClampedTangent = 0x1000;
constexpr std::uint32_t kProgressiveTangent = 0x4000;
constexpr std::uint32_t kWeightedOut = 0x1000000;
constexpr std::uint32_t kWeightedNextIn = 0x2000000;

/// Four floats for each set of attributes. From FBX 7.2 on, a text file prints their bits as whole numbers.
std::vector<float> read_key_data(const RecordTree& tree, const Record& record) {
  const Field array = record.fields.empty() ? Field() : record.fields[0];
  const bool as_bits =
      tree.is_binary() ? array.element == 'i' : tree.version >= 7200 && array.bytes.find('.') == std::string_view::npos;
  if (!as_bits) {
    return read_array<float>(tree, record);
  }
  const std::vector<std::int32_t> bits = read_array<std::int32_t>(tree, record);
  std::vector<float> data(bits.size());
  std::ranges::transform(bits, data.begin(), [](std::int32_t word) { return std::bit_cast<float>(word); });
  return data;
}

double tame(float value) { return std::abs(value) <= limits::kMagnitude ? value : 0; }

double bezier(double p0, double p1, double p2, double p3, double s) {
  const double r = 1 - s;
  return r * r * r * p0 + 3 * r * s * (r * p1 + s * p2) + s * s * s * p3;
}

}  // namespace

Curve::Curve(const Document& document, const Object& source, double start) {
  const Record& record = *source.record;
  const std::vector<std::int64_t> ticks = read_array<std::int64_t>(document.tree(), record["KeyTime"]);
  const std::vector<float> values = read_array<float>(document.tree(), record["KeyValueFloat"]);
  if (ticks.size() != values.size()) {
    document.fail(source,
                  "has " + std::to_string(ticks.size()) + " times but " + std::to_string(values.size()) + " values");
  }
  if (!std::ranges::is_sorted(ticks)) {
    document.fail(source, "has times that run backwards");
  }
  const double rate = document.ticks_per_second();
  keys_.resize(ticks.size());
  for (std::size_t i = 0; i < keys_.size(); ++i) {
    keys_[i] = {(static_cast<double>(ticks[i]) - start) / rate, tame(values[i])};
  }
  read_attributes(document, source);

  const auto extrapolation = [&](std::string_view name) {
    const std::string_view letter = record[name]["Type"].text();
    const double cycles = record[name]["Repetition"].number(0, -1);
    const auto type = static_cast<char>(letter.empty() ? record[name]["Type"].integer(0, 'C') : letter[0]);
    const bool known = std::string_view("RMKA").find(type) != std::string_view::npos;
    return Extrapolation{known ? type : 'C', cycles < 0 ? limits::kMagnitude : std::floor(cycles)};
  };
  before_ = extrapolation("Pre-Extrapolation");
  after_ = extrapolation("Post-Extrapolation");

  for (std::size_t i = 1; i < keys_.size(); ++i) {
    const Key& from = keys_[i - 1];
    const Key& to = keys_[i];
    const bool bulges = from.shape == Shape::kCubic && (from.slope_out != 0 || to.slope_in != 0);
    constant_ = constant_ && from.value == to.value && !bulges;
    steps_ = steps_ || (from.value != to.value && (from.shape < Shape::kLinear || from.time == to.time));
  }
  steps_ = steps_ || (!constant_ && (before_.type == 'R' || after_.type == 'R'));
}

/// Runs of keys share their attributes, which describe the curve from each key to the next.
void Curve::read_attributes(const Document& document, const Object& source) {
  const Record& record = *source.record;
  const std::vector<std::int32_t> all_flags = read_array<std::int32_t>(document.tree(), record["KeyAttrFlags"]);
  const std::vector<std::int32_t> runs = read_array<std::int32_t>(document.tree(), record["KeyAttrRefCount"]);
  std::vector<float> all_data = read_key_data(document.tree(), record["KeyAttrDataFloat"]);
  all_data.resize(4 * all_flags.size());
  std::size_t key = 0;
  for (std::size_t run = 0; run < std::min(all_flags.size(), runs.size()); ++run) {
    const auto flags = static_cast<std::uint32_t>(all_flags[run]);
    const float* data = &all_data[4 * run];
    // Two weights of 16 bits each are packed into the third float.
    const auto weight = [&](std::uint32_t flag, unsigned shift) {
      const std::uint32_t packed = (std::bit_cast<std::uint32_t>(data[2]) >> shift) & 0xFFFFU;
      return (flags & flag) != 0 && (flags & kTcbTangent) == 0 ? std::min(packed / 9999.0, 1.0) : 1.0 / 3;
    };
    for (std::int32_t i = 0; i < runs[run] && key < keys_.size(); ++i, ++key) {
      keys_[key].slope_out = tame(data[0]);
      keys_[key].weight_out = weight(kWeightedOut, 0);
      if (key + 1 < keys_.size()) {
        keys_[key + 1].slope_in = tame(data[1]);
        keys_[key + 1].weight_in = weight(kWeightedNextIn, 16);
      }
      if ((flags & kConstantKey) != 0) {
        keys_[key].shape = (flags & kTakesNextValue) != 0 ? Shape::kHoldNext : Shape::kHold;
        continue;
      }
      keys_[key].shape = (flags & kCubicKey) != 0 ? Shape::kCubic : Shape::kLinear;
      if ((flags & (kAutoTangent | kTcbTangent)) != 0) {
        set_automatic_slopes(key, flags, data);
      }
    }
  }
}

/// A file does not hold the slopes of such a key; they follow from its neighbours.
void Curve::set_automatic_slopes(std::size_t key, std::uint32_t flags, const float* data) {
  Key& here = keys_[key];
  const Key& previous = keys_[key > 0 ? key - 1 : key];
  const Key& next = keys_[std::min(key + 1, keys_.size() - 1)];
  const auto slope = [](const Key& from, const Key& to) {
    return to.time > from.time ? (to.value - from.value) / (to.time - from.time) : 0;
  };
  const double overall = slope(previous, next);
  if ((flags & kTcbTangent) != 0) {
    // Kochanek and Bartels, "Interpolating splines with local tension, continuity, and bias control", 1984.
    const double tension = tame(data[0]);
    const double continuity = tame(data[1]);
    const double bias = tame(data[2]);
    const bool is_end = &previous == &here || &next == &here;
    const double span = next.time - previous.time;
    const double rise_in = is_end || span <= 0 ? overall : 2 * (here.value - previous.value) / span;
    const double rise_out = is_end || span <= 0 ? overall : 2 * (next.value - here.value) / span;
    const auto mixed = [&](double c) {
      return (1 - tension) * ((1 + c) * (1 + bias) * rise_in + (1 - c) * (1 - bias) * rise_out) / 2;
    };
    here.slope_in = mixed(-continuity);
    here.slope_out = mixed(continuity);
    return;
  }
  const double arriving = slope(previous, here);
  const double leaving = slope(here, next);
  double result = overall;
  if ((flags & kProgressiveTangent) != 0) {
    // Flat at a peak, and elsewhere no steeper than keeps each handle between the values of its two keys.
    const double steepest = 3 * std::min(std::abs(arriving), std::abs(leaving));
    result = arriving * leaving > 0 ? std::clamp(overall, -steepest, steepest) : 0;
  } else if ((flags & kClampedTangent) != 0 && (arriving == 0 || leaving == 0)) {
    result = 0;
  }
  here.slope_in = here.slope_out = result;
}

double Curve::at(double time) const {
  CELRAST_ASSERT(!empty());
  if (constant_) {
    return keys_.front().value;
  }
  return time < keys_.front().time || time > keys_.back().time ? beyond_keys(time) : between_keys(time);
}

double Curve::between_keys(double time) const {
  const auto next = std::ranges::upper_bound(keys_, time, {}, &Key::time);
  if (next == keys_.begin() || next == keys_.end()) {
    return (next == keys_.begin() ? keys_.front() : keys_.back()).value;
  }
  const Key& from = *(next - 1);
  const Key& to = *next;
  const double span = to.time - from.time;
  const double share = (time - from.time) / span;
  if (share == 0 || from.shape == Shape::kHold) {
    return from.value;
  }
  if (from.shape != Shape::kCubic) {
    return from.shape == Shape::kHoldNext ? to.value : from.value + (to.value - from.value) * share;
  }
  // With weights, time too is a cubic of the parameter. It never falls, so bisection finds the place.
  double parameter = share;
  if (from.weight_out != 1.0 / 3 || to.weight_in != 1.0 / 3) {
    parameter = 0.5;
    double step = 0.25;
    for (int i = 0; i < 30; ++i, step /= 2) {
      parameter += bezier(0, from.weight_out, 1 - to.weight_in, 1, parameter) < share ? step : -step;
    }
  }
  return bezier(from.value, from.value + from.slope_out * from.weight_out * span,
                to.value - to.slope_in * to.weight_in * span, to.value, parameter);
}

double Curve::beyond_keys(double time) const {
  const bool after = time > keys_.back().time;
  const Extrapolation& rule = after ? after_ : before_;
  const Key& near = after ? keys_.back() : keys_.front();
  const Key& far = after ? keys_.front() : keys_.back();
  const double period = near.time - far.time;  // Negative before the keys, as is the distance from them.
  if (rule.type == 'C' || period == 0 || (rule.type != 'K' && rule.cycles == 0)) {
    return near.value;
  }
  if (rule.type == 'K') {
    const Key& from = after ? keys_[keys_.size() - 2] : keys_[0];
    const Key& to = after ? keys_.back() : keys_[1];
    const double chord =
        from.shape == Shape::kLinear && to.time > from.time ? (to.value - from.value) / (to.time - from.time) : 0;
    return near.value + (time - near.time) * (from.shape != Shape::kCubic ? chord
                                              : after                     ? to.slope_in
                                                                          : from.slope_out);
  }
  const double periods = std::min((time - near.time) / period, rule.cycles);
  const double cycle = std::max(std::ceil(periods), 1.0);  // From 1.
  const double into = (periods - (cycle - 1)) * period;
  if (rule.type == 'M' && std::fmod(cycle, 2) == 1) {
    return between_keys(near.time - into);
  }
  return between_keys(far.time + into) + (rule.type == 'A' ? cycle * (near.value - far.value) : 0);
}

void Curve::add_key_times(double duration, std::vector<double>& times) const {
  if (constant_) {
    return;
  }
  const auto add = [&](double time) {
    if (time > 0 && time < duration) {
      times.push_back(time);
    }
  };
  for (const Key& key : keys_) {
    add(key.time);
  }
  const double first = keys_.front().time;
  const double period = keys_.back().time - first;
  const auto repeats = [](const Extrapolation& rule) { return rule.type != 'C' && rule.type != 'K'; };
  if (period <= 0 || (!repeats(before_) && !repeats(after_))) {
    return;
  }
  constexpr std::size_t kMostRepeatedKeys = 1U << 16U;
  const double first_cycle = std::floor(-first / period);
  for (std::size_t i = 0; i < kMostRepeatedKeys / keys_.size(); ++i) {
    const double cycle = first_cycle + static_cast<double>(i);
    if (first + cycle * period >= duration) {
      break;
    }
    const Extrapolation& rule = cycle < 0 ? before_ : after_;
    const bool mirrored = rule.type == 'M' && std::fmod(cycle, 2) != 0;
    for (std::size_t key = 0; cycle != 0 && repeats(rule) && key < keys_.size(); ++key) {
      const double into = keys_[key].time - first;
      add(first + cycle * period + (mirrored ? period - into : into));
    }
  }
}

}  // namespace celrast::fbx
