#include "scene/keys/uniforms.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include "base/color.h"
#include "scene/keys/keys.h"
#include "scene/keys/material_reader.h"

namespace celrast {
namespace {

using compiler::Scalar;
using compiler::Supplied;
using compiler::Uniform;
using compiler::Word;

/// HLSL gathers its inputs in a struct, whose own name says nothing.
std::string_view short_name(const Uniform& uniform) {
  return std::string_view(uniform.name).substr(uniform.is_input ? uniform.name.rfind('.') + 1 : 0);
}

bool can_supply(const Supplied& supplied, const Uniform& uniform) {
  if (supplied.from == Supplied::From::kScene || uniform.is_sampler()) {
    return supplied.from == Supplied::From::kScene && uniform.scalar == Scalar::kSampler2D;
  }
  return uniform.words == uniform.rows * uniform.columns &&
         (uniform.columns > 1) == (supplied.from == Supplied::From::kMatrix);
}

class UniformReader {
 public:
  UniformReader(const UniformRequest& request, Sources& sources, Problems& problems)
      : request_(request), uniforms_(request.shader.module.uniforms), sources_(sources), problems_(problems) {
    bindings_.uniforms.resize(uniforms_.size());
    bindings_.samplers.emplace_back();
  }

  std::optional<compiler::Bindings> read() {
    for (const Value* table : {request_.uniforms, request_.bind}) {
      for (std::size_t i = 0; table != nullptr && i < std::get<Value::Table>(table->data).size(); ++i) {
        const Member& member = std::get<Value::Table>(table->data)[i];
        if (table == request_.uniforms) {
          assign(member.key, member.location, member.value);
        } else {
          bind(member.key, member.location, member.value);
        }
      }
    }
    for (std::size_t index = 0; index < uniforms_.size(); ++index) {
      supply_by_name(index);
    }
    for (std::size_t index = 0; index < uniforms_.size(); ++index) {
      supply_shadertoy(index);
    }
    return failed_ ? std::nullopt : std::optional(std::move(bindings_));
  }

 private:
  /// A uniform, or an item of one that is an array.
  struct Target {
    std::size_t index;
    std::uint32_t first;
    std::uint32_t words;
    std::string name;
  };

  void error(const Location& where, const std::string& message) {
    problems_.error(where, message);
    failed_ = true;
  }

  void report_unknown(const std::string& name, const Location& where) {
    if (request_.lenient) {
      return;
    }
    std::vector<std::string_view> names;
    for (const Uniform& uniform : uniforms_) {
      if (!compiler::is_internal_name(uniform.name)) {
        names.emplace_back(uniform.name);
      }
    }
    error(where, request_.shader.module.files[0] + " declares no " + quote(name) +
                     (problems_.full() ? "" : did_you_mean(name, names)));
  }

  std::optional<Target> find(const std::string& name) const {
    for (std::size_t index = 0; index < uniforms_.size(); ++index) {
      const Uniform& uniform = uniforms_[index];
      const std::string_view own = name.starts_with(uniform.name) ? uniform.name : short_name(uniform);
      if (!name.starts_with(own) || compiler::is_internal_name(uniform.name)) {
        continue;
      }
      Target target{index, 0, uniform.words, name};
      std::string_view rest = std::string_view(name).substr(own.size());
      for (std::size_t level = 0; level < uniform.lengths.size() && rest.starts_with('['); ++level) {
        std::uint32_t item = 0;
        const auto [end, failure] = std::from_chars(rest.data() + 1, rest.data() + rest.size(), item);
        if (failure != std::errc() || *end != ']' || item >= uniform.lengths[level]) {
          break;
        }
        target.words /= uniform.lengths[level];
        target.first += item * target.words;
        rest.remove_prefix(end + 1 - rest.data());
      }
      if (rest.empty()) {
        return target;
      }
    }
    return std::nullopt;
  }

