#include "progress_line.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <utility>

#include "../../base/text.hpp"
#include "../../base/utf8.hpp"
#include "units.hpp"

namespace weft::detail {
namespace {

// A line that wraps cannot be rewritten, so the text is cut to fit.
std::string fit_terminal(const std::string& text) {
  winsize size{};
  const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  return known ? std::string(whole_characters(text, size.ws_col - 1U)) : text;
}

void rewrite_line(const char* text) { static_cast<void>(std::fprintf(stderr, "\r%s\x1b[K", text)); }

}  // namespace

std::string progress_text(const Progress& previous, const Progress& current, std::optional<Time> end) {
  const double seconds = current.wall_seconds - previous.wall_seconds;
  const auto events = static_cast<double>(current.committed_events - previous.committed_events);
  std::string text = fmt::format("GVT {:.6g}", current.gvt);
  if (end) text += fmt::format(" of {:.6g}", *end);
  text += fmt::format(" | {} | event efficiency {}", rate_text(seconds > 0 ? events / seconds : 0),
                      event_efficiency_text(current.processed_events, current.rolled_back_events));
  if (current.standstill && current.standstill->seconds > 0) {
    text += fmt::format(" | {} steps at time {:.6g}", count_text(current.standstill->steps),
                        current.standstill->time);
  } else if (end && current.gvt > 0 && current.gvt <= *end) {
    text += fmt::format(" | {} left", duration_text(current.wall_seconds * (*end - current.gvt) / current.gvt));
  }
  return text;
}

void ProgressLine::erase() {
  if (std::exchange(is_shown_, false)) rewrite_line("");
}

bool ProgressLine::is_visible() { return isatty(STDERR_FILENO) != 0; }

void ProgressLine::show(const Progress& progress) {
  show(progress_text(previous_, progress, end_));
  previous_ = progress;
}

void ProgressLine::show(const std::string& text) {
  rewrite_line(fit_terminal(printable(text)).c_str());
  is_shown_ = true;
}

}  // namespace weft::detail
