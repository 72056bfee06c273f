#include <fmt/format.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <set>

#include "assets/animation/pose.h"
#include "assets/cache.h"
#include "batch/output/escape.h"
#include "cli/commands/triangles.h"
#include "cli/console.h"
#include "cli/options.h"
#include "shading/compiler/user_shader.h"
#include "simd/isa.h"

namespace celrast::cli {
namespace {

/// Facts, gathered for people and as JSON together.
class Facts {
 public:
  void add(std::string_view key, std::string_view text, std::string_view json) {
    std::string label(key);
    std::ranges::replace(label, '_', ' ');
    if (!text.empty()) {
      lines_.push_back(fmt::format("{}:{}{}", label, text.starts_with('\n') ? "" : " ", text));
    }
    json_.raw(key, json);
  }
  void text(std::string_view key, std::string_view value) { add(key, value, json_string(value)); }
  void count(std::string_view key, std::size_t value) { add(key, std::to_string(value), std::to_string(value)); }
  void point(std::string_view key, const Double3& p) {
    const std::string list = fmt::format("[{:.6g}, {:.6g}, {:.6g}]", p.x, p.y, p.z);
    add(key, list, list);
  }

  /// `show` gives an item's line and its JSON.
  template <class Items, class Show>
  void list(std::string_view key, const Items& items, const Show& show) {
    std::string lines;
    std::vector<std::string> values;
    for (const auto& item : items) {
      auto [line, json] = show(item);
      lines += "\n  " + line;
      values.push_back(std::move(json));
    }
    add(key, lines, json_list(values));
  }
  template <class Items>
  void names(std::string_view key, const Items& items) {
    list(key, items, [](const std::string& name) { return std::pair(shown(name), json_string(name)); });
  }

  static std::string shown(const std::string& name) { return name.empty() ? "(no name)" : name; }
  std::string str(bool json) const { return json ? json_.str() : fmt::format("{}", fmt::join(lines_, "\n")); }

