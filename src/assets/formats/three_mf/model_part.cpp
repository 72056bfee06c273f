#include "assets/formats/three_mf/model_part.h"

#include <algorithm>
#include <charconv>

#include "assets/formats/common/lines.h"
#include "assets/formats/three_mf/xml.h"
#include "assets/model/assemble.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::three_mf {
namespace {

double unit_in_metres(std::string_view unit) {
  constexpr auto kUnits = std::to_array<std::pair<std::string_view, double>>(
      {{"micron", 1e-6}, {"millimeter", 1e-3}, {"centimeter", 1e-2}, {"inch", 0.0254}, {"foot", 0.3048}, {"meter", 1}});
  for (const auto& [name, metres] : kUnits) {
    if (lower_case(unit) == name) {
      return metres;
    }
  }
  throw Error("the unit " + quote(unit) + " is not micron, millimeter, centimeter, inch, foot or meter");
}

/// A model that requires an extension would be the wrong shape without it.
void check_extensions(const Element& root) {
  // Slices repeat the mesh, and triangle sets only name parts of it. Beams get a warning where they occur.
  constexpr auto kUnderstood = std::to_array<std::string_view>(
      {"/core/", "/material/", "/production/", "/slice/", "/trianglesets/", "/beamlattice/"});
  for (std::string_view prefixes = trim(root.find("requiredextensions").value_or("")); !prefixes.empty();) {
    const std::string_view prefix = take_word(prefixes);
    const std::string_view address = root.find("xmlns:" + std::string(prefix)).value_or(prefix);
    if (std::ranges::none_of(kUnderstood, [&](auto name) { return address.find(name) != std::string_view::npos; })) {
      const std::size_t host_end = address.find('/', std::string_view("https://").size());
      throw Error("the model requires the extension " + quote(address.substr(host_end + 1)) +
                  ", which is not supported; export it as plain meshes");
    }
  }
}

Placement read_placement(const Element& element) {
  Placement placement{element.label("path"), element.index("objectid")};
  if (const std::vector<double> m = element.numbers("transform"); m.size() == 12) {
    placement.transform = {{m[0], m[1], m[2]}, {m[3], m[4], m[5]}, {m[6], m[7], m[8]}, {m[9], m[10], m[11]}};
  } else if (!m.empty()) {
    throw Error("a transform needs 12 numbers, but this one has " + std::to_string(m.size()));
  }
  return placement;
}

TextureResource read_texture_resource(const Element& element) {
  const auto wrap = [&](std::string_view attribute) {
    const std::string_view style = element.find(attribute).value_or("wrap");
    return style == "wrap" ? Wrap::kRepeat : (style == "mirror" ? Wrap::kMirror : Wrap::kClamp);
  };
  const Filter filter = element.find("filter") == "nearest" ? Filter::kNearest : Filter::kTrilinear;
  return {std::string(element.text("path")), {nullptr, wrap("tilestyleu"), wrap("tilestylev"), {.filter = filter}}};
}

class PartReader {
 public:
  PartReader(Model& model, ModelPart& part, Totals& totals) : model_(model), part_(part), totals_(totals) {}

  void visit(const Element& element) {
    if (object_ != nullptr && element.name == "vertex" && element.parent == "vertices") {
      count(totals_.vertices, limits::kModelVertices, "vertices");
      object_->vertices.push_back({element.number("x"), element.number("y"), element.number("z")});
    } else if (object_ != nullptr && element.name == "triangle" && element.parent == "triangles") {
      count(totals_.triangles, limits::kModelTriangles, "triangles");
      add_triangle(element);
    } else if (element.parent.empty()) {
      if (element.name != "model") {
        throw Error("not a 3MF model: its root element is " + quote(element.name));
      }
      part_.metres_per_unit = unit_in_metres(element.find("unit").value_or("millimeter"));
      check_extensions(element);
    } else if (element.parent == "resources") {
      count(totals_.others, limits::kModelRecords, "resources");
      begin_resource(element);
    } else if (group_ != nullptr && element.parent == group_element_) {
      count(totals_.others, limits::kModelRecords, "resources");
      add_entry(element);
    } else if (object_ != nullptr && element.name == "component") {
      count(totals_.others, limits::kModelRecords, "resources");
      object_->components.push_back(read_placement(element));
    } else if (element.name == "item" && element.parent == "build") {
      count(totals_.others, limits::kModelRecords, "resources");
      part_.build.push_back(read_placement(element));
    } else if (element.name == "beamlattice") {
      warn(model_, "its beam lattices are not drawn; export them as meshes");
    }
  }

 private:
  using Kind = PropertyGroup::Kind;

  static void count(std::int64_t& total, std::int64_t limit, const char* what) {
    if (++total > limit) {
      throw Error(std::string("the model has more ") + what + " than the limit of " + std::to_string(limit));
    }
  }

  template <class Resource>
  static Resource& add_resource(std::map<std::uint32_t, Resource>& resources, const Element& element) {
    const auto [entry, is_new] = resources.try_emplace(element.index("id"));
    if (!is_new) {
      throw Error("two resources have the id " + std::to_string(entry->first));
    }
    return entry->second;
  }

