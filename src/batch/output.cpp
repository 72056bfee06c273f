#include "batch/output.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstdio>
#include <mutex>
#include <shared_mutex>

#include "base/files.h"
#include "celrast/error.h"

namespace celrast {
namespace {

std::mutex entrance;
std::shared_mutex writers;

}  // namespace

void write_output(const std::filesystem::path& file, std::string_view bytes, Folders folders) {
  if (folders == Folders::kMake && file.has_parent_path()) {
    std::error_code error;
    std::filesystem::create_directories(file.parent_path(), error);
    if (error) {
      throw Error(fmt::format("{}: cannot make this folder: {}", file.parent_path().string(), error.message()));
    }
  }
  std::unique_lock entering(entrance);
  const std::shared_lock writing(writers);
  entering.unlock();
  write_file(file, bytes);
}

void write_standard_output(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() || std::fflush(stdout) != 0) {
    throw Error(fmt::format("cannot write to standard output: {}", std::generic_category().message(errno)));
  }
}

void stop_writing() {
  entrance.lock();
  writers.lock();
}

}  // namespace celrast
