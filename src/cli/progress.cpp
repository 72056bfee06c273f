#include "cli/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "cli/console.h"

namespace celrast::cli {
namespace {

std::string clock_text(double seconds) {
  const auto whole = static_cast<long>(std::ceil(seconds));
  return whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                      : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace

Progress::Progress(int total, bool wanted) : total_(total), shown_(wanted && total > 1 && is_terminal(STDERR_FILENO)) {
  show();
}

Progress::~Progress() { remove_status_line(); }

void Progress::advance(bool skipped) {
  ++done_;
  if (!skipped) {
    ++drawn_;
  } else if (drawn_ == 0) {
    drawing_start_ = Clock::now();
  }
  show();
}

void Progress::show() const {
  if (!shown_) {
    return;
  }
  std::string figures = fmt::format(" {}/{}", done_, total_);
  if (drawn_ > 0) {
    const double each = std::chrono::duration<double>(Clock::now() - drawing_start_).count() / drawn_;
    figures += fmt::format("  {:.1f}/s  {} left", 1 / each, clock_text(each * (total_ - done_)));
  }
  const int columns = terminal_columns() - 1;
  const int length = std::clamp(columns - 48, 5, 40);
  const int full = length * done_ / total_;
  show_status_line(fmt::format("[{:{}}]{}", std::string(full, '#'), length, figures).substr(0, columns));
}

}  // namespace celrast::cli
