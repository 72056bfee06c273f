#include "assets/formats/obj/read_obj.h"

#include <algorithm>
#include <atomic>
#include <map>
#include <numeric>

#include "assets/formats/common/lines.h"
#include "assets/formats/common/positions.h"
#include "assets/formats/obj/faces.h"
#include "assets/formats/obj/materials.h"
#include "assets/mesh/normals.h"
#include "assets/mesh/topology.h"
#include "assets/mesh/wires.h"
#include "assets/model/assemble.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast {
namespace obj {
namespace {

/// A file's text in pieces that end with a line. Unless it needs decoding, it is never in memory whole.
class Source {
 public:
  explicit Source(const std::filesystem::path& file) : input_(file) {
    if (is_wide_text(input_.read(0, 4))) {
      decoded_ = decode_text(read_file(file), file);
    }
    constexpr std::size_t kPieceBytes = std::size_t{120} << 10U;  // Stays in cache, and under malloc's mmap threshold.
    constexpr std::size_t kLongestLine = std::size_t{1} << 24U;
    const std::size_t size = decoded_ ? decoded_->size() : input_.size();
    while (cuts_.back() + kPieceBytes < size) {
      const std::size_t start = cuts_.back() + kPieceBytes;
      std::optional<std::size_t> end;
      for (std::size_t window = 256; !end; window *= 4) {
        if (window > kLongestLine) {
          throw Error(file.string() + ": not an OBJ file: it has a line of more than " + std::to_string(kLongestLine) +
                      " bytes");
        }
        end = start + window >= size ? size - start : first_line_end(read(start, window));
      }
      cuts_.push_back(start + *end);
    }
    if (cuts_.back() < size) {
      cuts_.push_back(size);
    }
  }

  std::size_t piece_count() const { return cuts_.size() - 1; }
  std::string piece(std::size_t i) const { return read(cuts_[i], cuts_[i + 1] - cuts_[i]); }

 private:
  std::string read(std::size_t offset, std::size_t count) const {
    return decoded_ ? decoded_->substr(offset, count) : input_.read(offset, count);
  }

  /// Just after the first line end that surely has no backslash before it.
  static std::optional<std::size_t> first_line_end(std::string_view text) {
    bool may_continue = true;
    for (std::size_t i = 0; i + 1 < text.size(); ++i) {
      if (text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n')) {
        if (!may_continue) {
          return i + 1;
        }
        may_continue = false;
      } else if (!is_blank(text[i])) {
        may_continue = text[i] == '\\';
      }
    }
    return std::nullopt;
  }

  InputFile input_;
  std::optional<std::string> decoded_;
  std::vector<std::size_t> cuts_{0};
};

/// Numbers names in the order that they first come.
struct Numbering {
  std::uint32_t operator()(const std::string& name) {
    const auto [place, is_new] = numbers.try_emplace(name, static_cast<std::uint32_t>(names.size()));
    if (is_new) {
      names.push_back(name);
    }
    return place->second;
  }

  std::map<std::string, std::uint32_t> numbers;
  std::vector<std::string> names;
};

/// Follows the statements through the file, and lays the triangles out by material.
class Layout {
 public:
  explicit Layout(std::span<const Piece> pieces) : runs_(pieces.size()) {
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      std::size_t faces = 0;
      std::size_t triangles = 0;
      const auto close_run = [&](std::size_t face_end, std::size_t triangle_end) {
        if (face_end > faces) {
          spans_.push_back({i, runs_[i].size(), static_cast<std::uint32_t>(triangle_end - triangles),
                            materials_(material_), objects_(object_), groups_(group_), smoothing_});
          runs_[i].push_back({face_end - faces});
        }
        faces = face_end;
        triangles = triangle_end;
      };
      for (const Statement& statement : pieces[i].statements) {
        close_run(statement.faces_before, statement.triangles_before);
        follow(statement);
      }
      close_run(pieces[i].face_sizes.size(), pieces[i].triangles);
    }
    std::stable_sort(spans_.begin(), spans_.end(),
                     [](const Span& a, const Span& b) { return a.material < b.material; });
    std::uint32_t next = 0;
    for (const Span& span : spans_) {
      if (span.material == parts_.size()) {
        parts_.push_back({next, 0, span.material});
      }
      runs_[span.piece][span.run].first_triangle = next;
      parts_.back().triangle_count += span.triangles;
      next += span.triangles;
    }
  }

  const std::vector<std::string>& libraries() const { return libraries_.names; }
  const std::vector<std::string>& materials() const { return materials_.names; }
  const std::vector<std::vector<FaceRun>>& runs() const { return runs_; }
  const std::vector<MeshPart>& parts() const { return parts_; }

  std::vector<std::uint32_t> smoothing_groups() const {
    std::vector<std::uint32_t> groups;
    for (const Span& span : spans_) {
      groups.insert(groups.end(), span.triangles, span.smoothing);
    }
    return groups;
  }

  /// A node for each named object, with one under it for each of its named groups.
  /// Each triangle has by then become `scale` triangles.
  void add_nodes(std::vector<Node>& nodes, std::uint32_t scale) const {
    std::map<std::uint32_t, std::map<std::uint32_t, std::vector<TriangleRun>>> tree;
    for (const Span& span : spans_) {
      tree[span.object][span.group].push_back(
          {scale * runs_[span.piece][span.run].first_triangle, scale * span.triangles});
    }
    for (const auto& [object, groups] : tree) {
      std::optional<std::size_t> parent;
      if (!objects_.names[object].empty()) {
        parent = nodes.size();
        nodes.push_back({as_utf8(objects_.names[object])});
      }
      for (const auto& [group, runs] : groups) {
        if (!groups_.names[group].empty()) {
          nodes.push_back({as_utf8(groups_.names[group]), parent});
          nodes.back().runs = runs;
        } else if (parent) {
          nodes[*parent].runs = runs;
        }
      }
    }
  }

