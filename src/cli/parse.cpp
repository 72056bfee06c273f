// Compiled alone, as the one file that includes CLI11, which is slow to compile.
#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "base/text.h"
#include "celrast/error.h"
#include "cli/command.h"

namespace celrast::cli {
namespace {

std::string long_name(const Option& option) { return fmt::format("--{}", option.name); }

bool may_name(std::string_view word, const Option& option) {
  if (word.starts_with("--")) {
    return word.substr(2).starts_with(option.name);
  }
  return word.starts_with('-') && option.letter != 0 && word.find(option.letter) != std::string_view::npos;
}

[[noreturn]] void refuse(const Command& command, std::string_view problem) {
  throw Error(fmt::format("{} (see \"celrast {} --help\")", problem, command.name));
}

[[noreturn]] void refuse_option(const Command& command, const std::string& word) {
  std::vector<std::string> names(command.options.size());
  std::ranges::transform(command.options, names.begin(), long_name);
  const std::string name = word.substr(0, word.find('='));
  refuse(command, fmt::format("unknown option \"{}\"{}", name,
                              did_you_mean(name, std::vector<std::string_view>(names.begin(), names.end()),
                                           Suggest::kOnlyIfNear)));
}

/// What CLI11 did not know: operands, and misspelt options.
std::vector<std::string> operands_among(const Command& command, const std::vector<std::string>& words) {
  std::vector<std::string> operands;
  bool options_ended = false;
  for (const std::string& word : words) {
    if (word.empty()) {
      refuse(command, "a file's name is empty");
    } else if (options_ended || !word.starts_with('-')) {
      operands.push_back(word);
    } else if (word == "--") {
      options_ended = true;
    } else {
      refuse_option(command, word);
    }
  }
  return operands;
}

}  // namespace

Arguments parse_arguments(const Command& command, std::string program, std::span<const std::string> words) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  // CLI11 compares each option that it is given with all the others, so it is given only those that may be used.
  std::vector<Option> options;
  std::ranges::copy_if(command.options, std::back_inserter(options), [&](const Option& option) {
    return std::ranges::any_of(words, [&](const std::string& word) { return may_name(word, option); });
  });
  for (const Option& option : options) {
    const std::string names = long_name(option) + (option.letter != 0 ? fmt::format(",-{}", option.letter) : "");
    if (option.value.empty()) {
      app.add_flag(names)->disable_flag_override();
    } else {
      app.add_option(names)->type_name(std::string(option.value))->take_all();
    }
  }
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    refuse(command, error.what());
  }

  Arguments arguments{.program = std::move(program)};
  for (const Option& option : options) {
    const std::vector<std::string>& given = app.get_option(long_name(option))->results();
    if (given.empty()) {
      continue;
    }
    // An unset shell variable or an unquoted "#" leaves an option without its value.
    if (given.back().empty() || given.back().starts_with("--")) {
      refuse(command, fmt::format("{} needs a value: {}", long_name(option), option.value));
    }
    arguments.values[option.name] = given;
  }
  if (arguments.has(kHelp)) {
    return arguments;
  }
  arguments.operands = operands_among(command, app.remaining());
  if (arguments.operands.size() < command.least_operands) {
    refuse(command, fmt::format("{} needs {}", command.name, command.operands));
  }
  if (arguments.operands.size() > command.most_operands) {
    refuse(command, fmt::format("unexpected argument \"{}\"", arguments.operands[command.most_operands]));
  }
  return arguments;
}

}  // namespace celrast::cli
