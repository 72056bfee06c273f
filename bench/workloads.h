// The scenes that both renderers draw.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "assets/mesh/mesh.h"

namespace celrast::bench {

struct Workload {
  std::string name;
  std::filesystem::path scene;
  std::vector<std::string> models;  ///< Each object's shading model, all with their default keys; or a .frag file.
  int poses = 1;                    ///< Each is drawn from `turns` sides.
  int turns = 1;
};

/// Writes the scenes, and the texture that one uses, into a folder.
std::vector<Workload> write_workloads(const std::filesystem::path& folder);

/// Those that run a user's shader, whose text is the same in both renderers.
std::vector<Workload> write_shader_workloads(const std::filesystem::path& folder);

/// The figure of bench/figure.py, which must be in the folder: as one large picture, and as sprites.
std::vector<Workload> write_character_workloads(const std::filesystem::path& folder);

/// With normals and uvs, as a modelling program would save it.
void write_obj(const Mesh& mesh, const std::filesystem::path& file);

}  // namespace celrast::bench
