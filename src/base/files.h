#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace celrast {

/// A regular file, open for reading by any number of threads.
class InputFile {
 public:
  /// Throws Error for anything else: a folder, a device, a pipe.
  explicit InputFile(std::filesystem::path file);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  std::size_t size() const { return size_; }
  /// Up to `count` bytes from `offset`; fewer only at the end of the file. Throws Error.
  std::string read(std::size_t offset, std::size_t count) const;

 private:
  std::filesystem::path file_;
  int descriptor_ = -1;
  std::size_t size_ = 0;
};

/// The bytes of a regular file of at most limits::kFileBytes. Throws Error.
std::string read_file(const std::filesystem::path& file);

/// Writes under a temporary name in the same folder, then renames, so `file` is whole or as it was. Throws Error.
void write_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace celrast
