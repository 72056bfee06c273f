#include "raster/rasterizer.h"

#include <tbb/task_arena.h>

#include "base/parallel.h"
#include "raster/effects/effects.h"
#include "raster/frame/shader_frame.h"
#include "raster/shadow/shadow_budget.h"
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

struct Rasterizer::State {
  static constexpr std::size_t kLongestRun = 16;

  Isa isa;
  std::size_t isa_index;
  MemoryPool pool;
  MemoryPool page_pool;  ///< For the pages of shadow maps.
  std::vector<std::unique_ptr<Worker>> workers;

  void begin_frame(bool timed) {
    pool.recycle();
    while (workers.size() < static_cast<std::size_t>(tbb::this_task_arena::max_concurrency())) {
      workers.push_back(with_isa(isa, [&]<Isa kChosen>() { return worker_for_isa<kChosen>(pool, page_pool); }));
    }
    for (const std::unique_ptr<Worker>& worker : workers) {
      worker->arena.forget();
      worker->clock.restart(timed);
    }
    free_pages();
  }

  void free_pages() {
    page_pool.recycle();
    for (const std::unique_ptr<Worker>& worker : workers) {
      worker->page_arena.forget();
    }
  }

  /// Calls `work(worker, i)` for each i from `begin` to `end`. Jobs are handed out in runs of up to `longest_run` that
  /// shrink towards the end, which keeps neighbours on one core and still lets all threads finish together. No run is
  /// begun once `stop()` is true. Returns the first job that was not done.
  template <class Work, class Stop>
  std::size_t share(std::size_t begin, std::size_t end, std::size_t longest_run, const Work& work, const Stop& stop) {
    const std::size_t threads = std::min<std::size_t>(tbb::this_task_arena::max_concurrency(), end - begin);
    std::atomic<std::size_t> next = begin;
    for_each_index(threads, [&](std::size_t thread) {
      for (std::size_t first = next; first < end && !stop(); first = next) {
        const std::size_t run = std::clamp<std::size_t>((end - first) / (16 * threads), 1, longest_run);
        first = next.fetch_add(run);
        for (std::size_t job = first; job < std::min(first + run, end); ++job) {
          work(*workers[thread], job);
        }
      }
    });
    return std::min<std::size_t>(next, end);
  }

  template <class Work>
  void share(std::size_t count, const Work& work) {
    share(0, count, kLongestRun, work, [] { return false; });
  }

  /// Whenever the pages of the shadow maps pass their budget, the threads stop and the pages are freed.
  void draw_tiles(FramePlan& plan) {
    const std::size_t budget = shadow_page_budget(plan.shadow_maps);
    // The budget is looked at between runs, and a tile reads pages of every light.
    const std::size_t run = std::clamp<std::size_t>(4 * kLongestRun / (plan.shadow_maps.size() + 1), 1, kLongestRun);
    const auto draw = [&](Worker& worker, std::size_t tile) { worker.draw_tile(plan, static_cast<int>(tile)); };
    const auto over_budget = [&] { return page_pool.taken() > budget; };
    const auto count = static_cast<std::size_t>(plan.camera.tile_count());
    for (std::size_t done = 0; (done = share(done, count, run, draw, over_budget)) < count;) {
      forget_shadow_pages(plan.shadow_maps);
      free_pages();
    }
  }

  void bin(std::span<BinnedView* const> views, const ShaderFrame& shader_frame) {
    std::vector<std::pair<const BinnedView*, Chunk*>> jobs;
    for (BinnedView* view : views) {
      view->shader_frame = &shader_frame;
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

Rasterizer::Rasterizer(Isa isa) : state_(new State{isa, isa_index(isa)}) {}

Rasterizer::~Rasterizer() = default;

void Rasterizer::draw(const Frame& frame, Pass pass, Image& image, StageTimes* times) {
  rasterize(frame, ShaderFrame(frame, pass == Pass::kColor ? frame.diagnostics.get() : nullptr), pass, image, times);
  if (pass == Pass::kColor && !frame.effects.empty()) {
    ShaderFrame for_effects(frame, nullptr);
    for_effects.raw_depth = true;
    apply_effects(frame, state_->isa, image, [&](Pass other) {
      Image picture;
      rasterize(frame, for_effects, other, picture, nullptr);
      return picture;
    });
  }
}

void Rasterizer::rasterize(const Frame& frame, const ShaderFrame& shader_frame, Pass pass, Image& image,
                           StageTimes* times) {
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
  FramePlan plan(frame, pass, state_->isa_index, image);
  std::vector<BinnedView*> views{&plan.camera};
  if (plan.ink) {
    views.push_back(&*plan.ink);
  }
  state_->bin(views, shader_frame);

  clock.enter(&StageTimes::shadows);
  plan.add_shadow_maps();
  limit_shadow_bins(plan.shadow_maps);
  views.clear();
  for (std::vector<ShadowMap>& maps : plan.shadow_maps) {
    for (ShadowMap& map : maps) {
      views.push_back(&map.binned);
    }
  }
  state_->bin(views, shader_frame);

  clock.enter(&StageTimes::raster);
  state_->draw_tiles(plan);
  clock.enter(nullptr);

  if (times != nullptr) {
    *times = clock.spent();
    state_->charge_tiles(std::exchange(times->raster, 0), *times);
  }
}

}  // namespace celrast