  bool has_parts(const std::string& prefix) const {
    return std::ranges::any_of(uniforms_, [&](const Uniform& uniform) { return uniform.name.starts_with(prefix); });
  }

  void assign(const std::string& name, const Location& where, const Value& value) {
    const auto* table = std::get_if<Value::Table>(&value.data);
    const auto* list = std::get_if<Value::List>(&value.data);
    if (const std::optional<Target> target = find(name)) {
      fill(*target, value);
    } else if (table != nullptr && has_parts(name + ".")) {
      for (const Member& member : *table) {
        assign(name + "." + member.key, member.location, member.value);
      }
    } else if (list != nullptr && has_parts(name + "[")) {
      for (std::size_t i = 0; i < list->size(); ++i) {
        assign(name + "[" + std::to_string(i) + "]", (*list)[i].location, (*list)[i]);
      }
    } else if (has_parts(name + ".") || has_parts(name + "[")) {
      error(where, quote(name) + " is a struct or an array of them, so it takes a table or a list of tables");
    } else {
      report_unknown(name, where);
    }
  }

  void set_words(std::size_t index, std::uint32_t first, const std::vector<Word>& words) {
    std::vector<std::optional<Word>>& all = bindings_.uniforms[index].words;
    all.resize(uniforms_[index].words);
    std::ranges::copy(words, all.begin() + first);
  }

  void fill(const Target& target, const Value& value) {
    const Uniform& uniform = uniforms_[target.index];
    std::vector<Word> words;
    const std::string problem = flatten(uniform, value, words);
    // An array may be given in part.
    const std::uint32_t element = uniform.rows * uniform.columns;
    const std::string subject = quote(uniform.name) + " is of type " + uniform.type_name() + ", so ";
    if (!problem.empty()) {
      error(value.location, subject + problem);
    } else if (words.empty() || words.size() > target.words || words.size() % element != 0) {
      error(value.location, subject + (target.words == uniform.words ? "it" : quote(target.name)) + " takes " +
                                std::to_string(target.words) + (target.words == 1 ? " value" : " values") + ", not " +
                                std::to_string(words.size()));
    } else {
      set_words(target.index, target.first, words);
    }
  }

  /// Adds the words that a value stands for. Returns what is wrong with it, if anything.
  std::string flatten(const Uniform& uniform, const Value& value, std::vector<Word>& words) {
    const auto* list = std::get_if<Value::List>(&value.data);
    const bool lists_faces = uniform.scalar == Scalar::kSamplerCube && list != nullptr && !list->empty() &&
                             std::holds_alternative<std::string>(list->front().data);
    if (list != nullptr && !lists_faces) {
      for (const Value& item : *list) {
        if (std::string problem = flatten(uniform, item, words); !problem.empty()) {
          return problem;
        }
      }
      return "";
    }
    if (uniform.is_sampler()) {
      return add_sampler(uniform.scalar == Scalar::kSamplerCube, value, words);
    }
    if (const auto* text = std::get_if<std::string>(&value.data)) {
      return add_color(uniform, *text, words);
    }
    if (std::holds_alternative<Value::Table>(value.data)) {
      return "it takes no table";
    }
    const auto* flag = std::get_if<bool>(&value.data);
    const double number = flag == nullptr ? std::get<double>(value.data) : *flag ? 1 : 0;
    if (uniform.scalar == Scalar::kBool) {
      words.push_back(number != 0 ? ~Word{0} : 0);
    } else if (uniform.scalar == Scalar::kFloat) {
      if (!(std::abs(number) < 0x1.ffffffp127)) {  // What rounds to a finite float.
        return "it cannot hold " + number_text(number);
      }
      words.push_back(std::bit_cast<Word>(static_cast<float>(number)));
    } else if (const double least = uniform.scalar == Scalar::kInt ? -0x1p31 : 0;
               number == std::floor(number) && number >= least && number < least + 0x1p32) {
      words.push_back(static_cast<Word>(static_cast<std::int64_t>(number)));
    } else {
      return "it cannot hold " + number_text(number);
    }
    return "";
  }

