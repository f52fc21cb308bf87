// This process's part in an MPI job, from Weft's first use of MPI until the process exits.
//
// No rank may wait for ever for one that has failed. So closing a channel never blocks: it is completed later,
// at the latest when MPI is finalised. Also, all ranks take part in a poll (an all-reduce), both before
// they open a channel on `MPI_COMM_WORLD` and when they leave the job. That tells the remaining ranks which
// ones have left. A rank that exits with an error aborts the job, unless all the others are leaving too.
#pragma once

#include <mpi.h>

#include <chrono>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "../base/forks.hpp"
#include "channel.hpp"

namespace weft::detail {

class Job {
 public:
  /// The first call initialises MPI, unless the host has. Throws `ConfigError` if MPI has been finalised.
  static Job& of_this_process();

  /// False in a forked child, and once MPI has been finalised or the job is being aborted.
  [[nodiscard]] bool is_active() const;
  /// Why the calling thread must not call MPI, or null if it may.
  [[nodiscard]] const char* obstacle() const;
  /// Whether MPI's thread level allows the process to have more than one thread.
  [[nodiscard]] bool allows_threads() const { return thread_level_ > MPI_THREAD_SINGLE; }

  /// Collective. Throws `std::runtime_error` if another rank has left the job instead of calling it.
  std::shared_ptr<Channel> open_channel(MPI_Comm communicator);
  /// From any thread. It does not wait for other ranks.
  void close_channel(const Channel& channel);

 private:
  using Clock = std::chrono::steady_clock;

  // A rank's answer to the poll, or the maximum of all answers.
  struct RankStates {
    int continues = 0;
    int exits_with_success = 0;
    int exit_status = 0;
    int exiting_rank = -1;
  };
  struct RankPoll {
    MPI_Comm communicator;
    PeerWatch watch;
    RankStates states{};  // MPI may still write to it after a wait has timed out.
  };
  struct ChannelEntry {
    std::shared_ptr<Channel> channel;
    std::optional<std::thread::id> user;  // Empty once the channel is to be closed.
  };

  Job();

  void on_finalising();
  void on_exiting(int status);
  bool do_all_exit_with(int status);
  std::optional<RankStates> poll_ranks(const RankStates& own, Clock::time_point deadline);
  bool progress_closing_channels();

  unsigned forks_ = forks_so_far();
  bool owns_mpi_ = false;
  int thread_level_ = MPI_THREAD_SINGLE;
  int world_rank_ = 0;
  bool has_peers_ = false;  // Whether this rank has ever had a channel to another.
  bool is_finalised_ = false;
  std::optional<RankPoll> rank_poll_;  // From the first use of `MPI_COMM_WORLD` until the rank has left.
  std::recursive_mutex mutex_;         // For the channels. An error in MPI may call `exit` while it is held.
  std::list<ChannelEntry> channels_;
};

}  // namespace weft::detail
