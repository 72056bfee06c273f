#include "assets/mesh/vertices.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "assets/mesh/topology.h"

namespace celrast {
namespace {

constexpr std::array kAttributes{&Mesh::positions, &Mesh::normals, &Mesh::uvs, &Mesh::colors, &Mesh::tangents};

/// Small enough that products of two stay finite.
bool is_usable(float value) { return std::abs(value) <= 1e18F; }
bool is_usable(const Float4& v) { return is_usable(v.x) && is_usable(v.y) && is_usable(v.z); }

std::size_t collapse_unusable_triangles(Mesh& mesh) {
  const auto usable = [&](std::uint32_t vertex) { return is_usable(mesh.positions[vertex]); };
  const auto is_whole = [&](std::size_t corner) {
    return usable(mesh.indices[corner]) && usable(mesh.indices[corner + 1]) && usable(mesh.indices[corner + 2]);
  };
  if (std::all_of(mesh.positions.begin(), mesh.positions.end(), [](const Float4& p) { return is_usable(p); })) {
    return 0;
  }
  std::size_t whole = 0;
  while (whole < mesh.indices.size() && !is_whole(whole)) {
    whole += 3;
  }
  // A point of a whole triangle adds nothing to the mesh's bounds.
  const std::uint32_t point = whole < mesh.indices.size() ? mesh.indices[whole] : 0;
  std::size_t lost = 0;
  for (std::size_t corner = 0; corner < mesh.indices.size(); corner += 3) {
    if (!is_whole(corner)) {
      std::fill_n(&mesh.indices[corner], 3, point);
      ++lost;
    }
  }
  if (!usable(point)) {
    mesh.positions[point] = {};
  }
  return lost;
}

VertexSources drop_unused_vertices(Mesh& mesh) {
  std::vector<std::uint8_t> used(mesh.positions.size());
  for (const std::uint32_t vertex : mesh.indices) {
    used[vertex] = 1;
  }
  if (std::find(used.begin(), used.end(), 0) == used.end()) {
    return {};
  }
  VertexSources kept;
  std::vector<std::uint32_t> renumbered(used.size());
  for (std::uint32_t vertex = 0; vertex < used.size(); ++vertex) {
    if (used[vertex] != 0) {
      renumbered[vertex] = static_cast<std::uint32_t>(kept.size());
      kept.push_back(vertex);
    }
  }
  for (const auto attribute : kAttributes) {
    if (std::vector<Float4>& values = mesh.*attribute; !values.empty()) {
      std::vector<Float4> fewer = large_vector<Float4>(kept.size());
      std::transform(kept.begin(), kept.end(), fewer.begin(), [&](std::uint32_t vertex) { return values[vertex]; });
      values = std::move(fewer);
    }
  }
  for (std::uint32_t& vertex : mesh.indices) {
    vertex = renumbered[vertex];
  }
  return kept;
}

template <class Mend>
void mend_each(std::vector<Float4>& values, const Mend& mend) {
  for_each_block(values.size(), [&](std::size_t begin, std::size_t end) {
    std::transform(&values[begin], values.data() + end, &values[begin], mend);
  });
}

/// The vertices that one block of work adds, and the corners that move to them.
struct Splits {
  struct Vertex {
    std::uint32_t source;
    Float4 value;
  };
  std::vector<Vertex> vertices;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> moves;  ///< A corner, and an index into `vertices`.

