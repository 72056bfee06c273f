#pragma once

#include <span>

#include "assets/formats/obj/piece.h"
#include "assets/mesh/mesh.h"

namespace celrast::obj {

/// Faces that follow each other in a piece, and where their triangles go in the mesh.
struct FaceRun {
  std::size_t face_count = 0;
  std::uint32_t first_triangle = 0;
};

/// Triangulates the pieces' faces, whose corners it uses up, and makes a vertex of each different corner. `mesh` comes
/// with the file's positions and colours, and with room for its indices. `runs` covers the faces of each piece.
void add_faces(Mesh& mesh, const Attributes& attributes, std::span<Piece> pieces,
               std::span<const std::vector<FaceRun>> runs);

}  // namespace celrast::obj
