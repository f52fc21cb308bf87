// Lets code notice that it now runs in a forked child.
#pragma once

namespace weft::detail {

/// Returns a value that differs in a forked child from the value in each of its ancestors. A process id would
/// not work, because ids are reused.
unsigned forks_so_far();

}  // namespace weft::detail
