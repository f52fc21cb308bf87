// A model's `Global`, with the values that it had before the latest calls of `observe`.
//
// Coasting forward and replaying both handle old events again, and those must see the value of their own time.
// Keeping a few small values costs far less than giving up every saved state and the replay snapshot at each
// call.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <vector>

#include "../../sched/events/envelope.hpp"

namespace weft::detail {

template <class Global>
class GlobalHistory {
 public:
  [[nodiscard]] Global& present() { return present_; }

  [[nodiscard]] const Global& seen_by([[maybe_unused]] const Header& event) const {
    if constexpr (keeps_versions) {
      if (before(event, since_)) [[unlikely]] {
        return earlier_value(event);
      }
    }
    return present_;
  }

  /// The call of `observe` at `call` is about to change the present value. Returns false if the earlier values
  /// are now forgotten, so that no event before `call` can be handled again.
  bool begin_version([[maybe_unused]] const Stamp& call) {
    if constexpr (keeps_versions) {
      if ((earlier_.size() + 1) * sizeof(Version) <= most_bytes) {
        earlier_.push_back({since_ = call, present_});
        return true;
      }
      earlier_.clear();
      since_ = {};
    }
    return std::is_empty_v<Global>;
  }

 private:
  // Enough for hundreds of calls, and too little to be worth metering.
  static constexpr std::size_t most_bytes = 16 << 10;
  // The cost of copying any other type is unknown. It may well hold the results of all calls so far.
  static constexpr bool keeps_versions =
      std::is_trivially_copyable_v<Global> && std::is_copy_constructible_v<Global> && !std::is_empty_v<Global>;

  struct Version {
    Stamp until;
    Global value;
  };

  [[gnu::noinline]] const Global& earlier_value(const Header& event) const {
    const auto is_over = [&](const Version& version) { return !before(event, version.until); };
    return std::ranges::partition_point(earlier_, is_over)->value;
  }

  Stamp since_;
  Global present_ = Global();
  std::vector<Version> earlier_;
};

}  // namespace weft::detail
