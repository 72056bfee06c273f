#include "assets/formats/three_mf/paint.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <unordered_map>

#include "assets/mesh/normals.h"
#include "assets/mesh/topology.h"
#include "assets/model/assemble.h"
#include "base/assert.h"
#include "base/limits.h"

namespace celrast::three_mf {
namespace {

/// Takes the last digit off a tree. None if there is no such digit.
std::optional<std::uint32_t> take_digit(std::string_view& tree) {
  std::uint32_t digit = 0;
  if (tree.empty() || std::from_chars(&tree.back(), &tree.back() + 1, digit, 16).ec != std::errc()) {
    return std::nullopt;
  }
  tree.remove_suffix(1);
  return digit;
}

class Painter {
 public:
  using Triangle = std::array<std::uint32_t, 3>;

  Painter(Model& model, Mesh& mesh, const std::function<std::uint32_t(std::uint32_t)>& material_of)
      : model_(model), mesh_(mesh), material_of_(material_of) {}

  /// Before any triangle is halved. Normals made afterwards would show the facets that the pieces lie in.
  void prepare_to_cut() {
    complete_normals(mesh_, NormalMode::kAuto, {}, nullptr);
    points_ = weld_positions(mesh_.positions);
  }

  void add(const Triangle& whole, std::uint32_t material, std::string_view tree) {
    pending_ = {whole};
    while (!pending_.empty()) {
      const Triangle triangle = pending_.back();
      pending_.pop_back();
      const std::optional<std::uint32_t> digit = take_digit(tree);
      if (!digit) {
        warn(model_, "some of its painted colours are damaged, and are not drawn");
        tree = {};
      }
      const std::uint32_t halved_sides = digit.value_or(0) & 3U;
      const std::uint32_t rest = digit.value_or(0) >> 2U;
      if (halved_sides != 0) {
        cut({triangle[rest % 3], triangle[(rest + 1) % 3], triangle[(rest + 2) % 3]}, halved_sides);
        continue;
      }
      std::uint32_t filament = rest;
      for (std::uint32_t more = rest == 3 ? 15 : 0; more == 15; filament += more) {
        more = take_digit(tree).value_or(0);
      }
      pieces_.emplace_back(triangle, filament == 0 ? material : material_of_(filament));
    }
  }

  /// A piece may have a side that only its neighbour halved. It is cut there too, or the gap would draw a line.
  void finish(std::vector<std::uint32_t>& materials) {
    mesh_.indices.clear();
    materials.clear();
    for (const auto& [piece, material] : pieces_) {
      pending_ = {piece};
      while (!pending_.empty()) {
        Triangle triangle = pending_.back();
        pending_.pop_back();
        int side = 0;
        for (; side < 3 && !is_halved(triangle[1], triangle[2]); ++side) {
          std::rotate(triangle.begin(), triangle.begin() + 1, triangle.end());
        }
        if (side < 3) {
          cut(triangle, 1);
        } else {
          mesh_.indices.insert(mesh_.indices.end(), triangle.begin(), triangle.end());
          materials.push_back(material);
        }
      }
    }
  }

 private:
  static std::uint64_t edge(std::uint32_t a, std::uint32_t b) {
    return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
  }

  bool is_halved(std::uint32_t a, std::uint32_t b) const {
    return !middle_points_.empty() && middle_points_.contains(edge(points_[a], points_[b]));
  }

  std::uint32_t middle(std::uint32_t a, std::uint32_t b) {
    CELRAST_ASSERT(points_.size() == mesh_.positions.size());
    const auto added = static_cast<std::uint32_t>(mesh_.positions.size());
    const auto [vertex, is_new] = middle_vertices_.try_emplace(edge(a, b), added);
    if (is_new) {
      for (std::vector<Float4>* values : {&mesh_.positions, &mesh_.normals, &mesh_.uvs, &mesh_.colors}) {
        if (!values->empty()) {
          const Float4 p = (*values)[a];
          const Float4 q = (*values)[b];
          values->push_back({(p.x + q.x) / 2, (p.y + q.y) / 2, (p.z + q.z) / 2, (p.w + q.w) / 2});
        }
      }
      points_.push_back(middle_points_.try_emplace(edge(points_[a], points_[b]), added).first->second);
    }
    return vertex->second;
  }

  void cut(const Triangle& triangle, std::uint32_t halved_sides) {
    added_ += halved_sides;
    check_limit(model_, added_, limits::kPaintedTriangles, "painted triangles or more in one object");
    const auto [a, b, c] = triangle;
    if (halved_sides == 1) {
      const std::uint32_t bc = middle(b, c);
      pending_.insert(pending_.end(), {{a, b, bc}, {bc, c, a}});
      return;
    }
    const std::uint32_t ab = middle(a, b);
    const std::uint32_t ca = middle(c, a);
    if (halved_sides == 2) {
      pending_.insert(pending_.end(), {{a, ab, ca}, {ab, b, ca}, {b, c, ca}});
    } else {
      const std::uint32_t bc = middle(b, c);
      pending_.insert(pending_.end(), {{a, ab, ca}, {ab, b, bc}, {bc, c, ca}, {ab, bc, ca}});
    }
  }

  Model& model_;
  Mesh& mesh_;
  const std::function<std::uint32_t(std::uint32_t)>& material_of_;
  /// For each vertex, the first one at its position. The two sides of a crease have different vertices.
  std::vector<std::uint32_t> points_;
  std::unordered_map<std::uint64_t, std::uint32_t> middle_points_;
  std::unordered_map<std::uint64_t, std::uint32_t> middle_vertices_;
  std::vector<Triangle> pending_;
  std::vector<std::pair<Triangle, std::uint32_t>> pieces_;
  std::uint64_t added_ = 0;
};

}  // namespace

void apply_paint(Model& model, Mesh& mesh, std::vector<std::uint32_t>& materials,
                 std::span<const PaintedTriangle> painted,
                 const std::function<std::uint32_t(std::uint32_t filament)>& material_of) {
  Painter painter(model, mesh, material_of);
  if (std::ranges::any_of(painted, [](PaintedTriangle entry) { return take_digit(entry.tree).value_or(0) % 4 != 0; })) {
    painter.prepare_to_cut();
  }
  CELRAST_ASSERT(mesh.indices.size() == 3 * materials.size());
  auto next = painted.begin();
  for (std::size_t triangle = 0; triangle < materials.size(); ++triangle) {
    const std::uint32_t* corners = &mesh.indices[3 * triangle];
    const bool is_painted = next != painted.end() && next->triangle == triangle;
    painter.add({corners[0], corners[1], corners[2]}, materials[triangle], is_painted ? next++->tree : "0");
  }
  painter.finish(materials);
}

}  // namespace celrast::three_mf
