// Scene, and the version.
#include "api/mesh_data.h"
#include "api/scene_state.h"
#include "celrast/celrast.h"
#include "scene/load.h"
#include "scene/syntax/parse.h"
#include "scene/syntax/problems.h"
#include "scene/syntax/settings.h"
#include "shading/compiler/front_end/source.h"

namespace celrast {
namespace {

Location origin_named(std::string name) { return {std::make_shared<std::string>(std::move(name))}; }

Value::List& objects_of(Value& root) {
  if (root.find("objects") == nullptr) {
    root.set("objects", {Value::List(), root.location});
  }
  Member& member = *std::ranges::find(std::get<Value::Table>(root.data), "objects", &Member::key);
  auto* list = std::get_if<Value::List>(&member.value.data);
  if (list == nullptr) {
    throw Error(located(member.location, "\"objects\" must be a list of tables"));
  }
  return *list;
}

Value parse_object(Value& root, std::string_view keys) {
  const Value* objects = root.find("objects");
  const std::size_t index = objects == nullptr ? 0 : objects_of(root).size();
  return parse_toml(keys, origin_named("objects." + std::to_string(index)));
}

}  // namespace

Scene::Scene() : state_(std::make_unique<State>()) { state_->document.root.location = origin_named("scene"); }

Scene Scene::load(const std::filesystem::path& file) {
  Scene scene;
  scene.state_->document = read_document(file);
  if (!is_scene_file(file) && !compiler::is_shader_file(file)) {
    scene.state_->cache->model(file);  // A model that cannot be read fails here, as a scene file does.
  }
  return scene;
}

Scene Scene::parse(std::string_view toml, const std::filesystem::path& folder) {
  Scene scene;
  Location origin = origin_named("scene");
  origin.folder = std::make_shared<std::filesystem::path>(folder);
  scene.state_->document = parse_document(toml, origin);
  return scene;
}

Scene::Scene(const Scene& other) : state_(std::make_unique<State>(*other.state_)) {}

Scene& Scene::operator=(const Scene& other) { return *this = Scene(other); }

Scene::Scene(Scene&& other) noexcept = default;

Scene& Scene::operator=(Scene&& other) noexcept = default;

Scene::~Scene() = default;

Scene& Scene::set(std::string_view key, std::string_view value) {
  apply_setting(state_->edit().root, {std::string(key), std::string(value), ""});
  return *this;
}

Scene& Scene::add_object(std::string_view keys) {
  Value& root = state_->edit().root;
  Value object = parse_object(root, keys);
  objects_of(root).push_back(std::move(object));
  return *this;
}

Scene& Scene::add_mesh(const MeshData& mesh, std::string_view keys) {
  Document& document = state_->edit();
  Value object = parse_object(document.root, keys);
  if (object.find("mesh") != nullptr || object.find("shape") != nullptr) {
    throw Error(located(object.location, R"(add_mesh takes no "mesh" or "shape")"));
  }
  const std::string name = "<mesh " + std::to_string(document.meshes.size()) + ">";
  document.meshes.emplace(name, model_from(mesh, *object.location.source));
  object.set("mesh", {name, object.location});
  objects_of(document.root).push_back(std::move(object));
  return *this;
}

Scene& Scene::add_shader(std::string_view name, std::string_view text) {
  state_->edit().shaders.insert_or_assign(std::string(name), std::string(text));
  return *this;
}

std::vector<std::string> Scene::warnings() const { return build_scene(state_->document, {}, *state_->cache).warnings; }

std::string_view version() { return CELRAST_VERSION; }

}  // namespace celrast
