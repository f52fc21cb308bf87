// Everything that can be observed of a simulation while it is run in slices, with events injected between them.
#pragma once

#include <functional>
#include <sstream>
#include <string>
#include <vector>

#include <weft/weft.hpp>

namespace weft::test {

struct Transcript {
  std::vector<std::string> lines;
  std::vector<std::uint64_t> checksums;  ///< The reference simulator has none.
  /// For each interrupt: the number of committed events, and a digest of the states and the records so far.
  std::vector<std::pair<std::uint64_t, std::uint64_t>> interruptions;
  std::uint64_t records = 0;

  void note(const auto&... parts) {
    std::ostringstream line;
    line.precision(17);
    ((line << parts << ' '), ...);
    lines.push_back(line.str());
  }
};

template <class Model, class Simulator>
std::uint64_t digest_of_states(const Simulator& sim, LpId lps) {
  std::uint64_t digest = 0;
  for (LpId lp = 0; lp < lps; ++lp) digest = digest * 31 + Model::fingerprint(sim.state(lp));
  return digest;
}

/// What the transcript notes after an interrupt. With `exact`, it notes everything at once. With `completed`,
/// it does so after a run that handles no event. With `short_runs`, it only checks that short runs and further
/// interrupts do no harm.
enum class AfterInterrupt { exact, completed, short_runs };

/// The grace period of an interrupt: either long enough for all unfinished work, or none.
inline std::int64_t grace_for(AfterInterrupt after_interrupt) {
  return after_interrupt == AfterInterrupt::exact ? 1'000'000'000'000 : 0;
}

/// `sim` is a `Simulation` or the reference simulator. States after an error are noted if `exact_after_error`.
/// `at_rest` is called now and then between runs, and says whether it has put another simulation in `sim`.
template <class Model, class Simulator>
Transcript transcribe(Simulator& sim, LpId lps, std::uint64_t seed, bool exact_after_error,
                      AfterInterrupt after_interrupt = AfterInterrupt::exact,
                      const std::function<bool()>& at_rest = {}) {
  Transcript transcript;
  const auto note_states = [&] { transcript.note("states", digest_of_states<Model>(sim, lps)); };
  const auto listen = [&] {
    sim.on_record([&](Time time, LpId lp, const auto& record) {
      transcript.note("record", time, lp, record);
      ++transcript.records;
    });
    if (seed % 5 != 0) return;
    sim.on_event([&](Time time, LpId lp, LpId sender, const auto& event) {
      transcript.note("event", time, lp, sender, event.fuel, event.value);
    });
  };
  const auto rest = [&] {
    if (at_rest && at_rest()) listen();
  };
  listen();
  Random random(seed, ~std::uint64_t{0});
  Random prods(seed, ~std::uint64_t{1});
  Time now = 0;
  try {
    for (int slices = random.below(5), stops = 0; slices >= 0 && stops < 20;) {
      const Time end =
          slices == 0 ? detail::never : now + random.below(6) * (random.bernoulli(0.5) ? 1 : random.uniform());
      const auto run = [&, includes_end = random.bernoulli(0.3)] {
        return includes_end ? sim.run_through(end) : sim.run_until(end);
      };
      rest();
      Result result = run();
      for (; result.reason == StopReason::interrupted; result = run()) {
        if (after_interrupt == AfterInterrupt::short_runs) {
          rest();
          if (prods.bernoulli(0.3)) sim.interrupt();
          if (prods.bernoulli(0.7))
            result = sim.run_until(std::min(end, result.time + prods.below(3) * prods.uniform()));
          if (result.reason == StopReason::stopped) break;
          continue;
        }
        const std::uint64_t states = digest_of_states<Model>(sim, lps);
        if (after_interrupt == AfterInterrupt::completed) result = sim.run_until(0);
        if (result.reason == StopReason::stopped) break;
        transcript.interruptions.emplace_back(result.committed_events, states + transcript.records);
        rest();
      }
      transcript.note("result", static_cast<int>(result.reason), now = result.time, result.committed_events);
      transcript.checksums.push_back(result.checksum);
      note_states();
      transcript.note("host view", sim.now(), sim.next_time().value_or(-1), sim.global().value,
                      sim.global().calls);
      if (result.reason == StopReason::stopped) {
        ++stops;
      } else {
        --slices;
      }
      if (random.bernoulli(0.3)) {
        const LpId to = random.below(lps);
        sim.inject(to, now + random.below(2), {random.below(20U), 7});
      }
    }
  } catch (const ModelError& error) {
    transcript.note("error", error.lp(), error.time(), error.what());
    if (exact_after_error) note_states();
  }
  return transcript;
}

/// Describes the first line in which two transcripts differ; empty if there is none.
inline std::string first_mismatch(const Transcript& actual, const Transcript& expected) {
  const auto [got, wanted] = std::ranges::mismatch(actual.lines, expected.lines);
  if (got == actual.lines.end() && wanted == expected.lines.end()) return "";
  return "line " + std::to_string(got - actual.lines.begin()) + " is '" +
         (got == actual.lines.end() ? "" : *got) + "', not '" +
         (wanted == expected.lines.end() ? "" : *wanted) + "'";
}

}  // namespace weft::test
