#include "assets/formats/ply/read_ply.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "assets/formats/common/corners.h"
#include "assets/formats/common/lines.h"
#include "assets/formats/common/model_pictures.h"
#include "assets/formats/common/positions.h"
#include "assets/formats/ply/ply_table.h"
#include "assets/mesh/polygon.h"
#include "assets/mesh/wires.h"
#include "assets/model/assemble.h"
#include "assets/model/material_keys.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/parallel.h"
#include "celrast/error.h"

namespace celrast {
namespace {

using Row = std::vector<std::vector<double>>;
using Column = std::optional<std::size_t>;

Column find_column(const ply::Element& element, std::initializer_list<std::string_view> names, bool list = false) {
  for (std::size_t i = 0; i < element.properties.size(); ++i) {
    const ply::Property& property = element.properties[i];
    if (property.length_type.has_value() == list &&
        std::find(names.begin(), names.end(), property.name) != names.end()) {
      return i;
    }
  }
  return std::nullopt;
}

double value_of(const Row& row, Column column) { return column ? row[*column][0] : 0; }

Double3 vector_of(const Row& row, const std::array<Column, 3>& columns) {
  return {value_of(row, columns[0]), value_of(row, columns[1]), value_of(row, columns[2])};
}

/// The colour of a vertex or a face, for decode_vertex_colors(). Alpha is not read: scanners leave anything in it.
class ColorColumns {
 public:
  explicit ColorColumns(const ply::Element& element)
      : columns_{find_column(element, {"red", "r", "diffuse_red"}),
                 find_column(element, {"green", "g", "diffuse_green"}),
                 find_column(element, {"blue", "b", "diffuse_blue"})} {
    const ply::Type type = columns_[0] ? element.properties[*columns_[0]].type : ply::Type::kFloat;
    if (type != ply::Type::kFloat && type != ply::Type::kDouble) {
      scale_ = type == ply::Type::kUint16 ? 1.0 / 65535 : 1.0 / 255;
    }
  }

  void add(const Row& row, std::vector<Float4>& colors) const {
    if (columns_[0] && columns_[1] && columns_[2]) {
      colors.push_back(to_float4(vector_of(row, columns_) * scale_, 1));
    }
  }

 private:
  std::array<Column, 3> columns_;
  double scale_ = 1;
};

class PlyModel {
 public:
  explicit PlyModel(Model& model) : model_(model), reader_(file_name(model), read_file(model.info.files[0])) {}

  void read() && {
    const std::vector<ply::Element>& elements = reader_.elements();
    const auto named = [&](std::string_view name) {
      return std::find_if(elements.begin(), elements.end(),
                          [&](const ply::Element& e) { return e.name == name && e.count > 0; });
    };
    const auto vertices = named("vertex");
    const auto faces = std::min({named("face"), named("tristrips")});
    const auto edges = named("edge");
    if (vertices == elements.end()) {
      throw Error(file_name(model_) + ": the model has no vertices");
    }
    model_.materials.push_back(two_sided_material("default"));
    model_.wires = faces == elements.end();
    const auto last = !model_.wires ? faces : (edges != elements.end() ? edges : vertices);
    vertex_count_ = vertices->count;
    check_limit(model_, vertex_count_, limits::kModelVertices, "vertices");
    if (model_.wires) {
      check_wire_limit(model_, last->count);
    }
    check_limit(model_, last->count, limits::kModelTriangles, "faces");
    for (auto element = elements.begin(); element <= std::max(vertices, last); ++element) {
      if (element == vertices) {
        read_vertices(*element);
      } else if (element == faces) {
        read_faces(*element);
      } else if (element == last) {
        read_edges(*element);
      } else {
        for (std::size_t i = 0; i < element->count && !element->properties.empty(); ++i) {
          reader_.read_row(*element, row_);
        }
      }
    }
    if (reader_.saw_decimal_comma()) {
      warn(model_, kDecimalCommaWarning);
    }
    add_textures();
    triangulate();
    if (!triangle_textures_.empty()) {
      make_parts(mesh_, triangle_textures_);
    }
    if (last == vertices) {
      mesh_.indices = point_cloud(vertex_count_);
    }
    decode_vertex_colors(mesh_.colors);
    add_only_mesh(model_, std::move(mesh_));
  }

