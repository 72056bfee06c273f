// Loading and measuring small models.
#pragma once

#include <cstring>
#include <ostream>

#include "assets/animation/pose.h"
#include "assets/cache.h"
#include "assets/mesh/vertices.h"
#include "support/catch.h"
#include "support/folder.h"
#include "support/mesh_faults.h"

namespace celrast {

inline std::ostream& operator<<(std::ostream& stream, const Double3& v) {
  return stream << "(" << v.x << ", " << v.y << ", " << v.z << ")";
}

namespace test {

/// Equals a vector that is close to it.
struct Near {
  Near(double x, double y, double z) : value{x, y, z} {}
  Near(const Double3& vector, double within) : value(vector), tolerance(within) {}
  friend bool operator==(const Double3& a, const Near& b) { return length(a - b.value) <= b.tolerance; }
  friend std::ostream& operator<<(std::ostream& stream, const Near& near) { return stream << near.value; }

  Double3 value;
  double tolerance = 1e-5;
};

template <class T>
std::string bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

/// An uncompressed TGA of one row, from blue, green, red and alpha.
inline std::string tga(const std::vector<std::uint8_t>& bgra) {
  const auto width = static_cast<std::uint8_t>(bgra.size() / 4);
  return bytes_of<std::uint8_t>({0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, width, 0, 1, 0, 32, 8}) + bytes_of(bgra);
}

/// A model in one pose, with each of its meshes checked.
struct Loaded {
  explicit Loaded(std::shared_ptr<const Model> loaded, const Pose& pose = {})
      : model(std::move(loaded)), info(model_info(*model)), posed(pose_model(*model, pose)) {
    for (const MeshInstance& instance : posed.instances) {
      REQUIRE(mesh_fault(*instance.mesh, posed.materials.size()).empty());
    }
  }

  const Mesh& mesh(std::size_t instance = 0) const { return *posed.instances.at(instance).mesh; }

  /// In the model's space.
  Double3 corner(std::size_t index, std::size_t instance = 0) const {
    const Mesh& m = mesh(instance);
    return posed.instances[instance].to_model.point(to_double(m.positions[m.indices.at(index)]));
  }
  Double3 at_corner(std::vector<Float4> Mesh::*attribute, std::size_t index) const {
    return to_double((mesh().*attribute).at(mesh().indices.at(index)));
  }
  /// Along the front of a triangle, as long as its area.
  Double3 area(std::size_t triangle) const {
    return cross(corner(3 * triangle + 1) - corner(3 * triangle), corner(3 * triangle + 2) - corner(3 * triangle)) *
           0.5;
  }
  double volume() const {
    double sum = 0;
    for (std::size_t triangle = 0; triangle < mesh().indices.size() / 3; ++triangle) {
      sum += dot(area(triangle), corner(3 * triangle)) / 3;
    }
    return sum;
  }

  /// A material's key, with dots for tables.
  template <class T>
  T key(std::string_view name, std::size_t material = 0) const {
    const Value* value = &posed.materials.at(material).keys;
    if (const std::size_t dot = name.find('.'); dot != std::string_view::npos) {
      value = value->find(name.substr(0, dot));
      name.remove_prefix(dot + 1);
    }
    value = value != nullptr ? value->find(name) : nullptr;
    if (value == nullptr) {
      throw std::runtime_error("the material has no " + std::string(name));
    }
    return std::get<T>(value->data);
  }
  Double3 color(std::string_view name = "color", std::size_t material = 0) const {
    const auto list = key<Value::List>(name, material);
    return {std::get<double>(list[0].data), std::get<double>(list[1].data), std::get<double>(list[2].data)};
  }
  const ModelMap& map(const std::string& name = "texture") const { return posed.materials.at(0).maps.at(name); }

  std::string warnings() const { return join(info.warnings); }
  std::string missing() const { return join(info.missing); }

  std::shared_ptr<const Model> model;
  ModelInfo info;
  PosedModel posed;

 private:
  static std::string join(const std::vector<std::string>& lines) {
    std::string text;
    for (const std::string& line : lines) {
      text.append(line) += '\n';
    }
    return text;
  }
};

struct ModelFolder : TemporaryFolder {
  Loaded load(const std::string& name, std::string_view bytes, const Pose& pose = {}) const {
    return Loaded(AssetCache().model(write(name, bytes)), pose);
  }
};

inline Loaded load_text(const std::string& name, std::string_view bytes, const Pose& pose = {}) {
  return ModelFolder().load(name, bytes, pose);
}

}  // namespace test
}  // namespace celrast
