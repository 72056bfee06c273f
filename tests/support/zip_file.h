// Writes a zip archive whose files are stored, not compressed.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace celrast::test {

inline std::string little_endian(std::uint64_t value, int bytes) {
  std::string spelled;
  for (int i = 0; i < bytes; ++i, value >>= 8U) {
    spelled += static_cast<char>(value & 0xFFU);
  }
  return spelled;
}

inline std::uint32_t zip_checksum(std::string_view bytes) {
  std::uint32_t crc = 0xFFFFFFFF;
  for (const char byte : bytes) {
    crc ^= static_cast<std::uint8_t>(byte);
    for (int bit = 0; bit < 8; ++bit) {
      crc = (crc >> 1U) ^ ((crc & 1U) * 0xEDB88320);
    }
  }
  return ~crc;
}

/// Names and their bytes.
using ZipFiles = std::vector<std::pair<std::string, std::string>>;

inline std::string zip_file(const ZipFiles& files) {
  std::string body;
  std::string directory;
  for (const auto& [name, bytes] : files) {
    // The version, then no flags, method, time or date, then the checksum, both sizes and the name's length.
    const std::string header = little_endian(20, 2) + little_endian(0, 8) + little_endian(zip_checksum(bytes), 4) +
                               little_endian(bytes.size(), 4) + little_endian(bytes.size(), 4) +
                               little_endian(name.size(), 4);
    directory.append("PK\1\2").append(little_endian(20, 2)).append(header).append(10, '\0');
    directory.append(little_endian(body.size(), 4)).append(name);
    body.append("PK\3\4").append(header).append(name).append(bytes);
  }
  return body + directory + "PK\5\6" + little_endian(0, 4) + little_endian(files.size(), 2) +
         little_endian(files.size(), 2) + little_endian(directory.size(), 4) + little_endian(body.size(), 4) +
         little_endian(0, 2);
}

}  // namespace celrast::test
