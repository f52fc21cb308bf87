// Frames of bytes between the ranks of a communicator, by non-blocking MPI calls. `Carrier` describes the
// calls.
#pragma once

#include <mpi.h>

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "../net/carrier.hpp"
#include "peer_watch.hpp"

namespace weft::detail {

/// Duplicates `communicator`, and makes MPI errors on the duplicate fatal for all ranks.
MPI_Comm duplicate_communicator(MPI_Comm communicator);

class Channel {
 public:
  /// Collective. The channel uses a duplicate of `communicator`.
  explicit Channel(MPI_Comm communicator);
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() = default;

  [[nodiscard]] unsigned rank() const { return static_cast<unsigned>(rank_); }
  [[nodiscard]] unsigned size() const { return static_cast<unsigned>(size_); }

  void send(unsigned to, std::string bytes);
  std::optional<Carrier::Frame> receive();
  std::size_t undelivered();

  /// The first call sends every other rank an empty frame, and each call discards what has arrived. It returns
  /// true once all ranks have closed the channel and MPI no longer uses its memory. It never waits.
  bool try_to_close();

 private:
  static constexpr std::size_t longest_piece = 64 << 10;

  struct Slot {
    std::array<char, longest_piece> bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };
  struct Piece {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void expect(Slot& slot);
  void send_piece(unsigned to, std::string bytes, int tag);

  MPI_Comm communicator_;
  PeerWatch watch_;
  int rank_ = 0;
  int size_ = 0;
  bool is_open_ = true;
  unsigned closed_peers_ = 0;
  std::array<Slot, 8> slots_;
  std::size_t oldest_ = 0;
  std::vector<std::string> partial_;      // The incomplete frame from each sender.
  std::vector<std::size_t> unconfirmed_;  // For each receiver, the bytes sent since the last synchronous send.
  std::deque<Piece> sent_;
  std::size_t undelivered_ = 0;
};

}  // namespace weft::detail
