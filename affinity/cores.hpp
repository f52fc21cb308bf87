// How many physical cores this process was given, and why not more.
#pragma once

#include <string>

namespace weft::detail {

/// The cores in the calling thread's affinity mask, within the CPU quota. SMT siblings count as one. It usually
/// costs one system call: the mask is read each time, and the quota at most every 10 ms.
unsigned usable_cores();

struct CoreGrant {
  unsigned given = 1;       ///< `usable_cores()`.
  unsigned in_machine = 1;  ///< The same count for the whole machine.
  /// Why the process cannot use the other cores, as words that can follow "because of". Empty if it has every
  /// core.
  std::string cause{};
};

/// About as cheap as `usable_cores`.
CoreGrant core_grant();

/// The likely reason for a restricted affinity mask, guessed from the environment and worded like
/// `CoreGrant::cause`.
std::string cause_of_narrow_mask();

}  // namespace weft::detail
