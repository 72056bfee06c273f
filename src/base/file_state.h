// Tells whether a file has changed since it was read.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>

namespace celrast {

/// A file as it is at one moment. It need not exist.
class FileState {
 public:
  /// To be made before the file is read, so that a change during the reading is noticed too.
  explicit FileState(std::filesystem::path file);

  bool has_changed() const;

 private:
  /// The inode, the size, and the seconds and nanoseconds of the last change. All 0 for no file.
  using Status = std::array<std::int64_t, 4>;

  Status status() const;
  std::optional<std::uint64_t> checksum() const;

  std::filesystem::path file_;
  Status status_;
  /// Only of a small file that was written moments ago. File times are coarse, so it may change again and keep its
  /// time.
  std::optional<std::uint64_t> checksum_;
};

}  // namespace celrast
