#include "cli/console.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <sstream>

#include "batch/output/output.h"

namespace celrast::cli {
namespace {

std::atomic<bool> status_line_shown = false;

std::string harmless(std::string_view text) {
  std::string result(text);
  std::ranges::replace_if(
      result, [](unsigned char c) { return (c < ' ' && c != '\n' && c != '\t') || c == 0x7F; }, '?');
  return result;
}

std::string colored(int descriptor, Color color, std::string_view text) {
  const char* no_color = std::getenv("NO_COLOR");
  if (!is_terminal(descriptor) || (no_color != nullptr && *no_color != '\0')) {
    return std::string(text);
  }
  return fmt::format("\x1B[1;{}m{}\x1B[0m", static_cast<int>(color), text);
}

void write_standard_error(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void print_labelled_message(Color color, std::string_view label, std::string_view text) {
  remove_status_line();
  write_standard_error(fmt::format("{} {}\n", colored(STDERR_FILENO, color, label), harmless(text)));
}

}  // namespace

void print_result(std::string_view text) {
  remove_status_line();
  write_standard_output(harmless(text) + '\n');
}

void print_result(Color color, std::string_view lead, std::string_view text) {
  remove_status_line();
  write_standard_output(colored(STDOUT_FILENO, color, lead) + harmless(text) + '\n');
}

void print_message(std::string_view text) {
  remove_status_line();
  write_standard_error(harmless(text) + '\n');
}

void print_error(std::string_view lines) {
  std::istringstream stream{std::string(lines)};
  for (std::string line; std::getline(stream, line);) {
    print_labelled_message(Color::kRed, "error:", line);
  }
}

void print_warning(std::string_view text) { print_labelled_message(Color::kYellow, "warning:", text); }

bool is_terminal(int descriptor) {
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

int terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void show_status_line(std::string_view text) {
  status_line_shown = true;
  write_standard_error(fmt::format("\r{}\x1B[K", text));
}

void remove_status_line() {
  if (status_line_shown.exchange(false)) {
    constexpr std::string_view kErase = "\r\x1B[K";
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kErase.data(), kErase.size());
  }
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace celrast::cli
