#include "raster/frame/probe.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "batch/output/escape.h"
#include "celrast/error.h"
#include "cli/commands/probe_values.h"
#include "cli/console.h"
#include "cli/options.h"
#include "raster/frame/diagnostics.h"
#include "raster/rasterizer.h"
#include "shading/compiler/user_shader.h"

namespace celrast::cli {
namespace {

std::vector<float> numbers_of(float value) { return {value}; }
std::vector<float> numbers_of(const Float3& value) { return {value.x, value.y, value.z}; }
template <std::size_t kSize>
std::vector<float> numbers_of(const std::array<float, kSize>& value) {
  return {value.begin(), value.end()};
}
std::vector<float> numbers_of(Pixel pixel) {
  return {static_cast<float>(pixel.r), static_cast<float>(pixel.g), static_cast<float>(pixel.b),
          static_cast<float>(pixel.a)};
}

std::string quad_json(const ProbeRow& row) {
  std::vector<std::string> values;
  for (const std::optional<ProbeValue>& value : row.values) {
    values.push_back(value ? value->json : "null");
  }
  return json_list(values);
}

/// A table with a column for each pixel of the quad, and the same as a JSON object.
class QuadTable {
 public:
  /// `marks` follow each pixel's place in the heading.
  QuadTable(const Probe& probe, int supersample, const QuadOf<std::string>& marks) : lines_(1) {
    const int x = probe.x * supersample + supersample / 2;
    const int y = probe.y * supersample + supersample / 2;
    for (int pixel = 0; pixel < 4; ++pixel) {
      const bool own = pixel == x % 2 + y % 2 * 2;
      lines_[0][1 + pixel] =
          fmt::format("{},{}{}{}", (x & ~1) + pixel % 2, (y & ~1) + pixel / 2, own ? " *" : "", marks[pixel]);
    }
    json.whole("lane", x % 2 + y % 2 * 2);
  }

  template <class T>
  void add(JsonObject& object, const std::string& key, const QuadOf<T>& values, const std::string& prefix = "") {
    ProbeRow row;
    std::ranges::transform(values, row.values.begin(), [](const T& value) { return probe_value(numbers_of(value)); });
    add_line(prefix + key, row);
    object.raw(key, quad_json(row));
  }

  /// Adds the variables of one run of a shader, and returns their JSON.
  std::string add_trace(const Probe::Trace& trace) {
    std::vector<std::string> entries;
    if (trace.light >= 0) {
      lines_.push_back({fmt::format("light() for light {}:", trace.light)});
    }
    for (const ProbeRow& row : trace_rows(trace)) {
      add_line(fmt::format("{}:{} {}", std::filesystem::path(row.file).filename().string(), row.line, row.name), row);
      JsonObject entry;
      entry.text("file", row.file).whole("line", row.line);
      entries.push_back((row.printed ? entry.raw("printed", quad_json(row))
                                     : entry.text("name", row.name).raw("values", quad_json(row)))
                            .str());
    }
    const bool cut = trace.words.size() == Probe::Trace::kMostWords;
    if (cut) {
      lines_.push_back({"(the rest is left out)"});
    }
    JsonObject run;
    if (trace.light >= 0) {
      run.whole("light", trace.light);
    }
    return run.raw("steps", json_list(entries)).flag("complete", !cut).str();
  }

  std::string text() const {
    constexpr std::size_t kWidest = 44;
    std::array<std::size_t, 5> widths{};
    for (const auto& line : lines_) {
      std::ranges::transform(line, widths, widths.begin(), [&](const std::string& cell, std::size_t width) {
        return cell.size() > kWidest ? width : std::max(cell.size(), width);
      });
    }
    std::string result;
    for (const auto& line : lines_) {
      result += '\n';
      for (std::size_t column = 0; column < line.size(); ++column) {
        result += fmt::format("  {:{}}", line[column], widths[column] + 1);
      }
      result.erase(result.find_last_not_of(' ') + 1);
    }
    return result;
  }

  JsonObject json;

 private:
  void add_line(const std::string& label, const ProbeRow& row) {
    lines_.push_back({label});
    std::ranges::transform(row.values, lines_.back().begin() + 1,
                           [](const std::optional<ProbeValue>& value) { return value ? value->text : "-"; });
  }