  std::string add_color(const Uniform& uniform, const std::string& text, std::vector<Word>& words) const {
    const std::optional<PickedColor> color = parse_color(text);
    if (uniform.scalar != Scalar::kFloat || uniform.rows < 3 || uniform.columns > 1) {
      return "it takes numbers, not the text " + quote(text);
    }
    if (!color) {
      return "it takes numbers or a colour such as \"#ff8800\", not " + quote(text);
    }
    const Float3 rgb = to_working_space(color->rgb, request_.decodes ? ColorSpace::kLinear : ColorSpace::kGamma);
    const std::array channels{rgb.x, rgb.y, rgb.z, static_cast<float>(color->alpha)};
    for (std::size_t i = 0; i < std::min<std::size_t>(uniform.rows, channels.size()); ++i) {
      words.push_back(std::bit_cast<Word>(channels[i]));
    }
    return "";
  }

  std::string add_sampler(bool cube, const Value& value, std::vector<Word>& words) {
    const bool is_table = std::holds_alternative<Value::Table>(value.data);
    Keys keys(is_table ? &value : nullptr, problems_);
    const Value* path = is_table ? keys.value<std::string, Value::List>("path", kPathType, "", "") : &value;
    compiler::Sampler sampler{.filter = static_cast<Filter>(keys.choice("filter", kFilterNames, 0, ""))};
    const auto wrap = static_cast<Wrap>(keys.choice("wrap", kWrapNames, 0, ""));
    const bool srgb = keys.flag("srgb", request_.decodes, "");
    keys.finish();

    const auto* faces = path == nullptr ? nullptr : std::get_if<Value::List>(&path->data);
    const std::span<const Value> paths = faces != nullptr ? *faces : std::span(path, path == nullptr ? 0 : 1);
    if (paths.size() != (cube ? 6 : 1) ||
        !std::ranges::all_of(paths, [](const Value& item) { return std::holds_alternative<std::string>(item.data); })) {
      return cube ? "it takes six paths, for +X, -X, +Y, -Y, +Z and -Z"
                  : "it takes a picture's path, or { path, filter, wrap, srgb }";
    }
    CubePictures pictures;
    const std::span given(pictures.begin(), paths.size());
    std::ranges::transform(paths, given.begin(), [&](const Value& file) { return sources_.picture(file); });
    if (std::ranges::count(given, nullptr) != 0) {
      failed_ = true;
    } else if (!cube) {
      sampler.faces = {sources_.texture(pictures[0], {srgb, wrap, wrap})};
    } else if (std::ranges::any_of(pictures, [side = pictures[0]->width](const auto& picture) {
                 return picture->width != side || picture->height != side;
               })) {
      return "its faces must be squares of one size";
    } else {
      const std::shared_ptr<const CubeTexture> whole = sources_.cube_texture(pictures, srgb);
      for (const Texture& face : whole->faces) {
        sampler.faces.emplace_back(whole, &face);
      }
    }
    words.push_back(add(std::move(sampler)));
    return "";
  }

  Word add(compiler::Sampler sampler) {
    bindings_.samplers.push_back(std::move(sampler));
    return static_cast<Word>(bindings_.samplers.size() - 1);
  }

  void supply(const Target& target, const Supplied& supplied) {
    if (supplied.from == Supplied::From::kScene) {
      set_words(target.index, target.first, {add({.scene = static_cast<compiler::Table>(supplied.index)})});
    } else {
      bindings_.uniforms[target.index].supplied = &supplied;
    }
  }

