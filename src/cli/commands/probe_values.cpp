#include "cli/commands/probe_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdio>

#include "batch/output/escape.h"

namespace celrast::cli {
namespace {

using compiler::Scalar;
using compiler::Word;

struct TypedWord {
  Scalar scalar;
  Word bits;

  double number() const {
    if (scalar == Scalar::kFloat) {
      const auto value = std::bit_cast<float>(bits);
      return std::isnan(value) ? std::abs(value) : value;  // A NaN's sign depends on the processor.
    }
    return scalar == Scalar::kInt    ? static_cast<double>(static_cast<std::int32_t>(bits))
           : scalar == Scalar::kBool ? bits & 1U
                                     : bits;
  }
};

ProbeValue value_of_word(const TypedWord& word) {
  if (word.scalar != Scalar::kFloat) {
    const std::string text = word.scalar != Scalar::kBool ? fmt::format("{:.0f}", word.number())
                             : word.bits != 0             ? "true"
                                                          : "false";
    return {text, text};
  }
  const std::string text = fmt::format("{:.5g}", word.number());
  return {text, std::isfinite(word.number()) ? fmt::format("{}", std::bit_cast<float>(word.bits)) : json_string(text)};
}

ProbeValue value_of_words(const std::vector<TypedWord>& words) {
  std::vector<std::string> texts;
  std::vector<std::string> jsons;
  for (const TypedWord& word : words) {
    ProbeValue value = value_of_word(word);
    texts.push_back(std::move(value.text));
    jsons.push_back(std::move(value.json));
  }
  return {fmt::format("{}", fmt::join(texts, " ")), jsons.size() == 1 ? jsons[0] : json_list(jsons)};
}

/// `flags` has the width and precision too. Any letter suits any word.
std::string convert_for_printf(const std::string& flags, char letter, const TypedWord& word) {
  std::array<char, 256> text{};
  if (std::string_view("aAeEfFgG").find(letter) != std::string_view::npos) {
    std::snprintf(text.data(), text.size(), ("%" + flags + letter).c_str(), word.number());
  } else if (letter == 'd' || letter == 'i') {
    std::snprintf(text.data(), text.size(), ("%" + flags.substr(0, flags.find('.')) + ".0f").c_str(),
                  std::trunc(word.number()));
  } else {
    std::snprintf(text.data(), text.size(), ("%" + flags + letter).c_str(),
                  word.scalar == Scalar::kBool ? word.bits & 1U : word.bits);
  }
  return text.data();
}

/// C's conversions of numbers, and the vectors of GL_EXT_debug_printf, such as %v3f.
std::string run_printf(std::string_view format, const std::vector<TypedWord>& words) {
  constexpr std::size_t kLongestFlags = 6;
  std::string text;
  std::size_t used = 0;
  while (!format.empty()) {
    const std::size_t flags_end = std::min(format.find_first_not_of("-+ #.0123456789", 1), format.size());
    std::string_view rest = format.substr(flags_end);
    std::size_t count = 1;
    if (rest.size() > 2 && rest[0] == 'v' && rest[1] >= '2' && rest[1] <= '4') {
      count = rest[1] - '0';
      rest.remove_prefix(2);
    }
    if (format[0] != '%' || flags_end > kLongestFlags || rest.find_first_of("aAeEfFgGdiuxXo") != 0 ||
        used + count > words.size()) {
      text += format[0];
      format.remove_prefix(format.starts_with("%%") ? 2 : 1);
      continue;
    }
    for (std::size_t i = 0; i < count; ++i) {
      text.append(i == 0 ? "" : ", ")
          .append(convert_for_printf(std::string(format.substr(1, flags_end - 1)), rest[0], words[used++]));
    }
    format = rest.substr(1);
  }
  return text.substr(0, text.find_last_not_of('\n') + 1);
}

}  // namespace

ProbeValue probe_value(const std::vector<float>& numbers) {
  std::vector<TypedWord> words(numbers.size());
  std::ranges::transform(numbers, words.begin(), [](float number) {
    return TypedWord{Scalar::kFloat, std::bit_cast<Word>(number)};
  });
  return value_of_words(words);
}

std::vector<ProbeRow> trace_rows(const Probe::Trace& trace) {
  std::vector<ProbeRow> rows;
  for (std::size_t first = 0; first < trace.words.size();) {
    const compiler::TraceSite& site = trace.program->sites[trace.words[first].site];
    if (first + site.words.size() > trace.words.size()) {
      break;  // The trace was cut short here.
    }
    ProbeRow row{.name = site.prints ? "printf" : site.text,
                 .file = trace.program->files[site.place.file],
                 .line = site.place.line,
                 .printed = site.prints};
    for (std::size_t pixel = 0; pixel < row.values.size(); ++pixel) {
      std::vector<TypedWord> words;
      for (std::size_t i = 0; i < site.words.size(); ++i) {
        words.push_back({site.words[i], trace.words[first + i].values[pixel]});
      }
      if (trace.words[first].active[pixel]) {
        const std::string printed = site.prints ? run_printf(site.text, words) : "";
        row.values[pixel] = site.prints ? ProbeValue{printed, json_string(printed)} : value_of_words(words);
      }
    }
    rows.push_back(std::move(row));
    first += site.words.size();
  }
  return rows;
}

}  // namespace celrast::cli
