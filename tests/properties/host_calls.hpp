// Makes a random sequence of host calls on a simulation, and holds what they show against the reference
// simulator.
//
// Where an interrupt or a callback's exception ends a run depends on timing. So the reference simulator stays
// behind until a later result says where the simulation stands, and then follows it there.
//
// On ranks, each makes the same calls, and only the first sees the records and the states.
#pragma once

#include <functional>
#include <optional>
#include <ranges>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>

#include <weft/checkpoint.hpp>
#include "../../net/ranks.hpp"
#include "random_model.hpp"
#include "reference_simulator.hpp"
#include "transcript.hpp"

namespace weft::test {

template <bool Heavy>
class HostCalls {
 public:
  using Model = RandomModel<Heavy>;
  using ReferenceModel = RandomModel<Heavy, ReferenceTimer>;
  /// Replaces the simulation with the one in a checkpoint.
  using Loader = std::function<void(std::istream&)>;
  /// Called whenever the simulation has been replaced.
  using ReplacementHook = std::function<void()>;

  /// If it `is_exact`, every call leaves all LPs at one point. Otherwise some may be up to a lookahead ahead.
  HostCalls(Simulation<Model>& sim, const ModelParameters& parameters, bool is_exact, Loader load,
            ReplacementHook on_replaced)
      : sim_(sim),
        lps_(parameters.lps),
        is_exact_(is_exact),
        load_(std::move(load)),
        on_replaced_(std::move(on_replaced)),
        reference_(ReferenceModel{parameters}, sim.config()),
        random_(sim.config().seed, 1U << 28) {
    listen(reference_, expected_, [] {});
    set_callbacks();
  }

  /// Returns what went wrong and the calls that led to it, or nothing.
  std::string play() {
    constexpr int most_calls = 60;
    constexpr int most_last_runs = 20;
    try {
      for (int calls = random_.below(most_calls); calls > 0 && !has_failed_; --calls) make_any_call();
      for (int runs = 0; runs < most_last_runs && !has_failed_; ++runs) run(detail::never);
    } catch (const std::exception& error) {
      return std::string(error.what()) + ", after " + calls_.str();
    }
    return "";
  }

 private:
  // What the callbacks throw. The other ranks get a copy of its text.
  static constexpr std::string_view refusal = "a callback refuses";

  // Where a run is to end.
  struct End {
    Time time = 0;
    bool is_included = false;

    friend auto operator<=>(const End&, const End&) = default;
  };

  void make_any_call() {
    const auto soon = [&] {
      return now_ + random_.below(4) * (random_.bernoulli(0.5) ? 1 : random_.uniform());
    };
    const std::array<std::pair<double, std::function<void()>>, 16> choices{{
        {6, [&] { run(soon()); }},
        {2, [&] { run(soon(), true); }},
        {2, [&] { step(); }},
        {1, [&] { modify(); }},
        {0.7, [&] { set_model(); }},
        {0.7, [&] { reseed(); }},
        {1.5, [&] { clone(); }},
        {2, [&] { run(0); }},
        {0.3, [&] { run(detail::never); }},
        {1, [&] { interrupt(); }},
        {2, [&] { interrupt_in_ = 1 + random_.below(20); }},
        {2, [&] { throw_in_ = 1 + random_.below(20); }},
        {2, [&] { inject(); }},
        {2, [&] { read_states(); }},
        {2, [&] { save_and_perhaps_load(); }},
        {2, [&] { change_callbacks(); }},
    }};
    choices[random_.weighted(choices | std::views::keys)].second();
  }

  // Returns whether `call` returned.
  bool attempt(const std::function<void()>& call) {
    try {
      call();
      return true;
    } catch (const ModelError& error) {
      check_error(error);
    } catch (const std::runtime_error& error) {
      if (!std::string_view(error.what()).ends_with(refusal)) throw;
      note("threw");
      is_caught_up_ = false;
    }
    return false;
  }

