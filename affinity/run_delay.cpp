#include "run_delay.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <string_view>

#include "kernel_file.hpp"

namespace weft::detail {
namespace {

struct RunDelayReading {
  pid_t thread = 0;  // Differs in a forked child, which inherits this reading but not the kernel's counters.
  std::int64_t context_switches = 0;
  std::int64_t nanoseconds = 0;
};

// The file has three numbers: time on a CPU, time waiting for one, and number of time slices. It is read
// without allocating, because a worker also calls this while it unwinds from a failed allocation.
std::int64_t read_run_delay() {
  std::array<char, 64> buffer{};  // Room for three 64-bit numbers.
  const std::string_view text = read_kernel_file("/proc/thread-self/schedstat", buffer);
  const std::size_t space = text.find(' ');
  if (space == std::string_view::npos) return 0;
  return static_cast<std::int64_t>(leading_number(text.substr(space + 1)).value_or(0));
}

}  // namespace

// The delay grows only while the thread is off its CPU, so a reading stays valid until the next context switch.
// Caching it is about as cheap as keeping the file open, and uses none of the host's file descriptors.
std::int64_t run_delay_of_this_thread() {
  thread_local RunDelayReading last;
  rusage usage{};
  getrusage(RUSAGE_THREAD, &usage);
  const std::int64_t switches = usage.ru_nvcsw + usage.ru_nivcsw;
  const pid_t thread = gettid();
  if (thread != last.thread || switches != last.context_switches) last = {thread, switches, read_run_delay()};
  return last.nanoseconds;
}

}  // namespace weft::detail
