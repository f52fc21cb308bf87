#include "job.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <stdexcept>
#include <string>

#include <weft/api/errors.hpp>
#include "../net/wait.hpp"
#include "abort.hpp"

namespace weft::detail {
namespace {

// How long a failed rank waits for the others to exit too. If all have met the same error, one of them is
// probably still reporting it.
constexpr std::chrono::seconds exit_grace{5};

constexpr const char* after_finalising = "MPI has been finalised already";

// Prevents unloading if this code is in a plugin, because the C library and MPI will call it after the host's
// `dlclose`.
void stay_loaded() {
  Dl_info module{};
  if (dladdr(reinterpret_cast<const void*>(&stay_loaded), &module) == 0) return;
  if (dlopen(module.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE) == nullptr)
    dlerror();  // This code is in the main program.
}

// By default Slurm lets the other ranks run on when one crashes. The earlier handler still reports the uncaught
// exception, and then calls `abort`.
void abort_job_on_terminate() {
  static const std::terminate_handler earlier = std::set_terminate([] {
    if (const Job& job = Job::of_this_process(); job.is_active())
      static_cast<void>(std::signal(SIGABRT, [](int signal) { abort_job(128 + signal, ""); }));
    if (earlier != nullptr) earlier();
    std::abort();
  });
}

// Returns false if the deadline comes first.
bool wait_until(std::chrono::steady_clock::time_point deadline, const auto& condition) {
  for (const auto start = std::chrono::steady_clock::now(); !condition();) {
    const auto now = std::chrono::steady_clock::now();
    if (now > deadline) return false;
    pause_after(now - start);
  }
  return true;
}

// The failed rank aborts the job, and prints the reason. If that abort does not arrive, this rank aborts the
// job itself.
[[noreturn]] void await_abort(int status) {
  std::this_thread::sleep_for(exit_grace);
  abort_job(status, "");
}

}  // namespace

// Never destroyed, since static objects of the host may hold simulations.
Job& Job::of_this_process() {
  static auto* const job = new Job;  // NOLINT(*-avoid-non-const-global-variables)
  return *job;
}

Job::Job() {
  int flag = 0;
  MPI_Finalized(&flag);
  if (flag != 0) throw ConfigError(after_finalising);
  MPI_Initialized(&flag);
  owns_mpi_ = flag == 0;
  if (owns_mpi_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &thread_level_);
  MPI_Query_thread(&thread_level_);
  if (const char* const reason = obstacle()) throw ConfigError(reason);
  MPI_Comm_rank(MPI_COMM_WORLD, &world_rank_);

  stay_loaded();
  // `MPI_Finalize` begins by deleting the attributes of `MPI_COMM_SELF`.
  const auto on_deletion = [](MPI_Comm /*self*/, int /*key*/, void* job, void* /*state*/) {
    static_cast<Job*>(job)->on_finalising();
    return MPI_SUCCESS;
  };
  int key = MPI_KEYVAL_INVALID;
  MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_deletion, &key, nullptr);
  MPI_Comm_set_attr(MPI_COMM_SELF, key, this);
  MPI_Comm_free_keyval(&key);
  on_exit([](int status, void* job) { static_cast<Job*>(job)->on_exiting(status & 0xFF); }, this);
  if (std::getenv("SLURM_JOB_ID") != nullptr) abort_job_on_terminate();
}

bool Job::is_active() const { return forks_ == forks_so_far() && !is_finalised_ && !is_aborting_job(); }

const char* Job::obstacle() const {
  if (forks_ != forks_so_far()) return "a forked child cannot use the MPI ranks of its parent";
  if (!is_active()) return after_finalising;
  int is_main = 1;
  if (thread_level_ < MPI_THREAD_SERIALIZED) MPI_Is_thread_main(&is_main);
  if (is_main != 0) return nullptr;
  return "MPI's thread level allows only the thread that initialised MPI to call it: use the simulation on "
         "that "
         "thread, or ask MPI_Init_thread for MPI_THREAD_SERIALIZED";
}

