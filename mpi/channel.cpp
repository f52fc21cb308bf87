// A frame is split into pieces that fit a few pre-posted receives, so no count overflows and no receive blocks.
// Periodically a send is synchronous, which means that it completes only when its piece has been received.
// Otherwise MPI would buffer any number of pieces for a slow rank.
#include "channel.hpp"

#include <utility>

namespace weft::detail {
namespace {

constexpr std::size_t bytes_for_a_request = 512;
constexpr int last_piece = 0;
constexpr int earlier_piece = 1;

}  // namespace

MPI_Comm duplicate_communicator(MPI_Comm communicator) {
  MPI_Comm duplicate = MPI_COMM_NULL;
  MPI_Comm_dup(communicator, &duplicate);
  MPI_Comm_set_errhandler(duplicate, MPI_ERRORS_ARE_FATAL);
  return duplicate;
}

Channel::Channel(MPI_Comm communicator)
    : communicator_(duplicate_communicator(communicator)), watch_(communicator_) {
  MPI_Comm_rank(communicator_, &rank_);
  MPI_Comm_size(communicator_, &size_);
  partial_.resize(size());
  unconfirmed_.resize(size());
  for (Slot& slot : slots_) expect(slot);
}

void Channel::send(unsigned to, std::string bytes) {
  if (bytes.size() <= longest_piece) return send_piece(to, std::move(bytes), last_piece);
  for (std::size_t at = 0; at < bytes.size(); at += longest_piece)
    send_piece(to, bytes.substr(at, longest_piece),
               at + longest_piece < bytes.size() ? earlier_piece : last_piece);
}

// Receives are matched in the order in which they were posted, so each sender's pieces are read in order.
std::optional<Carrier::Frame> Channel::receive() {
  while (true) {
    Slot& slot = slots_[oldest_];
    int has_arrived = 0;
    MPI_Status status;
    MPI_Test(&slot.request, &has_arrived, &status);
    if (has_arrived == 0) {
      watch_.poll();
      return std::nullopt;
    }
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    const auto from = static_cast<unsigned>(status.MPI_SOURCE);
    partial_[from].append(slot.bytes.data(), static_cast<std::size_t>(count));
    expect(slot);
    oldest_ = (oldest_ + 1) % slots_.size();
    if (status.MPI_TAG != last_piece) continue;
    if (partial_[from].empty()) ++closed_peers_;
    return Carrier::Frame{from, std::exchange(partial_[from], {})};
  }
}

std::size_t Channel::undelivered() {
  for (; !sent_.empty(); sent_.pop_front()) {
    int is_done = 0;
    MPI_Test(&sent_.front().request, &is_done, MPI_STATUS_IGNORE);
    if (is_done == 0) break;
    undelivered_ -= sent_.front().bytes.size() + bytes_for_a_request;
  }
  return undelivered_;
}

bool Channel::try_to_close() {
  for (unsigned to = 0; is_open_ && to < size(); ++to) {
    if (to != rank()) send(to, "");
  }
  is_open_ = false;
  while (receive()) {
  }
  if (undelivered() > 0 || closed_peers_ + 1 < size()) return false;
  for (Slot& slot : slots_) {
    MPI_Cancel(&slot.request);
    MPI_Wait(&slot.request, MPI_STATUS_IGNORE);
  }
  MPI_Comm_free(&communicator_);
  return true;
}

void Channel::expect(Slot& slot) {
  MPI_Irecv(slot.bytes.data(), longest_piece, MPI_BYTE, MPI_ANY_SOURCE, MPI_ANY_TAG, communicator_,
            &slot.request);
}

void Channel::send_piece(unsigned to, std::string bytes, int tag) {
  Piece& piece = sent_.emplace_back(Piece{std::move(bytes)});
  undelivered_ += piece.bytes.size() + bytes_for_a_request;
  const bool is_confirmed = (unconfirmed_[to] += piece.bytes.size() + bytes_for_a_request) >= longest_piece;
  if (is_confirmed) unconfirmed_[to] = 0;
  (is_confirmed ? MPI_Issend : MPI_Isend)(piece.bytes.data(), static_cast<int>(piece.bytes.size()), MPI_BYTE,
                                          static_cast<int>(to), tag, communicator_, &piece.request);
}

}  // namespace weft::detail