  void bind(const std::string& name, const Location& where, const Value& value) {
    if (const auto* table = std::get_if<Value::Table>(&value.data)) {
      for (const Member& member : *table) {
        bind(name + "." + member.key, member.location, member.value);
      }
      return;
    }
    const std::optional<Target> target = find(name);
    const auto* text = std::get_if<std::string>(&value.data);
    const Supplied* supplied =
        text == nullptr || compiler::is_internal_name(*text) ? nullptr : compiler::find_supplied(*text, request_.stage);
    if (!target) {
      report_unknown(name, where);
    } else if (text == nullptr) {
      error(value.location,
            "bind takes the name of something that celrast supplies; a value of your own goes under uniforms");
    } else if (supplied == nullptr) {
      std::vector<std::string_view> names;
      for (const Supplied& other : compiler::supplied_names()) {
        if (!compiler::is_internal_name(other.name) && compiler::find_supplied(other.name, request_.stage) != nullptr) {
          names.push_back(other.name);
        }
      }
      error(value.location, "celrast supplies no " + quote(*text) +
                                (request_.stage == compiler::Stage::kEffect ? " to an effect" : " to a material") +
                                did_you_mean(*text, names));
    } else if (!can_supply(*supplied, uniforms_[target->index])) {
      error(value.location, quote(name) + " is of type " + uniforms_[target->index].type_name() +
                                ", which cannot take " + quote(*text));
    } else {
      supply(*target, *supplied);
    }
  }

  bool is_given(std::size_t index) const {
    return !bindings_.uniforms[index].words.empty() || bindings_.uniforms[index].supplied != nullptr;
  }

  void supply_by_name(std::size_t index) {
    const Uniform& uniform = uniforms_[index];
    const Supplied* supplied = compiler::find_supplied(short_name(uniform), request_.stage);
    // `uniform vec3 color = vec3(1, 0, 0)` does not ask for the vertex colour.
    if (supplied != nullptr && !is_given(index) && can_supply(*supplied, uniform) &&
        !(uniform.has_default && supplied->from == Supplied::From::kVarying)) {
      supply({index, 0, uniform.words, uniform.name}, *supplied);
    }
  }

  /// What Shadertoy has besides: a mouse that was never pressed, a steady clock, and the sizes of the channels.
  void supply_shadertoy(std::size_t index) {
    const Uniform& uniform = uniforms_[index];
    if (is_given(index) || uniform.has_default || uniform.scalar != Scalar::kFloat) {
      return;
    }
    std::vector<float> numbers;
    if (uniform.name == "iMouse" || uniform.name == "iDate" || uniform.name == "iChannelTime") {
      numbers = {0};
    } else if (uniform.name == "iFrameRate" || uniform.name == "iTimeDelta") {
      numbers = {uniform.name == "iFrameRate" ? 60 : 1.0F / 60};
    }
    for (int channel = 0; uniform.name == "iChannelResolution" && channel < 4; ++channel) {
      const std::optional<Target> texture = find("iChannel" + std::to_string(channel));
      const bool bound = texture && uniforms_[texture->index].is_sampler() && is_given(texture->index);
      const compiler::Sampler& sampler =
          bindings_.samplers[bound ? bindings_.uniforms[texture->index].words[0].value_or(0) : 0];
      const Texture* picture = sampler.faces.empty() ? nullptr : sampler.faces[0].get();
      numbers.insert(numbers.end(), {static_cast<float>(picture == nullptr ? request_.width : picture->width),
                                     static_cast<float>(picture == nullptr ? request_.height : picture->height), 1});
    }
    for (std::uint32_t i = 0; i < numbers.size() && i < uniform.words; ++i) {
      set_words(index, i, {std::bit_cast<Word>(numbers[i])});
    }
  }

  const UniformRequest& request_;
  const std::vector<Uniform>& uniforms_;
  Sources& sources_;
  Problems& problems_;
  compiler::Bindings bindings_;
  bool failed_ = false;
};

}  // namespace

std::optional<compiler::Bindings> read_bindings(const UniformRequest& request, Sources& sources, Problems& problems) {
  return UniformReader(request, sources, problems).read();
}

}  // namespace celrast
