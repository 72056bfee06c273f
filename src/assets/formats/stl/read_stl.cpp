#include "assets/formats/stl/read_stl.h"

#include <algorithm>

#include "assets/formats/common/lines.h"
#include "assets/formats/common/positions.h"
#include "assets/mesh/topology.h"
#include "assets/model/assemble.h"
#include "assets/model/material_keys.h"
#include "base/bytes.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast {
namespace {

constexpr std::size_t kHeaderBytes = 84;
constexpr std::size_t kFacetBytes = 50;

/// Three positions for each triangle.
std::vector<Float4> read_text(Model& model, std::string text) {
  Lines lines(std::move(text));
  const auto fail = [&](const std::string& message) {
    throw Error(file_name(model) + ":" + std::to_string(lines.number()) + ": " + message);
  };
  std::vector<Double3> corners;
  std::vector<Double3> facet;
  bool decimal_comma = false;
  for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
    for (bool first_word = true; !line.empty(); first_word = false) {
      const std::string word = lower_case(take_word(line));
      if (first_word && (word == "solid" || word == "endsolid")) {
        // Its name may be any word, but a file with no line ends goes straight on.
        line.remove_prefix(std::min(line.find("facet normal"), line.size()));
      } else if (word == "vertex") {
        const auto number = [&] {
          const std::string_view spelling = take_word(line);
          const std::optional<double> value = parse_number(spelling, decimal_comma);
          if (!value) {
            fail(spelling.empty() ? "a vertex needs three numbers" : quote(spelling) + " is not a number");
          }
          return value.value_or(0);
        };
        facet.push_back({number(), number(), number()});
      } else if ((word == "endloop" || word == "endfacet") && !facet.empty()) {
        if (facet.size() < 3) {
          fail("a facet needs three vertices");
        }
        for (std::size_t i = 2; i < facet.size(); ++i) {
          corners.insert(corners.end(), {facet[0], facet[i - 1], facet[i]});
        }
        facet.clear();
      }
    }
  }
  if (!facet.empty()) {
    fail("the file ends inside a facet; it is cut short");
  }
  if (decimal_comma) {
    warn(model, kDecimalCommaWarning);
  }
  return round_positions(model, corners);
}

std::vector<Float4> read_binary(const InputFile& input, std::size_t triangles) {
  std::vector<Float4> corners = large_vector<Float4>(3 * triangles);
  for_each_block(triangles, [&](std::size_t begin, std::size_t end) {
    const std::string facets = input.read(kHeaderBytes + begin * kFacetBytes, (end - begin) * kFacetBytes);
    for (std::size_t corner = 0; corner < 3 * (end - begin); ++corner) {
      const char* at = &facets[corner / 3 * kFacetBytes + 12 * (1 + corner % 3)];
      corners[3 * begin + corner] = {load<float>(at), load<float>(at + 4), load<float>(at + 8)};
    }
  });
  return corners;
}

/// Many binary files start with "solid" too, so the size decides first, and then whether the start is all text.
std::vector<Float4> read_corners(Model& model) {
  const std::filesystem::path file = model.info.files[0];
  const InputFile input(file);
  const std::string start = input.read(0, 512);
  const std::size_t promised = start.size() >= kHeaderBytes ? load<std::uint32_t>(&start[kHeaderBytes - 4]) : 0;
  const std::size_t present = (std::max(input.size(), kHeaderBytes) - kHeaderBytes) / kFacetBytes;
  if (input.size() != kHeaderBytes + promised * kFacetBytes) {
    std::string letters = start;
    if (is_wide_text(start)) {
      std::erase(letters, '\0');
    }
    if (letters.find('\0') == std::string::npos && lower_case(letters).find("solid") != std::string::npos &&
        lower_case(letters).find("facet") != std::string::npos) {
      return read_text(model, decode_text(read_file(file), file));
    }
    if (start.size() < kHeaderBytes || start.find('\0') == std::string::npos) {
      throw Error(file.string() + ": not an STL model: it has no facets");
    }
    if (promised > present) {
      throw Error(file.string() + ": the header promises " + std::to_string(promised) + " triangles but the file has " +
                  std::to_string(present) + "; it is cut short, or not an STL model");
    }
  }
  // Programs that write to a pipe cannot go back to fill in the count.
  const std::size_t triangles = promised == 0 ? present : promised;
  check_limit(model, triangles, limits::kModelTriangles, "triangles");
  return read_binary(input, triangles);
}

}  // namespace

void read_stl(Model& model) {
  model.info.format = "STL";
  Mesh mesh;
  // The facets' normals are often zero or stale, and would make every curve faceted, so they are not read.
  mesh.positions = read_corners(model);
  for (Float4& position : mesh.positions) {
    if (std::isnan(position.x + position.y + position.z)) {
      position = {std::numeric_limits<float>::infinity()};  // NaN equals nothing, so a file of it would weld slowly.
    }
  }
  mesh.indices = weld_positions(mesh.positions);
  model.materials.push_back(two_sided_material("default"));
  add_only_mesh(model, std::move(mesh));
}

}  // namespace celrast