  void run(Time time, bool is_included = false) {
    note(is_included ? "run_through" : "run_until", time);
    const End end{detail::Grid(sim_.config().resolution).round(time), is_included};
    furthest_end_ = std::max(furthest_end_, end);
    is_caught_up_ = false;
    Result result;
    if (!attempt([&] { result = is_included ? sim_.run_through(time) : sim_.run_until(time); })) return;
    note("gave", static_cast<int>(result.reason), result.time, result.committed_events);
    require(result.time >= now_, "the time went back");
    now_ = result.time;
    require(sim_.now() == now_, "now differs");
    if (result.reason == StopReason::interrupted) return;
    if (result.reason != StopReason::end_time || end >= furthest_end_) {
      const Result expected = run_reference();
      require(result.reason == expected.reason, "the reason differs");
      require(result.time == expected.time, "the time differs");
      require(result.committed_events == expected.committed_events, "the count of events differs");
    } else if (is_exact_) {
      require(reference_.advance_to(result.committed_events, sim_.global().calls, result.time),
              "no run can end at that point");
    } else {
      return;
    }
    is_caught_up_ = true;
    furthest_end_ = {now_};
    if (missed_change_) std::exchange(missed_change_, nullptr)();
    check_deliveries();
    check_states();
  }

  Result run_reference() {
    return furthest_end_.is_included ? reference_.run_through(furthest_end_.time)
                                     : reference_.run_until(furthest_end_.time);
  }

  void step() {
    note("next_time");
    const std::optional<Time> next = sim_.next_time();
    if (is_caught_up_ && !reference_.has_failed())
      require(next == reference_.next_time(), "the next time differs");
    if (next) run(*next, true);
  }

  void modify() {
    const LpId lp = random_.below(lps_);
    const auto edit = [amount = random_()](auto& state) { state.digest += amount; };
    change("modify", [&] { sim_.modify(lp, edit); }, [&] { reference_.modify(lp, edit); });
  }

  void set_model() {
    Model model = sim_.model();
    model.salt = random_();
    change(
        "set_model", [&] { sim_.set_model(model); },
        [&] { reference_.set_model({model.parameters, true, model.salt}); });
  }

  void reseed() {
    const std::uint64_t seed = random_.below(1000);
    change("reseed", [&] { sim_.reseed(seed); }, [&] { reference_.reseed(seed); });
  }

  // After an interrupt, a run that handles nothing tells at which point the change was made.
  void change(const char* name, const std::function<void()>& in_simulation,
              const std::function<void()>& in_reference) {
    if (!is_caught_up_ && !is_exact_) return;
    note(name);
    if (!attempt(in_simulation)) return;
    if (is_caught_up_) return in_reference();
    missed_change_ = in_reference;
    while (missed_change_ && !has_failed_) run(0);
  }

  // One of the two goes on, after the other has run ahead. A clone has no trace for the events that still wait.
  void clone() {
    if (ranks_ != nullptr || (reads_events_ && !is_caught_up_)) return;
    note("clone");
    std::optional<Simulation<Model>> other;
    if (!attempt([&] { other = sim_.clone(); })) return;
    const bool keeps_clone = random_.bernoulli(0.7);
    if (keeps_clone) {
      std::swap(sim_, *other);
      on_replaced_();
      set_callbacks();
      other->on_record(nullptr);
      other->on_event(nullptr);
      other->on_progress(nullptr);
    }
    try {
      other->run_until(now_ + 1);
    } catch (const ModelError&) {  // NOLINT(bugprone-empty-catch): the one that goes on must not notice.
    }
  }

  void interrupt() {
    note("interrupt");
    if (ranks_ == nullptr || random_.below(ranks_->size()) == ranks_->rank()) sim_.interrupt();
  }

  void inject() {
    // An injected event follows those that `observe` has sent so far, and those that are handled already.
    const bool is_unclear =
        !is_caught_up_ && (furthest_end_.is_included || sim_.model().parameters.observations > 1);
    if (furthest_end_.time == detail::never || is_unclear) return;
    const LpId to = random_.below(lps_);
    const Time time = furthest_end_.time + random_.below(2);
    const std::uint32_t fuel = random_.below(20U);
    note("inject", to, time);
    sim_.inject(to, time, {fuel, 7});
    reference_.inject(to, time, {fuel, 7});
  }

  // Reading the states may need a replay first. A run that handles no event then shows which point they belong
  // to.
  void read_states() {
    note("state");
    const std::uint64_t digest = digest_of_all_states();
    if (!is_exact_ || random_.bernoulli(0.5)) return;
    run(0);
    if (is_caught_up_) require(digest == digest_of_all_states(), "the states were not exact");
  }

