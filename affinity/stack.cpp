#include "stack.hpp"

#include <link.h>
#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdint>
#include <limits>

#include "kernel_file.hpp"
#include "memory.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t unlimited_stack = std::numeric_limits<std::size_t>::max();

struct Stack {
  void* bottom = nullptr;
  std::size_t size = 0;
};

// Cached, because the query is slow for the main thread.
const Stack& stack_of_this_thread() {
  thread_local Stack stack;
  pthread_attr_t attributes;
  if (stack.size > 0 || pthread_getattr_np(pthread_self(), &attributes) != 0) return stack;
  pthread_attr_getstack(&attributes, &stack.bottom, &stack.size);
  pthread_attr_destroy(&attributes);
  return stack;
}

// A new thread's thread-local variables are allocated from its stack, but the main thread's are not.
std::size_t thread_local_bytes() {
  std::size_t bytes = 0;
  const auto add_object = [](dl_phdr_info* object, std::size_t /*size*/, void* sum) {
    for (std::size_t index = 0; index < object->dlpi_phnum; ++index) {
      const auto& segment = object->dlpi_phdr[index];
      if (segment.p_type == PT_TLS) *static_cast<std::size_t*>(sum) += segment.p_memsz + segment.p_align;
    }
    return 0;
  };
  dl_iterate_phdr(add_object, &bytes);
  return bytes;
}

std::size_t stack_size_if_unlimited(unsigned threads) {
  constexpr std::size_t usual = std::size_t{8} << 20;
  // Stacks lie near the top of the address space.
  const std::size_t for_all_threads = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) / 8;
  const std::size_t memory = available_memory();
  const bool counts =
      address_space_left().has_value() || read_kernel_file("/proc/sys/vm/overcommit_memory") == "2\n";
  return std::max(usual, counts ? memory / 8 / threads : std::min(memory, for_all_threads / threads));
}

}  // namespace

std::size_t callers_stack() {
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited_stack;
  return std::max<std::size_t>(stack_of_this_thread().size, limit.rlim_cur);
}

std::size_t stack_left() {
  constexpr std::size_t on_a_fiber = 32 << 10;
  // An unlimited stack is reported as reaching the next mapping.
  constexpr std::size_t most = std::size_t{1} << 30;
  const Stack& stack = stack_of_this_thread();
  const std::uintptr_t left = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) -
                              reinterpret_cast<std::uintptr_t>(stack.bottom);
  return left < stack.size ? std::min(left, most) : on_a_fiber;
}

std::size_t stack_for_each(unsigned threads) {
  constexpr std::size_t for_the_library = 64 << 10;
  const std::size_t wanted = callers_stack();
  // A limit above the machine's memory is treated as no limit, because the system would refuse such a stack.
  constexpr std::size_t surely_available = std::size_t{256} << 20;
  const bool is_unlimited = wanted > surely_available && wanted > available_memory();
  return (is_unlimited ? stack_size_if_unlimited(std::max(1U, threads)) : wanted) + thread_local_bytes() +
         for_the_library;
}

}  // namespace weft::detail
