#include "assets/model/assemble.h"

#include <algorithm>

#include "assets/mesh/normals.h"
#include "assets/mesh/wires.h"
#include "assets/model/material_keys.h"
#include "base/limits.h"
#include "base/parallel.h"
#include "base/portable_math.h"
#include "celrast/error.h"

namespace celrast {
namespace {

void add_once(std::vector<std::string>& messages, std::string message) {
  constexpr std::size_t kMostMessages = 100;
  if (messages.size() < kMostMessages && std::find(messages.begin(), messages.end(), message) == messages.end()) {
    messages.push_back(std::move(message));
  }
}

}  // namespace

std::string file_name(const Model& model) { return model.info.files.empty() ? "" : model.info.files[0].string(); }

void check_limit(const Model& model, std::uint64_t count, std::int64_t limit, std::string_view what) {
  if (count > static_cast<std::uint64_t>(limit)) {
    throw Error(file_name(model) + ": the model has " + std::to_string(count) + " " + std::string(what) +
                "; the limit is " + std::to_string(limit));
  }
}

void check_wire_limit(const Model& model, std::uint64_t count) {
  check_limit(model, count, limits::kModelTriangles / kTrianglesPerWire, "points and lines");
}

void warn(Model& model, const std::string& message) {
  add_once(model.info.warnings, file_name(model) + ": " + message);
}

void report_missing(Model& model, const std::string& message) {
  add_once(model.info.missing, file_name(model) + ": " + message);
}

void decode_vertex_colors(std::span<Float4> colors) {
  const bool bytes =
      std::any_of(colors.begin(), colors.end(), [](const Float4& c) { return c.x >= 2 || c.y >= 2 || c.z >= 2; });
  // Between the entries of a table: a scan has millions of colours.
  static const std::vector<float> table = [] {
    std::vector<float> entries;
    for (int i = 0; i <= 4 * 255 + 1; ++i) {
      entries.push_back(static_cast<float>(portable::srgb_decode(i / (4 * 255.0))));
    }
    return entries;
  }();
  const auto decode = [&](float value) {
    // A negative value stands for a vertex that has no colour.
    const float place = value >= 0 ? std::min(value * (bytes ? 4 : 4 * 255), 4 * 255.0F) : 4 * 255.0F;
    const auto below = static_cast<std::size_t>(place);
    return table[below] + (table[below + 1] - table[below]) * (place - static_cast<float>(below));
  };
  for_each_block(colors.size(), [&](std::size_t begin, std::size_t end) {
    for (Float4& color : colors.subspan(begin, end - begin)) {
      color = {decode(color.x), decode(color.y), decode(color.z), color.w};
    }
  });
}

void add_mesh(Model& model, Mesh mesh, std::span<const std::uint32_t> groups, ModelMesh deformation) {
  ModelMesh& added = model.meshes.emplace_back(std::move(deformation));
  added.source_count = mesh.positions.size();
  VertexSources* sources = added.influences.empty() && added.targets.empty() ? nullptr : &added.sources;
  if (const std::size_t lost = sanitize_vertices(mesh, sources); lost > 0) {
    warn(model, "left out " + std::to_string(lost) + " triangles whose positions are infinite or not numbers");
    if (3 * lost == mesh.indices.size()) {
      mesh = {};
      added.sources.clear();
    }
  }
  if (model.wires) {
    check_wire_limit(model, mesh.indices.size() / 3);
    make_wires_solid(mesh, sources);
  }
  added.generated_normals = mesh.normals.empty();
  complete_normals(mesh, NormalMode::kAuto, groups, sources);
  measure_parts(mesh);
  added.mesh = std::make_shared<const Mesh>(std::move(mesh));
}

void add_only_mesh(Model& model, Mesh mesh, std::span<const std::uint32_t> groups) {
  if (mesh.parts.empty() && !mesh.indices.empty()) {
    mesh.parts.push_back({0, static_cast<std::uint32_t>(mesh.indices.size() / 3)});
  }
  add_mesh(model, std::move(mesh), groups);
  model.nodes.emplace_back().mesh = 0;
}

void summarize(Model& model) {
  ModelInfo& info = model.info;
  std::vector<int> depths;
  std::size_t draws = 0;
  for (const Node& node : model.nodes) {
    depths.push_back(node.parent ? depths[*node.parent] + 1 : 0);
    if (!node.in_scene) {
      continue;
    }
    ModelInfo::Node listed{node.name, depths.back()};
    if (node.mesh) {
      const Mesh& mesh = *model.meshes[*node.mesh].mesh;
      const std::size_t copies = std::max<std::size_t>(node.instances.size(), 1);
      listed.triangles = copies * (mesh.indices.size() / 3);
      info.triangles += listed.triangles;
      info.vertices += copies * mesh.positions.size();
      draws += copies * mesh.parts.size();
    }
    for (const TriangleRun& run : node.runs) {
      listed.triangles += run.count;
    }
    // The node that add_only_mesh() made is not the file's.
    if (!node.name.empty() || info.format.starts_with("glTF") || info.format.starts_with("VRM")) {
      info.nodes.push_back(std::move(listed));
    }
    if (node.camera) {
      info.cameras.push_back(node.camera->name);
    }
  }
  if (info.triangles == 0 && model.clips.empty()) {
    // The last warning often says why.
    throw Error((info.warnings.empty() ? "" : info.warnings.back() + "\n") + file_name(model) +
                ": the model has nothing to draw");
  }
  if (model.wires && info.triangles > 0) {
    warn(model, "it has no faces; drew its points and lines");
  }
  check_limit(model, info.triangles, limits::kSceneTriangles, "triangles, counting every instance");
  check_limit(model, draws, limits::kDraws, "mesh parts, counting every instance");
  for (ModelMaterial& material : model.materials) {
    if (model.wires) {
      set_key(material, "outline", false);  // It would be wider than they are.
    }
    info.materials.push_back(material.name);
  }
  for (const Expression& expression : model.expressions) {
    info.expressions.push_back(expression.name);
    info.animates_alpha =
        info.animates_alpha || std::ranges::count(expression.colors, "color", &Expression::Color::key) > 0;
  }
}

}  // namespace celrast
