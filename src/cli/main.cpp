#include <fmt/core.h>

#include <algorithm>

#include "base/memory.h"
#include "base/text.h"
#include "batch/output/output.h"
#include "celrast/error.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/help.h"
#include "cli/process.h"

namespace celrast::cli {
namespace {

const Command& find_command(const std::vector<Command>& all, const std::string& name) {
  const auto found = std::ranges::find(all, name, &Command::name);
  if (found != all.end()) {
    return *found;
  }
  std::vector<std::string_view> names(all.size());
  std::ranges::transform(all, names.begin(), &Command::name);
  if (name.starts_with('-')) {
    throw Error(fmt::format(R"(a command must come before "{}" (see "celrast --help"))", name));
  }
  const bool file = name.find_first_of("./") != std::string::npos;
  throw Error(
      fmt::format(R"(unknown command "{}"{})", name,
                  file ? fmt::format(R"(; did you mean "celrast render {}"?)", name) : did_you_mean(name, names)));
}

int run(const std::vector<std::string>& words) {
  if (words.size() > 1 && words[1] == "--version") {
    print_result("celrast " CELRAST_VERSION);
    return kSuccess;
  }
  const std::vector<Command> all = commands();
  if (words.size() < 2) {
    std::fputs(program_help(all).c_str(), stderr);
    return kFailure;
  }
  const std::string& first = words[1];
  if (first == "--help" || first == "-h" || first == "help") {
    write_standard_output(words.size() > 2 ? command_help(find_command(all, words[2])) : program_help(all));
    return kSuccess;
  }
  const Command& command = find_command(all, first);
  const Arguments arguments = parse_arguments(command, words[0], std::span(words).subspan(2));
  if (arguments.has(kHelp)) {
    write_standard_output(command_help(command));
    return kSuccess;
  }
  retain_heap();
  end_cleanly_on_signals();
  end_cleanly_if_a_thread_cannot_start();
  return command.run(arguments);
}

}  // namespace
}  // namespace celrast::cli

int main(int argc, char** argv) {
  int status = celrast::cli::kFailure;
  try {
    status = celrast::cli::run({argv, argv + argc});
  } catch (const std::bad_alloc&) {
    celrast::cli::print_error("out of memory");
  } catch (const std::exception& error) {
    celrast::cli::print_error(error.what());
  }
  celrast::cli::end_process(status);
}
