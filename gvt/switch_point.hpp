// A virtual machine normally switches workers only before a cache miss. `co_await bus.reading(switch_point)`
// makes it switch, so that the others see what holds until then, such as a lock. It takes no time.
#pragma once

namespace weft::detail {

inline constexpr char switch_point = 0;

}  // namespace weft::detail
