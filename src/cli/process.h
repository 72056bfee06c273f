// The ways in which the program ends. None of them leaves a file half written.
#pragma once

namespace celrast::cli {

/// Makes Ctrl-C end the process at once, but for the moment that a file takes to write.
void end_cleanly_on_signals();

/// TBB's workers start one another. If the system refuses one, the exception is thrown where nothing can catch it, and
/// the process would abort. This makes it an error like any other.
void end_cleanly_if_a_thread_cannot_start();

/// Ends a run that is complete.
[[noreturn]] void end_process(int status);

}  // namespace celrast::cli
