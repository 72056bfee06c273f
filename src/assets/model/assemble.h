// The last steps, which all readers share.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "assets/model/model_data.h"

namespace celrast {

/// Throws Error if a model has more of something than the limit allows.
void check_limit(const Model& model, std::uint64_t count, std::int64_t limit, std::string_view what);

/// The same for the points and lines of one mesh, each of which becomes several triangles.
void check_wire_limit(const Model& model, std::uint64_t count);

/// The model's file, for messages.
std::string file_name(const Model& model);

/// Adds a warning about the model's file, unless it has been given already.
void warn(Model& model, const std::string& message);

/// The same for a file that the model is drawn without.
void report_missing(Model& model, const std::string& message);

/// Decodes vertex colours as a picker shows them, from 0 to 1 or, if any is well above 1, from 0 to 255.
void decode_vertex_colors(std::span<Float4> colors);

/// Adds a mesh whose indices are in range, mending its vertices and completing its normals. `groups` is as for
/// complete_normals(). `deformation` has its skin and morph targets.
void add_mesh(Model& model, Mesh mesh, std::span<const std::uint32_t> groups = {}, ModelMesh deformation = {});

/// Adds the mesh of a format that has only one, and a node for it. One with no parts gets the first material.
void add_only_mesh(Model& model, Mesh mesh, std::span<const std::uint32_t> groups = {});

/// Fills in the counts and lists of Model::info, and checks them against the limits.
void summarize(Model& model);

}  // namespace celrast