std::shared_ptr<Channel> Job::open_channel(MPI_Comm communicator) {
  progress_closing_channels();
  if (communicator == MPI_COMM_WORLD && !rank_poll_) {
    MPI_Comm world = duplicate_communicator(communicator);
    rank_poll_ = RankPoll{world, PeerWatch(world)};
  } else if (communicator == MPI_COMM_WORLD) {
    const RankStates all = *poll_ranks({.continues = 1}, Clock::time_point::max());
    if (all.exit_status != 0) await_abort(all.exit_status);
    if (all.exiting_rank >= 0)
      throw std::runtime_error("rank " + std::to_string(all.exiting_rank) + " has exited or finalised MPI");
  }
  auto channel = std::make_shared<Channel>(communicator);
  const std::scoped_lock lock(mutex_);
  has_peers_ = has_peers_ || channel->size() > 1;
  channels_.push_back({channel, std::this_thread::get_id()});
  return channel;
}

void Job::close_channel(const Channel& channel) {
  if (!is_active()) return;
  const std::scoped_lock lock(mutex_);
  for (ChannelEntry& entry : channels_) {
    if (entry.channel.get() == &channel) entry.user.reset();
  }
  if (obstacle() == nullptr) progress_closing_channels();
}

// The host may finalise MPI while a simulation is still in scope.
void Job::on_finalising() {
  if (!is_active()) return;
  for (ChannelEntry& entry : channels_) entry.user.reset();
  while (rank_poll_) {
    const RankStates all =
        *poll_ranks({.exits_with_success = 1, .exiting_rank = world_rank_}, Clock::time_point::max());
    if (all.continues != 0 && all.exit_status != 0) await_abort(all.exit_status);
  }
  wait_until(Clock::time_point::max(), [&] { return progress_closing_channels(); });
  is_finalised_ = true;
}

void Job::on_exiting(int status) {
  if (!is_active()) return;
  if (status != 0 && has_peers_ && !do_all_exit_with(status))
    abort_job(status,
              "rank " + std::to_string(world_rank_) + " has exited with status " + std::to_string(status));
  if (owns_mpi_) MPI_Finalize();
}

// Whether the job will end by itself when this rank exits with `status`.
bool Job::do_all_exit_with(int status) {
  static_cast<void>(std::fflush(nullptr));
  const Clock::time_point deadline = Clock::now() + exit_grace;
  // Another thread may be inside MPI, as when a handler has called `exit` on a worker's thread.
  const auto is_used_elsewhere = [](const ChannelEntry& entry) {
    return entry.user && entry.user != std::this_thread::get_id();
  };
  const std::scoped_lock lock(mutex_);
  if (!rank_poll_ || obstacle() != nullptr || std::ranges::any_of(channels_, is_used_elsewhere)) {
    std::this_thread::sleep_until(deadline);
    return false;
  }
  const std::optional<RankStates> all =
      poll_ranks({.exit_status = status, .exiting_rank = world_rank_}, deadline);
  // Ranks that finalise MPI wait for this one to do so too. If the host owns MPI, it has evidently not done
  // that here.
  return all && all->continues == 0 && (owns_mpi_ || all->exits_with_success == 0);
}

// Returns nothing if a rank has not answered by the deadline. A poll at which no rank continues is the
// last one.
auto Job::poll_ranks(const RankStates& own, Clock::time_point deadline) -> std::optional<RankStates> {
  rank_poll_->states = own;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &rank_poll_->states, sizeof own / sizeof(int), MPI_INT, MPI_MAX,
                 rank_poll_->communicator, &request);
  const bool have_all_answered = wait_until(deadline, [&] {
    progress_closing_channels();
    rank_poll_->watch.poll();
    int is_done = 0;
    MPI_Test(&request, &is_done, MPI_STATUS_IGNORE);
    return is_done != 0;
  });
  if (!have_all_answered) return std::nullopt;
  const RankStates all = rank_poll_->states;
  if (all.continues == 0) {
    MPI_Comm_free(&rank_poll_->communicator);
    rank_poll_.reset();
  }
  return all;
}

// Returns whether no channel is left.
bool Job::progress_closing_channels() {
  const std::scoped_lock lock(mutex_);
  channels_.remove_if([](const ChannelEntry& entry) { return !entry.user && entry.channel->try_to_close(); });
  return channels_.empty();
}

}  // namespace weft::detail
