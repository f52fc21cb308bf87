#include "auxiliary_processor.hpp"

#include <algorithm>
#include <utility>

namespace weft::detail {

void AuxiliaryProcessor::read(const HostNote& note) {
  switch (note.kind) {
    case HostNote::Kind::new_clock:
      state_.sigma = note.stamp;
      break;
    case HostNote::Kind::sent_message:
      outstanding_.add(note.peer, note.number, note.stamp);
      last_sent_[note.peer] = note.number;
      state_.upsilon = earlier(state_.upsilon, note.stamp);
      break;
    case HostNote::Kind::received_message:
      auto batch = std::ranges::find(to_acknowledge_, note.peer, &AcknowledgedBatch::sender);
      if (batch == to_acknowledge_.end()) batch = to_acknowledge_.insert(batch, {note.stamp, note.peer, id_});
      batch->least = earlier(batch->least, note.stamp);
      batch->last = note.number;
  }
}

bool AuxiliaryProcessor::acknowledge(const StateVector& reduced) {
  // As a receiver: rho stays until its sender has echoed it in tau.
  const bool is_echoed = state_.rho.last != 0 && reduced.tau == state_.rho;
  if (is_echoed || state_.rho.last == 0) state_.rho = take_earliest_batch();

  // As a sender. The receipt may have been read before the send was; then it has to wait.
  const AcknowledgedBatch& batch = reduced.rho;
  if (batch.last == 0 || batch.sender != id_ || batch.last > last_sent_[batch.receiver]) {
    state_.tau = {};
  } else if (std::exchange(state_.tau, batch) != batch) {
    outstanding_.acknowledge(batch.receiver, batch.last);
    state_.upsilon = outstanding_.minimum();
  }
  return is_echoed;
}

AcknowledgedBatch AuxiliaryProcessor::take_earliest_batch() {
  if (to_acknowledge_.empty()) return {};
  const auto earliest = std::min_element(to_acknowledge_.begin(), to_acknowledge_.end());
  const AcknowledgedBatch batch = std::exchange(*earliest, to_acknowledge_.back());
  to_acknowledge_.pop_back();
  return batch;
}

}  // namespace weft::detail