  // Before the first run, saving delivers the records of `init`, and a loaded simulation no longer has them.
  void save_and_perhaps_load() {
    note("save");
    std::stringstream checkpoint;
    if (!attempt([&] { save(sim_, checkpoint); })) return;
    const bool loads = random_.bernoulli(0.6);
    if (is_caught_up_ && (reads_records_ || loads)) reference_.deliver_records_of_init();
    if (!loads) return;
    note("load");
    load_(checkpoint);
    on_replaced_();
    set_callbacks();
  }

  // What a callback receives is known exactly only if it is set or removed while nothing is waiting to be
  // delivered.
  void change_callbacks() {
    if (is_caught_up_) {
      reads_records_ = random_.bernoulli(0.7);
      reads_events_ = random_.bernoulli(0.3);
    }
    reads_progress_ = random_.bernoulli(0.3);
    note("callbacks", reads_records_, reads_events_, reads_progress_);
    set_callbacks();
  }

  void set_callbacks() {
    const auto disturb = [this, generation = ++generation_] {
      require(generation == generation_, "a callback was called after it had been replaced");
      if (--interrupt_in_ == 0) sim_.interrupt();
      if (--throw_in_ == 0) throw std::runtime_error(std::string(refusal));
    };
    listen(sim_, delivered_, disturb);
    if (!reads_records_) sim_.on_record(nullptr);
    if (!reads_events_) sim_.on_event(nullptr);
    sim_.on_progress([disturb](const Progress& /*progress*/) { disturb(); }, 0);
    if (!reads_progress_) sim_.on_progress(nullptr);
  }

  void listen(auto& simulator, Transcript& transcript, const std::function<void()>& then) {
    simulator.on_record([this, &transcript, then](Time time, LpId lp, const auto& record) {
      if (reads_records_) transcript.note("record", time, lp, record);
      then();
    });
    simulator.on_event([this, &transcript, then](Time time, LpId lp, LpId sender, const auto& event) {
      if (reads_events_) transcript.note("event", time, lp, sender, event.fuel, event.value);
      then();
    });
  }

  void check_error(const ModelError& error) {
    has_failed_ = true;
    is_caught_up_ = false;
    try {
      run_reference();
    } catch (const ModelError& expected) {
      require(error.lp() == expected.lp() && error.time() == expected.time() &&
                  std::string(error.what()) == expected.what(),
              std::string("the error is ") + error.what());
      check_deliveries();
      if (is_exact_) check_states();
      return;
    }
    require(false, std::string("there should be no ") + error.what());
  }

  void check_deliveries() {
    const std::string mismatch = first_mismatch(std::exchange(delivered_, {}), std::exchange(expected_, {}));
    require(mismatch.empty() || !is_first(), "in what was delivered, " + mismatch);
  }

  void check_states() {
    require(digest_of_all_states() == digest_of_states<ReferenceModel>(reference_, lps_) || !is_first(),
            "the states differ");
    require(sim_.global().value == reference_.global().value, "the Global differs");
  }

  // It is 0 on all ranks but the first.
  std::uint64_t digest_of_all_states() {
    std::uint64_t digest = 0;
    detail::Access::engine_of(sim_).read_states([&] { digest = digest_of_states<Model>(sim_, lps_); });
    return digest;
  }

  [[nodiscard]] bool is_first() const { return ranks_ == nullptr || ranks_->is_first(); }

  static void require(bool holds, const std::string& otherwise) {
    if (!holds) throw std::logic_error(otherwise);
  }

  void note(const auto&... parts) {
    ((calls_ << ' ' << parts), ...);
    calls_ << ';';
  }

  Simulation<Model>& sim_;
  const detail::Ranks* ranks_ = detail::Access::engine_of(sim_).ranks();
  LpId lps_;
  bool is_exact_;
  Loader load_;
  ReplacementHook on_replaced_;
  ReferenceSimulator<ReferenceModel> reference_;
  Random random_;
  std::ostringstream calls_;

  Time now_ = 0;
  End furthest_end_;          // No LP is beyond it.
  bool is_caught_up_ = true;  // The reference simulator is where the simulation is, and no record waits.
  bool has_failed_ = false;
  std::function<void()> missed_change_;  // For the reference simulator, once it has caught up.

  bool reads_records_ = random_.bernoulli(0.6);
  bool reads_events_ = false;
  bool reads_progress_ = false;
  unsigned generation_ = 0;  // Of the callbacks.
  // Countdowns, in calls of any callback.
  std::int64_t interrupt_in_ = 0;
  std::int64_t throw_in_ = 0;
  // Since they were last compared.
  Transcript delivered_;
  Transcript expected_;
};

}  // namespace weft::test
