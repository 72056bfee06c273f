#include "assets/formats/three_mf/slicer.h"

#include <algorithm>

#include "assets/formats/three_mf/model_part.h"
#include "assets/formats/three_mf/xml.h"
#include "celrast/error.h"

namespace celrast::three_mf {
namespace {

Volume::Role role_named(std::string_view name) {
  if (name == "ModelPart" || name == "normal_part") {
    return Volume::Role::kPrinted;
  }
  return name == "NegativeVolume" || name == "negative_part" ? Volume::Role::kNegative : Volume::Role::kModifier;
}

/// Both slicers list objects, their volumes, and <metadata key value> under each.
class ObjectSettingsReader {
 public:
  explicit ObjectSettingsReader(SlicerProject& project) : project_(project) {}

  void visit(const Element& element) {
    if (element.name == "object" && element.parent == "config") {
      object_ = &project_.objects[element.index("id")];
      volume_ = nullptr;
    } else if (element.name == "volume" && object_ != nullptr) {
      volume_ = &object_->runs.emplace_back();
      volume_->first_triangle = element.index("firstid");
      volume_->last_triangle = element.index("lastid");
    } else if (element.name == "part" && object_ != nullptr) {
      volume_ = &object_->components[element.index("id")].emplace_back();
      volume_->role = role_named(element.find("subtype").value_or("normal_part"));
    } else if (element.name == "metadata") {
      read_setting(element, element.find("key").value_or(""));
    }
  }

 private:
  void read_setting(const Element& element, std::string_view key) {
    if (element.parent == "object" && object_ != nullptr) {
      if (key == "name") {
        object_->name = element.label("value");
      } else if (key == "extruder") {
        object_->filament = std::max(element.index("value", 0), 1U);
      }
    } else if ((element.parent == "volume" || element.parent == "part") && volume_ != nullptr) {
      if (key == "name") {
        volume_->name = element.label("value");
      } else if (key == "extruder") {
        volume_->filament = element.index("value", 0);
      } else if (key == "volume_type") {
        volume_->role = role_named(element.text("value"));
      } else if (key == "modifier" && element.text("value") == "1" && volume_->role == Volume::Role::kPrinted) {
        volume_->role = Volume::Role::kModifier;
      }
    } else if (element.parent == "plate" && key == "plater_id") {
      plate_ = element.index("value");
    } else if (element.parent == "model_instance" && key == "object_id") {
      plated_object_ = element.index("value");
    } else if (element.parent == "model_instance" && key == "instance_id") {
      project_.plates[{plated_object_, element.index("value")}] = plate_;
    }
  }

  SlicerProject& project_;
  SlicerObject* object_ = nullptr;
  Volume* volume_ = nullptr;
  std::uint32_t plate_ = 1;
  std::uint32_t plated_object_ = 0;
};

/// The colours in the text between `key` and `end`. Each may be in quotes, and may be empty.
std::vector<std::optional<Rgba>> color_list(std::string_view settings, std::string_view key, char separator, char end) {
  constexpr std::size_t kMostFilaments = 256;
  std::vector<std::optional<Rgba>> colors;
  if (const std::size_t at = settings.find(key); at != std::string_view::npos) {
    std::string_view list = settings.substr(at + key.size());
    for (list = list.substr(0, list.find(end)); !list.empty() && colors.size() < kMostFilaments;) {
      const std::string_view item = list.substr(0, list.find(separator));
      list.remove_prefix(std::min(item.size() + 1, list.size()));
      const std::string_view color = item.substr(std::min(item.find('#'), item.size()));
      colors.push_back(parse_hex_color(color.substr(0, color.find('"'))));
    }
  }
  return colors;
}

std::vector<Rgba> read_filaments(Package& package) {
  constexpr std::string_view kBambu = "Metadata/project_settings.config";
  constexpr std::string_view kPrusa = "Metadata/Slic3r_PE.config";
  std::vector<std::optional<Rgba>> colors;
  if (package.has(kBambu)) {
    colors = color_list(package.read(kBambu), "\"filament_colour\"", ',', ']');
  } else if (package.has(kPrusa)) {
    // PrusaSlicer shows an extruder's colour where it has one, and otherwise its filament's.
    const std::string settings = package.read(kPrusa);
    colors = color_list(settings, "; filament_colour =", ';', '\n');
    const std::vector<std::optional<Rgba>> extruders = color_list(settings, "; extruder_colour =", ';', '\n');
    colors.resize(std::max(colors.size(), extruders.size()));
    for (std::size_t i = 0; i < extruders.size(); ++i) {
      colors[i] = extruders[i] ? extruders[i] : colors[i];
    }
  }
  std::vector<Rgba> filaments;
  for (const std::optional<Rgba>& color : colors) {
    Rgba& filament = filaments.emplace_back(color.value_or(Rgba{1, 1, 1, 1}));
    // Slicers show black filament as a dark grey, since pure black would have no shading.
    constexpr double kDarkest = 0.2;
    if (std::max({filament[0], filament[1], filament[2]}) < kDarkest) {
      filament = {kDarkest, kDarkest, kDarkest, filament[3]};
    }
  }
  return filaments;
}

}  // namespace

SlicerProject read_slicer_project(Model& model, Package& package) {
  SlicerProject project;
  try {
    project.filaments = read_filaments(package);
    for (const std::string_view part : {"Metadata/model_settings.config", "Metadata/Slic3r_PE_model.config"}) {
      if (package.has(part) && project.objects.empty()) {
        ObjectSettingsReader reader(project);
        read_xml(package, part, [&](const Element& element) { reader.visit(element); });
      }
    }
  } catch (const Error& error) {
    model.info.missing.push_back(std::string(error.what()) + "; drew the model without the slicer's settings");
    return {};
  }
  return project;
}

}  // namespace celrast::three_mf
