#include "base/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <system_error>
#include <utility>

#include "base/limits.h"
#include "celrast/error.h"

namespace celrast {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& file, const char* action, int code) {
  throw Error(file.string() + ": cannot " + action + ": " + std::generic_category().message(code));
}

/// Closes the descriptor in any case. Returns 0, or the error's code.
int write_and_close(int descriptor, std::string_view bytes) {
  int code = 0;
  while (!bytes.empty() && code == 0) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      code = errno;
    }
  }
  // Network file systems report a full disk only here.
  return close(descriptor) != 0 && code == 0 ? errno : code;
}

}  // namespace

InputFile::InputFile(fs::path file) : file_(std::move(file)) {
  // Looked at before it is opened, because opening a pipe waits and opening a device may do anything.
  struct stat status {};
  if (stat(file_.c_str(), &status) != 0) {
    fail(file_, "read", errno);
  }
  if (!S_ISREG(status.st_mode)) {
    throw Error(file_.string() + ": cannot read: it is " +
                (S_ISDIR(status.st_mode) ? "a folder" : "not a regular file"));
  }
  descriptor_ = open(file_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor_ < 0) {
    fail(file_, "read", errno);
  }
  size_ = static_cast<std::size_t>(status.st_size);
}

InputFile::~InputFile() { close(descriptor_); }

std::string InputFile::read(std::size_t offset, std::size_t count) const {
  std::string bytes(std::min(count, size_ - std::min(offset, size_)), '\0');
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t got = pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (got > 0) {
      done += static_cast<std::size_t>(got);
    } else if (got == 0) {
      throw Error(file_.string() + ": cannot read: the file was cut short while it was being read");
    } else if (errno != EINTR) {
      fail(file_, "read", errno);
    }
  }
  return bytes;
}

std::string read_file(const fs::path& file) {
  const InputFile input(file);
  if (input.size() > limits::kFileBytes) {
    throw Error(file.string() + ": the file has " + std::to_string(input.size()) + " bytes; the limit is " +
                std::to_string(limits::kFileBytes));
  }
  return input.read(0, input.size());
}

void write_file(const fs::path& file, std::string_view bytes) {
  std::error_code error;
  const fs::file_status status = fs::status(file, error);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    // A rename would replace /dev/null or a pipe with a file.
    const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC);
    if (const int code = descriptor < 0 ? errno : write_and_close(descriptor, bytes); code != 0) {
      fail(file, "write", code);
    }
    return;
  }
  fs::path target = file;
  if (fs::exists(status) && fs::is_symlink(file, error)) {
    target = fs::canonical(file, error);
  }

  // Processes on other machines may share the folder and the process id, so a name that is taken is passed over.
  static std::atomic<unsigned> serial;
  fs::path temporary;
  int descriptor = -1;
  do {
    temporary =
        target.parent_path() / (".celrast-" + std::to_string(getpid()) + "-" + std::to_string(serial++) + ".tmp");
    descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (descriptor < 0 && errno == EEXIST);
  if (descriptor < 0) {
    fail(file, "write", errno);
  }
  if (fs::exists(status)) {
    fchmod(descriptor, static_cast<mode_t>(status.permissions() & fs::perms::all));
  }
  int code = write_and_close(descriptor, bytes);
  if (code == 0 && rename(temporary.c_str(), target.c_str()) != 0) {
    code = errno;
  }
  if (code != 0) {
    unlink(temporary.c_str());
    fail(file, "write", code);
  }
}

}  // namespace celrast