  std::vector<std::array<std::string, 5>> lines_;
};

/// Adds it to `json`, and returns it in words.
std::string describe_origin(const Probe::Origin& origin, JsonObject& json) {
  if (origin.draw == nullptr) {
    json.raw("object", "null");
    return "the background";
  }
  const Material& material = *origin.draw->material;
  const std::string shading = material.user_shader ? material.user_shader->file() : std::string(material.shading);
  json.whole("object", origin.draw->object)
      .text("material", material.name)
      .text(material.user_shader ? "shader" : "shading", shading);
  json.whole("triangle", origin.triangle).flag("outline", origin.outline).flag("back", origin.back);
  return fmt::format("{}object {}, material {} ({}), triangle {}{}", origin.outline ? "the outline of " : "",
                     origin.draw->object, material.name.empty() ? "with no name" : quote(material.name), shading,
                     origin.triangle, origin.back && !origin.outline ? " from behind" : "");
}

ProbeValue describe_fragment(const Probe& probe, const Probe::Fragment& fragment, int supersample) {
  QuadOf<std::string> marks;
  ProbeRow helpers;
  for (std::size_t pixel = 0; pixel < marks.size(); ++pixel) {
    marks[pixel] = fragment.shows[pixel] ? "" : " (helper)";
    helpers.values[pixel] = {"", fragment.shows[pixel] ? "false" : "true"};
  }
  QuadTable table(probe, supersample, marks);
  const std::string heading = describe_origin(fragment.origin, table.json);
  table.json.flag("blended", fragment.blended).raw("helper", quad_json(helpers));
  table.add(table.json, "position", fragment.position);
  table.add(table.json, "normal", fragment.normal);
  table.add(table.json, "view", fragment.view);
  table.add(table.json, "uv", fragment.uv);
  table.add(table.json, "albedo", fragment.albedo);
  std::vector<std::string> lights;
  for (const Probe::LightValues& light : fragment.lights) {
    const std::string prefix = fmt::format("light {} ", lights.size());
    JsonObject json;
    table.add(json, "direction", light.direction, prefix);
    table.add(json, "falloff", light.falloff, prefix);
    table.add(json, "visibility", light.visibility, prefix);
    lights.push_back(json.str());
  }
  std::vector<std::string> runs;
  for (const Probe::Trace& trace : fragment.traces) {
    runs.push_back(table.add_trace(trace));
  }
  table.json.raw("lights", json_list(lights)).raw("runs", json_list(runs));
  table.add(table.json, "result", fragment.color);
  table.add(table.json, "alpha", fragment.alpha);
  return {heading + (fragment.blended ? ", blended" : "") + table.text(), table.json.str()};
}

ProbeValue describe_effect(const Probe& probe, const Frame& frame, std::size_t index) {
  const Probe::Effect& effect = probe.effects[index];
  QuadOf<std::string> marks;
  ProbeRow discarded;
  for (std::size_t pixel = 0; pixel < marks.size(); ++pixel) {
    marks[pixel] = effect.kept[pixel] ? "" : " (discarded)";
    discarded.values[pixel] = {"", effect.kept[pixel] ? "false" : "true"};
  }
  QuadTable table(probe, 1, marks);
  table.json.text("shader", frame.effects[index]->file()).raw("discarded", quad_json(discarded));
  table.add(table.json, "before", effect.before);
  table.json.raw("runs", json_list(std::array{table.add_trace(effect.trace)}));
  table.add(table.json, "result", effect.output);
  return {fmt::format("effect {} ({}){}", index, frame.effects[index]->file(), table.text()), table.json.str()};
}

ProbeValue describe_probe(const Probe& probe, const Frame& frame, Pixel color) {
  std::string text =
      fmt::format("pixel {},{} is #{:02x}{:02x}{:02x}{:02x}", probe.x, probe.y, color.r, color.g, color.b, color.a);
  if (frame.supersample > 1) {
    text +=
        fmt::format("\nIt averages {0}x{0} smaller pixels. The samples and surfaces below are those of the middle one.",
                    frame.supersample);
  }
  std::vector<std::string> samples;
  for (const Probe::Sample& sample : probe.samples) {
    JsonObject json;
    text += fmt::format("\nsample {}: {}", samples.size(), describe_origin(sample.origin, json));
    if (sample.origin.draw != nullptr) {
      const ProbeValue depth = probe_value({sample.depth});
      text += ", depth " + depth.text;
      json.raw("depth", depth.json);
    }
    samples.push_back(json.str());
  }
  const auto add = [&](ProbeValue part, std::vector<std::string>& list) {
    text += "\n\n" + part.text;
    list.push_back(std::move(part.json));
  };
  const auto centre = [&](int pixel) { return (pixel * frame.supersample + frame.supersample / 2) % 2; };
  std::vector<std::string> surfaces;
  for (const Probe::Fragment& fragment : probe.fragments) {
    if (fragment.shows[centre(probe.x) + 2 * centre(probe.y)]) {
      add(describe_fragment(probe, fragment, frame.supersample), surfaces);
    }
  }
  std::vector<std::string> effects;
  while (effects.size() < probe.effects.size()) {
    add(describe_effect(probe, frame, effects.size()), effects);
  }
  JsonObject json;
  json.whole("x", probe.x).whole("y", probe.y).raw("color", probe_value(numbers_of(color)).json);
  json.raw("samples", json_list(samples)).raw("surfaces", json_list(surfaces)).raw("effects", json_list(effects));
  return {text, json.str()};
}

int run_probe(const Arguments& arguments) {
  const std::string& place = arguments.operands[1];
  const std::size_t comma = place.find(',');
  Probe probe{.x = parse_number<int>(place.substr(0, comma)).value_or(-1),
              .y = comma == std::string::npos ? -1 : parse_number<int>(trim(place.substr(comma + 1))).value_or(-1)};
  if (probe.x < 0 || probe.y < 0) {
    throw Error(fmt::format("{}: expected a pixel as X,Y from the top left, such as 320,180", quote(place)));
  }
  SceneRequest request = read_scene_request(arguments);
  request.input = arguments.operands[0];
  AssetCache cache;
  LoadedScene scene = load_scene(request, cache);
  std::ranges::for_each(scene.warnings, print_warning);
  if (scene.pixel_art) {
    throw Error(
        fmt::format("{}: the probe cannot explain pixel art, which decides each pixel from many; probe the scene "
                    "without --pixel-art, or with --set pixel_art=false",
                    arguments.operands[0]));
  }
  if (scene.ground) {
    print_warning(arguments.operands[0] + ": the probe leaves out the shadow on the \"ground\"");
  }
  Frame& frame = scene.frame;
  if (probe.x >= frame.width || probe.y >= frame.height) {
    throw Error(fmt::format("{}: the pixel {} lies outside its picture of {}x{}", arguments.operands[0], place,
                            frame.width, frame.height));
  }
  probe.samples.resize(frame.samples);
  frame.diagnostics = std::make_shared<Diagnostics>();
  frame.diagnostics->probe = &probe;
  Image image;
  Rasterizer().draw(frame, Pass::kColor, image);
  if (const std::optional<FoundNan> nan = frame.diagnostics->first_nan()) {
    print_warning(nan->warning());
  }
  const ProbeValue report = describe_probe(probe, frame, image(probe.x, probe.y));
  print_result(arguments.has(kJson) ? report.json : report.text);
  return kSuccess;
}

}  // namespace

Command probe_command() {
  return {
      .name = "probe",
      .operands = "INPUT X,Y",
      .least_operands = 2,
      .most_operands = 2,
      .summary = "explain the colour of one pixel",
      .details =
          "Prints what each of a pixel's samples sees. For each surface there, it prints the inputs, the lights and "
          "the result in all four pixels of the quad. For a shader of your own it adds each variable, line by line, "
          "and the output of debugPrintfEXT or printf. X and Y count from the top left.",
      .options = join({scene_options(), {kJson}}),
      .examples = {{"See why a pixel is black", "celrast probe scene.toml 320,180"}},
      .run = run_probe};
}

}  // namespace celrast::cli
