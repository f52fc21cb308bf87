#include "trial.hpp"

#include <weft/checkpoint.hpp>
#include "../../base/enumerators.hpp"
#include "../support/assembly.hpp"
#include "../support/erratic_policy.hpp"
#include "host_calls.hpp"
#include "on_ranks.hpp"
#include "random_model.hpp"
#include "reference_simulator.hpp"
#include "transcript.hpp"

namespace weft::test {
namespace {

template <class Enum>
Enum any_of(Random& random) {
  return static_cast<Enum>(random.below(detail::enumerator_count<Enum>()));
}

Config random_settings(const ModelParameters& parameters, std::uint64_t seed, Backend backend, Random& random) {
  Config config;
  config.lps = parameters.lps;
  config.seed = seed;
  config.lookahead = parameters.lookahead;
  config.resolution = parameters.resolution;
  config.threads = 1 + random.below(backend == Backend::threads ? 8U : 2U << random.below(5));
  config.gvt = any_of<Gvt>(random);
  config.inbox = any_of<Inbox>(random);
  config.barrier = any_of<Barrier>(random);
  config.placement = any_of<Placement>(random);
  config.pin = any_of<Pin>(random);
  config.bulk = random.bernoulli(0.5) ? 0 : 1 + random.below(64U);
  config.fanout = 1 + random.below(4U);
  config.gvt_period_ms = std::pow(10, random.uniform(-3, 1));
  config.profile = random.bernoulli(0.1);
  config.throttle = any_of<Throttle>(random);
  // Dozens of erratic workers with little to hold them back spend a long run rolling each other back.
  if (config.throttle != Throttle::adaptive && parameters.starters * parameters.fuel > 1000)
    config.threads = 1 + config.threads % 4;
  config.throttle_window = random.bernoulli(0.5) ? 0 : std::pow(10, random.uniform(-2, 2));
  if (parameters.lookahead > 0)
    config.sync =
        std::array{Sync::optimistic, Sync::null_message, Sync::null_message, Sync::window}[random.below(4)];
  // Null messages grow with the square of the workers, and take most of the time of a trial that has many.
  if (config.sync == Sync::null_message && random.bernoulli(0.97)) config.threads = 1 + config.threads % 6;
  config.null_messages = {.interval = random.bernoulli(0.5) ? 0 : random.exponential(1),
                          .cancellation = random.bernoulli(0.5),
                          .skip_idle_time = parameters.timeout > 10 || random.bernoulli(0.5)};
  if (backend == Backend::ranks) {
    config.threads = 1 + config.threads % 5 / 2;
    config.gvt = Gvt::lb_ebt;
    config.barrier = Barrier::tree;
    if (config.sync == Sync::null_message) config.sync = Sync::optimistic;
  }
  if (backend == Backend::virtual_machine)
    config.virtual_machine = {.costs = {}, .erratic = true, .schedule_seed = seed};
  return config;
}

// Settings in which the calling thread starts alone, and workers can be added during `init`.
void use_automatic_worker_count(Config& config) {
  const Config plain;
  config.threads = plain.threads;
  config.sync = plain.sync;
  config.gvt = plain.gvt;
  config.throttle = plain.throttle;
  config.inbox = plain.inbox;
}

// Other settings for the same model. They leave states exact after an error if `config` does.
Config settings_to_load(const ModelParameters& parameters, const Config& config, Random& random) {
  Config other = random_settings(parameters, config.seed,
                                 config.virtual_machine ? Backend::virtual_machine : Backend::threads, random);
  if (config.sync == Sync::optimistic) other.sync = random.bernoulli(0.2) ? Sync::sequential : Sync::optimistic;
  if (!config.virtual_machine && random.bernoulli(0.2)) use_automatic_worker_count(other);
  return other;
}

// Under a limit, the heap is not watched: what the test itself allocates would pass for the model's. So a seed
// alone decides how short the coast log is kept, and when saved states are given up.
template <class Model>
Simulation<Model> make_simulation(const Model& model, const Config& config) {
  if (config.memory_limit == 0) return Simulation(model, config);
  return assemble(model, config, {detail::has_automatic_worker_count(config), false});
}

// What the states seem to hold in some trials. Either the average state is too large to be copied freely, or
// only one whose copies are slow may be. The virtual machine's copies are slowest for these last seeds.
std::size_t pretended_heap(const Config& config) {
  constexpr std::size_t large_state = 64 << 10;
  if (config.memory_limit == 0) return 0;
  if (config.seed % 4 == 1) return config.lps * large_state;
  return config.seed % 8 == 7 ? config.lps * large_state / 2 : 0;
}

template <bool Heavy>
std::string play_host_calls(const RandomModel<Heavy>& model, const Config& config, bool is_exact) {
  const ModelParameters& parameters = model.parameters;
  Simulation sim = make_simulation(model, config);
  std::uint64_t lives = 0;
  const auto set_callbacks = [&] {
    use_erratic_policy(
        sim, config.seed + (lives << 32), [&] { sim.interrupt(); }, lives == 0 ? pretended_heap(config) : 0);
    detail::Access::engine_of(sim).set_grace(
        grace_for(lives++ % 2 == config.seed / 2 % 2 ? AfterInterrupt::exact : AfterInterrupt::short_runs));
  };
  set_callbacks();
  Random random(config.seed, 1U << 29);
  const auto load_other = [&](std::istream& checkpoint) {
    Config settings = settings_to_load(parameters, config, random);
    settings.seed = sim.config().seed;
    sim = load(sim.model(), settings, checkpoint);
  };
  return HostCalls<Heavy>(sim, parameters, is_exact, load_other, set_callbacks).play();
}

template <bool Heavy>
std::string compare_runs(const ModelParameters& parameters, const Config& config, Backend backend,
                         Perturbation perturbation) {
  const bool speculates =
      config.seed % 7 != 0 ||
      (backend == Backend::ranks && detail::Grid(config.resolution).round(config.lookahead) == 0);
  const bool is_exact = config.sync == Sync::optimistic && (speculates || config.lookahead == 0);
  if (perturbation == Perturbation::hosted) {
    const auto play = backend == Backend::ranks ? play_host_calls_on_ranks<Heavy> : play_host_calls<Heavy>;
    return play({parameters, speculates}, config, is_exact);
  }
  const AfterInterrupt after_interrupt =
      std::array{AfterInterrupt::exact, AfterInterrupt::short_runs,
                 is_exact ? AfterInterrupt::completed : AfterInterrupt::exact}[config.seed % 3];
  const auto transcript_under = [&](const Config& settings, Perturbation how) {
    const RandomModel<Heavy> model{parameters, speculates};
    Simulation sim = make_simulation(model, settings);
    std::uint64_t lives = 0;
    const auto set_callbacks = [&] {
      const std::size_t heap = lives == 0 ? pretended_heap(config) : 0;
      if (how != Perturbation::none)
        use_erratic_policy(sim, config.seed + (lives++ << 32), [&] { sim.interrupt(); }, heap);
      detail::Access::engine_of(sim).set_grace(grace_for(after_interrupt));
    };
    set_callbacks();
    Random random(config.seed, 1U << 29);
    const auto save_and_load = [&] {
      if (how != Perturbation::resumed || lives > 4 || random.bernoulli(0.4)) return false;
      std::stringstream checkpoint;
      save(sim, checkpoint);
      if (random.bernoulli(0.25)) return false;
      sim = load(model, settings_to_load(parameters, config, random), checkpoint);
      set_callbacks();
      return true;
    };
    return transcribe<RandomModel<Heavy>>(sim, config.lps, config.seed, is_exact, after_interrupt,
                                          save_and_load);
  };
  const Transcript parallel =
      backend == Backend::ranks
          ? transcribe_on_ranks(RandomModel<Heavy>{parameters, speculates}, config, is_exact, after_interrupt,
                                perturbation != Perturbation::none)
          : transcript_under(config, perturbation);

  using ReferenceModel = RandomModel<Heavy, ReferenceTimer>;
  ReferenceSimulator reference(ReferenceModel{parameters}, config);
  std::size_t matched = 0;
  reference.on_commit([&](std::uint64_t events, std::uint64_t records) {
    const auto& interruptions = parallel.interruptions;
    while (matched < interruptions.size() && interruptions[matched].first == events &&
           interruptions[matched].second == digest_of_states<ReferenceModel>(reference, config.lps) + records)
      ++matched;
  });
  const Transcript expected = transcribe<ReferenceModel>(reference, config.lps, config.seed, is_exact);

  Config plain = config;
  plain.sync = Sync::sequential;
  plain.virtual_machine.reset();
  plain.check = speculates && config.seed % 8 == 0;
  const Transcript sequential = transcript_under(plain, Perturbation::none);
  if (const std::string mismatch = first_mismatch(sequential, expected); !mismatch.empty())
    return "sequential: " + mismatch;

  if (const std::string mismatch = first_mismatch(parallel, expected); !mismatch.empty())
    return "parallel: " + mismatch;
  if (matched < parallel.interruptions.size())
    return "the interrupt after " + std::to_string(parallel.interruptions[matched].first) +
           " events was not exact";
  return parallel.checksums == sequential.checksums ? "" : "the checksums differ";
}

}  // namespace

std::string run_trial(std::uint64_t seed, Backend backend, Perturbation perturbation,
                      std::uint32_t most_events) {
  Random random(seed, 1U << 31);
  const ModelParameters parameters(random, most_events);
  Config config = random_settings(parameters, seed, backend, random);
  if (perturbation != Perturbation::none && random.bernoulli(0.5)) config.sync = Sync::optimistic;
  if (backend == Backend::threads && random.bernoulli(0.2)) use_automatic_worker_count(config);
  const bool is_heavy = random.bernoulli(0.35);
  // Enough for the model, but so little beyond it that the history is often full.
  if (random.bernoulli(0.5) && !(is_heavy && backend == Backend::ranks)) {
    config.memory_limit = 300 * most_events + (20'000 << random.below(3)) * std::max(config.threads, 2U);
    config.memory_limit += pretended_heap(config);
  }
  return is_heavy ? compare_runs<true>(parameters, config, backend, perturbation)
                  : compare_runs<false>(parameters, config, backend, perturbation);
}

}  // namespace weft::test
