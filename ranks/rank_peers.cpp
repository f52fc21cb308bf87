#include "rank_peers.hpp"

#include <algorithm>

#include "../net/failure.hpp"

namespace weft::detail {
namespace {

constexpr LpId no_lp = ~LpId{0};

// The part of a status that travels as plain bytes. The packed errors of the halt and the exception follow it.
struct StatusHead {
  Stamp frontier;
  Stamp halt_bound;
  Stamp halt_event;
  std::int64_t halt_kind;
  LpId halt_lp;
  LpId next_to_init;
  StopCauses causes;
  std::size_t halt_error_bytes;
  Grace expired;
  bool has_halt;
  bool has_events;
  bool has_records_due;
  bool wants_interrupt;
};

std::string pack_status(const Status& status, bool wants_interrupt) {
  const Halt halt = status.halt.value_or(Halt{});
  const std::string error = pack_failure(halt.error);
  return plain_bytes(StatusHead{status.frontier, halt.bound, halt.event, halt.kind, halt.lp,
                                status.next_to_init.value_or(no_lp), status.causes, error.size(),
                                status.expired, status.halt.has_value(), status.has_events,
                                status.has_records_due, wants_interrupt}) +
         error + pack_failure(status.exception);
}

}  // namespace

void RankPeers::exchange_parcels() {
  transport_.dispatch();
  ranks_.exchange("");
}

Stamp RankPeers::reduce_gvt(const Stamp& own) {
  return std::ranges::min(ranks_.exchange_plain(own), before<Stamp, Stamp>);
}

// A rank keeps its own exception objects where it can, because they have their exact types and their nested
// causes.
Status RankPeers::reduce_status(Status own) {
  const std::vector<std::string> parts = ranks_.exchange(pack_status(own, transport_.wants_interrupt()));
  Status all = std::move(own);
  if (!ranks_.is_first()) all.exception = nullptr;
  bool wants_interrupt = false;
  for (unsigned rank = 0; rank < parts.size(); ++rank) {
    std::string_view part = parts[rank];
    const auto head = take_plain<StatusHead>(part);
    all.frontier = later(all.frontier, head.frontier);
    all.causes.bits |= head.causes.bits;
    all.expired = std::max(all.expired, head.expired);
    if (head.next_to_init < all.next_to_init.value_or(no_lp)) all.next_to_init = head.next_to_init;
    all.has_events |= head.has_events;
    all.has_records_due |= head.has_records_due;
    wants_interrupt |= head.wants_interrupt;
    if (head.has_halt) {
      Halt halt{head.halt_bound, head.halt_event, head.halt_lp,
                unpack_failure(part.substr(0, head.halt_error_bytes)), head.halt_kind};
      if (!all.halt || halt.outranks(*all.halt)) all.halt = std::move(halt);
    }
    part.remove_prefix(head.halt_error_bytes);
    if (!all.exception && !part.empty())
      all.exception = unpack_failure(part, rank == 0 ? "" : "rank " + std::to_string(rank) + ": ");
  }
  if (wants_interrupt) {  // A signal that reaches several ranks at about the same time counts as one interrupt.
    transport_.wants_interrupt() = false;
    stop_flag_.interrupt();
  }
  all.is_interrupted = stop_flag_.is_interrupted();
  return all;
}

}  // namespace weft::detail
