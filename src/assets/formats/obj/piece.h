// An OBJ file is read in pieces, side by side: once to count, so that each piece knows where it stands, then to parse.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "assets/formats/obj/corner_list.h"
#include "assets/formats/obj/scan.h"
#include "base/vector.h"

namespace celrast::obj {

Counts count_piece(std::string text);

/// The whole file's vertex data, of which each piece fills its share.
struct Attributes {
  std::vector<Double3> positions;
  std::vector<Float2> uvs;
  std::vector<Float3> normals;
  bool wires = false;  ///< Whether points and lines become faces, as wires.h has them.
};

/// A line that changes what later faces belong to.
struct Statement {
  enum class Kind { kLibrary, kMaterial, kObject, kGroup, kSmoothing };
  Kind kind;
  std::string argument;
  std::size_t faces_before;  ///< In its piece.
  std::size_t triangles_before;
};

struct Piece {
  CornerList corners;
  std::vector<std::uint32_t> face_sizes;  ///< At least 3.
  std::size_t triangles = 0;
  std::vector<Statement> statements;
  std::vector<Float3> colors;                ///< Of its first positions, as written; negative where there is none.
  std::map<std::string, std::size_t> notes;  ///< Warnings, each with the first line that it is about.
};

/// `before` counts the file up to this piece, and `after` up to its end. Throws Error.
Piece parse_piece(std::string text, const std::string& file, const Counts& before, const Counts& after,
                  Attributes& attributes);

}  // namespace celrast::obj
