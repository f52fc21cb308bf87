#include "noise.hpp"

#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <filesystem>
#include <functional>
#include <vector>

#include "../affinity/kernel_file.hpp"

namespace weft::detail {
namespace {

double number_at(const std::vector<std::string_view>& fields, std::size_t index) {
  return index < fields.size() ? static_cast<double>(leading_number(fields[index]).value_or(0)) : 0;
}

}  // namespace

NoiseCounters read_noise_counters(const std::string& proc) {
  NoiseCounters counters{static_cast<double>(std::clock()) / CLOCKS_PER_SEC};
  std::error_code ignored;
  for (const auto& thread : std::filesystem::directory_iterator(proc + "/self/task", ignored)) {
    const std::string text = read_kernel_file(thread.path() / "schedstat");
    const std::vector<std::string_view> nanoseconds = split_fields(text, ' ');
    counters.threads[thread.path().filename()] = {number_at(nanoseconds, 0) * 1e-9,
                                                  number_at(nanoseconds, 1) * 1e-9};
  }
  constexpr std::size_t steal_column = 8;
  const std::string text = read_kernel_file(proc + "/stat");
  for (const std::string_view line : split_fields(text, '\n')) {
    if (!line.starts_with("cpu") || line.starts_with("cpu ")) continue;
    counters.steal[static_cast<int>(leading_number(line.substr(3)).value_or(0))] =
        number_at(split_fields(line, ' '), steal_column) / static_cast<double>(sysconf(_SC_CLK_TCK));
  }
  return counters;
}

Noise noise_between(const NoiseCounters& before, const NoiseCounters& after, unsigned workers,
                    std::span<const int> cpus) {
  std::vector<NoiseCounters::Thread> threads;
  for (const auto& [number, now] : after.threads) {
    const auto known = before.threads.find(number);
    const NoiseCounters::Thread then = known == before.threads.end() ? NoiseCounters::Thread{} : known->second;
    threads.push_back({now.running - then.running, now.waiting - then.waiting});
  }
  std::ranges::sort(threads, std::greater(), &NoiseCounters::Thread::running);
  threads.resize(std::min<std::size_t>(threads.size(), workers));

  Noise noise{after.cpu - before.cpu};
  for (const NoiseCounters::Thread& thread : threads)
    noise.run_delay = std::max(noise.run_delay, thread.waiting);
  for (const int cpu : cpus) {
    if (before.steal.contains(cpu) && after.steal.contains(cpu))
      noise.steal = std::max(noise.steal, after.steal.at(cpu) - before.steal.at(cpu));
  }
  return noise;
}

Fields noise_fields(const Noise& noise) {
  return {{"cpu_seconds", noise.cpu}, {"run_delay_seconds", noise.run_delay}, {"steal_seconds", noise.steal}};
}

Noise read_noise(const JsonPlace& run) {
  if (!run.has("cpu_seconds")) return {};
  return {run["cpu_seconds"].number(), run["run_delay_seconds"].number(), run["steal_seconds"].number()};
}

}  // namespace weft::detail
