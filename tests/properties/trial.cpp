#include "weft/tests/properties/trial.hpp"

#include "weft/tests/properties/random_model.hpp"
#include "weft/tests/properties/reference_simulator.hpp"
#include "weft/tests/properties/transcript.hpp"

namespace weft::test {
namespace {

template <class Enum>
Enum any_up_to(Enum last, Random& random) {
  return static_cast<Enum>(random.below(static_cast<int>(last) + 1));
}

Config random_settings(const Temperament& temper, std::uint64_t seed, Venue venue, Random& random) {
  Config config;
  config.lps = temper.lps;
  config.seed = seed;
  config.lookahead = temper.lookahead;
  config.threads = 1 + random.below(venue == Venue::threads ? 8U : 2U << random.below(5));
  config.gvt = any_up_to(Gvt::prn, random);
  config.inbox = any_up_to(Inbox::tbb, random);
  config.barrier = any_up_to(Barrier::butterfly, random);
  config.placement = any_up_to(Placement::round_robin, random);
  config.pin = any_up_to(Pin::none, random);
  config.bulk = random.bernoulli(0.5) ? 0 : 1 + random.below(64U);
  config.fanout = 1 + random.below(4U);
  config.gvt_period_ms = std::pow(10, random.uniform(-3, 1));
  config.profile = random.bernoulli(0.1);
  config.throttle = any_up_to(Throttle::penalty, random);
  // Dozens of erratic workers with little to hold them back spend a long run rolling each other back.
  if (config.throttle != Throttle::adaptive && temper.starters * temper.fuel > 1000)
    config.threads = 1 + config.threads % 4;
  config.throttle_window = random.bernoulli(0.5) ? 0 : std::pow(10, random.uniform(-2, 2));
  if (temper.lookahead > 0)
    config.sync =
        std::array{Sync::optimistic, Sync::null_message, Sync::null_message, Sync::window}[random.below(4)];
  // Null messages grow with the square of the workers, and take most of the time of a trial that has many.
  if (config.sync == Sync::null_message && random.bernoulli(0.97)) config.threads = 1 + config.threads % 6;
  config.null_messages = {.interval = random.bernoulli(0.5) ? 0 : random.exponential(1),
                          .cancellation = random.bernoulli(0.5),
                          .skip_idle_time = temper.timeout > 10 || random.bernoulli(0.5)};
  if (venue == Venue::virtual_machine)
    config.virtual_machine = {.costs = {}, .erratic = true, .schedule_seed = seed};
  return config;
}

template <bool Heavy>
std::string compare_runs(const Temperament& temper, const Config& config) {
  const bool is_exact = config.sync == Sync::optimistic;
  const auto transcript_under = [&](const Config& settings) {
    Simulation sim(RandomModel<Heavy>{temper}, settings);
    return transcribe<RandomModel<Heavy>>(sim, config.lps, config.seed, is_exact);
  };
  using ReferenceModel = RandomModel<Heavy, ReferenceTimer>;
  ReferenceSimulator reference(ReferenceModel{temper}, config);
  const Transcript expected = transcribe<ReferenceModel>(reference, config.lps, config.seed, is_exact);

  Config plain = config;
  plain.sync = Sync::sequential;
  plain.virtual_machine.reset();
  plain.check = config.seed % 8 == 0;
  const Transcript sequential = transcript_under(plain);
  if (const std::string mismatch = first_mismatch(sequential, expected); !mismatch.empty())
    return "sequential: " + mismatch;

  const Transcript parallel = transcript_under(config);
  if (const std::string mismatch = first_mismatch(parallel, expected); !mismatch.empty())
    return "parallel: " + mismatch;
  return parallel.checksums == sequential.checksums ? "" : "the checksums differ";
}

}  // namespace

std::string run_trial(std::uint64_t seed, Venue venue, std::uint32_t most_events) {
  Random random(seed, 1U << 31);
  const Temperament temper(random, most_events);
  Config config = random_settings(temper, seed, venue, random);
  if (random.bernoulli(0.35)) return compare_runs<true>(temper, config);
  // Enough for the model, but so little beyond it that the history is often full.
  if (random.bernoulli(0.5))
    config.memory_limit = 300 * most_events + (20'000 << random.below(3)) * config.threads;
  return compare_runs<false>(temper, config);
}

}  // namespace weft::test
