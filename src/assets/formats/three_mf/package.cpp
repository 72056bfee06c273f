#include "assets/formats/three_mf/package.h"

#include <minizip/unzip.h>

#include <algorithm>

#include "assets/formats/common/lookup.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::three_mf {

Package::Package(std::filesystem::path file) : file_(std::move(file)), archive_(nullptr, unzClose) {
  const InputFile input(file_);
  archive_.reset(unzOpen64(file_.c_str()));
  if (!archive_) {
    throw Error(file_.string() + (input.read(0, 2) == "PK" ? ": its zip archive is cut short or damaged"
                                                           : ": not a 3MF model: it is not a zip archive"));
  }
  // minizip never unpacks more than the directory promises, so these sizes can be trusted.
  const std::uint64_t most = std::max(limits::kUnpackedBytesOfAnyZip, input.size() * limits::kZipRatio);
  std::uint64_t total = 0;
  std::string name(0xFFFF, '\0');
  for (int status = unzGoToFirstFile(archive_.get()); status != UNZ_END_OF_LIST_OF_FILE;
       status = unzGoToNextFile(archive_.get())) {
    unz_file_info64 info{};
    unz64_file_pos position{};
    if (status != UNZ_OK || unzGetFilePos64(archive_.get(), &position) != UNZ_OK ||
        unzGetCurrentFileInfo64(archive_.get(), &info, name.data(), name.size(), nullptr, 0, nullptr, 0) != UNZ_OK) {
      throw Error(file_.string() + ": the directory of its zip archive is empty or damaged");
    }
    if (info.uncompressed_size > most - total) {
      throw Error(file_.string() + ": its zip archive unpacks to more than " + std::to_string(limits::kZipRatio) +
                  " times its size, which is the limit");
    }
    total += info.uncompressed_size;
    entries_.try_emplace(
        canonical({name.data(), info.size_filename}),
        Entry{position.pos_in_zip_directory, position.num_of_file, info.uncompressed_size, (info.flag & 1U) != 0});
  }
}

std::string Package::canonical(std::string_view name) {
  std::string path = lower_case(percent_decode(name));
  std::ranges::replace(path, '\\', '/');
  return std::filesystem::path("/" + path).lexically_normal().relative_path().string();
}

std::string Package::where(std::string_view name) const {
  const std::string printable = quote(name.substr(name.starts_with('/') ? 1 : 0));
  return file_.string() + ": " + printable.substr(1, printable.size() - 2);
}

const Package::Entry& Package::entry(std::string_view name) const {
  const auto found = entries_.find(canonical(name));
  if (found == entries_.end()) {
    throw Error(file_.string() + ": the archive has no part " + quote(name));
  }
  return found->second;
}

void Package::stream(std::string_view name, const std::function<void(std::string_view)>& take) {
  const Entry& part = entry(name);
  if (part.encrypted) {
    throw Error(where(name) + ": it is encrypted");
  }
  const unz64_file_pos position{part.directory_offset, part.number};
  if (unzGoToFilePos64(archive_.get(), &position) != UNZ_OK || unzOpenCurrentFile(archive_.get()) != UNZ_OK) {
    throw Error(where(name) + ": it is damaged, or packed by a method other than deflate");
  }
  constexpr std::uint64_t kPieceBytes = 1U << 18U;
  std::string piece(std::min(part.bytes + 1, kPieceBytes), '\0');
  std::uint64_t unpacked = 0;
  while (unpacked < part.bytes) {
    const int count = unzReadCurrentFile(archive_.get(), piece.data(), static_cast<unsigned>(piece.size()));
    if (count <= 0) {
      break;
    }
    unpacked += count;
    take({piece.data(), static_cast<std::size_t>(count)});
  }
  if (unzCloseCurrentFile(archive_.get()) != UNZ_OK || unpacked != part.bytes) {
    throw Error(where(name) + ": it is damaged; its size or checksum is wrong");
  }
}

std::string Package::read(std::string_view name) {
  if (entry(name).bytes > limits::kFileBytes) {
    throw Error(where(name) + ": it is larger than the limit of 2 GiB");
  }
  std::string bytes;
  stream(name, [&](std::string_view piece) { bytes += piece; });
  return bytes;
}

}  // namespace celrast::three_mf
