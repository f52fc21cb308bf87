// Recognises character encodings, and converts them to UTF-8.
#pragma once

#include <iconv.h>

#include <memory>
#include <string>
#include <string_view>

namespace weft::detail {

inline constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// Assumed for text that is not UTF-8 and does not declare its encoding.
inline constexpr const char* fallback_encoding = "Windows-1252";

/// Detects the encoding from a byte-order mark at the `start` of a file, or from the zero bytes of UTF-16.
/// Returns iconv's name for it, or an empty string. Throws `InputError` for an archive or a workbook.
std::string evident_encoding(std::string_view start);

bool has_byte_order_mark(std::string_view start);

/// The encoding named by an XML declaration at the `start` of a file. Empty for the UTF encodings, which are
/// detected anyway.
std::string declared_encoding(std::string_view start);

class Converter {
 public:
  /// Throws `InputError` if iconv does not know the encoding.
  explicit Converter(const std::string& encoding);

  /// Converts the complete characters of `bytes`, removes them, and appends them to `text`. Returns false if it
  /// stopped at an invalid character.
  bool convert(std::string& bytes, std::string& text);

  /// Call at the end of the input. Appends any letter that iconv has held back in case an accent followed.
  void flush(std::string& text);

 private:
  struct Close {
    void operator()(iconv_t state) const { iconv_close(state); }
  };

  std::unique_ptr<void, Close> state_;
};

}  // namespace weft::detail
