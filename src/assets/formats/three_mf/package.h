// The zip archive that a 3MF file is.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

namespace celrast::three_mf {

/// The files in the archive are called parts. Their names are matched without regard to case, percent-encoding or a
/// leading slash. Everything throws Error.
class Package {
 public:
  /// Reads the archive's directory alone, and refuses an archive that would unpack to more than the limit.
  explicit Package(std::filesystem::path file);

  /// The one spelling of all the names that mean the same part.
  static std::string canonical(std::string_view name);

  bool has(std::string_view name) const { return entries_.contains(canonical(name)); }
  /// Unpacks a part, and hands it over a piece at a time.
  void stream(std::string_view name, const std::function<void(std::string_view)>& take);
  std::string read(std::string_view name);

  /// The file and the part, for messages.
  std::string where(std::string_view name) const;

 private:
  struct Entry {
    std::uint64_t directory_offset = 0;
    std::uint64_t number = 0;
    std::uint64_t bytes = 0;
    bool encrypted = false;
  };

  const Entry& entry(std::string_view name) const;

  std::filesystem::path file_;
  std::unique_ptr<void, int (*)(void*)> archive_;
  std::map<std::string, Entry> entries_;
};

}  // namespace celrast::three_mf