  void begin_resource(const Element& element) {
    object_ = nullptr;
    group_ = nullptr;
    const auto begin_group = [&](Kind kind) {
      group_ = &add_resource(part_.groups, element);
      group_->kind = kind;
      group_element_ = element.name;
    };
    if (element.name == "object") {
      object_ = &add_resource(part_.objects, element);
      object_->name = element.label("name");
      const std::uint32_t entry = element.index("pindex", 0);
      object_->property = {element.index("pid", kNoGroup), {entry, entry, entry}};
    } else if (element.name == "texture2d") {
      add_resource(part_.textures, element) = read_texture_resource(element);
    } else if (element.name == "basematerials") {
      begin_group(Kind::kMaterials);
    } else if (element.name == "colorgroup") {
      begin_group(Kind::kColors);
    } else if (element.name == "compositematerials") {
      read_ingredients(element);
      begin_group(Kind::kColors);
    } else if (element.name == "texture2dgroup") {
      begin_group(Kind::kTextureCoordinates);
      group_->texture = element.index("texid");
    } else if (element.name == "multiproperties") {
      begin_group(Kind::kLayers);
      read_layers(element);
    }
  }

  void read_ingredients(const Element& element) {
    const auto base = part_.groups.find(element.index("matid"));
    ingredients_.clear();
    for (const std::uint32_t entry : element.indices("matindices")) {
      if (base == part_.groups.end() || entry >= base->second.colors.size()) {
        throw Error("<compositematerials> mixes a material that the model does not have");
      }
      ingredients_.push_back(base->second.colors[entry]);
    }
  }

  void read_layers(const Element& element) {
    group_->layers = element.indices("pids");
    if (group_->layers.size() > limits::kNesting) {
      throw Error("<multiproperties> has more layers than the limit of " + std::to_string(limits::kNesting));
    }
    std::string_view methods = trim(element.find("blendmethods").value_or(""));
    for (std::size_t layer = 0; layer < group_->layers.size(); ++layer) {
      group_->multiplies.push_back(layer > 0 && take_word(methods) == "multiply");
    }
  }

  void add_entry(const Element& element) {
    if (element.name == "base" && group_->kind == Kind::kMaterials) {
      group_->names.emplace_back(element.label("name"));
      group_->colors.push_back(color_of(element, "displaycolor"));
    } else if (element.name == "color" && group_->kind == Kind::kColors) {
      group_->colors.push_back(color_of(element, "color"));
    } else if (element.name == "composite" && group_->kind == Kind::kColors) {
      group_->colors.push_back(mixture(element.numbers("values")));
    } else if (element.name == "tex2coord") {
      group_->uvs.push_back({static_cast<float>(element.number("u")), static_cast<float>(element.number("v"))});
    } else if (element.name == "multi") {
      group_->layer_entries.push_back(element.indices("pindices"));
    }
  }

  Rgba color_of(const Element& element, std::string_view attribute) {
    const std::string_view text = element.find(attribute).value_or("");
    const std::optional<Rgba> color = parse_hex_color(text);
    if (!color) {
      warn(model_, "the colour " + quote(text) + " is not of the form #RRGGBB; took it as white");
    }
    return color.value_or(Rgba{1, 1, 1, 1});
  }

  Rgba mixture(const std::vector<double>& shares) const {
    Rgba sum{};
    double total = 0;
    for (std::size_t i = 0; i < std::min(shares.size(), ingredients_.size()); ++i) {
      const double share = std::max(shares[i], 0.0);
      total += share;
      for (std::size_t c = 0; c < 3; ++c) {
        sum[c] += share * ingredients_[i][c];
      }
    }
    return total > 0 ? Rgba{sum[0] / total, sum[1] / total, sum[2] / total, 1} : Rgba{1, 1, 1, 1};
  }

  void add_triangle(const Element& element) {
    const auto triangle = static_cast<std::uint32_t>(object_->indices.size() / 3);
    for (const std::string_view corner : {"v1", "v2", "v3"}) {
      const std::uint32_t vertex = element.index(corner);
      if (vertex >= object_->vertices.size()) {
        throw Error("a triangle uses vertex " + std::to_string(vertex) + ", but its object has " +
                    std::to_string(object_->vertices.size()));
      }
      object_->indices.push_back(vertex);
    }
    if (element.attributes[6] == nullptr) {
      return;  // It has those three attributes alone, as most have.
    }
    if (const std::uint32_t first = element.index("p1", kNoGroup); first != kNoGroup) {
      object_->properties.resize(triangle);
      object_->properties.push_back({element.index("pid", object_->property.group),
                                     {first, element.index("p2", first), element.index("p3", first)}});
    }
    // Bambu Studio's name for it, or PrusaSlicer's.
    const std::string_view paint = element.find("paint_color").value_or(element.find("mmu_segmentation").value_or(""));
    if (!paint.empty()) {
      object_->paint.emplace_hint(object_->paint.end(), triangle, paint);
    }
  }

  Model& model_;
  ModelPart& part_;
  Totals& totals_;

  // The resource in hand.
  Object* object_ = nullptr;
  PropertyGroup* group_ = nullptr;
  std::string group_element_;
  std::vector<Rgba> ingredients_;
};

}  // namespace

ModelPart read_model_part(Model& model, Package& package, std::string_view name, Totals& totals) {
  ModelPart part{package.where(name)};
  PartReader reader(model, part, totals);
  read_xml(package, name, [&](const Element& element) { reader.visit(element); });
  return part;
}

std::optional<Rgba> parse_hex_color(std::string_view text) {
  text = trim(text);
  if (!text.starts_with('#') || (text.size() != 7 && text.size() != 9)) {
    return std::nullopt;
  }
  Rgba color{1, 1, 1, 1};
  for (std::size_t channel = 0; channel < text.size() / 2; ++channel) {
    const char* digits = &text[1 + 2 * channel];
    std::uint8_t byte = 0;
    if (std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2) {
      return std::nullopt;
    }
    color[channel] = byte / 255.0;
  }
  return color;
}

}  // namespace celrast::three_mf
