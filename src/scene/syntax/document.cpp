#include "scene/syntax/document.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "assets/cache.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"
#include "scene/syntax/parse.h"
#include "scene/syntax/problems.h"
#include "shading/compiler/front_end/source.h"

namespace celrast {
namespace {

namespace fs = std::filesystem;

bool has_extension(const fs::path& file, std::string_view extension) {
  return lower_case(file.extension().string()) == extension;
}

std::string with_plain_line_ends(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  char previous = 0;
  for (const char letter : text) {
    if (letter != '\n' || previous != '\r') {
      result += letter == '\r' ? '\n' : letter;
    }
    previous = letter;
  }
  return result;
}

/// `named_at` is the `extends` that names the file, if one does.
Value parse_file(const fs::path& file, const Location& named_at) {
  std::string text;
  try {
    std::error_code failed;
    if (fs::file_size(file, failed) > limits::kSceneFileBytes && !failed) {
      throw Error(file.string() + ": the limit for a scene file is " + std::to_string(limits::kSceneFileBytes >> 20U) +
                  " MiB");
    }
    text = with_plain_line_ends(decode_text(read_file(file), file));
  } catch (const Error& error) {
    throw Error(located(named_at, error.what()));
  }
  const Location origin{std::make_shared<std::string>(file.string()), std::make_shared<fs::path>(file.parent_path())};
  return has_extension(file, ".json") ? parse_json(text, origin) : parse_toml(text, origin);
}

/// A newer version is refused before anything else, since its keys would only give misleading errors.
void check_version(const Value& root) {
  if (!std::holds_alternative<Value::Table>(root.data)) {
    throw Error(located(root.location, "a scene must be a table of keys: { ... }"));
  }
  const Value* version = root.find("version");
  const double* number = version == nullptr ? nullptr : std::get_if<double>(&version->data);
  if (number != nullptr && *number > kSceneVersion) {
    throw Error(located(version->location, "this scene is of version " + number_text(*number) +
                                               ", and this celrast reads only version " +
                                               std::to_string(kSceneVersion)));
  }
}

Document with_bases(Value root, std::vector<fs::path> files) {
  std::vector<Value> chain;
  chain.push_back(std::move(root));
  while (true) {
    check_version(chain.back());
    const Value* extends = chain.back().find("extends");
    if (extends == nullptr) {
      break;
    }
    const Location& where = extends->location;
    if (!std::holds_alternative<std::string>(extends->data) || !is_scene_file(path_of(*extends))) {
      throw Error(located(where, "\"extends\" must be the name of a .toml or .json scene file"));
    }
    const fs::path base = path_of(*extends);
    std::error_code ignored;
    if (std::ranges::any_of(files, [&](const fs::path& file) { return fs::equivalent(file, base, ignored); })) {
      std::string circle;
      for (const fs::path& file : files) {
        circle += file.string() + " -> ";
      }
      throw Error(located(where, "\"extends\" goes in a circle: " + circle + base.string()));
    }
    if (chain.size() >= limits::kNesting) {
      throw Error(located(where, "\"extends\" goes deeper than the limit of " + std::to_string(limits::kNesting)));
    }
    files.push_back(base);
    chain.push_back(parse_file(base, where));
  }
  Document document{.root = std::move(chain.back()), .files = std::move(files)};
  for (auto layer = chain.rbegin() + 1; layer != chain.rend(); ++layer) {
    merge(document.root, std::move(*layer));
  }
  return document;
}

Document show_model(const fs::path& file) {
  const Location where{std::make_shared<std::string>(file.string())};
  Value object{.location = where};
  object.set("mesh", {file.string(), {}});
  object.set("auto_style", {true, where});
  Document document{.root = {.location = where}};
  document.root.set("objects", {Value::List{std::move(object)}, where});
  return document;
}

Document show_shader(const fs::path& file) {
  const Location where{std::make_shared<std::string>(file.string())};
  Value effect{.location = where};
  effect.set("shader", {file.string(), where});
  Document document{.root = {.location = where}};
  document.root.set("effects", {Value::List{std::move(effect)}, where});
  return document;
}

}  // namespace

bool is_scene_file(const fs::path& file) { return has_extension(file, ".toml") || has_extension(file, ".json"); }

Document read_document(const fs::path& file) {
  if (compiler::is_shader_file(file)) {
    return show_shader(file);
  }
  return is_scene_file(file) ? with_bases(parse_file(file, {}), {file}) : show_model(file);
}

Document parse_document(std::string_view toml, const Location& origin) {
  return with_bases(parse_toml(with_plain_line_ends(decode_text(std::string(toml), *origin.source)), origin), {});
}

void merge(Value& lower, Value upper) {
  auto* members = std::get_if<Value::Table>(&lower.data);
  auto* additions = std::get_if<Value::Table>(&upper.data);
  if (members == nullptr || additions == nullptr) {
    const bool* flag = std::get_if<bool>(&upper.data);
    if (members == nullptr || flag == nullptr || !*flag) {
      lower = std::move(upper);
    }
    return;
  }
  lower.location = upper.location;
  members->reserve(members->size() + additions->size());  // The index points into the members.
  std::unordered_map<std::string_view, Member*> index;
  for (Member& member : *members) {
    index.emplace(member.key, &member);
  }
  for (Member& addition : *additions) {
    if (const auto found = index.find(addition.key); found != index.end()) {
      found->second->location = addition.location;
      merge(found->second->value, std::move(addition.value));
    } else {
      members->push_back(std::move(addition));
    }
  }
}

Value default_lights() {
  Value light;
  light.set("from_camera", {Value::List{{-42.0, {}}, {32.0, {}}}, {}});
  return {Value::List{light}, {}};
}

fs::path path_of(const Value& text) {
  const auto in_folder = [&](const std::string& name) {
    return text.location.folder ? *text.location.folder / name : fs::path(name);
  };
  std::string name = std::get<std::string>(text.data);
  std::error_code ignored;
  if (name.find('\\') != std::string::npos && !fs::exists(in_folder(name), ignored)) {
    std::ranges::replace(name, '\\', '/');
  }
  return in_folder(name);
}

}  // namespace celrast
