#include "assets/formats/three_mf/read_three_mf.h"

#include <algorithm>
#include <tuple>

#include "assets/formats/three_mf/meshes.h"
#include "assets/formats/three_mf/slicer.h"
#include "assets/formats/three_mf/xml.h"
#include "assets/model/assemble.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::three_mf {
namespace {

/// The part that the package's relationships name as its model.
std::string root_part_name(const Model& model, Package& package) {
  std::string name;
  if (constexpr std::string_view kRelationships = "_rels/.rels"; package.has(kRelationships)) {
    read_xml(package, kRelationships, [&](const Element& element) {
      if (name.empty() && element.name == "Relationship" && element.find("Type").value_or("").ends_with("/3dmodel")) {
        name = element.text("Target");
      }
    });
  }
  if (name.empty() && !package.has(name = "3D/3dmodel.model")) {
    throw Error(file_name(model) + ": not a 3MF model: its zip archive has no model part");
  }
  return name;
}

/// Makes a node of each item of the build, and of each component below it.
class BuildReader {
 public:
  explicit BuildReader(Model& model)
      : model_(model),
        package_(model.info.files[0]),
        root_(part(root_part_name(model, package_))),
        project_(read_slicer_project(model, package_)),
        surfaces_(model, package_, project_.filaments) {}

  void read() && {
    // Z is up in the file, and -Y is the front of the printer.
    const double unit = root_.metres_per_unit;
    model_.root = {{unit, 0, 0}, {0, 0, -unit}, {0, unit, 0}, {}};
    count_placed(root_.build.size());
    if (root_.build.empty()) {
      warn(model_, "its build has no items; a file that holds only sliced G-code cannot be drawn");
    }
    std::map<std::uint32_t, std::vector<const Placement*>> plates;
    std::map<std::uint32_t, std::uint32_t> copies;
    for (const Placement& item : root_.build) {
      const auto plate = project_.plates.find({item.object, copies[item.object]++});
      plates[plate != project_.plates.end() ? plate->second : 0].push_back(&item);
    }
    for (const auto& [number, items] : plates) {
      std::optional<std::size_t> parent;
      if (number != 0 && plates.size() > 1) {
        parent = add_node("plate " + std::to_string(number), std::nullopt, {});
      }
      for (const Placement* item : items) {
        place(root_, *item, parent, {});
      }
    }
    surfaces_.finish();
  }

 private:
  const ModelPart& part(const std::string& name) {
    const std::string key = Package::canonical(name);
    if (!parts_.contains(key)) {
      parts_.emplace(key, read_model_part(model_, package_, name, totals_));
    }
    return parts_.at(key);
  }

  void count_placed(std::size_t more) {
    placed_ += more;
    check_limit(model_, placed_, limits::kPlacedObjects,
                "items, components and volumes or more, counting every instance");
  }

  std::size_t add_node(std::string name, std::optional<std::size_t> parent, const Affine& transform) {
    Node& node = model_.nodes.emplace_back();
    node.name = std::move(name);
    node.parent = parent;
    node.matrix = transform;
    return model_.nodes.size() - 1;
  }

  bool is_printed(const Volume& volume) {
    if (volume.role == Volume::Role::kNegative) {
      warn(model_,
           "the negative volume " + quote(volume.name) + " is left out, and the hole that it cuts is not drawn");
    }
    return volume.role == Volume::Role::kPrinted;
  }

