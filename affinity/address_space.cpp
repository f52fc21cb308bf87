#include "address_space.hpp"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <string>

#include "kernel_file.hpp"
#include "memory.hpp"
#include "stack.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t arena_bytes = std::size_t{64} << 20;
constexpr const char* arena_variable = "MALLOC_ARENA_MAX";

std::size_t reserved_for(unsigned new_threads) {
  const char* const setting = std::getenv(arena_variable);
  const std::uint64_t most_arenas = setting != nullptr ? leading_number(setting).value_or(0) : 0;
  const std::uint64_t arenas =
      most_arenas > 0 ? std::min<std::uint64_t>(new_threads, most_arenas - 1) : new_threads;
  return (new_threads * stack_for_each(new_threads)) + (arenas * arena_bytes);
}

}  // namespace

unsigned affordable_threads(unsigned threads, std::optional<std::size_t> space) {
  while (space && threads > 1 && reserved_for(threads - 1) > *space / 4) --threads;
  return threads;
}

// The allocator skips an arena that does not fit, so some address space is always left.
std::size_t memory_beside_threads(unsigned threads, std::optional<std::size_t> space) {
  if (!space) return recent_physical_memory();
  const std::size_t reserved = threads > 0 ? std::min(*space / 4 * 3, reserved_for(threads)) : 0;
  return std::min(recent_physical_memory(), *space - reserved);
}

void limit_allocator_arenas() {
#ifdef M_ARENA_MAX
  const std::optional<std::size_t> space = address_space_left();
  if (!space || std::getenv(arena_variable) != nullptr) return;
  const auto arenas = static_cast<int>(1 + std::min<std::size_t>(*space / 16 / arena_bytes, 1 << 16));
  // The allocator has already read its environment. The variable is set only for `reserved_for`.
  if (mallopt(M_ARENA_MAX, arenas) != 0) setenv(arena_variable, std::to_string(arenas).c_str(), 0);
#endif
}

}  // namespace weft::detail
