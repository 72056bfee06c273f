// Frame times of celrast and llvmpipe, taken in turn in one run.
//
//   celrast_bench FOLDER [WORKLOAD...]   writes the scenes and both pictures into FOLDER, and prints the times
//   celrast_bench FOLDER --shaders       does the same for the workloads that run a user's shader
//   celrast_bench FOLDER --characters    and for those that draw FOLDER/figure.glb
//   celrast_bench FOLDER --scenes        only writes the scenes
//   celrast_bench FOLDER --obj           writes the scenes, and the dense knot as dense.obj
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <deque>
#include <functional>
#include <thread>

#include "base/portable_math.h"
#include "base/threads.h"
#include "celrast/compare.h"
#include "gl_renderer.h"
#include "raster/rasterizer.h"
#include "scene/load.h"
#include "simd/isa.h"
#include "workloads.h"

namespace celrast::bench {
namespace {

constexpr int kRounds = 7;
constexpr int kRoundsOfSprites = 2;
constexpr int kFramesPerRound = 3;
/// The two agree if no more than this share of pixels is off by more than 8 levels. Shadow edges are most of those.
constexpr Tolerance kAgreement{.max_delta = 8, .max_percent = 3};

/// The times of one contender, in milliseconds.
class Times {
 public:
  /// One frame to warm the caches, then the ones that count.
  void add_round(const std::function<void()>& draw) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));  // Until the last contender's threads stop spinning.
    draw();
    for (int frame = 0; frame < kFramesPerRound; ++frame) {
      const auto start = std::chrono::steady_clock::now();
      draw();
      times_.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    }
  }
  double median() {
    std::sort(times_.begin(), times_.end());
    return times_[times_.size() / 2];
  }

 private:
  std::vector<double> times_;
};

struct Result {
  double ratio;
  double avx2_ratio;
  bool agree;
};

/// Each pose from each side. Both renderers are handed the posed meshes, so neither is charged for skinning.
std::vector<Frame> frames_of(const Workload& workload) {
  AssetCache cache;
  std::vector<Frame> frames;
  for (int pose = 0; pose < workload.poses; ++pose) {
    const Frame frame =
        load_scene({.input = workload.scene, .shot = {.frame = pose, .frames = workload.poses}}, cache).frame;
    for (int turn = 0; turn < workload.turns; ++turn) {
      const double cosine = portable::cos_degrees(360.0 * turn / workload.turns);
      const double sine = portable::sin_degrees(360.0 * turn / workload.turns);
      for (Draw& draw : frames.emplace_back(frame).draws) {
        draw.to_world = Affine{.x = {cosine, 0, -sine}, .z = {sine, 0, cosine}} * draw.to_world;
      }
    }
  }
  return frames;
}

