#include "batch/output/stamp.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "base/checksum.h"
#include "base/files.h"
#include "batch/output/description.h"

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

}  // namespace

std::string stamp_of_text(std::string_view text) { return fmt::format("{:016x}", extend(0, text)); }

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
  std::uint64_t sum = extend(0, fmt::format("{} {} {}\n", CELRAST_VERSION, pass_name(pass), job.series().gathers()));
  sum = extend(sum, fmt::format("{} {} {}\n", static_cast<int>(encoding.format), encoding.quality.value_or(0),
                                static_cast<int>(encoding.compression)));
  sum = extend(sum, describe_job(job));
  const std::filesystem::path folder = std::filesystem::path(job.job().input->file).lexically_normal().parent_path();
  std::vector<std::string> files;
  for (const std::filesystem::path& file : job.cells().files()) {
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
