#include "assets/formats/obj/faces.h"

#include <algorithm>
#include <array>

#include "assets/mesh/polygon.h"
#include "assets/mesh/topology.h"

namespace celrast::obj {
namespace {

std::uint64_t uv_and_normal(const Corner& corner) { return std::uint64_t{corner.uv} << 32U | corner.normal; }

/// Corners that need a vertex beyond the one that has their position's number.
struct Extras {
  std::vector<Corner> corners;
  std::vector<std::uint32_t> places;  ///< In Mesh::indices.
};

Extras triangulate(const Piece& piece, std::span<const FaceRun> runs, std::span<const std::uint64_t> owners,
                   Mesh& mesh) {
  constexpr std::array<std::uint32_t, 3> kTriangle{0, 1, 2};
  Extras extras;
  Triangulator triangulator;
  std::vector<std::uint32_t> polygon;
  std::size_t first = 0;  // Of the face's corners.
  const std::uint32_t* size = piece.face_sizes.data();
  for (const FaceRun& run : runs) {
    std::uint32_t place = 3 * run.first_triangle;
    for (std::size_t face = 0; face < run.face_count; ++face, first += *size++) {
      std::span<const std::uint32_t> order = kTriangle;
      if (*size > 3) {
        polygon.resize(*size);
        for (std::size_t i = 0; i < polygon.size(); ++i) {
          polygon[i] = piece.corners[first + i].position;
        }
        order = triangulator(mesh.positions, polygon);
      }
      for (const std::uint32_t i : order) {
        const Corner corner = piece.corners[first + i];
        if (!owners.empty() && owners[corner.position] != uv_and_normal(corner)) {
          extras.corners.push_back({corner.position, corner.uv, corner.normal});
          extras.places.push_back(place);
        }
        mesh.indices[place++] = corner.position;
      }
    }
  }
  return extras;
}

/// Adds a vertex for each different one of the extra corners, and its uv and normal to `owners`.
void add_extras(std::vector<Extras> by_piece, std::vector<std::uint64_t>& owners, Mesh& mesh) {
  Extras all;
  for (Extras& extras : by_piece) {
    all.corners.insert(all.corners.end(), extras.corners.begin(), extras.corners.end());
    all.places.insert(all.places.end(), extras.places.begin(), extras.places.end());
    extras = {};
  }
  const std::vector<Corner>& corners = all.corners;
  const std::vector<std::uint32_t> first = first_equal(
      corners.size(),
      [&](std::size_t i) {
        return mix_hash(mix_hash(mix_hash(0, corners[i].position), corners[i].uv), corners[i].normal);
      },
      [&](std::size_t a, std::size_t b) { return corners[a] == corners[b]; });
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (first[i] != i) {
      mesh.indices[all.places[i]] = mesh.indices[all.places[first[i]]];
      continue;
    }
    mesh.indices[all.places[i]] = static_cast<std::uint32_t>(owners.size());
    owners.push_back(uv_and_normal(corners[i]));
    mesh.positions.push_back(mesh.positions[corners[i].position]);
    if (!mesh.colors.empty()) {
      mesh.colors.push_back(mesh.colors[corners[i].position]);
    }
  }
}

}  // namespace

void add_faces(Mesh& mesh, const Attributes& attributes, std::span<Piece> pieces,
               std::span<const std::vector<FaceRun>> runs) {
  // Most positions are used with one uv and normal. The least such pair owns the position's own number, so only the
  // others need to be looked up.
  std::vector<std::uint64_t> owners;
  if (!attributes.uvs.empty() || !attributes.normals.empty()) {
    owners = large_vector(mesh.positions.size(), uv_and_normal({0, kNoIndex, kNoIndex}));
    for_each_index(pieces.size(), [&](std::size_t i) {
      for (std::size_t j = 0; j < pieces[i].corners.size(); ++j) {
        const Corner corner = pieces[i].corners[j];
        lower_to(owners[corner.position], uv_and_normal(corner));
      }
    });
  }
  std::vector<Extras> extras(pieces.size());
  for_each_index(pieces.size(), [&](std::size_t i) {
    extras[i] = triangulate(pieces[i], runs[i], owners, mesh);
    pieces[i].corners = {};
  });
  add_extras(std::move(extras), owners, mesh);

  mesh.uvs = large_vector<Float4>(attributes.uvs.empty() ? 0 : owners.size());
  mesh.normals = large_vector<Float4>(attributes.normals.empty() ? 0 : owners.size());
  for_each_block(owners.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t vertex = begin; vertex < end; ++vertex) {
      if (const auto uv = static_cast<std::uint32_t>(owners[vertex] >> 32U); uv != kNoIndex) {
        mesh.uvs[vertex] = {attributes.uvs[uv].x, attributes.uvs[uv].y};
      }
      if (const auto normal = static_cast<std::uint32_t>(owners[vertex]); normal != kNoIndex) {
        mesh.normals[vertex] = {attributes.normals[normal].x, attributes.normals[normal].y,
                                attributes.normals[normal].z};
      }
    }
  });
}

}  // namespace celrast::obj
