// Writes the man page, the shell completions and the schema into a folder, from the program's own declarations.
#include <fmt/format.h>

#include <cstdio>

#include "base/files.h"
#include "cli/command.h"
#include "cli/help.h"
#include "scene/schema/schema.h"

namespace celrast::cli {
namespace {

/// Puts a backslash before each of the `special` characters.
std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  for (const char c : text) {
    result += special.find(c) == std::string_view::npos ? std::string{c} : std::string{'\\', c};
  }
  return result;
}

std::string roff(std::string_view text) {
  std::string result;
  for (const char c : escaped(text, "-")) {
    result += c == '\'' ? "\\(aq" : std::string{c};
  }
  return result;
}

std::string man_page(const std::vector<Command>& all) {
  std::string text = fmt::format(
      ".TH CELRAST 1 \"\" \"celrast {}\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\ncelrast \\- {}\n.SH SYNOPSIS\n",
      CELRAST_VERSION, roff(kSummary));
  for (const Command& command : all) {
    text += fmt::format("\\fBcelrast {}\\fR {} [OPTION...]\n.br\n", command.name, command.operands);
  }
  text += "\\fBcelrast \\-\\-version\\fR\n.SH COMMANDS\n";
  for (const Command& command : all) {
    text += fmt::format(".SS celrast {} {}\n{}\n", command.name, command.operands, roff(command.details));
    for (const Option& option : command.options) {
      text += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(option_heading(option)), roff(option_help(option)));
    }
  }
  text += ".SH EXAMPLES\n";
  for (const Command& command : all) {
    for (const Example& example : command.examples) {
      text += fmt::format(".TP\n{}:\n\\fB{}\\fR\n", roff(example.what), roff(example.command));
    }
  }
  return text + fmt::format(
                    ".SH EXIT STATUS\n{}\n.SH ENVIRONMENT\n.TP\n.B NO_COLOR\nTurns off colour in the terminal.\n"
                    ".SH FILES\nBelow the installation's prefix:\n.TP\n.I share/doc/celrast\nThe manual.\n"
                    ".TP\n.I share/celrast\nExample scenes, an example project, and the JSON Schema of scenes.\n",
                    roff(kExitStatus));
}

bool takes_a_file(const Option& option) { return option.value == "PATH" || option.value == "FILE"; }

std::string bash_case(const Command& command) {
  std::string values;
  std::vector<std::string> names;
  for (const Option& option : command.options) {
    names.push_back(fmt::format("--{}", option.name));
    if (option.value.empty() || takes_a_file(option)) {
      continue;
    }
    std::string action = option.value == "DIR" ? "compopt +o default -o dirnames" : "compopt +o default";
    if (option.choices != nullptr) {
      action += fmt::format("; _celrast_offer {}", fmt::join(option.choices(), " "));
    }
    values += fmt::format("        --{}) {} ;;\n", option.name, action);
  }
  return fmt::format(
      "    {})\n      case $previous in\n{}        *) [[ $word != -* ]] || _celrast_offer {} ;;\n      esac\n      "
      ";;\n",
      command.name, values, fmt::join(names, " "));
}

std::string bash_completion(const std::vector<Command>& all) {
  std::string names;
  std::string cases;
  for (const Command& command : all) {
    names += fmt::format("{} ", command.name);
    cases += bash_case(command);
  }
  return fmt::format(R"(# bash completion for celrast. Where nothing is offered, bash completes file names.
_celrast_offer() {{
  mapfile -t COMPREPLY < <(compgen -W "$*" -- "$word")
}}

_celrast() {{
  local word=$2 previous=$3
  if ((COMP_CWORD == 1)); then
    _celrast_offer {}--help --version
    return
  fi
  case ${{COMP_WORDS[1]}} in
{}  esac
}}

complete -o default -F _celrast celrast
)",
                     names, cases);
}

/// For a description, inside double quotes.
std::string zsh_text(std::string_view text) { return escaped(text, "[]:\"$`"); }

std::string zsh_option(const Option& option) {
  std::string value;
  if (!option.value.empty()) {
    std::string action = takes_a_file(option) ? "_files" : (option.value == "DIR" ? "_files -/" : " ");
    if (option.choices != nullptr) {
      action = fmt::format("({})", fmt::join(option.choices(), " "));
    }
    value = fmt::format(":{}:{}", zsh_text(option.value), action);
  }
  const std::string rest = fmt::format("[{}]{}", zsh_text(option.help), value);
  return fmt::format(" \\\n      \"*--{}{}{}\"", option.name, value.empty() ? "" : "=", rest) +
         (option.letter != 0 ? fmt::format(" \\\n      \"-{}{}\"", option.letter, rest) : "");
}

std::string zsh_completion(const std::vector<Command>& all) {
  std::string summaries;
  std::string cases;
  for (const Command& command : all) {
    summaries += fmt::format("    \"{}:{}\"\n", command.name, zsh_text(command.summary));
    cases += fmt::format("  {})\n    _arguments -S", command.name);
    for (const Option& option : command.options) {
      cases += zsh_option(option);
    }
    cases += command.most_operands > 0 ? " \\\n      \"*:file:_files\"\n    ;;\n" : "\n    ;;\n";
  }
  return fmt::format(R"(#compdef celrast

if ((CURRENT == 2)); then
  local -a subcommands=(
{}  )
  _describe command subcommands
  return
fi

shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                     summaries, cases);
}

}  // namespace
}  // namespace celrast::cli

int main(int argc, char** argv) {
  using namespace celrast;
  try {
    const std::filesystem::path folder = argc > 1 ? argv[1] : ".";
    const std::vector<cli::Command> all = cli::commands();
    write_file(folder / "celrast.1", cli::man_page(all));
    write_file(folder / "celrast.bash", cli::bash_completion(all));
    write_file(folder / "_celrast", cli::zsh_completion(all));
    write_file(folder / "celrast.schema.json", scene_schema());
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