/// Many small pictures are drawn side by side, by a renderer for each core. `draw(core, frame)` draws one.
void share_out(std::span<const Frame> frames, std::size_t cores,
               const std::function<void(std::size_t, const Frame&)>& draw) {
  if (frames.size() == 1) {
    draw(0, frames.front());
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::vector<std::jthread> threads;
  for (std::size_t core = 0; core < cores; ++core) {
    threads.emplace_back([&, core] {
      run_on_threads(1, [&] {
        for (std::size_t frame = next++; frame < frames.size(); frame = next++) {
          draw(core, frames[frame]);
        }
      });
    });
  }
}

Result measure(const Workload& workload, const std::filesystem::path& folder, bool first) {
  const std::vector<Frame> frames = frames_of(workload);
  const std::size_t cores = frames.size() > 1 ? std::thread::hardware_concurrency() : 1;
  const std::span<const Isa> isas = supported_isas();
  const Isa second_isa = std::find(isas.begin(), isas.end(), Isa::kAvx2) != isas.end() ? Isa::kAvx2 : Isa::kBest;
  std::deque<GlRenderer> peers;
  std::deque<Rasterizer> best;
  std::deque<Rasterizer> second;
  for (std::size_t core = 0; core < cores; ++core) {
    peers.emplace_back(frames, workload.models);
    best.emplace_back();
    second.emplace_back(second_isa);
  }
  if (first) {
    fmt::print("{}; celrast on {}; {} threads\n\n", GlRenderer::description(), isa_name(isas.back()),
               std::thread::hardware_concurrency());
    fmt::print(
        "| workload | llvmpipe ms | celrast ms | ratio | {0} ms | {0} ratio | 1 thread ms | speed-up | pixels off |\n",
        isa_name(second_isa));
    fmt::print("| --- | --: | --: | --: | --: | --: | --: | --: | --: |\n");
  }
  std::vector<Image> images(cores);
  const auto draw_all = [&](std::deque<Rasterizer>& renderers, std::size_t used) {
    share_out(frames, used,
              [&](std::size_t core, const Frame& frame) { renderers[core].draw(frame, Pass::kColor, images[core]); });
  };
  std::array<Times, 4> times;
  for (int round = 0; round < (frames.size() > 1 ? kRoundsOfSprites : kRounds); ++round) {
    times[0].add_round(
        [&] { share_out(frames, cores, [&](std::size_t core, const Frame& frame) { peers[core].draw(frame); }); });
    times[1].add_round([&] { draw_all(best, cores); });
    times[2].add_round([&] { draw_all(second, cores); });
    run_on_threads(1, [&] { times[3].add_round([&] { draw_all(best, 1); }); });
  }

  Image image;
  best.front().draw(frames.front(), Pass::kColor, image);
  const Image& reference = peers.front().draw(frames.front());
  write_png(image, folder / (workload.name + ".celrast.png"));
  write_png(reference, folder / (workload.name + ".llvmpipe.png"));
  const Comparison comparison = compare(image, reference, kAgreement);
  const Result result{times[0].median() / times[1].median(), times[0].median() / times[2].median(), comparison.matches};
  fmt::print("| {} | {:.1f} | {:.2f} | {:.1f}× | {:.2f} | {:.1f}× | {:.2f} | {:.2f}× | {:.2f}% |\n", workload.name,
             times[0].median(), times[1].median(), result.ratio, times[2].median(), result.avx2_ratio,
             times[3].median(), times[3].median() / times[1].median(),
             100.0 * static_cast<double>(comparison.differing_pixels) / static_cast<double>(image.pixels().size()));
  return result;
}

int run(const std::filesystem::path& folder, const std::vector<std::string>& chosen) {
  std::vector<Workload> workloads = write_workloads(folder);
  const std::vector<Workload> characters = write_character_workloads(folder);
  bool all = chosen.empty();
  if (chosen == std::vector<std::string>{"--shaders"} || chosen == std::vector<std::string>{"--characters"}) {
    workloads = chosen.front() == "--shaders" ? write_shader_workloads(folder) : characters;
    all = true;
  }
  if (chosen == std::vector<std::string>{"--scenes"}) {
    return 0;
  }
  if (chosen == std::vector<std::string>{"--obj"}) {
    AssetCache cache;
    write_obj(*load_scene({.input = workloads.back().scene}, cache).frame.draws.front().mesh, folder / "dense.obj");
    return 0;
  }
  Result product{1, 1, true};
  int count = 0;
  for (const Workload& workload : workloads) {
    if (all || std::find(chosen.begin(), chosen.end(), workload.name) != chosen.end()) {
      const Result result = measure(workload, folder, count++ == 0);
      product = {product.ratio * result.ratio, product.avx2_ratio * result.avx2_ratio, product.agree && result.agree};
    }
  }
  fmt::print("| geometric mean | | | {:.1f}× | | {:.1f}× | | | |\n", portable::pow(product.ratio, 1.0 / count),
             portable::pow(product.avx2_ratio, 1.0 / count));
  if (!product.agree) {
    fmt::print(stderr, "the two renderers' pictures do not agree; see {}\n", folder.string());
  }
  return product.agree ? 0 : 1;
}

}  // namespace
}  // namespace celrast::bench

int main(int argc, char** argv) {
  try {
    if (argc < 2) {
      throw std::runtime_error(
          "usage: celrast_bench FOLDER [WORKLOAD... | --shaders | --characters | --scenes | --obj]");
    }
    return celrast::bench::run(argv[1], {argv + 2, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
