// Wait-free GVT (Pellegrini and Quaglia 2014).
//
// Two atomic counters step the workers through two phases, and each worker takes a local minimum in both.
// Nobody takes its second before everybody has taken the first. A worker that finds a phase unfinished goes
// back to its events.
//
// Invariant: every message is covered by some worker's report. One sent before its sender's first minimum is
// in the receiver's inbox or pending set at the receiver's second, or has been handled. One sent between the
// sender's two minima is folded into the second. One sent later descends from something already covered.
#include <atomic>
#include <vector>

#include "algorithm.hpp"

namespace weft::detail {
namespace {

struct PhaseBoard {
  struct alignas(cache_line) Report {
    Stamp minimum;
  };

  explicit PhaseBoard(const GvtSettings& gvt_settings) : settings(gvt_settings), reports(settings.workers) {}

  // The counters are never reset: a phase of round r is over when its counter reaches r * workers.
  alignas(cache_line) std::atomic<std::uint64_t> first_minima{0};
  std::atomic<std::uint64_t> second_minima{0};

  alignas(cache_line) GvtSettings settings;
  // Written before the owner counts itself in `second_minima`, and read by each worker before it counts itself
  // in the next round's `first_minima`. So writes and reads never overlap.
  std::vector<Report> reports;
};

class WaitFreeAgent final : public GvtAgent {
 public:
  WaitFreeAgent(PhaseBoard& board, const Seat& seat)
      : GvtAgent(board.settings.start), board_(board), seat_(seat) {}

  void on_send(WorkerId /*to*/, Label& label) override { minimum_ = earlier(minimum_, label.least); }

  void turn(const Turn& turn) override {
    if (phase_ == Phase::resting && round_is_due(turn)) take_first_minimum(turn.now);
    if (phase_ == Phase::first_taken && board_.first_minima >= everybody_) take_second_minimum();
    if (phase_ == Phase::second_taken && board_.second_minima >= everybody_) read_result(turn.now);
  }

 private:
  enum class Phase : std::uint8_t { resting, first_taken, second_taken };

  [[nodiscard]] bool round_is_due(const Turn& turn) const {
    return turn.urgent || turn.now - began_ >= board_.settings.period || board_.first_minima > everybody_;
  }

  void take_first_minimum(Nanoseconds now) {
    began_ = now;
    minimum_ = seat_.host.local_minimum();
    if (board_.first_minima++ == everybody_) ++seat_.tally.controls;
    everybody_ += board_.settings.workers;
    phase_ = Phase::first_taken;
  }

  void take_second_minimum() {
    board_.reports[seat_.id].minimum = earlier(minimum_, seat_.host.minimum_with_inbox());
    ++board_.second_minima;
    ++seat_.tally.reports;
    phase_ = Phase::second_taken;
  }

  void read_result(Nanoseconds now) {
    Stamp least = end_of_time;
    for (const PhaseBoard::Report& report : board_.reports) least = earlier(least, report.minimum);
    adopt(least);
    if (seat_.id == 0) seat_.tally.count_round(now - began_);
    phase_ = Phase::resting;
  }

  PhaseBoard& board_;
  Seat seat_;
  Phase phase_ = Phase::resting;
  std::uint64_t everybody_ = 0;  // The value of either counter when its phase of this round is over.
  Stamp minimum_ = end_of_time;  // The first minimum, and everything sent since.
  Nanoseconds began_ = 0;
};

}  // namespace

std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<Gvt::wait_free> /*name*/, const GvtSettings& settings) {
  return std::make_unique<BasicGvtAlgorithm<PhaseBoard, WaitFreeAgent>>(settings);
}

}  // namespace weft::detail
