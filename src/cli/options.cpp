#include "cli/options.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "base/limits.h"
#include "batch/output/escape.h"
#include "celrast/error.h"
#include "scene/camera/subject.h"
#include "scene/keys/material_reader.h"
#include "simd/isa.h"

namespace celrast::cli {
namespace {

constexpr std::array kIsas{Isa::kBest, Isa::kAvx512, Isa::kAvx2, Isa::kSse4, Isa::kNeon};

struct NamedView {
  std::string_view name;
  std::string_view azimuth;
  std::string_view elevation;
};

/// Isometric shows the three axes equally long. Dimetric has the ground's tiles twice as wide as they are high.
constexpr std::array<NamedView, 5> kViews{{{"front", "0", "0"},
                                           {"side", "90", "0"},
                                           {"top", "0", "90"},
                                           {"isometric", "45", "35.264389682754654"},
                                           {"dimetric", "45", "30"}}};

std::vector<std::string_view> isa_names() {
  std::vector<std::string_view> names(kIsas.size());
  std::ranges::transform(kIsas, names.begin(), isa_name);
  return names;
}

std::vector<std::string_view> shading_choices() { return {shading_names().begin(), shading_names().end()}; }

std::vector<std::string_view> view_names() {
  std::vector<std::string_view> names(kViews.size());
  std::ranges::transform(kViews, names.begin(), &NamedView::name);
  return names;
}

std::vector<std::string_view> figure_parts() { return {kFigureParts.begin(), kFigureParts.end()}; }
std::vector<std::string_view> sample_counts() { return {"1", "4", "8"}; }

constexpr Option kAuto{"auto", "", "guess the keys that make the best picture of a model"};
constexpr Option kSize{"size", "WxH", "in pixels; one number gives a square"};
constexpr Option kSamples{"samples", "N", "antialiasing samples in a pixel", 0, sample_counts};
constexpr Option kBackground{"background", "COLOUR", "such as '#204060' or transparent"};
constexpr Option kShading{"shading", "MODEL", "restyle every material", 0, shading_choices};
constexpr Option kShader{"shader", "FILE", "restyle every material with GLSL, HLSL or SPIR-V"};
constexpr Option kView{"view", "NAME", "orthographic", 0, view_names};
constexpr Option kPixelArt{
    "pixel-art", "",
    "hard edges, thin lines, few colours; 64x64 by default. For a palette, add --set pixel_art.palette=FILE"};
constexpr Option kSet{"set", "KEY=VALUE", "change any scene key: lights.0.intensity=2; repeatable"};
constexpr Option kFrame{"frame", "PART", "close in on a node or a figure's part", 0, figure_parts};
constexpr Option kAnimation{"animation", "NAME", "pose models with the clip of this name or number"};
constexpr Option kAnimationFile{"animation-file", "FILE", "take clips from FBX, glTF, VRMA or BVH; repeatable"};
constexpr Option kTime{"time", "T", "seconds into the clip, and the time that shaders see"};

constexpr Option kThreads{"threads", "N", "threads to use; the default, 0, is one for each core"};
constexpr Option kIsa{"isa", "NAME", "the instruction set", 0, isa_names};

constexpr Option kMaxDelta{"max-delta", "N", "a pixel differs if a channel is off by more than N of 255; default 0"};
constexpr Option kMaxPixels{"max-pixels", "N|P%", "how many pixels may differ; default 0"};

[[noreturn]] void refuse(const Option& option, std::string_view value, std::string_view expected) {
  throw Error(fmt::format("--{} {}: expected {}", option.name, value, expected));
}

void add_size(const std::string& size, std::vector<Setting>& settings) {
  const auto cross = size.find_first_of("xX");
  const std::string width = size.substr(0, cross);
  const std::string height = cross == std::string::npos ? width : size.substr(cross + 1);
  for (const auto& [key, text] : {std::pair("image.width", width), std::pair("image.height", height)}) {
    const auto pixels = parse_number<std::int64_t>(text);
    if (!pixels || *pixels < 1 || *pixels > limits::kPictureSide) {
      refuse(kSize, size,
             fmt::format("a width and height such as 1920x1080, each from 1 to the limit of {}", limits::kPictureSide));
    }
    settings.push_back({key, std::to_string(*pixels), "--size " + size});
  }
}

}  // namespace

std::vector<Option> join(std::initializer_list<std::vector<Option>> groups) {
  std::vector<Option> all;
  for (const std::vector<Option>& group : groups) {
    all.insert(all.end(), group.begin(), group.end());
  }
  return all;
}

void check_standard_output_is_free(const Arguments& arguments, std::string_view output) {
  if (output == "-" && arguments.has(kJson)) {
    throw Error("-o - and --json both need standard output; choose one");
  }
  if (output == "-" && isatty(STDOUT_FILENO) != 0) {
    throw Error("-o -: standard output is a terminal; send it to a file or a pipe");
  }
}

std::vector<Option> scene_options() {
  return join(
      {group("Picture", {kAuto, kSize, kSamples, kBackground, kView, kFrame, kShading, kShader, kPixelArt, kSet}),
       group(kAnimationGroup, {kAnimationFile, kAnimation, kTime})});
}

SceneRequest read_scene_request(const Arguments& arguments) {
  SceneRequest request{
      .shading = arguments.text(kShading), .shader = arguments.text(kShader), .strict = arguments.has(kStrict)};
  if (request.shading && request.shader) {
    throw Error("--shading and --shader both restyle every material; choose one");
  }
  if (request.shading && request.shading->find('.') != std::string::npos) {
    refuse(kShading, *request.shading, "the name of a built-in model; a file of your own goes to --shader");
  }
  if (request.shader && std::ranges::count(shading_names(), *request.shader) > 0) {
    refuse(kShader, *request.shader, "a file; a built-in model goes to --shading");
  }
  if (request.shading) {
    choice_index(kShading, *request.shading);
  }
  if (arguments.has(kAuto)) {
    request.settings.push_back({"auto", "true", "--auto"});
  }
  if (const auto size = arguments.text(kSize)) {
    add_size(*size, request.settings);
  }
  for (const Option& option : {kSamples, kBackground}) {
    if (const auto value = arguments.text(option)) {
      request.settings.push_back(
          {fmt::format("image.{}", option.name), *value, fmt::format("--{} {}", option.name, *value)});
    }
  }
  if (arguments.has(kView)) {
    const NamedView& view = kViews[arguments.choice(kView)];
    const std::string source = fmt::format("--view {}", view.name);
    request.settings.push_back({"camera.projection", "orthographic", source});
    request.settings.push_back({"camera.azimuth", std::string(view.azimuth), source});
    request.settings.push_back({"camera.elevation", std::string(view.elevation), source});
  }
  request.pixel_art = arguments.has(kPixelArt);
  if (const auto part = arguments.text(kFrame)) {
    // In quotes, so that a node called "1" or "true" stays a name.
    request.settings.push_back({"camera.frame", json_string(*part), "--frame " + *part});
  }
  for (const std::string& text : arguments.all(kSet)) {
    request.settings.push_back(parse_setting("--set", text));
  }
  request.animation_files = arguments.all(kAnimationFile);
  request.shot.animation = arguments.text(kAnimation);
  if (const auto time = arguments.text(kTime)) {
    request.shot.time = parse_number<double>(*time);
    if (request.shot.time.value_or(-1) < 0) {
      refuse(kTime, *time, "seconds from 0, such as 0.25");
    }
  }
  return request;
}

Shard read_shard(const Arguments& arguments) {
  const std::string text = arguments.text(kShard).value_or("0/1");
  const auto slash = text.find('/');
  const int index = parse_number<int>(text.substr(0, slash)).value_or(-1);
  const int count = slash == std::string::npos ? 0 : parse_number<int>(text.substr(slash + 1)).value_or(0);
  if (index < 0 || index >= count || count > limits::kJobs) {
    refuse(kShard, text, fmt::format("I/N, with I from 0 to N - 1 and N at most {}, such as 0/4", limits::kJobs));
  }
  return {index, count};
}

std::vector<Option> speed_options() { return {kThreads, kIsa}; }

int read_threads(const Arguments& arguments) { return arguments.whole(kThreads, 0, 0, limits::kThreads); }

Isa read_isa(const Arguments& arguments) {
  const Isa isa = kIsas[choice_index(kIsa, arguments.text(kIsa).value_or("best"))];
  return supported_isas()[isa_index(isa)];
}

std::vector<Option> tolerance_options() { return {kMaxDelta, kMaxPixels}; }

Tolerance read_tolerance(const Arguments& arguments) {
  Tolerance tolerance{.max_delta = arguments.whole(kMaxDelta, 0, 0, 255)};
  const std::string text = arguments.text(kMaxPixels).value_or("0");
  if (text.ends_with('%')) {
    tolerance.max_percent = parse_number<double>(text.substr(0, text.size() - 1)).value_or(-1);
  } else {
    tolerance.max_pixels = parse_number<std::int64_t>(text).value_or(-1);
  }
  if (tolerance.max_pixels < 0 || tolerance.max_percent < 0 || tolerance.max_percent > 100) {
    refuse(kMaxPixels, text, "a count such as 20, or a share from 0% to 100% such as 0.1%");
  }
  return tolerance;
}

}  // namespace celrast::cli
