// The lines of a graph file. The first can be looked at before they are read, even from a pipe.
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
};

/// Throws `InputError`.
class GraphText {
 public:
  GraphText(const std::string& path, const GraphOptions& options);

  /// All but those that were to be skipped, up to about a thousand that are no comments.
  [[nodiscard]] std::span<const KeptLine> first_lines() const { return first_; }
  [[nodiscard]] bool has_only_those() const { return is_whole_; }
  /// The first that is not blank and starts with none of `comment_signs`: trimmed, and in lower case.
  [[nodiscard]] std::string first_statement(std::string_view comment_signs) const;
  /// Of the file's name, in lower case and before any ".gz".
  [[nodiscard]] const std::string& extension() const { return extension_; }
  [[nodiscard]] std::string guessed_encoding() const { return lines_.guessed_encoding(); }

  /// From the first line on. The text is valid until the next call.
  std::optional<Line> next() {
    if (read_ == first_.size()) return lines_.next();
    const KeptLine& line = first_[read_++];
    return Line{line.text, line.number};
  }

 private:
  LineReader lines_;
  std::vector<KeptLine> first_;
  std::size_t read_ = 0;
  bool is_whole_ = false;
  std::string extension_;
};

}  // namespace weft::detail
