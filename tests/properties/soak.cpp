// Runs random trials on real threads for a long time: alone, several at once, and beside CPU hogs.
// It fails on a mismatch, on a trial that does not end, and if the process's memory keeps growing.
//
// Usage: weft_soak SECONDS [FIRST_SEED]
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <future>
#include <span>
#include <string>
#include <thread>
#include <vector>

#include "trial.hpp"

namespace {

using Clock = std::chrono::steady_clock;
using weft::test::Perturbation;

[[noreturn]] void give_up(const std::string& why) {
  std::printf("FAILED: %s\n", why.c_str());
  static_cast<void>(std::fflush(stdout));
  std::_Exit(1);  // A trial that hangs cannot be joined.
}

std::future<std::string> start_trial(std::uint64_t seed) {
  return std::async(std::launch::async, [seed]() -> std::string {
    try {
      const bool is_on_ranks = seed % 5 == 4;
      constexpr std::array perturbations{Perturbation::none, Perturbation::erratic, Perturbation::resumed,
                                         Perturbation::hosted};
      return weft::test::run_trial(
          seed, is_on_ranks ? weft::test::Backend::ranks : weft::test::Backend::threads,
          perturbations[seed / 7 % perturbations.size()], seed % 32 < 2 ? 100'000 : 4000);
    } catch (const std::exception& error) {
      return error.what();
    }
  });
}

// Runs `at_once` trials at a time until `end`, and returns the next seed.
std::uint64_t run_trials(std::uint64_t seed, std::size_t at_once, Clock::time_point end) {
  constexpr std::chrono::seconds long_trial{20};
  constexpr std::chrono::minutes time_limit{10};
  do {
    std::vector<std::future<std::string>> trials;
    while (trials.size() < at_once) trials.push_back(start_trial(seed + trials.size()));
    for (std::future<std::string>& trial : trials) {
      const std::string name = "seed " + std::to_string(seed++);
      if (trial.wait_for(long_trial) != std::future_status::ready) std::printf("%s is slow\n", name.c_str());
      if (trial.wait_for(time_limit) != std::future_status::ready) give_up(name + " hangs");
      if (std::string problem = trial.get(); !problem.empty()) give_up(problem.insert(0, name + ": "));
    }
  } while (Clock::now() < end);
  return seed;
}

std::vector<std::jthread> start_busy_threads(unsigned count) {
  std::vector<std::jthread> busy_threads;
  while (busy_threads.size() < count) {
    busy_threads.emplace_back([](const std::stop_token& stop) {
      while (!stop.stop_requested()) {
      }
    });
  }
  return busy_threads;
}

std::size_t heap_in_use() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

std::size_t resident_bytes() {
  malloc_trim(0);
  std::size_t size = 0;
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> size >> pages;
  return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

// The C library keeps some freed memory and stacks for a time, so the least of a few phases is what counts.
bool has_grown(std::span<const std::size_t> residents) {
  constexpr std::size_t few = 6;
  constexpr std::size_t tolerated = 8 << 20;
  return residents.size() > few &&
         std::ranges::min(residents.last(few)) > std::ranges::min(residents.first(few)) + tolerated;
}

}  // namespace

int main(int argc, char** argv) {
  const double seconds = argc > 1 ? std::strtod(argv[1], nullptr) : 0;
  if (!(seconds > 0) || argc > 3) {
    static_cast<void>(std::fputs("Usage: weft_soak SECONDS [FIRST_SEED]\n", stderr));
    return 2;
  }
  const std::uint64_t first = argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 0;
  // Left to itself the allocator raises this threshold, and then each thread's arena keeps what was freed.
  mallopt(M_TRIM_THRESHOLD, 256 << 10);
  constexpr int phases = 30;
  const Clock::time_point start = Clock::now();
  std::uint64_t seed = first;
  std::vector<std::size_t> residents;
  for (int phase = 0; phase < phases; ++phase) {
    const auto until = start + std::chrono::duration_cast<Clock::duration>(
                                   std::chrono::duration<double>(seconds * (phase + 1) / phases));
    const char* const setting = phase % 3 == 0 ? "alone" : (phase % 3 == 1 ? "three at once" : "beside a hog");
    const std::vector<std::jthread> busy_threads = start_busy_threads(phase % 3 == 2 ? 1 : 0);
    seed = run_trials(seed, phase % 3 == 1 ? 3 : 1, until);
    const std::size_t resident = resident_bytes();
    std::printf("%2d/%d %-14s %8llu trials, heap %zu KB, resident %zu KB\n", phase + 1, phases, setting,
                static_cast<unsigned long long>(seed - first), heap_in_use() >> 10, resident >> 10);
    static_cast<void>(std::fflush(stdout));
    residents.push_back(resident);
    if (has_grown(residents)) give_up("memory keeps growing");
  }
  std::puts("No mismatch, hang or memory growth.");
}
