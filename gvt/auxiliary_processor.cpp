#include "auxiliary_processor.hpp"

#include <utility>

namespace weft::detail {

void AuxiliaryProcessor::read(const HostNote& note) {
  switch (note.kind) {
    case HostNote::Kind::new_clock:
      state_.sigma = note.stamp;
      break;
    case HostNote::Kind::sent_message:
      outstanding_.add(note.peer, note.stamp);
      state_.upsilon = earlier(state_.upsilon, note.stamp);
      break;
    case HostNote::Kind::received_message:
      AcknowledgedBatch batch{note.stamp, note.peer, id_, note.number};
      const auto [open, is_new] = batch_from_.try_emplace(note.peer);
      if (!is_new) batch.least = earlier(batch.least, to_acknowledge_.extract(open->second).value().least);
      open->second = to_acknowledge_.insert(batch).first;
  }
}

bool AuxiliaryProcessor::acknowledge(const StateVector& reduced) {
  // As a receiver: rho stays until its sender has echoed it in tau.
  const bool is_echoed = state_.rho.last != 0 && reduced.tau == state_.rho;
  if (is_echoed || state_.rho.last == 0) state_.rho = take_earliest_batch();

  // As a sender. If the receipt was read before the note of the send, the acknowledgement has to wait.
  const AcknowledgedBatch& batch = reduced.rho;
  if (batch.last == 0 || batch.sender != id_ || batch.last > outstanding_.last_sent(batch.receiver)) {
    state_.tau = {};
  } else if (std::exchange(state_.tau, batch) != batch) {
    outstanding_.acknowledge(batch.receiver, batch.last);
    state_.upsilon = outstanding_.minimum();
  }
  return is_echoed;
}

AcknowledgedBatch AuxiliaryProcessor::take_earliest_batch() {
  if (to_acknowledge_.empty()) return {};
  const AcknowledgedBatch batch = to_acknowledge_.extract(to_acknowledge_.begin()).value();
  batch_from_.erase(batch.sender);
  return batch;
}

}  // namespace weft::detail