 private:
  void read_vertices(const ply::Element& element) {
    const std::array position{find_column(element, {"x"}), find_column(element, {"y"}), find_column(element, {"z"})};
    const std::array normal{find_column(element, {"nx"}), find_column(element, {"ny"}), find_column(element, {"nz"})};
    const std::array uv{find_column(element, {"s", "u", "texture_u", "texture_s"}),
                        find_column(element, {"t", "v", "texture_v", "texture_t"}), Column()};
    const ColorColumns color(element);
    if (!position[0] || !position[1]) {
      throw Error(file_name(model_) + ": the vertices have no x and y");
    }
    std::vector<Double3> positions = large_vector<Double3>(element.count);
    for (Double3& point : positions) {
      reader_.read_row(element, row_);
      point = vector_of(row_, position);
      if (normal[0]) {
        mesh_.normals.push_back(to_float4(vector_of(row_, normal)));
      }
      if (uv[0] && uv[1]) {
        mesh_.uvs.push_back(to_float4(vector_of(row_, uv)));
      }
      color.add(row_, mesh_.colors);
    }
    mesh_.positions = round_positions(model_, positions);
  }

  void read_faces(const ply::Element& element) {
    const Column indices = find_column(element, {"vertex_indices", "vertex_index"}, true);
    const Column uvs = find_column(element, {"texcoord"}, true);
    const Column texture = reader_.textures().size() > 1 ? find_column(element, {"texnumber"}) : std::nullopt;
    const ColorColumns color(element);
    if (!indices) {
      throw Error(file_name(model_) + ": the faces have no list of vertex_indices");
    }
    for (std::size_t i = 0; i < element.count; ++i) {
      reader_.read_row(element, row_);
      const std::vector<double>& face = row_[*indices];
      if (element.name == "tristrips") {
        add_strips(face);
      } else if (face.size() >= 3) {
        add_face(face);
        color.add(row_, face_colors_);
        if (texture) {
          // MeshLab writes -1 for a face that has no texture.
          const double number = value_of(row_, texture);
          const bool known = number >= 0 && number < static_cast<double>(reader_.textures().size());
          face_textures_.push_back(known ? static_cast<std::uint32_t>(number) : 0);
        }
        if (uvs) {
          std::vector<double>& numbers = row_[*uvs];
          numbers.resize(2 * face.size());
          for (std::size_t corner = 0; corner < face.size(); ++corner) {
            corner_uvs_.push_back(to_float4({numbers[2 * corner], numbers[2 * corner + 1], 0}));
          }
        }
      }
    }
  }

  void read_edges(const ply::Element& element) {
    const Column from = find_column(element, {"vertex1"});
    const Column to = find_column(element, {"vertex2"});
    for (std::size_t i = 0; i < element.count; ++i) {
      reader_.read_row(element, row_);
      add_face(std::array{value_of(row_, from), value_of(row_, to), value_of(row_, to)});
    }
  }

  void add_face(std::span<const double> face) {
    check_limit(model_, face.size(), limits::kFaceCorners, "corners in one face");
    check_limit(model_, triangles_ += face.size() - 2, limits::kModelTriangles, "triangles or more");
    for (const double index : face) {
      if (!(index >= 0 && index < static_cast<double>(vertex_count_)) || index != std::floor(index)) {
        reader_.fail("the face uses a vertex that is not among the file's " + std::to_string(vertex_count_));
      }
      corners_.push_back(static_cast<std::uint32_t>(index));
    }
    face_sizes_.push_back(static_cast<std::uint32_t>(face.size()));
  }

