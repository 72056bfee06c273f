#include "cli/help.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <utility>

namespace celrast::cli {
namespace {

constexpr std::size_t kLineWidth = 80;
constexpr std::size_t kHelpColumn = 25;

/// Wraps `text` after `lead`, with later lines indented as far.
std::string wrapped(std::string lead, std::string_view text) {
  const std::size_t indent = lead.size();
  std::string result;
  std::string line = std::move(lead);
  std::istringstream words{std::string(text)};
  for (std::string word; words >> word;) {
    if (line.size() > indent && line.size() + 1 + word.size() > kLineWidth) {
      result += std::exchange(line, std::string(indent, ' ')) + '\n';
    }
    line += line.size() > indent ? ' ' + word : word;
  }
  return result + line + '\n';
}

std::string entry(std::string_view heading, std::string_view help) {
  return wrapped(fmt::format("  {:{}} ", heading, kHelpColumn - 3), help);
}

std::string example_text(const Example& example) {
  return fmt::format("  # {}\n  {}\n", example.what, example.command);
}

}  // namespace

std::string option_heading(const Option& option) {
  return fmt::format("{}--{}{}{}", option.letter != 0 ? fmt::format("-{}, ", option.letter) : "", option.name,
                     option.value.empty() ? "" : " ", option.value);
}

std::string option_help(const Option& option) {
  return option.choices == nullptr ? std::string(option.help)
                                   : fmt::format("{}: {}", option.help, fmt::join(option.choices(), ", "));
}

std::string program_help(std::span<const Command> commands) {
  std::string text = fmt::format("celrast {}.\n\nUsage: celrast COMMAND [OPTION...]\n\nCommands:\n", kSummary);
  for (const Command& command : commands) {
    text += entry(fmt::format("{} {}", command.name, command.operands), command.summary);
  }
  text += "\nOptions:\n" + entry(option_heading(kHelp), "show this help, or a command's") +
          entry("--version", "show the version") + "\nExamples:\n";
  for (const Command& command : commands.first(2)) {
    text += example_text(command.examples.front());
  }
  return text + '\n' + wrapped("Exit status: ", kExitStatus);
}

std::string command_help(const Command& command) {
  std::string text = fmt::format("Usage: celrast {}{}{} [OPTION...]\n\n{}", command.name,
                                 command.operands.empty() ? "" : " ", command.operands, wrapped("", command.details));
  std::string_view heading;
  for (const Option& option : command.options) {
    if (std::exchange(heading, option.group) != option.group) {
      text += fmt::format("\n{}:\n", heading);
    }
    text += entry(option_heading(option), option_help(option));
  }
  text += "\nExamples:\n";
  for (const Example& example : command.examples) {
    text += example_text(example);
  }
  return text;
}

}  // namespace celrast::cli
