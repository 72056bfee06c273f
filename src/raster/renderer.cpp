#include "raster/renderer.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "base/parallel.h"
#include "raster/worker.h"
#include "simd/isa.h"

namespace celrast {
namespace {

PixelFormat format_of(const Frame& frame, Pass pass) {
  if (pass == Pass::kDepth) {
    return PixelFormat::kGrey16;
  }
  const bool clear = pass == Pass::kColor ? frame.background_alpha < 1 : pass != Pass::kId;
  return clear ? PixelFormat::kRgba : PixelFormat::kRgb;
}

}  // namespace

struct Renderer::State {
  Isa isa;
  std::size_t shader;
  MemoryPool pool;
  std::vector<std::unique_ptr<Worker>> workers;

  void begin_frame(bool timed) {
    pool.recycle();
    while (workers.size() < static_cast<std::size_t>(tbb::this_task_arena::max_concurrency())) {
      workers.push_back(with_isa(isa, [&]<Isa kChosen>() { return worker_for_isa<kChosen>(pool); }));
    }
    for (const std::unique_ptr<Worker>& worker : workers) {
      worker->arena.forget();
      worker->clock.restart(timed);
    }
  }

  /// Calls `work(worker, i)` for each i below `count`. Jobs are handed out in runs that shrink towards the end, which
  /// keeps neighbours on one core and still lets all threads finish together.
  template <class Work>
  void share(std::size_t count, const Work& work) {
    const std::size_t threads = std::min<std::size_t>(tbb::this_task_arena::max_concurrency(), count);
    std::atomic<std::size_t> next = 0;
    const auto take_jobs = [&](std::size_t thread) {
      for (std::size_t first = next; first < count; first = next) {
        const std::size_t run = std::clamp<std::size_t>((count - first) / (16 * threads), 1, 16);
        first = next.fetch_add(run);
        for (std::size_t job = first; job < std::min(first + run, count); ++job) {
          work(*workers[thread], job);
        }
      }
    };
    // Isolated, so that a thread which waits here does not start on another picture of a batch.
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, threads, take_jobs); });
  }

  void bin(std::span<BinnedView* const> views) {
    std::vector<std::pair<const BinnedView*, Chunk*>> jobs;
    for (BinnedView* view : views) {
      for (Chunk& chunk : view->chunks) {
        jobs.emplace_back(view, &chunk);
      }
    }
    share(jobs.size(), [&](Worker& worker, std::size_t job) { worker.bin(*jobs[job].first, *jobs[job].second); });
    share(views.size(), [&](Worker& /*worker*/, std::size_t view) { views[view]->sort_runs(); });
  }

  /// Shares out the wall time of the tiles as the threads spent it.
  void charge_tiles(double seconds, StageTimes& times) const {
    constexpr std::array kStages{&StageTimes::shadows, &StageTimes::raster, &StageTimes::shading, &StageTimes::resolve};
    StageTimes sum;
    double total = 0;
    for (const std::unique_ptr<Worker>& worker : workers) {
      for (const StageClock::Stage stage : kStages) {
        sum.*stage += worker->clock.spent().*stage;
        total += worker->clock.spent().*stage;
      }
    }
    for (const StageClock::Stage stage : kStages) {
      times.*stage += total > 0 ? seconds * sum.*stage / total : 0;
    }
  }
};

Renderer::Renderer(Isa isa) : state_(new State{isa, isa_index(isa)}) {}

Renderer::~Renderer() = default;

void Renderer::draw(const Frame& frame, Pass pass, Image& image, StageTimes* times) {
  const PixelFormat format = format_of(frame, pass);
  if (image.width() != frame.width || image.height() != frame.height || image.format() != format) {
    image = {};  // Before the new one is allocated.
    image = Image::uninitialized(frame.width, frame.height, format);
    prefault_in_parallel(image.pixels().data(), image.pixels().size_bytes());
  }
  state_->begin_frame(times != nullptr);
  StageClock clock;
  clock.restart(times != nullptr);

  clock.enter(&StageTimes::geometry);
  FramePlan plan(frame, pass, state_->shader, image);
  std::vector<BinnedView*> views{&plan.camera};
  if (plan.ink) {
    views.push_back(&*plan.ink);
  }
  state_->bin(views);

  clock.enter(&StageTimes::shadows);
  plan.add_shadow_maps();
  views.clear();
  for (std::vector<ShadowMap>& maps : plan.shadow_maps) {
    for (ShadowMap& map : maps) {
      views.push_back(&map.binned);
    }
  }
  state_->bin(views);

  clock.enter(&StageTimes::raster);
  state_->share(plan.camera.tile_count(),
                [&](Worker& worker, std::size_t tile) { worker.draw_tile(plan, static_cast<int>(tile)); });
  clock.enter(nullptr);

  if (times != nullptr) {
    *times = clock.spent();
    state_->charge_tiles(std::exchange(times->raster, 0), *times);
  }
}

}  // namespace celrast
