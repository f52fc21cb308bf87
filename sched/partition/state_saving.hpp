// How a model's state is saved, so that it can be rolled back. The type of the state selects the method.
#pragma once

#include <cstddef>
#include <type_traits>

#include "periodic_saving.hpp"

namespace weft::detail {

/// A small trivial state is copied into the history with every event.
template <class Process, class Packer>
class CopyEveryEvent {
 public:
  using Message = typename Packer::Message;
  using Saved = decltype(Process::state);
  static constexpr bool is_periodic = false;

  CopyEveryEvent(const WorkerContext& /*context*/, SpentEvents<Packer>& spent) : spent_(spent) {}

  static std::uint64_t ready_from() { return 0; }
  static bool is_ready(const Process& /*lp*/, std::uint64_t /*ready_from*/) { return true; }
  static void save_ready(const Process& lp, const Message& /*event*/, Saved& saved) { saved = lp.state; }

  static void restore(Process& lp, LpId /*id*/, const Saved& saved, auto /*replay*/) { lp.state = saved; }
  void commit(const Message& event, const Saved& /*saved*/) { spent_.add(event); }

  static Footprint memory() { return {}; }
  static std::size_t bytes_per_event() { return 0; }

 private:
  SpentEvents<Packer>& spent_;
};

template <class Process, class Packer>
using StateSaving = std::conditional_t<is_cheap_to_copy<decltype(Process::state)>,
                                       CopyEveryEvent<Process, Packer>, PeriodicSaving<Process, Packer>>;

}  // namespace weft::detail
