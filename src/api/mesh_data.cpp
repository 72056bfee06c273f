#include "api/mesh_data.h"

#include <algorithm>
#include <cmath>

#include "assets/model/assemble.h"
#include "base/limits.h"
#include "base/portable_math.h"
#include "celrast/error.h"

namespace celrast {
namespace {

template <std::size_t kSize>
std::vector<Float4> attribute(const std::vector<std::array<float, kSize>>& given, std::size_t positions,
                              const std::string& what) {
  if (!given.empty() && given.size() != positions) {
    throw Error(what + " must be empty or as many as the " + std::to_string(positions) + " positions, not " +
                std::to_string(given.size()));
  }
  std::vector<Float4> result;
  result.reserve(given.size());
  for (const std::array<float, kSize>& entry : given) {
    if (!std::ranges::all_of(entry, [](float number) { return std::isfinite(number); })) {
      throw Error(what + "[" + std::to_string(result.size()) + "] is not finite");
    }
    std::array<float, 4> padded{};
    std::ranges::copy(entry, padded.begin());
    result.push_back({padded[0], padded[1], padded[2], padded[3]});
  }
  return result;
}

}  // namespace

std::shared_ptr<const Model> model_from(const MeshData& data, const std::string& name) {
  auto model = std::make_shared<Model>();
  model->info.files = {name};
  const std::size_t count = data.positions.size();
  check_limit(*model, data.indices.size() / 3, limits::kModelTriangles, "triangles");
  check_limit(*model, count, limits::kModelVertices, "vertices");
  if (data.indices.empty() || data.indices.size() % 3 != 0) {
    throw Error(name + ": there must be three indices for each triangle, not " + std::to_string(data.indices.size()) +
                " in all");
  }
  if (const std::uint32_t highest = std::ranges::max(data.indices); highest >= count) {
    throw Error(name + ": the index " + std::to_string(highest) + " is past the " + std::to_string(count) +
                " positions");
  }
  Mesh mesh;
  mesh.indices = data.indices;
  mesh.positions = attribute(data.positions, count, name + ": positions");
  mesh.normals = attribute(data.normals, count, name + ": normals");
  mesh.uvs = attribute(data.uvs, count, name + ": uvs");
  mesh.colors = attribute(data.colors, count, name + ": colors");
  for (Float4& color : mesh.colors) {
    const auto decode = [](float channel) {
      return static_cast<float>(portable::srgb_decode(std::clamp<double>(channel, 0, limits::kColor)));
    };
    color = {decode(color.x), decode(color.y), decode(color.z), std::clamp(color.w, 0.0F, 1.0F)};
  }
  model->materials.emplace_back();
  add_only_mesh(*model, std::move(mesh));
  summarize(*model);
  return model;
}

}  // namespace celrast