  /// `volume` has the name and filament that a slicer gave to this placement, if any.
  void place(const ModelPart& holder, const Placement& placement, std::optional<std::size_t> parent, Volume volume) {
    const ModelPart& source = placement.part.empty() ? holder : part(placement.part);
    const std::string label = "object " + std::to_string(placement.object);
    const auto found = source.objects.find(placement.object);
    if (found == source.objects.end()) {
      throw Error(source.where + ": there is no " + label + ", which the model places");
    }
    const Object& object = found->second;
    if (std::ranges::find(open_, &object) != open_.end()) {
      throw Error(source.where + ": " + label + " contains itself");
    }
    if (open_.size() >= limits::kNesting) {
      throw Error(source.where + ": " + label + " nests deeper than the limit of " + std::to_string(limits::kNesting));
    }

    static const SlicerObject no_settings;
    const auto listed = &source == &root_ ? project_.objects.find(placement.object) : project_.objects.end();
    const SlicerObject& settings = listed != project_.objects.end() ? listed->second : no_settings;
    // Those that are not printed make no node, but take time all the same.
    count_placed(object.components.size() + settings.runs.size());
    const std::uint32_t filament = volume.filament != 0 ? volume.filament : settings.filament;
    for (const std::string* name : {&settings.name, &object.name, &label}) {
      volume.name = volume.name.empty() ? *name : volume.name;
    }
    const double unit = source.metres_per_unit / holder.metres_per_unit;
    const Affine transform = placement.transform * Affine{{unit, 0, 0}, {0, unit, 0}, {0, 0, unit}, {}};
    const std::size_t node = add_node(volume.name, parent, transform);

    place_triangles(source, object, settings, node, filament);
    open_.push_back(&object);
    std::map<std::uint32_t, std::size_t> copies;
    for (const Placement& component : object.components) {
      Volume inner;
      if (const auto given = settings.components.find(component.object); given != settings.components.end()) {
        inner = given->second[std::min(copies[component.object]++, given->second.size() - 1)];
      }
      inner.filament = inner.filament != 0 ? inner.filament : filament;
      if (is_printed(inner)) {
        place(source, component, node, std::move(inner));
      }
    }
    open_.pop_back();
  }

  void place_triangles(const ModelPart& source, const Object& object, const SlicerObject& settings, std::size_t node,
                       std::uint32_t filament) {
    const auto count = static_cast<std::uint32_t>(object.indices.size() / 3);
    if (count == 0) {
      return;
    }
    const bool fits = std::ranges::all_of(settings.runs, [&](const Volume& run) {
      return run.first_triangle <= run.last_triangle && run.last_triangle < count;
    });
    if (!fits) {
      warn(model_, "the slicer's volumes do not fit the object " + quote(model_.nodes[node].name) + "; drew it whole");
    }
    if (settings.runs.empty() || !fits) {
      attach_mesh(source, object, {0, count}, filament, node);
      return;
    }
    for (const Volume& run : settings.runs) {
      if (is_printed(run)) {
        attach_mesh(source, object, {run.first_triangle, run.last_triangle - run.first_triangle + 1},
                    run.filament != 0 ? run.filament : filament,
                    settings.runs.size() == 1 ? node : add_node(run.name, node, {}));
      }
    }
  }

  void attach_mesh(const ModelPart& source, const Object& object, TriangleRun run, std::uint32_t filament,
                   std::size_t node) {
    const auto [known, is_new] = meshes_.try_emplace({&object, run.first, run.count, filament});
    auto& [mesh, origin] = known->second;
    if (is_new) {
      check_limit(model_, triangles_ + run.count, limits::kModelTriangles, "triangles or more");
      mesh = model_.meshes.size();
      origin = add_object_mesh(model_, surfaces_, source, object, run, filament);
      triangles_ += model_.meshes.back().mesh->indices.size() / 3;
    }
    if (origin != Double3{}) {
      node = add_node("", node, {.origin = origin});
    }
    model_.nodes[node].mesh = mesh;
  }

  Model& model_;
  Package package_;
  Totals totals_;
  std::map<std::string, ModelPart> parts_;
  const ModelPart& root_;
  SlicerProject project_;
  Surfaces surfaces_;
  std::vector<const Object*> open_;  ///< The objects that contain the one in hand.
  /// By object, first triangle, count and filament: a mesh of the model, and its origin.
  std::map<std::tuple<const Object*, std::uint32_t, std::uint32_t, std::uint32_t>, std::pair<std::size_t, Double3>>
      meshes_;
  std::uint64_t triangles_ = 0;
  std::uint64_t placed_ = 0;
};

}  // namespace
}  // namespace celrast::three_mf

namespace celrast {

void read_three_mf(Model& model) {
  model.info.format = "3MF";
  three_mf::BuildReader(model).read();
}

}  // namespace celrast
