#include "base/file_state.h"

#include <sys/stat.h>

#include <ctime>

#include "base/checksum.h"
#include "base/files.h"
#include "celrast/error.h"

namespace celrast {

FileState::FileState(std::filesystem::path file) : file_(std::move(file)), status_(status()) {
  constexpr std::int64_t kSmallFile = 1 << 20;
  constexpr std::int64_t kCoarsestSeconds = 2;
  if (status_[1] <= kSmallFile && std::time(nullptr) - status_[2] <= kCoarsestSeconds) {
    checksum_ = checksum();
  }
}

bool FileState::has_changed() const { return status() != status_ || (checksum_ && checksum() != checksum_); }

FileState::Status FileState::status() const {
  struct stat found {};
  if (stat(file_.c_str(), &found) != 0) {
    return {};
  }
  return {static_cast<std::int64_t>(found.st_ino), found.st_size, found.st_ctim.tv_sec, found.st_ctim.tv_nsec};
}

std::optional<std::uint64_t> FileState::checksum() const {
  try {
    return crc64_of(read_file(file_));
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace celrast
