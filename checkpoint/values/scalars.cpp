// libc++ has no `from_chars` for `long double`, and its `to_chars` rounds to `double`. So these functions use
// the C library, with the "C" locale in place of the host's.
#include "scalars.hpp"

#include <array>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>

namespace weft::detail {
namespace {

// The calling thread uses the "C" locale while one exists.
class PlainLocale {
 public:
  PlainLocale() = default;
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;
  ~PlainLocale() {
    uselocale(before_);
    if (plain_ != locale_t{}) freelocale(plain_);
  }

 private:
  locale_t plain_ = newlocale(LC_ALL_MASK, "C", locale_t{});
  locale_t before_ = uselocale(plain_);
};

}  // namespace

std::string exact_text(long double number) {
  const PlainLocale locale;
  std::array<char, 64> digits{};
  static_cast<void>(std::snprintf(digits.data(), digits.size(), "%La", number));
  std::string text = digits.data();
  if (const std::size_t prefix = text.find("0x"); prefix != std::string::npos) text.erase(prefix, 2);
  return text;
}

bool read_exact_text(const std::string& text, long double& number) {
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  const bool is_finite = text.compare(sign, 3, "inf") != 0 && text.compare(sign, 3, "nan") != 0;
  const std::string prefixed = is_finite ? std::string(text).insert(sign, "0x") : text;
  const PlainLocale locale;
  char* end = nullptr;
  errno = 0;
  number = std::strtold(prefixed.c_str(), &end);
  return end == prefixed.c_str() + prefixed.size() && errno == 0;
}

}  // namespace weft::detail