 private:
  std::vector<std::string> lines_;
  JsonObject json_;
};

Facts machine_facts() {
  std::vector<std::string> isas;
  for (const Isa isa : supported_isas()) {
    isas.emplace_back(isa_name(isa));
  }
  Facts facts;
  facts.text("version", CELRAST_VERSION);
  facts.count("threads", tbb::this_task_arena::max_concurrency());
  facts.text("isa", isas.back());
  facts.names("instruction_sets", isas);
  return facts;
}

Box rest_bounds(const Model& model) {
  Box bounds;
  for (const MeshInstance& instance : pose_model(model, {}).instances) {
    for (const std::uint32_t index : instance.mesh->indices) {
      bounds.add(instance.to_model.point(to_double(xyz(instance.mesh->positions[index]))));
    }
  }
  return bounds;
}

Facts model_facts(const std::string& file) {
  const std::shared_ptr<const Model> model = AssetCache().model(file);
  const ModelInfo& info = model_info(*model);
  std::ranges::for_each(info.warnings, print_warning);
  std::ranges::for_each(info.missing, print_warning);
  Facts facts;
  facts.text("format", info.format);
  facts.count("vertices", info.vertices);
  facts.count("triangles", info.triangles);
  if (const Box bounds = rest_bounds(*model); !bounds.empty()) {
    facts.point("size", bounds.high - bounds.low);
    facts.point("center", bounds.center());
  }
  facts.list("nodes", info.nodes, [](const ModelInfo::Node& node) {
    return std::pair(
        std::string(2 * node.depth, ' ') + Facts::shown(node.name) +
            (node.triangles > 0 ? fmt::format(" ({})", counted(node.triangles, "triangle")) : ""),
        JsonObject().text("name", node.name).whole("depth", node.depth).whole("triangles", node.triangles).str());
  });
  facts.names("materials", info.materials);
  std::vector<std::string> bones;
  JsonObject bones_json;
  for (const auto& [bone, node] : info.humanoid) {
    bones.push_back(fmt::format("\n  {}: {}", bone, Facts::shown(node)));
    bones_json.text(bone, node);
  }
  facts.add("humanoid", fmt::format("{}", fmt::join(bones, "")), bones_json.str());
  int number = 0;
  facts.list("animations", info.animations, [&](const ClipInfo& clip) {
    return std::pair(fmt::format("{}: {} ({:.3g} s)", number++, Facts::shown(clip.name), clip.duration),
                     JsonObject().text("name", clip.name).real("seconds", clip.duration).str());
  });
  facts.names("expressions", info.expressions);
  facts.names("scenes", info.scenes);
  facts.names("variants", info.variants);
  facts.names("cameras", info.cameras);
  facts.names("files", info.files);
  return facts;
}

Facts scene_facts(const std::string& file) {
  AssetCache cache;
  const LoadedScene scene = load_scene({.input = file}, cache);
  std::ranges::for_each(scene.warnings, print_warning);
  Facts facts;
  facts.text("format", "scene");
  facts.count("width", scene.frame.width);
  facts.count("height", scene.frame.height);
  facts.count("samples", scene.frame.samples);
  facts.count("triangles", triangle_count(scene.frame));
  facts.count("lights", scene.frame.lights.size());
  facts.point("camera_position", scene.frame.camera.position);
  facts.point("camera_direction", scene.frame.camera.forward);
  std::set<std::string> shaders;
  for (const Draw& draw : scene.frame.draws) {
    if (draw.material->user_shader) {
      shaders.insert(draw.material->user_shader->file());
    }
  }
  for (const auto& effect : scene.frame.effects) {
    shaders.insert(effect->file());
  }
  facts.names("shaders", shaders);
  facts.names("files", scene.files);
  return facts;
}

Facts shader_facts(const std::string& file) {
  const compiler::Source source = compiler::read_source(file, file, {});
  const std::shared_ptr<const compiler::CompiledShader> shader = compiler::compile(source);
  Facts facts;
  facts.text("format", std::array{"GLSL", "HLSL", "SPIR-V"}[static_cast<std::size_t>(source.language)]);
  facts.text("form", std::array{"main", "mainImage", "lighting model"}[static_cast<std::size_t>(shader->form)]);
  for (const bool inputs : {true, false}) {
    std::vector<compiler::Uniform> uniforms = shader->module.uniforms;
    std::erase_if(uniforms, [&](const compiler::Uniform& uniform) {
      return uniform.is_input != inputs || compiler::is_internal_name(uniform.name);
    });
    std::ranges::sort(uniforms, {}, &compiler::Uniform::name);
    facts.list(inputs ? "inputs" : "uniforms", uniforms, [](const compiler::Uniform& uniform) {
      return std::pair(uniform.name + ": " + uniform.type_name(),
                       JsonObject().text("name", uniform.name).text("type", uniform.type_name()).str());
    });
  }
  std::vector<std::string> files;
  for (const compiler::SourceFile& part : source.files) {
    if (part.on_disk) {
      files.push_back(part.path);
    }
  }
  facts.names("files", files);
  return facts;
}

int info(const Arguments& arguments) {
  const auto facts = [&] {
    if (arguments.operands.empty()) {
      return machine_facts();
    }
    const std::string& file = arguments.operands.front();
    if (compiler::is_shader_file(file)) {
      return shader_facts(file);
    }
    return is_scene_file(file) ? scene_facts(file) : model_facts(file);
  };
  print_result(facts().str(arguments.has(kJson)));
  return kSuccess;
}

}  // namespace

Command info_command() {
  return {.name = "info",
          .operands = "[FILE]",
          .most_operands = 1,
          .summary = "describe a model, a scene, a shader, or this machine",
          .details =
              "Prints a model's size, nodes, materials, humanoid bones, animations and expressions, by the names that "
              "a scene uses; a scene's size, camera and files; or a shader's inputs and uniforms. With no file: the "
              "version, threads and instruction sets.",
          .options = {kJson},
          .examples = {{"Find the names of a character's clips and parts", "celrast info hero.glb"}},
          .run = info};
}

}  // namespace celrast::cli
