// Measures the time and the memory of running large PHOLD to time 4, of saving it, and of loading it.
// Usage: weft_checkpoint_bench FILE [THREADS]
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <string>

#include <weft/checkpoint.hpp>
#include "../../catalog/built_in/phold_serializers.hpp"
#include "../../phold/phold.hpp"

namespace {

using Model = weft::detail::Phold<weft::detail::NoPayload>;

// Prints how long `work` takes, and the peak memory of the process so far.
void measure(const char* what, const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::printf("%s %.3f s, %ld MB;  ", what, seconds.count(), usage.ru_maxrss / 1024);
  static_cast<void>(std::fflush(stdout));
}

bool in_own_process(const auto& work) {
  if (fork() == 0) {
    work();
    _exit(0);
  }
  int status = 1;
  wait(&status);
  return status == 0;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) return std::puts("Usage: weft_checkpoint_bench FILE [THREADS]"), 2;
  const std::filesystem::path file = argv[1];
  const weft::Config config{.lps = 396'900,
                            .threads = argc > 2 ? static_cast<unsigned>(std::stoul(argv[2])) : 0};
  const auto run_and_save = [&] {
    weft::Simulation simulation(Model({}, 0), config);
    measure("run", [&] { simulation.run_until(4); });
    measure("save", [&] { weft::save(simulation, file); });
  };
  const auto load = [&] { measure("load", [&] { weft::load(Model({}, 0), config, file); }); };
  for (int repeat = 0; repeat < 5; ++repeat) {
    if (!in_own_process(run_and_save) || !in_own_process(load)) return 1;
    std::printf("file %ju MB\n", std::filesystem::file_size(file) >> 20);
    static_cast<void>(std::fflush(stdout));
  }
}
