// Notices that another rank on this machine has been killed or has crashed. Some launchers then leave the other
// ranks running, and MPI does not tell them.
#pragma once

#include <mpi.h>

#include <chrono>
#include <cstdint>
#include <vector>

namespace weft::detail {

class PeerWatch {
 public:
  /// Collective.
  explicit PeerWatch(MPI_Comm communicator);

  /// Call it in every iteration of a loop that waits for other ranks. It aborts the job if one of them has
  /// died.
  void poll() {
    constexpr unsigned polls_per_clock_reading = 64;
    if (++polls_ % polls_per_clock_reading == 0 && !peers_.empty()) check_if_due();
  }

 private:
  struct Peer {
    int world_rank;
    int pid;
    std::uint64_t start_time;  // Process ids are reused.
    bool was_gone = false;
  };

  void check_if_due();

  std::vector<Peer> peers_;
  unsigned polls_ = 0;
  std::chrono::steady_clock::time_point due_;
};

}  // namespace weft::detail
