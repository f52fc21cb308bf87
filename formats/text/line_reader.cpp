#include "line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "../../base/utf8.hpp"

namespace weft::detail {
namespace {

constexpr char dos_end_of_file = '\x1A';

bool is_plain(unsigned char letter) { return (letter >= ' ' && letter <= 0x7F) || letter == '\t'; }

// DEL does not count, because JSON, CSV and XML all allow it in a name.
bool is_sign_of_binary(char letter) { return static_cast<unsigned char>(letter) < ' ' && letter != '\t'; }

// `line` must be longer than `most`. The piece has at least one character, however small `most` is.
std::string_view first_piece_of(std::string_view line, std::size_t most) {
  constexpr std::size_t longest_character = 4;
  const std::size_t blank = line.find_last_of(" \t", most);
  const std::size_t word_end = blank == std::string_view::npos ? blank : line.find_last_not_of(" \t", blank);
  if (word_end != std::string_view::npos) return line.substr(0, word_end + 1);
  if (blank != std::string_view::npos && blank > 0) return line.substr(0, blank);
  return whole_characters(line, std::max(most, longest_character));
}

}  // namespace

LineReader::LineReader(const std::string& path, TextRules rules)
    : rules_(std::move(rules)), source_(path, rules_.largest_file) {
  if (!rules_.encoding.empty()) converter_.emplace(rules_.encoding);
  source_.read(undecoded_);
  if (std::string evident = evident_encoding(undecoded_); !evident.empty()) {
    rules_.encoding = std::move(evident);
    is_guessed_ = !has_byte_order_mark(undecoded_);
  } else if (rules_.encoding.empty()) {
    rules_.encoding = declared_encoding(undecoded_);
  }
  if (!rules_.encoding.empty()) converter_.emplace(rules_.encoding);
  decode();
}

std::string LineReader::guessed_encoding() const {
  if (is_guessed_) return rules_.encoding;
  return windows_line_ != no_line ? fallback_encoding : "";
}

std::optional<Line> LineReader::next() {
  const std::optional<Line> line = next_piece();
  if (line) require_whole(*line);
  return line;
}

void LineReader::require_whole(const Line& line) const {
  if (!line.is_cut) return;
  throw InputError(line.number,
                   fmt::format("the line is longer than the limit of {} bytes; check that this is a text file",
                               rules_.longest_line));
}

std::optional<Line> LineReader::next_piece() {
  if (after_carriage_return_ && (begin_ < buffer_.size() || refill()) && buffer_[begin_] == '\n') ++begin_;
  std::size_t length = 0;
  bool plain = true;
  bool ended = false;
  do {
    const std::string_view rest = std::string_view(buffer_).substr(begin_);
    for (; length < rest.size(); ++length) {
      if (is_plain(rest[length])) continue;
      ended = rest[length] == '\n' || rest[length] == '\r';
      if (ended) break;
      plain = false;
    }
  } while (!ended && length <= rules_.longest_line && refill());

  const bool is_cut = length > rules_.longest_line;
  ended = ended && !is_cut;
  after_carriage_return_ = ended && buffer_[begin_ + length] == '\r';
  if (!ended && length == 0) return std::nullopt;
  std::string_view text = std::string_view(buffer_).substr(begin_, length);
  if (is_cut) text = first_piece_of(text, rules_.longest_line);
  begin_ += text.size() + (ended ? 1 : 0);
  number_ = coming_number();
  if (!ended && !is_cut && text.ends_with(dos_end_of_file)) text.remove_suffix(1);
  if (!plain) text = checked(text);
  is_within_line_ = is_cut;
  return Line{text, number_, is_cut};
}

// Adds at least a byte to the buffer, or returns false. An invalid character is reported only once all the
// lines before it are read, so that its own line is known.
bool LineReader::refill() {
  buffer_.erase(0, std::exchange(begin_, 0));
  while (decodable_ && source_.read(undecoded_)) {
    if (decode()) return true;
  }
  if (!undecoded_.empty()) throw invalid_character(coming_number());
  const std::size_t before = buffer_.size();
  if (converter_) converter_->flush(buffer_);
  return buffer_.size() > before;
}

bool LineReader::decode() {
  const std::size_t before = buffer_.size();
  if (converter_) {
    decodable_ = converter_->convert(undecoded_, buffer_);
  } else {
    buffer_ += undecoded_;
    undecoded_.clear();
  }
  return buffer_.size() > before;
}

std::string_view LineReader::checked(std::string_view text) {
  if (const auto control = std::ranges::find_if(text, is_sign_of_binary); control != text.end()) {
    throw InputError(number_,
                     fmt::format("the file is not text, because it has the control character 0x{:02X}; {}",
                                 static_cast<int>(*control), rules_.encoding_remedy));
  }
  if (!std::ranges::all_of(text, is_plain)) text = as_utf8(text);
  // Concatenated files have a byte-order mark at the start of each part.
  while (!is_within_line_ && text.starts_with(utf8_mark)) text.remove_prefix(utf8_mark.size());
  return text;
}

std::string_view LineReader::as_utf8(std::string_view text) {
  const bool valid = is_utf8(text);
  if (converter_ && !valid) throw invalid_character(number_);
  (valid ? utf8_line_ : windows_line_) = number_;
  if (utf8_line_ != no_line && windows_line_ != no_line) {
    throw InputError(number_, fmt::format("the file mixes encodings: line {} is UTF-8 and line {} is not; {}",
                                          utf8_line_, windows_line_, rules_.encoding_remedy));
  }
  if (valid) return text;
  if (!windows_) windows_.emplace(fallback_encoding);
  std::string bytes(text);
  converted_line_.clear();
  if (!windows_->convert(bytes, converted_line_)) throw invalid_character(number_);
  return converted_line_;
}

InputError LineReader::invalid_character(LineNumber line) const {
  return {line, fmt::format("the text is not valid {}; {}",
                            converter_ ? rules_.encoding : "UTF-8 or Windows-1252", rules_.encoding_remedy)};
}

}  // namespace weft::detail
