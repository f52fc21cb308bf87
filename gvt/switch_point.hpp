// A virtual machine normally switches workers only before a cache miss. `co_await bus.reading(switch_point)`
// forces a switch, so that other workers can observe a temporary state, such as a lock that is held. It takes
// no virtual time.
#pragma once

namespace weft::detail {

inline constexpr char switch_point = 0;

}  // namespace weft::detail
