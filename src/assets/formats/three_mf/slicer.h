// What PrusaSlicer, Bambu Studio and their descendants keep beside the model, in parts of their own: names, filament
// colours, and which shapes are not printed but only steer the slicing.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "assets/formats/three_mf/package.h"
#include "assets/model/material_keys.h"
#include "assets/model/model_data.h"

namespace celrast::three_mf {

/// A piece of an object. PrusaSlicer makes it a run of the object's triangles, and Bambu Studio a component.
struct Volume {
  enum class Role { kPrinted, kNegative, kModifier };
  std::string name;
  Role role = Role::kPrinted;
  std::uint32_t filament = 0;  ///< From 1; 0 for the object's.
  std::uint32_t first_triangle = 0;
  std::uint32_t last_triangle = 0;
};

struct SlicerObject {
  std::string name;
  std::uint32_t filament = 1;
  std::vector<Volume> runs;
  std::map<std::uint32_t, std::vector<Volume>> components;  ///< By the object that they place, then in order.
};

struct SlicerProject {
  std::vector<Rgba> filaments;                    ///< As a picker shows them.
  std::map<std::uint32_t, SlicerObject> objects;  ///< By their ids in the root part.
  /// The build plate, from 1, of each object and copy of it.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> plates;
};

/// Empty for a package that no slicer saved. Settings that are damaged give a warning.
SlicerProject read_slicer_project(Model& model, Package& package);

}  // namespace celrast::three_mf
