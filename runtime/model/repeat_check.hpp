// `Config::check`: calls a handler twice from the same state, and compares everything that it did.
#pragma once

#include <cstring>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "../../sched/partition/effects.hpp"
#include "../../sched/partition/lp.hpp"
#include "differ.hpp"

namespace weft::detail {

/// What the two calls did differently, or null.
template <class Packer, class Process, class Effects>
const char* first_difference(const Process& trial_lp, const Effects& trial, const Process& lp,
                             const Effects& effects, std::uint64_t first_sent, std::size_t first_record) {
  if (trial.sent.size() != effects.sent.head() - first_sent) return "number of sends";
  for (std::uint64_t index = 0; index < trial.sent.size(); ++index) {
    const auto& first = trial.sent[trial.sent.tail() + index];
    const auto& second = effects.sent[first_sent + index];
    if (first.target != second.target) return "destination of a send";
    if (before(first, second) || before(second, first)) return "delay or priority of a send";
    if (!first.is_withdrawal() && differ(Packer::unpack(first), Packer::unpack(second)))
      return "event that it sent";
  }
  if (trial.records.size() != effects.records.size() - first_record) return "number of records";
  for (std::size_t index = 0; index < trial.records.size(); ++index) {
    if (differ(trial.records[index].record, effects.records[first_record + index].record)) return "record";
  }
  if (trial.stop != effects.stop) return "decision to stop";
  if (trial_lp.core.random != lp.core.random) return "number of random draws";
  return differ(trial_lp.state, lp.state) ? "state" : nullptr;
}

/// Runs `call(lp, effects)` on a copy of the LP, and then on the LP itself. Throws `std::logic_error` if the
/// two calls differ.
template <class Packer, class Process, class Effects, class Call>
void call_twice(const char* handler, Process& lp, Effects& effects, Call call) {
  struct Trial : Effects {
    ~Trial() {
      for (auto at = this->sent.tail(); at != this->sent.head(); ++at) Packer::dispose(this->sent[at]);
    }
  } trial;
  trial.meter = effects.meter;
  const auto trial_lp = std::make_unique<Process>(lp);
  bool trial_threw = false;
  try {
    call(*trial_lp, trial);
  } catch (...) {
    trial_threw = true;
  }
  if (trial.is_refused) trial.meter->refuse();
  const std::uint64_t first_sent = effects.sent.head();
  const std::size_t first_record = effects.records.size();
  effects.wants_records = true;
  call(lp, effects);
  const char* const difference = trial_threw ? "outcome: it threw only once"
                                             : first_difference<Packer, Process, Effects>(
                                                   *trial_lp, trial, lp, effects, first_sent, first_record);
  if (difference == nullptr) return;
  throw std::logic_error(
      std::string(handler) + " does not repeat itself: two calls from the same state gave a different " +
      difference + ". It may depend only on the model, its State, its Event and ctx; look for a " +
      "global, a static, rand() or a clock");
}

}  // namespace weft::detail
