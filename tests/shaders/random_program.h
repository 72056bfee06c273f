// Makes a random GLSL program, and with it a plain evaluation of the same program for one pixel at a time.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace celrast::test {

struct RandomProgram {
  std::string text;  ///< Without its #version. It writes a hash of all of its variables, as kWriteWord does.
  /// That hash, or nothing if the pixel is discarded. y counts from the bottom.
  std::function<std::optional<std::uint32_t>(int x, int y)> evaluate;
};

RandomProgram random_program(unsigned seed);

}  // namespace celrast::test
