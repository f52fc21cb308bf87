#include "names.hpp"

#include "../../base/text.hpp"

namespace weft::detail {

// A name is wanted for the message of another error, which must not be lost.
std::string ModelNames::name_of(LpId lp) const try {
  return lp_name_ != nullptr && lp < lps_ ? lp_name_(model_, lp) : "";
} catch (...) {
  return "";
}

std::string ModelNames::number_and_name(LpId lp) const {
  const std::string name = name_of(lp);
  return std::to_string(lp) + (name.empty() ? "" : " (" + printable(name) + ")");
}

std::string_view ModelNames::kind(std::int64_t number) const {
  const auto index = static_cast<std::size_t>(number);
  return index < kinds_.size() && !kinds_[index].empty() ? kinds_[index] : "an event";
}

}  // namespace weft::detail