 private:
  struct Span {
    std::size_t piece;
    std::size_t run;
    std::uint32_t triangles;
    std::uint32_t material;
    std::uint32_t object;
    std::uint32_t group;
    std::uint32_t smoothing;
  };

  void follow(const Statement& statement) {
    switch (statement.kind) {
      case Statement::Kind::kLibrary:
        libraries_(statement.argument);
        break;
      case Statement::Kind::kMaterial:
        material_ = statement.argument;
        break;
      case Statement::Kind::kObject:
        object_ = without_remark(statement.argument);
        group_.clear();
        break;
      case Statement::Kind::kGroup:
        group_ = without_remark(statement.argument);
        break;
      case Statement::Kind::kSmoothing: {
        const std::string name = lower_case(without_comment(statement.argument));
        smoothing_ = name == "off" || name == "0" ? kFlatGroup : kFlatGroup + 1 + smoothing_groups_(name);
      }
    }
  }

  Numbering libraries_;
  Numbering materials_;
  Numbering objects_;
  Numbering groups_;
  Numbering smoothing_groups_;
  std::string material_;
  std::string object_;
  std::string group_;
  std::uint32_t smoothing_ = kCreaseGroup;
  std::vector<Span> spans_;
  std::vector<std::vector<FaceRun>> runs_;
  std::vector<MeshPart> parts_;
};

/// The counts before each piece, and then those of the whole file.
std::vector<Counts> count_pieces(const Source& source) {
  std::vector<Counts> counts(source.piece_count() + 1);
  for_each_index(source.piece_count(), [&](std::size_t i) { counts[i + 1] = count_piece(source.piece(i)); });
  std::partial_sum(counts.begin(), counts.end(), counts.begin(), [](const Counts& a, const Counts& b) {
    return Counts{a.lines + b.lines, a.positions + b.positions, a.uvs + b.uvs, a.normals + b.normals,
                  a.faces + b.faces};
  });
  return counts;
}

std::vector<Float4> gather_colors(std::span<const Piece> pieces, std::span<const Counts> counts) {
  std::vector<Float4> colors;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (!pieces[i].colors.empty()) {
      colors.resize(counts.back().positions, {-1, -1, -1, 1});
      std::transform(pieces[i].colors.begin(), pieces[i].colors.end(), &colors[counts[i].positions],
                     [](const Float3& color) {
                       return Float4{color.x, color.y, color.z, 1};
                     });
    }
  }
  decode_vertex_colors(colors);
  return colors;
}

/// For a file of nothing but vertices. Returns their number.
std::size_t add_point_cloud(const Model& model, const Counts& total, Piece& piece) {
  check_limit(model, total.positions, limits::kModelTriangles / kTrianglesPerWire, "points");
  for (const std::uint32_t vertex : point_cloud(total.positions)) {
    piece.corners.add(vertex, kNoIndex, total.normals == total.positions ? vertex : kNoIndex);
  }
  piece.face_sizes.assign(total.positions, 3);
  return piece.triangles = total.positions;
}

void pass_on_notes(Model& model, std::span<const Piece> pieces) {
  std::map<std::string, std::size_t> notes;
  for (const Piece& piece : pieces) {
    notes.insert(piece.notes.begin(), piece.notes.end());
  }
  for (const auto& [message, line] : notes) {
    model.info.warnings.push_back(file_name(model) + ":" + std::to_string(line) + ": " + message);
  }
}

}  // namespace
}  // namespace obj

void read_obj(Model& model) {
  model.info.format = "OBJ";
  const std::string file = file_name(model);
  const obj::Source source(file);
  const std::vector<obj::Counts> counts = obj::count_pieces(source);
  const obj::Counts& total = counts.back();
  if (total.positions == 0 && total.faces == 0) {
    throw Error(file + ": not an OBJ model: it has no vertices and no faces");
  }
  check_limit(model, std::max({total.positions, total.uvs, total.normals}), limits::kModelVertices, "vertices");
  check_limit(model, total.faces, limits::kModelTriangles, "faces");

  model.wires = total.faces == 0;
  obj::Attributes attributes{large_vector<Double3>(total.positions), large_vector<Float2>(total.uvs),
                             large_vector<Float3>(total.normals), model.wires};
  std::vector<obj::Piece> pieces(source.piece_count());
  std::atomic<std::size_t> triangles = 0;
  for_each_index(pieces.size(), [&](std::size_t i) {
    pieces[i] = obj::parse_piece(source.piece(i), file, counts[i], counts[i + 1], attributes);
    check_limit(model, triangles += pieces[i].triangles, limits::kModelTriangles, "triangles or more");
  });
  obj::pass_on_notes(model, pieces);
  if (model.wires && triangles == 0) {
    triangles = obj::add_point_cloud(model, total, pieces.back());
  }
  const obj::Layout layout(pieces);

  Mesh mesh;
  mesh.positions = round_positions(model, std::exchange(attributes.positions, {}));
  mesh.colors = obj::gather_colors(pieces, counts);
  mesh.indices = large_vector<std::uint32_t>(3 * triangles);
  mesh.parts = layout.parts();
  obj::add_faces(mesh, attributes, pieces, layout.runs());
  attributes = {};
  const auto groups = is_complete(mesh.normals) ? std::vector<std::uint32_t>() : layout.smoothing_groups();
  add_only_mesh(model, std::move(mesh), groups);
  layout.add_nodes(model.nodes, model.wires ? kTrianglesPerWire : 1);
  obj::read_materials(model, layout.libraries(), layout.materials());
}

}  // namespace celrast
