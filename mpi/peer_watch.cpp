#include "peer_watch.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <optional>
#include <string>
#include <utility>

#include "../affinity/kernel_file.hpp"
#include "abort.hpp"

namespace weft::detail {
namespace {

struct ProcessStatus {
  std::uint64_t start_time;
  bool is_zombie;
};

// The fields are counted from the end of the command's name, which may contain anything.
std::optional<ProcessStatus> status_of_process(int pid) {
  constexpr std::size_t state = 0;
  constexpr std::size_t threads = 17;
  constexpr std::size_t start_time = 19;
  const std::string text = read_kernel_file("/proc/" + std::to_string(pid) + "/stat");
  const auto fields = split_fields(std::string_view(text).substr(text.rfind(')') + 1), ' ');
  if (fields.size() <= start_time) return std::nullopt;
  return ProcessStatus{leading_number(fields[start_time]).value_or(0),
                       fields[state] == "Z" && leading_number(fields[threads]) <= 1U};
}

// Reading can also fail for lack of a file descriptor.
bool is_gone(int pid, std::uint64_t start_time) {
  if (const auto status = status_of_process(pid)) return status->is_zombie || status->start_time != start_time;
  return kill(pid, 0) != 0 && errno == ESRCH;
}

struct ProcessIdentity {
  std::array<char, 64> pid_space;  // The kernel's boot id, and the namespace of process ids.
  int world_rank;
  int pid;
};

ProcessIdentity identity_of_this_process() {
  ProcessIdentity identity{{}, 0, getpid()};
  MPI_Comm_rank(MPI_COMM_WORLD, &identity.world_rank);
  auto& space = identity.pid_space;
  const std::size_t used = read_kernel_file("/proc/sys/kernel/random/boot_id").copy(space.data(), 40);
  if (used == 0 || readlink("/proc/self/ns/pid", space.data() + used, space.size() - used) <= 0) space = {};
  return identity;
}

}  // namespace

PeerWatch::PeerWatch(MPI_Comm communicator) {
  int size = 0;
  MPI_Comm_size(communicator, &size);
  const ProcessIdentity own = identity_of_this_process();
  std::vector<ProcessIdentity> all(static_cast<std::size_t>(size));
  MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, communicator);
  for (const ProcessIdentity& other : all) {
    if (own.pid_space.front() == 0 || other.pid_space != own.pid_space || other.pid == own.pid) continue;
    if (const auto status = status_of_process(other.pid))
      peers_.push_back({other.world_rank, other.pid, status->start_time});
  }
}

// A rank must be gone at two checks. That leaves time for its last messages, and for the launcher to act first.
void PeerWatch::check_if_due() {
  constexpr std::chrono::seconds between_checks{1};
  const auto now = std::chrono::steady_clock::now();
  if (now < due_) return;
  due_ = now + between_checks;
  for (Peer& peer : peers_) {
    if (is_gone(peer.pid, peer.start_time) && std::exchange(peer.was_gone, true))
      abort_job(1, "rank " + std::to_string(peer.world_rank) + " has crashed or been killed");
  }
}

}  // namespace weft::detail
