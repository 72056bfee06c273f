#include "batch/output/input_guard.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <tbb/collaborative_call_once.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <mutex>
#include <optional>
#include <set>

#include "base/files.h"
#include "base/limits.h"
#include "batch/plan/atlas_file.h"
#include "celrast/error.h"
#include "image/encode/file_stamp.h"

namespace celrast {
namespace {

/// The same however a path is spelt or linked. None if there is no such file.
using FileId = std::optional<std::pair<dev_t, ino_t>>;

FileId identify(const std::filesystem::path& file) {
  struct stat status {};
  return stat(file.c_str(), &status) == 0 ? FileId({status.st_dev, status.st_ino}) : std::nullopt;
}

/// What may be read by a scene that cannot be parsed: itself, and whatever stands between quotes in it.
std::vector<std::filesystem::path> files_named_in(const std::filesystem::path& scene) {
  std::vector<std::filesystem::path> files{scene};
  try {
    const std::string text = is_scene_file(scene) ? InputFile(scene).read(0, limits::kSceneFileBytes) : "";
    for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
      end = text.find_first_of("\"'\r\n", start);
      if (std::filesystem::path file = scene.parent_path() / text.substr(start, end - start); identify(file)) {
        files.push_back(std::move(file));
      }
    }
  } catch (const Error&) {
    return files;
  }
  return files;
}

}  // namespace

struct InputGuard::Survey {
  tbb::collaborative_once_flag done;
  std::set<FileId> files;
  bool complete = true;
};

InputGuard::InputGuard(const Plan& plan, RenderContext& context, Shard shard)
    : plan_(plan), context_(context), shard_(shard), survey_(std::make_unique<Survey>()) {}

InputGuard::~InputGuard() = default;

const InputGuard::Survey& InputGuard::survey() {
  tbb::collaborative_call_once(survey_->done, [&] {
    const int variants = static_cast<int>(variant_count(plan_.series()));
    std::mutex mutex;
    tbb::parallel_for(0, static_cast<int>(plan_.inputs().size()) * variants, [&](int i) {
      const Input& input = plan_.inputs()[i / variants];
      SceneRequest request = variant_cell(plan_.series(), input, i % variants).request;
      request.shot.views = 1;  // The files are the same, and there is less to frame.
      request.shot.frames = 1;
      request.shot.clips.clear();
      request.shot.fps.reset();
      std::vector<std::filesystem::path> files;
      bool loaded = false;  // If it does not, its own job reports why.
      try {
        files = context_.load(request).files;
        loaded = true;
      } catch (const SceneError& error) {
        files = error.files;
      } catch (const std::exception&) {
        files.clear();
      }
      if (!loaded) {
        std::ranges::move(files_named_in(input.file), std::back_inserter(files));
      }
      const std::scoped_lock lock(mutex);
      survey_->complete = survey_->complete && loaded;
      std::ranges::transform(files, std::inserter(survey_->files, survey_->files.end()), identify);
    });
  });
  return *survey_;
}

bool InputGuard::is_input(const std::filesystem::path& file) {
  const FileId id = identify(file);
  return id && survey().files.contains(id);
}

bool InputGuard::knows_every_input() { return survey().complete; }

void InputGuard::check(const std::filesystem::path& output, const LoadedJob& job) {
  const FileId id = identify(output);
  if (!id) {
    return;
  }
  const bool only_scene =
      plan_.inputs().size() == 1 && (plan_.series().gathers() || variant_count(plan_.series()) == 1);
  // A shard that loaded every other shard's scenes, only to replace its own earlier work, would gain little.
  const bool earlier_work = shard_.count > 1 && (is_atlas_file(output) || !read_stamp(output).empty());
  if (std::ranges::count(job.cells().files(), id, identify) > 0 || (!only_scene && !earlier_work && is_input(output))) {
    throw Error(
        fmt::format("{}: refusing to replace this file with the output of {}, since it is one of the run's "
                    "inputs; choose another place",
                    output.string(), job.job().input->file));
  }
}

}  // namespace celrast
