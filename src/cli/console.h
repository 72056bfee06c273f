// Results go to standard output, and messages to standard error. Colour appears only on a terminal.
#pragma once

#include <string>
#include <string_view>

namespace celrast::cli {

enum class Color { kRed = 31, kGreen = 32, kYellow = 33 };

/// Each prints a line, with control characters shown as "?": names from a stranger's file must not drive the terminal.
/// `lead` comes first, in colour. Results throw Error if they cannot be written.
void print_result(std::string_view text);
void print_result(Color color, std::string_view lead, std::string_view text);
void print_message(std::string_view text);
void print_error(std::string_view lines);
void print_warning(std::string_view text);

bool is_terminal(int descriptor);
int terminal_columns();

/// Shows a line on standard error that the next one, or any other output, replaces.
void show_status_line(std::string_view text);
/// A signal handler may call this.
void remove_status_line();

/// "1 picture", "2 pictures".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace celrast::cli
