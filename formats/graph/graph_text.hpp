// The lines of a graph file. The first lines can be inspected without consuming them, even from a pipe.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "../text/line_reader.hpp"
#include "graph_options.hpp"

namespace weft::detail {

struct KeptLine {
  std::string text;
  LineNumber number = no_line;
  bool is_cut = false;

  [[nodiscard]] Line view() const { return {text, number, is_cut}; }
};

/// Throws `InputError`.
class GraphText {
 public:
  GraphText(const std::string& path, const GraphOptions& options);

  /// The lines after the skipped ones, up to about the thousandth that is not a comment.
  [[nodiscard]] std::span<const KeptLine> first_lines() const { return first_; }
  [[nodiscard]] bool has_only_those() const { return is_whole_; }
  /// The first line that is not blank and starts with none of `comment_signs`, trimmed and in lower case.
  [[nodiscard]] std::string first_statement(std::string_view comment_signs) const;
  /// The extension of the file's name, in lower case and ignoring any ".gz".
  [[nodiscard]] const std::string& extension() const { return extension_; }
  [[nodiscard]] std::string guessed_encoding() const { return lines_.guessed_encoding(); }

  /// Makes a line above the length limit an error, even if it is among the first lines. Until this is called,
  /// such a line is returned in pieces.
  void require_whole_lines();

  /// Returns each line in turn, including the first lines. The text is valid until the next call.
  std::optional<Line> next() {
    if (read_ < first_.size()) return first_[read_++].view();
    return cuts_lines_ ? lines_.next_piece() : lines_.next();
  }

 private:
  LineReader lines_;
  std::vector<KeptLine> first_;
  std::size_t read_ = 0;
  bool is_whole_ = false;
  bool cuts_lines_ = true;
  std::string extension_;
};

}  // namespace weft::detail
