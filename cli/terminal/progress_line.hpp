// One line on a terminal that is rewritten during a run, and erased when it ends.
#pragma once

#include <optional>
#include <string>

#include <weft/api/result.hpp>

namespace weft::detail {

/// The rate is measured since `previous`, so that a stuck run shows a rate of 0. The time left assumes the mean
/// pace so far.
std::string progress_text(const Progress& previous, const Progress& current, std::optional<Time> end);

class ProgressLine {
 public:
  explicit ProgressLine(std::optional<Time> end = {}) : end_(end) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine(ProgressLine&&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ProgressLine& operator=(ProgressLine&&) = delete;
  ~ProgressLine() { erase(); }

  /// Whether standard error is a terminal.
  static bool is_visible();

  void show(const Progress& progress);
  void show(const std::string& text);
  /// Erases the line until it is next shown.
  void erase();

 private:
  std::optional<Time> end_;
  Progress previous_;
  bool is_shown_ = false;
};

}  // namespace weft::detail
