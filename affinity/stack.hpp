// How much stack a thread needs, to run whatever the calling thread could.
#pragma once

#include <cstddef>

namespace weft::detail {

/// What the calling thread has, or the main thread if that is more. The greatest `size_t` if there is no limit.
std::size_t callers_stack();

/// Below the present call. On a stack that is not its thread's, such as a fiber's, a cautious guess.
std::size_t stack_left();

/// The size to ask for, for each of `threads`. Without a limit it is all the memory available, which costs
/// nothing until it is used, or a share of it where address space counts too.
std::size_t stack_for_each(unsigned threads);

}  // namespace weft::detail
