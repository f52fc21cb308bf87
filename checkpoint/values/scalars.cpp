#include "scalars.hpp"

#include <charconv>

namespace weft::detail {

std::string exact_text(long double number) {
  std::array<char, 64> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::hex).ptr};
}

bool read_exact_text(const std::string& text, long double& number) {
  const char* const end = text.data() + text.size();
  const auto [reached, error] = std::from_chars(text.data(), end, number, std::chars_format::hex);
  return reached == end && error == std::errc();
}

}  // namespace weft::detail
