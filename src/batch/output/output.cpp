#include "batch/output/output.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>

#include "base/files.h"
#include "celrast/error.h"

namespace celrast {
namespace {

/// The number of files being written, with kEnding set once the process is to end. A signal handler cannot take a lock.
std::atomic<unsigned> writers = 0;
constexpr unsigned kEnding = 1U << 31U;
std::atomic<void (*)()> ending = nullptr;

/// Keeps the process from ending while it lives.
class Writer {
 public:
  Writer() {
    unsigned seen = writers;
    do {
      while ((seen & kEnding) != 0) {
        pause();
      }
    } while (!writers.compare_exchange_weak(seen, seen + 1));
  }
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer() {
    if (--writers == kEnding) {
      ending.load()();
    }
  }
};

/// Makes a file that has no name until it is whole, so that not even a kill leaves a temporary one behind. Returns
/// false if the name is taken, the file system cannot do this, or anything fails.
bool write_new_file(const std::filesystem::path& file, std::string_view bytes) {
  if (access(file.c_str(), F_OK) == 0) {
    return false;
  }
  const int descriptor = open(("." / file).parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor < 0) {
    return false;
  }
  const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor);
  const bool written = write(descriptor, bytes.data(), bytes.size()) == std::ssize(bytes) &&
                       linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, file.c_str(), AT_SYMLINK_FOLLOW) == 0;
  return close(descriptor) == 0 && written;
}

}  // namespace

void write_output(const std::filesystem::path& file, std::string_view bytes, Folders folders) {
  if (folders == Folders::kMake && file.has_parent_path()) {
    std::error_code error;
    std::filesystem::create_directories(file.parent_path(), error);
    if (error) {
      throw Error(fmt::format("{}: cannot make this folder: {}", file.parent_path().string(), error.message()));
    }
  }
  const Writer writer;
  if (!write_new_file(file, bytes)) {
    write_file(file, bytes);
  }
}

void write_standard_output(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() || std::fflush(stdout) != 0) {
    throw Error(fmt::format("cannot write to standard output: {}", std::generic_category().message(errno)));
  }
}

void end_between_writes(void (*end)()) {
  ending = end;
  if (writers.fetch_or(kEnding) == 0) {
    end();
  }
}

}  // namespace celrast
