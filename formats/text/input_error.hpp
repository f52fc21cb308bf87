// An error in an input file, thrown by code that need not know the file's name.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include <weft/api/errors.hpp>

namespace weft::detail {

/// Counted from 1.
using LineNumber = std::uint64_t;
inline constexpr LineNumber no_line = 0;

class InputError : public std::runtime_error {
 public:
  InputError(LineNumber line, const std::string& message) : std::runtime_error(message), line_(line) {}

  /// "path:line: message"
  [[nodiscard]] ConfigError in_file(const std::string& path) const;

 private:
  LineNumber line_;
};

/// UTF-8 `text` in quotes, cut to a length that suits a message.
std::string excerpt(std::string_view text);

}  // namespace weft::detail
