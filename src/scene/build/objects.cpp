#include "scene/build/objects.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "assets/model/shapes.h"
#include "base/limits.h"
#include "celrast/error.h"
#include "scene/build/animation_files.h"
#include "scene/build/attachments.h"
#include "scene/build/decals.h"
#include "scene/build/figures.h"
#include "scene/build/fingerprint.h"
#include "scene/build/shared_poses.h"

namespace celrast {
namespace {

/// Poses each model once for each distinct pose.
class Poses {
 public:
  Poses(const Shot& shot, Problems& problems) : shot_(shot), problems_(problems) {}

  std::shared_ptr<const PosedModel> of(const ObjectKeys& object) {
    const auto [entry, added] =
        posed_.try_emplace(Fingerprint().pose(*object.model, object.pose).plain(object.decals).bytes());
    if (added) {
      const auto make = [&] {
        PosedModel posed = pose_model(*object.model, object.pose);
        if (object.decals) {
          lift_decals(posed);
        }
        return posed;
      };
      try {
        // Eyes that follow the camera differ from view to view.
        entry->second = object.pose.look_at ? std::make_shared<const PosedModel>(make())
                                            : share_between_views(*object.model, shot_, entry->first, make);
      } catch (const PoseError& error) {
        problems_.error(object.where(error.key), error.what());
      } catch (const Error& error) {
        problems_.error(object.where(), error.what());
      }
    }
    return entry->second;
  }

 private:
  const Shot& shot_;
  Problems& problems_;
  std::unordered_map<std::string, std::shared_ptr<const PosedModel>> posed_;
};

/// Counts what the objects add up to, so that a scene is refused before its draws take memory.
bool within_limits(const std::vector<SceneObject>& objects, Problems& problems) {
  std::int64_t draws = 0;
  std::int64_t triangles = 0;
  for (const SceneObject& object : objects) {
    for (std::size_t i = 0; object.posed && i < object.posed->instances.size(); ++i) {
      const Mesh& mesh = *object.posed->instances[i].mesh;
      draws += static_cast<std::int64_t>(mesh.parts.size());
      triangles += static_cast<std::int64_t>(mesh.indices.size() / 3);
    }
    if (draws > limits::kDraws || triangles > limits::kSceneTriangles) {
      problems.error(object.keys.where(),
                     "with this object the scene passes the limit of " +
                         (draws > limits::kDraws ? std::to_string(limits::kDraws) + " mesh parts"
                                                 : std::to_string(limits::kSceneTriangles) + " triangles"));
      return false;
    }
  }
  return true;
}

/// Returns whether a part needs tangents and lacks them.
bool add_draws(const SceneObject& object, std::uint32_t index, Materials& materials, std::vector<Draw>& draws) {
  const ObjectKeys& keys = object.keys;
  bool needs_tangents = false;
  std::vector<std::string_view> names;
  for (const MeshInstance& instance : object.posed->instances) {
    const Mesh& mesh = *instance.mesh;
    const Affine to_world = keys.to_world * instance.to_model;
    for (std::uint32_t part = 0; part < mesh.parts.size(); ++part) {
      auto material = materials.of_part(keys, *object.posed, mesh.parts[part].material, !mesh.colors.empty());
      if (material && mesh.parts[part].triangle_count > 0) {
        const bool uses_tangents = material->normal_map || material->reads_tangents;
        needs_tangents = needs_tangents || (uses_tangents && !mesh.uvs.empty() && mesh.tangents.empty());
        const bool receives = keys.receive_shadows && material->receive_shadows;
        draws.push_back({instance.mesh, part, to_world, std::move(material), index, keys.cast_shadows, receives});
        names.emplace_back(object.posed->materials[mesh.parts[part].material].name);
      }
    }
  }
  finish_figure_draws(object, std::span(draws).last(names.size()), names);
  return needs_tangents;
}

bool within_reach(const Draw& draw) {
  const Box box = world_bounds(draw);
  return std::ranges::all_of(std::array{box.low.x, box.low.y, box.low.z, box.high.x, box.high.y, box.high.z},
                             [](double side) { return std::abs(side) <= limits::kMagnitude; });
}

}  // namespace

bool is_plain_mesh(const ModelInfo& info) {
  return info.format.starts_with("OBJ") || info.format.starts_with("STL") || info.format.starts_with("PLY");
}

std::vector<SceneObject> read_objects(const Value* list, const Document& document, Sources& sources,
                                      Problems& problems) {
  const std::vector<const Value*> tables = tables_in(list, "objects", problems);
  std::vector<SceneObject> objects;
  if (tables.size() > limits::kDraws) {
    problems.error(list->location, "there are more objects than the limit of " + std::to_string(limits::kDraws));
    return objects;
  }
  objects.reserve(tables.size());
  for (const Value* table : tables) {
    ObjectKeys keys = read_table(table, problems, read_object);
    keys.table = table;
    if (keys.mesh != nullptr) {
      const auto given = document.meshes.find(std::get<std::string>(keys.mesh->data));
      keys.model = given == document.meshes.end() ? sources.model(*keys.mesh) : given->second;
      // Such a file's own materials show both sides, so a face that is wound against its normals would be lit from
      // behind.
      keys.pose.rewind = keys.model && keys.material == nullptr && is_plain_mesh(model_info(*keys.model));
    } else if (keys.shape) {
      keys.model = sources.shape(shape_names()[*keys.shape], keys.segments, keys.where("segments"));
    }
    if (keys.model && model_info(*keys.model).triangles == 0) {
      problems.error(keys.where("mesh"), model_info(*keys.model).files.at(0).string() +
                                             ": the model has nothing to draw; its clips can be played on another with "
                                             "--animation-file or \"animation_file\"");
      keys.model = nullptr;
    }
    use_animation_files(keys, load_animation_files(keys.links.animation_files, sources, problems));
    objects.push_back({.keys = std::move(keys)});
  }
  find_holders(objects, problems);
  return objects;
}

bool any_playing(std::span<const SceneObject> objects) {
  return std::ranges::any_of(objects,
                             [](const SceneObject& object) { return object.playing > 0 || !object.clips.empty(); });
}

std::vector<Draw> make_draws(std::vector<SceneObject>& objects, const Shot& shot, Materials& materials,
                             Problems& problems) {
  Poses poses(shot, problems);
  for (const std::size_t index : holders_first(objects)) {
    SceneObject& object = objects[index];
    follow_holder(objects, object);
    relate_pose_to_world(object);
    object.posed = object.keys.model ? poses.of(object.keys) : nullptr;
    materials.check_object(object.keys, object.posed.get());
  }
  std::vector<Draw> draws;
  if (!within_limits(objects, problems)) {
    return draws;
  }
  draws.reserve(objects.size());
  for (std::uint32_t index = 0; index < objects.size(); ++index) {
    SceneObject& object = objects[index];
    const std::size_t first = draws.size();
    if (object.posed && add_draws(object, index, materials, draws)) {
      draws.resize(first);
      object.keys.pose.tangents = true;
      object.posed = poses.of(object.keys);
      if (object.posed) {
        add_draws(object, index, materials, draws);
      }
    }
    if (!std::ranges::all_of(std::span(draws).subspan(first), within_reach)) {
      problems.error(object.keys.where(), "the object reaches farther from the origin than the limit of " +
                                              number_text(limits::kMagnitude) + "; give it a smaller \"scale\"");
    }
  }
  return draws;
}

}  // namespace celrast
