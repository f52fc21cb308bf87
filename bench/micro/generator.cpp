// Compares Weft's generator and its exponential distribution with the usual alternatives.
#include <Random123/philox.h>
#include <benchmark/benchmark.h>

#include <cmath>
#include <random>

#include <weft/api/random.hpp>

namespace {

template <class Draw>
void draw(benchmark::State& state, Draw next) {
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(next());
}

// One block per draw: keeping its second half for later would be more state to save with every event.
std::uint64_t philox(std::uint64_t& counter) { return r123::Philox2x64()({{counter++, 0}}, {{1}})[0]; }

BENCHMARK_CAPTURE(draw, bits_weft, [random = weft::Random(1)]() mutable { return random(); });
BENCHMARK_CAPTURE(draw, bits_philox, [counter = std::uint64_t{0}]() mutable { return philox(counter); });
BENCHMARK_CAPTURE(draw, bits_mt19937_64, [random = std::mt19937_64(1)]() mutable { return random(); });
BENCHMARK_CAPTURE(draw, exponential_weft,
                  [random = weft::Random(1)]() mutable { return random.exponential(1); });
BENCHMARK_CAPTURE(draw, exponential_by_logarithm,
                  [random = weft::Random(1)]() mutable { return -std::log(1 - random.uniform()); });

}  // namespace
