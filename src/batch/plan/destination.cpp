#include "batch/plan/destination.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "assets/readers.h"
#include "base/text.h"
#include "celrast/error.h"
#include "shading/compiler/front_end/source.h"

namespace celrast {
namespace {

namespace fs = std::filesystem;

/// Throws Error if the name that `-o` gives to a picture says that it is something that celrast does not write.
void refuse_unknown_format(const fs::path& file) {
  static constexpr std::array<std::string_view, 11> kOthers{".avif", ".exr", ".hdr", ".heic", ".jxl", ".mov",
                                                            ".mp4",  ".svg", ".tif", ".tiff", ".webm"};
  if (std::ranges::count(kOthers, lower_case(file.extension().native())) > 0) {
    throw Error(fmt::format(
        "-o {}: celrast does not write this format; end the name in .png, .jpg, .tga, .bmp, .gif, .webp or .apng",
        file.string()));
  }
  if (is_scene_file(file) || is_model_file(file) || compiler::is_shader_file(file) || is_clip_file(file)) {
    throw Error(
        fmt::format("-o {}: refusing to replace a scene or a model with a PNG; end the name in .png", file.string()));
  }
}

constexpr std::string_view kPageWord = "_page";

std::string page_suffix(int page) { return page == 0 ? "" : fmt::format("{}{:03}", kPageWord, page); }

/// How many pages a sheet has is not known yet, so no input may be named like any page of another.
void refuse_page_names(const Plan& plan) {
  std::map<std::string_view, const Input*> by_name;
  for (const Input& input : plan.inputs()) {
    by_name.emplace(input.name, &input);
  }
  for (const Input& input : plan.inputs()) {
    const std::string_view stem = std::string_view(input.name).substr(0, input.name.find_last_not_of("0123456789") + 1);
    const auto other = stem.ends_with(kPageWord) && input.name.size() >= stem.size() + 3
                           ? by_name.find(stem.substr(0, stem.size() - kPageWord.size()))
                           : by_name.end();
    if (other != by_name.end()) {
      throw Error(fmt::format("{} is named like a page of the sheet of {}; rename one, or draw them in separate runs",
                              input.file, other->second->file));
    }
  }
}

/// Sorts pictures by a hash of their names, so that a million names need not be in memory together.
void refuse_shared_names(const Plan& plan, const fs::path& folder) {
  const std::vector<Pass>& passes = plan.series().passes;
  const int pass_count = static_cast<int>(passes.size());
  const auto job_of = [&](int picture) { return plan.job(picture / pass_count); };
  const auto name_of = [&](int picture) { return picture_name(job_of(picture).name, passes[picture % pass_count]); };
  std::vector<std::pair<std::uint32_t, int>> hashed(plan.job_count() * passes.size());
  for (int i = 0; i < std::ssize(hashed); ++i) {
    hashed[i] = {static_cast<std::uint32_t>(std::hash<std::string>()(name_of(i))), i};
  }
  std::ranges::sort(hashed);
  for (auto a = hashed.begin(); a != hashed.end(); ++a) {
    for (auto b = a + 1; b != hashed.end() && b->first == a->first; ++b) {
      if (name_of(a->second) == name_of(b->second)) {
        throw Error(fmt::format("{} and {} would both be drawn to {}; rename one, or draw them in separate runs",
                                job_of(a->second).input->file, job_of(b->second).input->file,
                                (folder / name_of(a->second)).string()));
      }
    }
  }
}

}  // namespace

std::string picture_name(std::string_view name, Pass pass, int page) {
  return fmt::format("{}{}{}{}.png", name, page_suffix(page), pass == Pass::kColor ? "" : ".",
                     pass == Pass::kColor ? "" : pass_name(pass));
}

void require_png_name(const fs::path& file, std::string_view command) {
  if (format_of_name(file).value_or(PictureFormat::kPng) != PictureFormat::kPng) {
    throw Error(fmt::format("-o {}: {} writes only PNG; end the name in .png", file.string(), command));
  }
  refuse_unknown_format(file);
}

Destination Destination::folder(const fs::path& folder, const Plan& plan) {
  std::error_code ignored;
  if (fs::exists(folder, ignored) && !is_folder(folder)) {
    throw Error(fmt::format("{}: this is a file, and the pictures need a folder", folder.string()));
  }
  refuse_shared_names(plan, folder);
  if (plan.series().packs()) {
    refuse_page_names(plan);
  }
  Destination destination;
  destination.folder_ = folder;
  return destination;
}

Destination Destination::choose(const fs::path& path, const Plan& plan, bool inputs_hold_a_folder) {
  if (path == "-" && (plan.job_count() > 1 || plan.series().passes.size() > 1)) {
    throw Error("-o -: standard output takes one picture, and this run makes several");
  }
  const bool plainly_a_folder = path != "-" && (!path.has_filename() || is_folder(path));
  if (!plainly_a_folder) {
    refuse_unknown_format(path);
  }
  const bool plainly_one = path == "-" || format_of_name(path);
  if (plainly_a_folder || (!plainly_one && (plan.job_count() > 1 || inputs_hold_a_folder))) {
    return folder(path, plan);
  }
  if (plan.job_count() > 1) {
    throw Error(
        fmt::format("-o {}: this run makes {} pictures, so name a folder{}", path.string(), plan.job_count(),
                    plan.inputs().size() == 1 ? ", gather them with --sheet, or animate them as a .gif or .webp" : ""));
  }
  Destination destination;
  destination.file_ = path;
  return destination;
}

fs::path Destination::picture(const Job& job, Pass pass, int page) const {
  if (!file_) {
    return folder_ / picture_name(job.name, pass, page);
  }
  const std::string stem = file_->stem();
  if (pass == Pass::kColor) {
    return page == 0 ? *file_ : file_->parent_path() / (stem + page_suffix(page) + file_->extension().string());
  }
  return file_->parent_path() / picture_name(stem, pass, page);
}

}  // namespace celrast
