#include "batch/output/stamp.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "base/checksum.h"
#include "base/files.h"

namespace celrast {
namespace {

std::uint64_t extend(std::uint64_t sum, std::string_view bytes) { return crc64_of(bytes, sum); }

std::uint64_t checksum_file(const std::filesystem::path& file) {
  constexpr std::size_t kBlockBytes = std::size_t{64} << 10U;
  const InputFile input(file);
  std::uint64_t sum = 0;
  for (std::size_t offset = 0; offset < input.size(); offset += kBlockBytes) {
    sum = extend(sum, input.read(offset, kBlockBytes));
  }
  return sum;
}

std::string describe(const Cell& cell) {
  const SceneRequest& request = cell.request;
  const Shot& shot = request.shot;
  std::string text = fmt::format("{} {}/{} {}/{} {} {} {}\n", request.shading.value_or("-"), shot.view, shot.views,
                                 shot.frame, shot.frames, shot.time ? fmt::format("{}", *shot.time) : "-",
                                 shot.animation.has_value(), shot.animation.value_or(""));
  for (const std::string& file : request.animation_files) {
    text += fmt::format("clips from {}\n", std::filesystem::path(file).filename().string());
  }
  for (const Setting& setting : request.settings) {
    text += fmt::format("{}={}\n", setting.key, setting.value);
  }
  return text;
}

}  // namespace

std::uint64_t Stamper::checksum(const std::filesystem::path& file) {
  if (const std::scoped_lock lock(mutex_); checksums_.contains(file.native())) {
    return checksums_.at(file.native());
  }
  const std::uint64_t sum = checksum_file(file);
  const std::scoped_lock lock(mutex_);
  // Models and textures that scenes share are soon read again; each scene's own file would only pile up.
  constexpr std::size_t kMostRemembered = 1024;
  if (checksums_.size() >= kMostRemembered) {
    checksums_.clear();
  }
  checksums_.emplace(file.native(), sum);
  return sum;
}

std::string Stamper::stamp(const LoadedJob& job, Pass pass, const Encoding& encoding) {
  std::uint64_t sum = extend(0, fmt::format("{} {} {}\n", CELRAST_VERSION, pass_name(pass), job.plan().series().sheet));
  sum = extend(sum, fmt::format("{} {} {}\n", static_cast<int>(encoding.format), encoding.quality.value_or(0),
                                static_cast<int>(encoding.compression)));
  for (int i = 0; i < job.job().cell_count; ++i) {
    sum = extend(sum, describe(job.plan().cell(*job.job().input, job.job().first_cell + i)));
  }
  const std::filesystem::path folder = std::filesystem::path(job.job().input->file).lexically_normal().parent_path();
  std::vector<std::string> files;
  for (const std::filesystem::path& file : job.files()) {
    files.push_back(
        fmt::format("{} {:x}\n", file.lexically_normal().lexically_proximate(folder).string(), checksum(file)));
  }
  std::ranges::sort(files);
  for (const std::string& file : files) {
    sum = extend(sum, file);
  }
  return fmt::format("{:016x}", sum);
}

}  // namespace celrast
