#include "cli/process.h"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <stdexcept>
#include <string_view>

#include "batch/output/output.h"
#include "cli/command.h"
#include "cli/console.h"

namespace celrast::cli {
namespace {

constexpr std::array kEndingSignals{SIGINT, SIGTERM, SIGHUP};
std::atomic<int> received_signal = 0;

void replace_handler(int number, void (*expected)(int), void (*handler)(int)) {
  struct sigaction action {};
  if (sigaction(number, nullptr, &action) == 0 && action.sa_handler == expected) {
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART | SA_NODEFER;
    sigaction(number, &action, nullptr);
  }
}

void on_signal(int number) {
  for (const int other : kEndingSignals) {
    replace_handler(other, on_signal, SIG_DFL);  // A second signal does not wait.
  }
  received_signal = number;
  end_between_writes([] {
    remove_status_line();
    std::raise(received_signal);
    std::_Exit(128 + received_signal);  // The first process of a container outlives its own signal.
  });
}

bool is_refused_thread(const std::exception_ptr& exception) {
  try {
    if (exception) {
      std::rethrow_exception(exception);
    }
  } catch (const std::runtime_error& error) {
    return std::string_view(error.what()).starts_with("pthread_create");  // TBB has no type for it.
  } catch (...) {
    return false;
  }
  return false;
}

}  // namespace

void end_cleanly_on_signals() {
  for (const int number : kEndingSignals) {
    replace_handler(number, SIG_DFL, on_signal);  // One that is ignored stays so, as under nohup.
  }
  // A limit on file size is then a failed write like any other.
  std::signal(SIGXFSZ, SIG_IGN);
}

void end_cleanly_if_a_thread_cannot_start() {
  static const std::terminate_handler usual = std::set_terminate([] {
    if (!is_refused_thread(std::current_exception())) {
      usual();
    }
    end_between_writes([] {
      print_error("the system's limit on memory or processes allows no more threads; give a lower --threads");
      std::_Exit(kFailure);
    });
    while (true) {
      pause();
    }
  });
}

void end_process(int status) {
#ifdef CELRAST_SANITIZED
  std::exit(status);  // The search for leaks runs now.
#else
  // Nothing is left to do but to free memory, which the system does faster than the libraries' destructors.
  std::fflush(nullptr);
  std::_Exit(status);
#endif
}

}  // namespace celrast::cli
