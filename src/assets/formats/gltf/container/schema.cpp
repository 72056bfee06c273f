#include "assets/formats/gltf/container/schema.h"

#include <algorithm>
#include <array>

#include "assets/formats/gltf/container/checked.h"

namespace celrast::gltf {
namespace {

/// One of the file's lists, as references to it see it.
class IndexedList {
 public:
  IndexedList(const Checked& root, const char* name) : name_(name), size_(root.field().find(name).items().size()) {}

  int index(const Checked& reference) const { return reference.reference(size_, name_); }

  std::vector<int> indices(const Checked& references) const {
    std::vector<int> result;
    for (const Checked& reference : references.items()) {
      result.push_back(index(reference));
    }
    return result;
  }

 private:
  const char* name_;
  std::size_t size_;
};

/// What references can point into.
struct Lists {
  Checked root;
  IndexedList accessors{root, "accessors"};
  IndexedList buffers{root, "buffers"};
  IndexedList cameras{root, "cameras"};
  IndexedList images{root, "images"};
  IndexedList materials{root, "materials"};
  IndexedList meshes{root, "meshes"};
  IndexedList nodes{root, "nodes"};
  IndexedList samplers{root, "samplers"};
  IndexedList scenes{root, "scenes"};
  IndexedList skins{root, "skins"};
  IndexedList textures{root, "textures"};
  IndexedList views{root, "bufferViews"};
};

template <class T>
std::vector<T> parse_each(const Checked& list, const Lists& lists, T (*parse)(const Checked&, const Lists&)) {
  const std::vector<Checked> items = list.items();
  std::vector<T> result;
  result.reserve(items.size());
  for (const Checked& item : items) {
    result.push_back(parse(item, lists));
  }
  return result;
}

std::vector<double> parse_weights(const Checked& owner) {
  std::vector<double> weights;
  for (const Checked& weight : owner["weights"].items()) {
    weights.push_back(weight.number());
  }
  return weights;
}

ExtensionTable parse_extensions(const Checked& owner) {
  for (const auto& [name, extension] : owner["extensions"].members()) {
    extension.expect_object();
  }
  return {owner["extensions"].field()};
}

spec::Scene parse_scene(const Checked& in, const Lists& lists) {
  return {std::string(in["name"].text()), lists.nodes.indices(in["nodes"])};
}

spec::Buffer parse_buffer(const Checked& in, const Lists& /*lists*/) {
  return {in["uri"].text(), static_cast<std::size_t>(in.required("byteLength").count())};
}

spec::BufferView parse_view(const Checked& in, const Lists& lists) {
  const Checked extensions = in["extensions"];
  const Checked stride = in["byteStride"];
  spec::BufferView view{.buffer = lists.buffers.index(in.required("buffer")), .extensions = {extensions.field()}};
  view.byte_length = in.required("byteLength").count();
  view.byte_offset = in["byteOffset"].count();
  view.byte_stride = stride.count();
  if (view.byte_stride > 252 || view.byte_stride % 4 != 0) {
    stride.refuse_as_not("a multiple of 4 up to 252");
  }
  for (const char* name : {"EXT_meshopt_compression", "KHR_meshopt_compression"}) {
    if (const Checked meshopt = extensions ? extensions[name] : extensions) {
      lists.buffers.index(meshopt.required("buffer"));
      meshopt["byteOffset"].count();
      for (const char* key : {"byteLength", "byteStride", "count"}) {
        meshopt.required(key).count();
      }
    }
  }
  return view;
}

spec::Accessor parse_accessor(const Checked& in, const Lists& lists) {
  constexpr std::array<std::string_view, 7> kTypes{"SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4"};
  constexpr std::array kComponentCounts{1, 2, 3, 4, 4, 9, 16};
  spec::Accessor accessor{
      {lists.views.index(in["bufferView"]), in["byteOffset"].count(), in.required("componentType").count()}};
  accessor.count = in.required("count").count();
  const Checked type = in.required("type");
  const auto* known = std::ranges::find(kTypes, type.text());
  if (known == kTypes.end()) {
    type.refuse_as_not("SCALAR, VEC2 to VEC4 or MAT2 to MAT4");
  }
  accessor.components = kComponentCounts[known - kTypes.begin()];
  accessor.is_matrix = known->starts_with('M');
  accessor.normalized = in["normalized"].flag();
  if (const Checked sparse = in["sparse"]) {
    const int count = sparse.required("count").count();
    const Checked indices = sparse.required("indices");
    const Checked values = sparse.required("values");
    accessor.sparse = {count,
                       {lists.views.index(indices.required("bufferView")), indices["byteOffset"].count(),
                        indices.required("componentType").count()},
                       {lists.views.index(values.required("bufferView")), values["byteOffset"].count(),
                        accessor.storage.component_type}};
  }
  return accessor;
}

spec::Attributes parse_attributes(const Checked& in, const Lists& lists) {
  spec::Attributes attributes;
  for (const auto& [name, accessor] : in.members()) {
    attributes[name] = lists.accessors.index(accessor);
  }
  return attributes;
}

/// The first VRM exporters wrote -1 for an attribute that a morph target lacks, and its name among the attributes.
spec::Attributes parse_morph_target(const Checked& in, const Lists& lists) {
  spec::Attributes attributes;
  for (const auto& [name, accessor] : in.members()) {
    if (name != "extra" && name != "extras" && accessor.field().number(0) != -1) {
      attributes[name] = lists.accessors.index(accessor);
    }
  }
  return attributes;
}

/// The format gives morph targets no names, but exporters agree on where to put them.
std::vector<std::string> parse_target_names(const Field& mesh) {
  const std::vector<Field> primitives = mesh["primitives"].items();
  const Field first = primitives.empty() ? Field() : primitives[0];
  const Field listed = mesh["extras"]["targetNames"] ? mesh["extras"]["targetNames"] : first["extras"]["targetNames"];
  std::vector<std::string> names;
  for (const Field& name : listed.items()) {
    names.push_back(name.text());
  }
  if (!listed && !first.find("extras")) {
    for (const Field& target : first["targets"].items()) {
      names.push_back(target[target["extras"]["name"] ? "extras" : "extra"]["name"].text());
    }
  }
  return names;
}

spec::Primitive parse_primitive(const Checked& in, const Lists& lists) {
  spec::Primitive primitive{parse_attributes(in.required("attributes"), lists),
                            lists.accessors.index(in["indices"]),
                            lists.materials.index(in["material"]),
                            in["mode"].count(spec::kTriangles),
                            parse_each(in["targets"], lists, parse_morph_target),
                            {in["extensions"].field()}};
  const Checked draco = in["extensions"]["KHR_draco_mesh_compression"];
  lists.views.index(draco.required("bufferView"));
  for (const auto& [name, id] : draco.required("attributes").members()) {
    id.count();
  }
  return primitive;
}

spec::Mesh parse_mesh(const Checked& in, const Lists& lists) {
  return {std::string(in["name"].text()), parse_each(in.required("primitives"), lists, parse_primitive),
          parse_weights(in), parse_target_names(in.field())};
}

spec::Node parse_node(const Checked& in, const Lists& lists) {
  spec::Node node{std::string(in["name"].text()),
                  lists.nodes.indices(in["children"]),
                  lists.meshes.index(in["mesh"]),
                  lists.skins.index(in["skin"]),
                  lists.cameras.index(in["camera"]),
                  in["matrix"].numbers(16),
                  in["translation"].numbers(3),
                  in["rotation"].numbers(4),
                  in["scale"].numbers(3),
                  parse_weights(in),
                  {in["extensions"].field()}};
  if (!node.matrix.empty()) {
    node.translation = node.rotation = node.scale = {};
  }
  parse_attributes(in["extensions"]["EXT_mesh_gpu_instancing"]["attributes"], lists);
  return node;
}

spec::Skin parse_skin(const Checked& in, const Lists& lists) {
  return {lists.nodes.indices(in.required("joints")), lists.accessors.index(in["inverseBindMatrices"])};
}

spec::Animation::Channel parse_channel(const Checked& in, const Lists& lists) {
  const int sampler = in.required("sampler").count();
  const Checked target = in.required("target");
  spec::Animation::Channel channel{sampler, lists.nodes.index(target["node"]), target.required("path").text()};
  if (channel.path == "pointer") {
    const std::string_view pointer = target.field()["extensions"]["KHR_animation_pointer"]["pointer"].text_view();
    if (pointer.starts_with('/')) {
      return {sampler, -1, pointer};
    }
  }
  channel.path = channel.node >= 0 ? channel.path : "";
  return channel;
}

spec::Animation::Sampler parse_animation_sampler(const Checked& in, const Lists& lists) {
  return {lists.accessors.index(in.required("input")), lists.accessors.index(in.required("output")),
          in["interpolation"].text("LINEAR")};
}

spec::Animation parse_animation(const Checked& in, const Lists& lists) {
  return {std::string(in["name"].text()), parse_each(in.required("channels"), lists, parse_channel),
          parse_each(in.required("samplers"), lists, parse_animation_sampler)};
}

spec::Camera parse_camera(const Checked& in, const Lists& /*lists*/) {
  const std::string_view type = in.required("type").text();
  if (type != "perspective" && type != "orthographic") {
    in["type"].refuse_as_not(R"("perspective" or "orthographic")");
  }
  const Checked lens = in.required(type);
  spec::Camera camera{in.field()["name"].text(), type == "orthographic"};
  if (camera.orthographic) {
    camera.ymag = lens.required("ymag").number();
  } else {
    camera.yfov = lens.required("yfov").number();
  }
  camera.znear = lens.required("znear").number();
  camera.zfar = (camera.orthographic ? lens.required("zfar") : lens["zfar"]).number();
  return camera;
}

spec::Image parse_image(const Checked& in, const Lists& lists) {
  return {in["uri"].text(), lists.views.index(in["bufferView"])};
}

spec::Sampler parse_sampler(const Checked& in, const Lists& /*lists*/) {
  return {in["magFilter"].count(-1), in["minFilter"].count(-1), in["wrapS"].count(spec::kRepeat),
          in["wrapT"].count(spec::kRepeat)};
}

spec::Texture parse_texture(const Checked& in, const Lists& lists) {
  const spec::Texture plain{lists.images.index(in["source"]), lists.samplers.index(in["sampler"])};
  const int webp = lists.images.index(in["extensions"]["EXT_texture_webp"]["source"]);
  return {webp >= 0 ? webp : plain.source, plain.sampler};
}

Field check_texture_use(const Checked& in, const Lists& lists) {
  lists.textures.index(in.required("index"));
  in["texCoord"].count();
  const Checked transform = in["extensions"]["KHR_texture_transform"];
  transform["offset"].numbers(2);
  transform["scale"].numbers(2);
  transform["rotation"].number();
  transform["texCoord"].count();
  return in.field();
}

spec::Material parse_material(const Checked& in, const Lists& lists) {
  spec::Material material{std::string(in["name"].text())};
  material.extensions = parse_extensions(in);
  material.alpha_mode = in["alphaMode"].text(material.alpha_mode);
  material.alpha_cutoff = in["alphaCutoff"].number(material.alpha_cutoff);
  material.double_sided = in["doubleSided"].flag();
  std::ranges::copy(in["emissiveFactor"].numbers(3), material.emissive_factor.begin());
  material.emissive_texture = check_texture_use(in["emissiveTexture"], lists);
  in["normalTexture"]["scale"].number();
  material.normal_texture = check_texture_use(in["normalTexture"], lists);

  const Checked pbr = in["pbrMetallicRoughness"];
  std::ranges::copy(pbr["baseColorFactor"].numbers(4), material.base_color_factor.begin());
  material.base_color_texture = check_texture_use(pbr["baseColorTexture"], lists);
  material.metallic_factor = pbr.field()["metallicFactor"].number(1);
  material.metallic_roughness_texture = pbr.field()["metallicRoughnessTexture"];

  const Checked glossy = in["extensions"]["KHR_materials_pbrSpecularGlossiness"];
  glossy["diffuseFactor"].numbers(4);
  check_texture_use(glossy["diffuseTexture"], lists);
  return material;
}

}  // namespace

spec::File read_schema(const Model& model, const Field& root) {
  const Checked in(model, root);
  const Lists lists{in};
  spec::File file;
  for (const Checked& name : in["extensionsRequired"].items()) {
    file.extensions_required.push_back(name.text());
  }
  for (const Checked& name : in["extensionsUsed"].items()) {
    name.text();
  }
  file.extensions = parse_extensions(in);
  file.scene = lists.scenes.index(in["scene"]);
  file.scenes = parse_each(in["scenes"], lists, parse_scene);
  file.buffers = parse_each(in["buffers"], lists, parse_buffer);
  file.buffer_views = parse_each(in["bufferViews"], lists, parse_view);
  file.accessors = parse_each(in["accessors"], lists, parse_accessor);
  file.meshes = parse_each(in["meshes"], lists, parse_mesh);
  file.nodes = parse_each(in["nodes"], lists, parse_node);
  file.skins = parse_each(in["skins"], lists, parse_skin);
  file.animations = parse_each(in["animations"], lists, parse_animation);
  file.cameras = parse_each(in["cameras"], lists, parse_camera);
  file.images = parse_each(in["images"], lists, parse_image);
  file.samplers = parse_each(in["samplers"], lists, parse_sampler);
  file.textures = parse_each(in["textures"], lists, parse_texture);
  file.materials = parse_each(in["materials"], lists, parse_material);
  return file;
}

}  // namespace celrast::gltf
