#include "throttles.hpp"

namespace weft::detail {

template <Throttle kind>
std::unique_ptr<ThrottlePolicy> make_named_throttle(const ThrottleSettings& settings) {
  // Each throttle's source file defines its own overload. A missing one is a link error.
  std::unique_ptr<ThrottlePolicy> make_throttle(Enumerator<kind>, const ThrottleSettings&);
  return make_throttle(Enumerator<kind>(), settings);
}

std::unique_ptr<ThrottlePolicy> make_throttle(const ThrottleSettings& settings) {
  constexpr auto makers =
      table_over<Throttle>([](auto each) { return &make_named_throttle<decltype(each)::value>; });
  return makers.at(static_cast<std::size_t>(settings.kind))(settings);
}

}  // namespace weft::detail
