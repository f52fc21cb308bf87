// Reads a user's text file line by line, as UTF-8. Its memory use is bounded by the longest line.
//
// A file that does not declare its encoding is taken to be UTF-8 or Windows-1252. Each line with non-ASCII
// bytes counts as UTF-8 if it is valid as such, and otherwise as Windows-1252. All such lines must agree.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "byte_source.hpp"
#include "encoding.hpp"
#include "input_error.hpp"

namespace weft::detail {

struct Line {
  std::string_view text;  ///< Without its line end or a byte-order mark.
  LineNumber number = no_line;
  bool is_cut = false;  ///< This is a piece of a long line, and more pieces follow.
};

struct TextRules {
  std::string encoding;  ///< Used if the file's own encoding cannot be detected. May be empty.
  std::uint64_t largest_file;
  std::size_t longest_line;
  std::string_view encoding_remedy;
};

/// Throws `InputError`.
class LineReader {
 public:
  LineReader(const std::string& path, TextRules rules);

  /// The text is valid until the next call.
  std::optional<Line> next();
  /// The same, but a line above the length limit is returned in pieces. Each piece ends before a blank if
  /// possible, and otherwise between two characters.
  std::optional<Line> next_piece();
  /// Throws if `line` is only a piece.
  void require_whole(const Line& line) const;

  /// Empty if the encoding was given, marked or declared, or all so far has been UTF-8.
  [[nodiscard]] std::string guessed_encoding() const;

 private:
  [[nodiscard]] LineNumber coming_number() const { return is_within_line_ ? number_ : number_ + 1; }
  bool refill();
  bool decode();
  std::string_view checked(std::string_view text);
  std::string_view as_utf8(std::string_view text);
  [[nodiscard]] InputError invalid_character(LineNumber line) const;

  TextRules rules_;
  ByteSource source_;
  std::optional<Converter> converter_;  // Used if the encoding is known.
  std::optional<Converter> windows_;    // Converts single lines if the encoding is not known.
  std::string undecoded_;
  std::string buffer_;
  std::string converted_line_;
  std::size_t begin_ = 0;  // The offset of the next line in the buffer.
  LineNumber number_ = no_line;
  LineNumber utf8_line_ = no_line;
  LineNumber windows_line_ = no_line;
  bool is_within_line_ = false;  // The last piece was cut.
  bool after_carriage_return_ = false;
  bool decodable_ = true;
  bool is_guessed_ = false;
};

}  // namespace weft::detail
