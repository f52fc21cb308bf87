// Recognises character encodings, and converts them to UTF-8.
#pragma once

#include <iconv.h>

#include <memory>
#include <string>
#include <string_view>

namespace weft::detail {

inline constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// For text that is not UTF-8 and does not say what it is.
inline constexpr const char* fallback_encoding = "Windows-1252";

/// iconv's name for the encoding that the `start` of a file shows by a byte-order mark, or by the zero bytes of
/// UTF-16. Empty if it shows none. Throws `InputError` for an archive or a workbook.
std::string evident_encoding(std::string_view start);

/// Whether that is by a byte-order mark.
bool has_byte_order_mark(std::string_view start);

/// The encoding that an XML declaration at the `start` of a file names. Empty for Unicode, which needs no
/// telling.
std::string declared_encoding(std::string_view start);

class Converter {
 public:
  /// Throws `InputError` if iconv does not know the encoding.
  explicit Converter(const std::string& encoding);

  /// Moves the whole characters of `bytes` to the end of `text`. False if it stopped at an invalid one.
  bool convert(std::string& bytes, std::string& text);

  /// At the end: adds a letter that it has held back in case an accent followed.
  void flush(std::string& text);

 private:
  struct Close {
    void operator()(iconv_t state) const { iconv_close(state); }
  };

  std::unique_ptr<void, Close> state_;
};

}  // namespace weft::detail
