#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "base/memory.h"
#include "base/text.h"
#include "batch/output/output.h"
#include "celrast/error.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/help.h"

namespace celrast::cli {
namespace {

/// Ctrl-C ends the process at once, but for the moment that a file takes to write. One thread waits for the signals;
/// those started later inherit the mask that keeps them from the rest.
void end_cleanly_on_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction current {};
    if (sigaction(number, nullptr, &current) == 0 && current.sa_handler != SIG_IGN) {
      sigaddset(&signals, number);
    }
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread([signals] {
    int number = 0;
    sigwait(&signals, &number);
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);  // A second one does not wait.
    stop_writing();
    show_status_line("");
    std::raise(number);
    std::_Exit(128 + number);  // The first process of a container outlives its own signal.
  }).detach();
  // A limit on file size is then a failed write like any other.
  std::signal(SIGXFSZ, SIG_IGN);
}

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
  return command.run(arguments);
}

}  // namespace
}  // namespace celrast::cli

int main(int argc, char** argv) {
  try {
    return celrast::cli::run({argv, argv + argc});
  } catch (const std::bad_alloc&) {
    celrast::cli::print_error("out of memory");
  } catch (const std::exception& error) {
    celrast::cli::print_error(error.what());
  }
  return celrast::cli::kFailure;
}
