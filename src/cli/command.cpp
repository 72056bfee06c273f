#include "cli/command.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "celrast/error.h"

namespace celrast::cli {

std::vector<Command> commands() {
  std::vector all{render_command(), test_command(), diff_command(),   check_command(), probe_command(),
                  info_command(),   init_command(), schema_command(), bench_command()};
  for (Command& command : all) {
    // Under the command's last heading.
    // Options with one heading are listed together, wherever they are listed.
    for (auto next = command.options.begin(); next != command.options.end();) {
      next = std::stable_partition(next, command.options.end(),
                                   [heading = next->group](const Option& option) { return option.group == heading; });
    }
    command.options.push_back(command.options.empty() ? kHelp : group(command.options.back().group, {kHelp}).front());
  }
  return all;
}

std::vector<Option> group(std::string_view heading, std::vector<Option> options) {
  for (Option& option : options) {
    option.group = heading;
  }
  return options;
}

std::size_t choice_index(const Option& option, std::string_view value) {
  const std::vector<std::string_view> choices = option.choices();
  const auto found = std::ranges::find(choices, value);
  if (found == choices.end()) {
    throw Error(fmt::format("--{} {}: expected one of {}", option.name, value, fmt::join(choices, ", ")));
  }
  return found - choices.begin();
}

template <class Number>
std::optional<Number> parse_number(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool whole_text = error == std::errc() && end == text.data() + text.size();
  return whole_text && std::isfinite(static_cast<double>(number)) ? std::optional(number) : std::nullopt;
}
template std::optional<int> parse_number(std::string_view text);
template std::optional<std::int64_t> parse_number(std::string_view text);
template std::optional<double> parse_number(std::string_view text);

std::vector<std::string> Arguments::all(const Option& option) const {
  return has(option) ? values.at(option.name) : std::vector<std::string>();
}

std::optional<std::string> Arguments::text(const Option& option) const {
  return has(option) ? std::optional(values.at(option.name).back()) : std::nullopt;
}

std::size_t Arguments::choice(const Option& option) const {
  return choice_index(option, values.at(option.name).back());
}

int Arguments::whole(const Option& option, int fallback, int low, int high) const {
  const auto given = text(option);
  if (!given) {
    return fallback;
  }
  const auto number = parse_number<int>(*given);
  if (!number || *number < low || *number > high) {
    throw Error(
        fmt::format("--{} {}: expected a whole number from {} to the limit of {}", option.name, *given, low, high));
  }
  return *number;
}

}  // namespace celrast::cli