  void add(std::uint32_t corner, std::uint32_t source, const Float4& value) {
    // A longer search would be quadratic at the hub of a fan, and a spare vertex does no harm.
    constexpr std::size_t kSearched = 8;
    std::size_t index = vertices.size() - std::min(vertices.size(), kSearched);
    while (index < vertices.size() && (vertices[index].source != source || vertices[index].value != value)) {
      ++index;
    }
    if (index == vertices.size()) {
      vertices.push_back({source, value});
    }
    moves.emplace_back(corner, static_cast<std::uint32_t>(index));
  }
};

void apply_splits(Mesh& mesh, std::vector<Float4> Mesh::*filled, const std::vector<Splits>& blocks,
                  VertexSources* sources) {
  std::vector<std::size_t> starts{mesh.positions.size()};
  for (const Splits& block : blocks) {
    starts.push_back(starts.back() + block.vertices.size());
  }
  for (const auto attribute : kAttributes) {
    if (!(mesh.*attribute).empty()) {
      (mesh.*attribute).resize(starts.back());
    }
  }
  if (sources != nullptr) {
    sources->resize(starts.back());
  }
  for_each_index(blocks.size(), [&](std::size_t block) {
    std::size_t vertex = starts[block];
    for (const auto& [source, value] : blocks[block].vertices) {
      for (const auto attribute : kAttributes) {
        if (std::vector<Float4>& values = mesh.*attribute; !values.empty()) {
          values[vertex] = attribute == filled ? value : values[source];
        }
      }
      if (sources != nullptr) {
        (*sources)[vertex] = (*sources)[source];
      }
      ++vertex;
    }
    for (const auto& [corner, index] : blocks[block].moves) {
      mesh.indices[corner] = static_cast<std::uint32_t>(starts[block] + index);
    }
  });
}

}  // namespace

std::size_t sanitize_vertices(Mesh& mesh, VertexSources* sources) {
  const std::size_t lost = collapse_unusable_triangles(mesh);
  VertexSources kept = drop_unused_vertices(mesh);
  if (sources != nullptr) {
    if (kept.empty()) {
      kept.resize(mesh.positions.size());
      std::iota(kept.begin(), kept.end(), 0U);
    }
    *sources = std::move(kept);
  }
  mend_each(mesh.normals, [](const Float4& n) { return is_usable(n) ? to_float4(normalize(to_double(n))) : Float4{}; });
  mend_each(mesh.tangents, [](const Float4& t) {
    return is_usable(t) && xyz(t) != Float3{} ? to_float4(normalize(to_double(t)), t.w < 0 ? -1 : 1) : Float4{};
  });
  const auto finite = [](const Float4& v) {
    const auto mend = [](float value) { return is_usable(value) ? value : 0; };
    return Float4{mend(v.x), mend(v.y), mend(v.z), mend(v.w)};
  };
  mend_each(mesh.uvs, finite);
  mend_each(mesh.colors, finite);
  return lost;
}

void fill_from_corners(Mesh& mesh, std::vector<Float4> Mesh::*attribute, std::span<const std::uint32_t> welded,
                       const std::function<CornerValues()>& make_values, VertexSources* sources) {
  const std::vector<Float4> given = std::move(mesh.*attribute);
  std::vector<Float4>& filled = mesh.*attribute;
  filled = given.empty() ? large_vector<Float4>(mesh.positions.size()) : given;
  const CornerLists lists(mesh, map_corners(mesh, [&](std::uint32_t corner) { return welded[mesh.indices[corner]]; }));
  std::vector<Splits> splits(block_count(welded.size()));
  for_each_block(welded.size(), [&](std::size_t begin, std::size_t end) {
    const CornerValues values_of = make_values();
    std::vector<Float4> values;
    for (std::size_t point = begin; point < end; ++point) {
      const std::span<const std::uint32_t> corners = lists.at(point);
      if (corners.empty()) {
        continue;
      }
      values.resize(corners.size());
      values_of(corners, values);
      for (std::size_t i = 0; i < corners.size(); ++i) {
        const std::uint32_t vertex = mesh.indices[corners[i]];
        if (filled[vertex] == Float4{}) {
          filled[vertex] = values[i];
        } else if (filled[vertex] != values[i] && (given.empty() || given[vertex] == Float4{})) {
          splits[begin / kBlockSize].add(corners[i], vertex, values[i]);
        }
      }
    }
  });
  apply_splits(mesh, attribute, splits, sources);
}

}  // namespace celrast
