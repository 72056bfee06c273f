// An MTL file is written again, in the one form that tinyobjloader reads rightly, with only the lines that count.
#include "assets/formats/obj/library.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <sstream>

#include "assets/formats/common/lines.h"
#include "assets/model/assemble.h"
#include "base/file_kind.h"
#include "base/files.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::obj {
namespace {

class Cleaner {
 public:
  Cleaner(Model& model, const std::filesystem::path& file, std::string text)
      : model_(model), name_(file.filename().string()), lines_(std::move(text)) {}

  std::string clean() && {
    for (std::string_view line = lines_.next(); !line.empty(); line = lines_.next()) {
      const std::string key = lower_case(take_word(line));
      if (key == "newmtl") {
        // The prefix lets a material have no name.
        text_.append("newmtl :").append(line) += "\nKd 1 1 1\n";
      } else if (!text_.empty()) {
        add_property(key, line);
      }
    }
    if (full_tr_ && !has_d_) {
      warn(model_, name_ + ": \"Tr 1\" would be invisible; took it to mean opaque");
    }
    return std::move(text_);
  }

 private:
  void add_property(const std::string& key, std::string_view rest) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kMaps{{{"map_kd", "map_Kd"},
                                                                                  {"map_ke", "map_Ke"},
                                                                                  {"map_d", "map_d"},
                                                                                  {"map_opacity", "map_d"},
                                                                                  {"map_bump", "bump"},
                                                                                  {"bump", "bump"},
                                                                                  {"map_kn", "norm"},
                                                                                  {"norm", "norm"}}};
    if (const auto* map = std::find_if(kMaps.begin(), kMaps.end(), [&](const auto& m) { return m.first == key; });
        map != kMaps.end()) {
      add_map(map->second, rest);
      return;
    }
    const bool is_color = key == "kd" || key == "ke";
    if (!is_color && key != "d" && key != "tr") {
      return;
    }
    std::string_view values = without_comment(rest);
    if (values.starts_with("-halo")) {
      take_word(values);
    }
    std::vector<double> numbers = take_numbers(values, 3);
    if (numbers.empty() || (is_color && numbers.size() == 2)) {
      warn(model_, name_ + ":" + std::to_string(lines_.number()) + ": cannot read " + quote(rest) + " as " +
                       (is_color ? "a colour" : "a number"));
    } else if (is_color) {
      numbers.resize(3, numbers[0]);
      write(key == "kd" ? "Kd" : "Ke", numbers) += '\n';
    } else if (key == "tr" && numbers[0] >= 1) {
      full_tr_ = true;
    } else {
      has_d_ = has_d_ || key == "d";
      write(key == "d" ? "d" : "Tr", numbers) += '\n';
    }
  }

  void add_map(std::string_view key, std::string_view rest) {
    const std::size_t start = text_.size();
    text_.append(key) += ' ';
    while (rest.starts_with('-')) {
      std::string_view after = rest;
      const std::string option = lower_case(take_word(after));
      if (option == "-s" || option == "-o" || option == "-bm") {
        std::vector<double> numbers = take_numbers(after, option == "-bm" ? 1 : 3);
        numbers.resize(option == "-bm" ? 1 : 3, option == "-o" ? 0 : 1);
        write(option, numbers) += ' ';
      } else if (option == "-t" || option == "-mm" || option == "-boost" || option == "-texres") {
        take_numbers(after, 3);
      } else if (option == "-clamp") {
        text_ += lower_case(take_word(after)) == "on" ? "-clamp on " : "";
      } else if (option == "-blendu" || option == "-blendv" || option == "-cc" || option == "-imfchan" ||
                 option == "-type" || option == "-colorspace") {
        take_word(after);
      } else {
        break;
      }
      rest = after;
    }
    // 3ds Max puts this option after the name.
    rest = trim(without_remark(rest.substr(0, rest.find(" -bm "))));
    if (rest.empty() || rest == ".") {
      text_.resize(start);
    } else {
      text_.append(rest) += '\n';
    }
  }

  std::vector<double> take_numbers(std::string_view& rest, std::size_t most) {
    std::vector<double> numbers;
    bool decimal_comma = false;
    for (std::string_view after = rest; numbers.size() < most; rest = after) {
      const std::optional<double> number = parse_number(take_word(after), decimal_comma);
      if (!number || !(std::abs(*number) < 1e9)) {
        break;
      }
      numbers.push_back(*number);
    }
    if (decimal_comma) {
      warn(model_, name_ + ": " + kDecimalCommaWarning);
    }
    return numbers;
  }

  std::string& write(std::string_view key, const std::vector<double>& numbers) {
    text_ += key;
    for (const double number : numbers) {
      std::array<char, 32> digits{};
      text_.append(" ").append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
    }
    return text_;
  }

  Model& model_;
  std::string name_;
  Lines lines_;
  std::string text_;
  bool full_tr_ = false;
  bool has_d_ = false;
};

}  // namespace

std::vector<tinyobj::material_t> read_library(Model& model, const std::filesystem::path& file) {
  model.info.files.push_back(file);
  std::string text;
  try {
    text = decode_text(read_file(file), file);
  } catch (const Error& error) {
    report_missing(model, error.what());
    return {};
  }
  if (const std::string_view kind = recognize_foreign_file(text); !text.empty() && !kind.empty()) {
    report_missing(model, "the material library " + quote(file.filename().string()) + " is " + std::string(kind));
    return {};
  }
  std::istringstream cleaned(Cleaner(model, file, std::move(text)).clean());
  std::map<std::string, int> numbers;
  std::vector<tinyobj::material_t> materials;
  std::string ignored;
  tinyobj::LoadMtl(&numbers, &materials, &cleaned, &ignored, &ignored);
  std::erase_if(materials, [](const tinyobj::material_t& material) { return material.name.empty(); });
  for (tinyobj::material_t& material : materials) {
    material.name.erase(0, 1);
  }
  return materials;
}

}  // namespace celrast::obj
