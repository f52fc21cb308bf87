#include "mpi_carrier.hpp"

#include <atomic>
#include <cstdio>
#include <utility>

#include <weft/api/errors.hpp>
#include "job.hpp"

namespace weft::detail {
namespace {

class MpiCarrier final : public Carrier {
 public:
  explicit MpiCarrier(MPI_Comm communicator) : channel_(job_.open_channel(communicator)) {}
  MpiCarrier(const MpiCarrier&) = delete;
  MpiCarrier& operator=(const MpiCarrier&) = delete;
  ~MpiCarrier() override { job_.close_channel(*channel_); }

  [[nodiscard]] unsigned rank() const override { return channel_->rank(); }
  [[nodiscard]] unsigned size() const override { return channel_->size(); }

  // Every call from the host begins with a send, so checking here is enough.
  void send(unsigned to, std::string bytes) override {
    if (const char* const reason = job_.obstacle()) throw ConfigError(reason);
    channel_->send(to, std::move(bytes));
  }
  std::optional<Frame> receive() override { return channel_->receive(); }
  std::size_t undelivered() override { return channel_->undelivered(); }

  [[nodiscard]] bool has_whole_job() const override {
    int all = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &all);
    return std::cmp_greater_equal(size(), all);
  }

  // Only a warning, because plain `MPI_Init` gives `MPI_THREAD_SINGLE`, and MPICH and Open MPI treat that like
  // `MPI_THREAD_FUNNELED`.
  void expect_threads() override {
    static std::atomic<bool> has_warned = false;
    if (job_.allows_threads() || rank() != 0 || has_warned.exchange(true)) return;
    static_cast<void>(std::fputs(
        "weft: warning: MPI's thread level is MPI_THREAD_SINGLE, but each rank has several threads; ask "
        "MPI_Init_thread for MPI_THREAD_FUNNELED, or use one thread for each rank\n",
        stderr));
  }

 private:
  Job& job_ = Job::of_this_process();
  std::shared_ptr<Channel> channel_;
};

}  // namespace

std::unique_ptr<Carrier> make_mpi_carrier(MPI_Comm communicator) {
  return std::make_unique<MpiCarrier>(communicator);
}

}  // namespace weft::detail
