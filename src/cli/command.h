// Each command and option is declared once. Parsing, --help, the man page and shell completion all come from that.
#pragma once

#include <limits>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace celrast::cli {

inline constexpr int kSuccess = 0;
inline constexpr int kPicturesDiffer = 1;
inline constexpr int kFailure = 2;

struct Option {
  std::string_view name;   ///< Without its dashes.
  std::string_view value;  ///< What --help calls its value; empty for a flag. PATH, FILE and DIR complete as such.
  std::string_view help;
  char letter = 0;
  std::vector<std::string_view> (*choices)() = nullptr;  ///< Values to list and to complete.
  std::string_view group = "Options";                    ///< The heading under which --help lists it.
};

/// The options, under that heading in --help. Lists with the same heading are shown as one.
std::vector<Option> group(std::string_view heading, std::vector<Option> options);

/// A parsed command line. Where one value is wanted and an option was repeated, the last one holds.
struct Arguments {
  std::string program;
  std::vector<std::string> operands;
  std::map<std::string_view, std::vector<std::string>> values;  ///< By the names of the options that were given.

  bool has(const Option& option) const { return values.contains(option.name); }
  std::vector<std::string> all(const Option& option) const;
  std::optional<std::string> text(const Option& option) const;
  /// Throws Error for anything but a whole number in the range.
  int whole(const Option& option, int fallback, int low, int high) const;
  /// For an option that was given: where its value stands among its choices. Throws Error if it is none of them.
  std::size_t choice(const Option& option) const;
};

struct Example {
  std::string_view what;
  std::string_view command;
};

struct Command {
  static constexpr std::size_t kAny = std::numeric_limits<std::size_t>::max();

  std::string_view name;
  std::string_view operands;  ///< As the usage line shows them.
  std::size_t least_operands = 0;
  std::size_t most_operands = 0;
  std::string_view summary;
  std::string_view details;
  std::vector<Option> options;
  std::vector<Example> examples;
  int (*run)(const Arguments&) = nullptr;  ///< Returns the exit status. Throws Error.
};

Command render_command();
Command test_command();
Command diff_command();
Command check_command();
Command probe_command();
Command info_command();
Command init_command();
Command schema_command();
Command bench_command();

inline constexpr Option kHelp{"help", "", "show this help", 'h'};

/// Where `value` stands among the option's choices. Throws Error if it is none of them.
std::size_t choice_index(const Option& option, std::string_view value);

/// All of them, each with --help added to its options.
std::vector<Command> commands();

/// `words` follow the command's name. Throws Error for bad usage.
Arguments parse_arguments(const Command& command, std::string program, std::span<const std::string> words);

/// The whole of `text` as a finite number, if it is one.
template <class Number>
std::optional<Number> parse_number(std::string_view text);

}  // namespace celrast::cli
