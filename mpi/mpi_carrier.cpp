// A frame goes in pieces that fit a few standing receives, so no count overflows and no receive waits. Now and
// then a send is of the synchronous kind, which ends only when its piece has been received: MPI would otherwise
// store any number of them for a rank that is slow.
#include "mpi_carrier.hpp"

#include <array>
#include <atomic>
#include <deque>
#include <utility>
#include <vector>

namespace weft::detail {
namespace {

std::atomic<int> carrier_count{0};  // NOLINT(*-avoid-non-const-global-variables)

class MpiCarrier final : public Carrier {
 public:
  explicit MpiCarrier(MPI_Comm communicator) {
    MPI_Comm_dup(communicator, &communicator_);
    MPI_Comm_set_errhandler(communicator_, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(communicator_, &rank_);
    MPI_Comm_size(communicator_, &size_);
    partial_.resize(size());
    unconfirmed_.resize(size());
    for (Slot& slot : slots_) expect(slot);
    // The host may finalise MPI while a simulation is still in scope.
    const auto on_finalising = [](MPI_Comm /*self*/, int /*key*/, void* carrier, void* /*state*/) {
      static_cast<MpiCarrier*>(carrier)->close();
      return MPI_SUCCESS;
    };
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_finalising, &key_, nullptr);
    MPI_Comm_set_attr(MPI_COMM_SELF, key_, this);
    ++carrier_count;
  }
  MpiCarrier(const MpiCarrier&) = delete;
  MpiCarrier& operator=(const MpiCarrier&) = delete;
  ~MpiCarrier() override {
    --carrier_count;
    if (communicator_ == MPI_COMM_NULL) return;
    last_words_ = nullptr;
    MPI_Comm_delete_attr(MPI_COMM_SELF, key_);
    MPI_Comm_free_keyval(&key_);
  }

  [[nodiscard]] unsigned rank() const override { return static_cast<unsigned>(rank_); }
  [[nodiscard]] unsigned size() const override { return static_cast<unsigned>(size_); }
  void before_closing(const std::function<void()>& last_words) override { last_words_ = last_words; }

  [[nodiscard]] bool has_whole_job() const override {
    int all = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &all);
    return size_ >= all;
  }

  void send(unsigned to, std::string bytes) override {
    if (bytes.size() <= longest_piece) return send_piece(to, std::move(bytes), last_piece);
    for (std::size_t at = 0; at < bytes.size(); at += longest_piece)
      send_piece(to, bytes.substr(at, longest_piece),
                 at + longest_piece < bytes.size() ? earlier_piece : last_piece);
  }

  // Receives are matched in the order in which they were begun, so that is the order of each sender's pieces.
  std::optional<Frame> receive() override {
    while (true) {
      Slot& slot = slots_[oldest_];
      int has_arrived = 0;
      MPI_Status status;
      MPI_Test(&slot.request, &has_arrived, &status);
      if (has_arrived == 0) return std::nullopt;
      int count = 0;
      MPI_Get_count(&status, MPI_BYTE, &count);
      const auto from = static_cast<unsigned>(status.MPI_SOURCE);
      partial_[from].append(slot.bytes.data(), static_cast<std::size_t>(count));
      expect(slot);
      oldest_ = (oldest_ + 1) % slots_.size();
      if (status.MPI_TAG == last_piece) return Frame{from, std::exchange(partial_[from], {})};
    }
  }

  std::size_t undelivered() override {
    for (; !sent_.empty(); sent_.pop_front()) {
      int is_done = 0;
      MPI_Test(&sent_.front().request, &is_done, MPI_STATUS_IGNORE);
      if (is_done == 0) break;
      undelivered_ -= sent_.front().bytes.size() + for_a_request;
    }
    return undelivered_;
  }

 private:
  static constexpr std::size_t longest_piece = 64 << 10;
  static constexpr std::size_t for_a_request = 512;
  static constexpr int last_piece = 0;
  static constexpr int earlier_piece = 1;

  struct Slot {
    std::array<char, longest_piece> bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };
  struct Piece {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void expect(Slot& slot) {
    MPI_Irecv(slot.bytes.data(), longest_piece, MPI_BYTE, MPI_ANY_SOURCE, MPI_ANY_TAG, communicator_,
              &slot.request);
  }

  void send_piece(unsigned to, std::string bytes, int tag) {
    Piece& piece = sent_.emplace_back(Piece{std::move(bytes)});
    undelivered_ += piece.bytes.size() + for_a_request;
    const bool is_confirmed = (unconfirmed_[to] += piece.bytes.size() + for_a_request) >= longest_piece;
    if (is_confirmed) unconfirmed_[to] = 0;
    (is_confirmed ? MPI_Issend : MPI_Isend)(piece.bytes.data(), static_cast<int>(piece.bytes.size()), MPI_BYTE,
                                            static_cast<int>(to), tag, communicator_, &piece.request);
  }

  void close() {
    if (last_words_) last_words_();
    for (Slot& slot : slots_) {
      MPI_Cancel(&slot.request);
      MPI_Wait(&slot.request, MPI_STATUS_IGNORE);
    }
    MPI_Comm_free(&communicator_);
  }

  MPI_Comm communicator_ = MPI_COMM_NULL;
  std::function<void()> last_words_;
  int key_ = MPI_KEYVAL_INVALID;
  int rank_ = 0;
  int size_ = 0;
  std::array<Slot, 8> slots_;
  std::size_t oldest_ = 0;
  std::vector<std::string> partial_;      // For each sender.
  std::vector<std::size_t> unconfirmed_;  // Bytes, for each receiver.
  std::deque<Piece> sent_;
  std::size_t undelivered_ = 0;
};

}  // namespace

std::unique_ptr<Carrier> make_mpi_carrier(MPI_Comm communicator) {
  return std::make_unique<MpiCarrier>(communicator);
}

int open_mpi_carriers() { return carrier_count; }

bool is_mpi_finalised() {
  int is_finalised = 0;
  MPI_Finalized(&is_finalised);
  return is_finalised != 0;
}

}  // namespace weft::detail
