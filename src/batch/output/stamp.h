#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <mutex>
#include <string>

#include "batch/run/loaded_job.h"
#include "image/encode/encoding.h"

namespace celrast {

/// The checksum of a text, in the form of a stamp.
std::string stamp_of_text(std::string_view text);

/// A stamp is a checksum of all that a picture depends on: the version, the options, and the contents of every file
/// read. It is kept inside the picture, so it is written with the picture or not at all, and no two shards share a
/// file. Dates and the scene's own folder are no part of it, so it holds on another machine. Thread-safe.
class Stamper {
 public:
  /// Throws Error if a file can no longer be read.
  std::string stamp(const LoadedJob& job, Pass pass, const Encoding& encoding);

 private:
  std::uint64_t checksum(const std::filesystem::path& file);

  std::mutex mutex_;
  std::map<std::string, std::uint64_t> checksums_;
};

}  // namespace celrast
