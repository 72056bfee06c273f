#include <fmt/core.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <chrono>

#include "base/limits.h"
#include "base/threads.h"
#include "batch/output/escape.h"
#include "cli/commands/triangles.h"
#include "cli/console.h"
#include "cli/options.h"
#include "raster/rasterizer.h"
#include "simd/isa.h"

namespace celrast::cli {
namespace {

constexpr Option kBenchFrames{"frames", "N", "how many times to draw it; default 30"};

constexpr std::array<std::pair<std::string_view, double StageTimes::*>, 5> kStages{{
    {"geometry", &StageTimes::geometry},
    {"shadows", &StageTimes::shadows},
    {"raster", &StageTimes::raster},
    {"shading", &StageTimes::shading},
    {"resolve", &StageTimes::resolve},
}};

struct FrameTimes : StageTimes {
  double whole = 0;
};

struct Measurement {
  LoadedScene scene;
  int threads = 0;
  double load = 0;
  std::vector<FrameTimes> frames;

  /// In milliseconds, from fastest to slowest.
  std::vector<double> sorted(double FrameTimes::*part) const {
    std::vector<double> values(frames.size());
    std::ranges::transform(frames, values.begin(), [&](const FrameTimes& frame) { return 1000 * frame.*part; });
    std::ranges::sort(values);
    return values;
  }
};

double median(const std::vector<double>& sorted) {
  return (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
}

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Measurement measure(const SceneRequest& request, Isa isa, int frames) {
  Measurement result{.threads = tbb::this_task_arena::max_concurrency(), .frames = std::vector<FrameTimes>(frames)};
  AssetCache cache;
  result.load = seconds_of([&] { result.scene = load_scene(request, cache); });
  std::ranges::for_each(result.scene.warnings, print_warning);
  Rasterizer rasterizer(isa);
  Image image;
  for (FrameTimes& times : result.frames) {
    times.whole = seconds_of([&] { rasterizer.draw(result.scene.frame, Pass::kColor, image); });
  }
  // Reading the clock for each batch of pixels takes time, so the stages are timed apart and give only shares.
  for (FrameTimes& times : result.frames) {
    const double timed = seconds_of([&] { rasterizer.draw(result.scene.frame, Pass::kColor, image, &times); });
    for (const auto& [name, stage] : kStages) {
      times.*stage *= times.whole / timed;
    }
  }
  return result;
}

std::string as_json(const Measurement& measured, const std::string& input, Isa isa) {
  const Frame& frame = measured.scene.frame;
  const std::vector<double> whole = measured.sorted(&FrameTimes::whole);
  JsonObject stages;
  for (const auto& [name, part] : kStages) {
    stages.real(name, median(measured.sorted(part)));
  }
  JsonObject json;
  json.text("input", input).whole("width", frame.width).whole("height", frame.height).whole("samples", frame.samples);
  json.whole("triangles", triangle_count(frame)).whole("threads", measured.threads).text("isa", isa_name(isa));
  json.whole("frames", whole.size()).real("load_ms", 1000 * measured.load).real("median_ms", median(whole));
  return json.real("fastest_ms", whole.front()).real("slowest_ms", whole.back()).object("stages_ms", stages).str();
}

std::string as_text(const Measurement& measured, const std::string& input, Isa isa) {
  const Frame& frame = measured.scene.frame;
  const std::vector<double> whole = measured.sorted(&FrameTimes::whole);
  std::string text =
      fmt::format("{}: {}x{}, {}, {}; {}, {}\n", input, frame.width, frame.height, counted(frame.samples, "sample"),
                  counted(triangle_count(frame), "triangle"), counted(measured.threads, "thread"), isa_name(isa));
  text += fmt::format("median     {:8.2f} ms  of {}, from {:.2f} to {:.2f}\n", median(whole),
                      counted(whole.size(), "frame"), whole.front(), whole.back());
  for (const auto& [name, part] : kStages) {
    text += fmt::format("  {:8} {:8.2f} ms\n", name, median(measured.sorted(part)));
  }
  return text + fmt::format("load       {:8.2f} ms  once", 1000 * measured.load);
}

int bench(const Arguments& arguments) {
  SceneRequest request = read_scene_request(arguments);
  const std::string& input = arguments.operands.front();
  request.input = input;
  const Isa isa = read_isa(arguments);
  const int frames = arguments.whole(kBenchFrames, 30, 1, limits::kJobs);
  Measurement measured;
  run_on_threads(read_threads(arguments), [&] { measured = measure(request, isa, frames); });
  print_result(arguments.has(kJson) ? as_json(measured, input, isa) : as_text(measured, input, isa));
  return kSuccess;
}

}  // namespace

Command bench_command() {
  return {
      .name = "bench",
      .operands = "SCENE",
      .least_operands = 1,
      .most_operands = 1,
      .summary = "time the drawing of a scene or model",
      .details =
          "Loads once, then draws to memory again and again, and prints the median time, whole and by "
          "stage. Each frame redoes everything: transforms, shadow maps, raster, shading and resolve.",
      .options = join({{kBenchFrames}, scene_options(), speed_options(), {kJson}}),
      .examples = {{"Time 1080p on one thread", "celrast bench scene.toml --frames 5 --size 1920x1080 --threads 1"}},
      .run = bench};
}

}  // namespace celrast::cli
