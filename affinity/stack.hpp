// The stack size that a thread needs in order to run anything that the calling thread could.
#pragma once

#include <cstddef>

namespace weft::detail {

/// The stack size of the calling thread, or of the main thread if that is larger. The largest `size_t` if there
/// is no limit.
std::size_t callers_stack();

/// The stack space left below the current call. On a foreign stack, such as a fiber's, it is a cautious guess.
std::size_t stack_left();

/// The stack size to request for each of `threads`. If the stack is unlimited, this is all the available
/// memory, which costs nothing until it is used. If reserved address space is limited too, it is only a share
/// of that memory.
std::size_t stack_for_each(unsigned threads);

}  // namespace weft::detail