  /// -1 starts a new strip.
  void add_strips(std::span<const double> indices) {
    std::size_t length = 0;
    for (std::size_t i = 0; i < indices.size(); ++i) {
      length = indices[i] == -1 ? 0 : length + 1;
      if (length >= 3) {
        add_face(length % 2 == 1 ? std::array{indices[i - 2], indices[i - 1], indices[i]}
                                 : std::array{indices[i - 1], indices[i - 2], indices[i]});
      }
    }
  }

  /// A material for each texture that the faces choose among; otherwise one, with the first.
  void add_textures() {
    if (mesh_.uvs.empty() && corner_uvs_.empty()) {
      face_textures_.clear();
      return;
    }
    ModelPictures pictures(model_);
    const std::array folders{model_.info.files[0].parent_path()};
    const std::size_t count = face_textures_.empty() ? 1 : std::ranges::max(face_textures_) + 1;
    for (std::size_t i = 0; i < std::min(count, reader_.textures().size()); ++i) {
      if (i > 0) {
        model_.materials.push_back(two_sided_material("texture" + std::to_string(i)));
      }
      model_.materials[i].maps["texture"] = {pictures.add_file(reader_.textures()[i], folders)};
    }
    pictures.decode();
    // A scan often has its colours both ways, and they must not be multiplied.
    if (!model_.materials[0].maps.empty()) {
      mesh_.colors.clear();
      face_colors_.clear();
    }
  }

  /// Gives each corner a vertex of its own, for the colours and uvs that faces have.
  void separate_corners() {
    for (const auto attribute : {&Mesh::positions, &Mesh::normals, &Mesh::uvs, &Mesh::colors}) {
      if (std::vector<Float4>& values = mesh_.*attribute; !values.empty()) {
        std::vector<Float4> by_corner(corners_.size());
        std::transform(corners_.begin(), corners_.end(), by_corner.begin(), [&](std::uint32_t i) { return values[i]; });
        values = std::move(by_corner);
      }
    }
    std::iota(corners_.begin(), corners_.end(), 0U);
    if (!corner_uvs_.empty()) {
      mesh_.uvs = std::move(corner_uvs_);
    }
    if (mesh_.colors.empty()) {
      for (std::size_t face = 0; face < face_colors_.size(); ++face) {
        mesh_.colors.insert(mesh_.colors.end(), face_sizes_[face], face_colors_[face]);
      }
    }
  }

  void triangulate() {
    if (!corner_uvs_.empty() || (!face_colors_.empty() && mesh_.colors.empty())) {
      separate_corners();
    }
    Triangulator triangulator;
    mesh_.indices.reserve(3 * triangles_);
    std::span<const std::uint32_t> rest = corners_;
    for (std::size_t face = 0; face < face_sizes_.size(); ++face) {
      const std::uint32_t size = face_sizes_[face];
      for (const std::uint32_t corner : triangulator(mesh_.positions, rest.first(size))) {
        mesh_.indices.push_back(rest[corner]);
      }
      rest = rest.subspan(size);
      if (!face_textures_.empty()) {
        triangle_textures_.resize(mesh_.indices.size() / 3, face_textures_[face]);
      }
    }
  }

  Model& model_;
  ply::Reader reader_;
  Row row_;
  Mesh mesh_;
  std::size_t vertex_count_ = 0;
  std::size_t triangles_ = 0;
  std::vector<std::uint32_t> corners_;
  std::vector<std::uint32_t> face_sizes_;
  std::vector<std::uint32_t> face_textures_;  ///< Empty unless there are several.
  std::vector<std::uint32_t> triangle_textures_;
  std::vector<Float4> corner_uvs_;
  std::vector<Float4> face_colors_;
};

}  // namespace

void read_ply(Model& model) {
  model.info.format = "PLY";
  PlyModel(model).read();
}

}  // namespace celrast
