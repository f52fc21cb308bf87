// An HTML page in one file, built from top to bottom. It runs no script and loads nothing.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "drawing.hpp"

namespace weft::detail {

using TableRow = std::vector<std::string>;

/// Every text that it is given is escaped, so no caller writes markup.
class HtmlPage {
 public:
  enum class Tone { neutral, good, bad, caution };

  explicit HtmlPage(std::string title);

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  void code(std::string_view text);
  /// A box that stands out, with `lead` in bold above its paragraphs.
  void callout(Tone tone, std::string_view lead, const std::vector<std::string>& paragraphs);
  /// Side by side where there is room, each with a link that saves it.
  void figures(const std::vector<Drawing>& drawings);
  /// The first row is the header. All but the first `text_columns` columns are aligned as numbers.
  void table(const std::vector<TableRow>& rows, std::size_t text_columns = 1);
  /// Rows of a name and its value.
  void facts(const std::vector<TableRow>& rows);

  [[nodiscard]] std::string html() const;

 private:
  void element(std::string_view tag, std::string_view text);

  std::string title_;
  std::string body_;
};

}  // namespace weft::detail
