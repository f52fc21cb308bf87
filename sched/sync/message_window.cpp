// A worker that has finished its window sends a report up a tree. The report has its earliest event, its
// earliest halt, and the number of parcels that it has sent minus those received. If those numbers add up to 0,
// nothing is in transit, and the root opens the next window. Otherwise the root asks for new reports. No worker
// sends events between its report and the next window, so parcels may overtake each other and the reports.
#include "message_window.hpp"

#include <utility>

#include "../../gvt/worker_tree.hpp"
#include "../worker.hpp"
#include "lead_limit.hpp"

namespace weft::detail {
namespace {

class MessageWindowProtocol final : public Protocol {
  using enum GvtMessage::Kind;

 public:
  // The first window is empty. Its round tells every worker about the halts from earlier launches.
  MessageWindowProtocol(Worker& worker, Time width, const GvtSettings& tree)
      : worker_(worker), node_(tree, worker.id()), lead_(worker), width_(width), gvt_(tree.start), end_(gvt_) {}

  Permit permit(const Stamp& next) override { return {end_, lead_.allow(next.time)}; }

  void on_send(WorkerId /*to*/, Label& /*label*/) override { ++unmatched_; }

  void on_receive(const Parcel& parcel) override {
    if (parcel.content == Parcel::Content::events) {
      --unmatched_;
    } else if (const auto message = parcel.read<Round>(); message.kind == report) {
      round_.merge(message);
      ++reports_;
    } else {
      conclude(message);
    }
  }

  void synchronise(Turn turn) override {
    const Stamp minimum = worker_.local_minimum();
    const Stamp& halt = worker_.stats().halts.bound();
    if (has_reported_ || reports_ < node_.children().size() || before(minimum, earlier(end_, halt))) return;
    round_.merge({report, minimum, halt, unmatched_});
    has_reported_ = true;
    if (node_.is_root()) {
      worker_.tally().count_round(turn.now - began_.value_or(turn.now));
      began_ = turn.now;
      return conclude(round_);
    }
    worker_.send(node_.parent(), Parcel::Content::gvt_message, round_);
    ++worker_.tally().reports;
  }

  [[nodiscard]] const Stamp& gvt() const override { return gvt_; }

 private:
  struct Round {
    GvtMessage::Kind kind = report;
    Stamp minimum = end_of_time;
    Stamp halt = end_of_time;
    std::int64_t in_transit = 0;

    void merge(const Round& other) {
      minimum = earlier(minimum, other.minimum);
      halt = earlier(halt, other.halt);
      in_transit += other.in_transit;
    }
  };

  void conclude(Round round) {
    round.kind = notify;
    for (const WorkerId child : node_.children()) worker_.send(child, Parcel::Content::gvt_message, round);
    worker_.tally().notifications += node_.children().size();
    round_ = {};
    reports_ = 0;
    has_reported_ = false;
    if (round.in_transit != 0) return;
    const Launch& launch = worker_.launch();
    gvt_ = round.minimum;
    end_ = earlier(launch.grid().reach(gvt_, width_), earlier(round.halt, launch.limit()));
  }

  Worker& worker_;
  TreeNode node_;
  LeadLimit lead_;
  Time width_;
  Stamp gvt_;
  Stamp end_;
  std::int64_t unmatched_ = 0;
  Round round_;
  std::size_t reports_ = 0;
  bool has_reported_ = false;
  std::optional<Nanoseconds> began_;
};

class MessageWindows final : public Synchronisation {
 public:
  MessageWindows(Time width, const GvtSettings& tree) : width_(width), tree_(tree) {}

  std::unique_ptr<Protocol> join(Worker& worker) override {
    return std::make_unique<MessageWindowProtocol>(worker, width_, tree_);
  }

 private:
  Time width_;
  GvtSettings tree_;
};

}  // namespace

std::unique_ptr<Synchronisation> make_message_windows(Time width, const GvtSettings& tree) {
  return std::make_unique<MessageWindows>(width, tree);
}

}  // namespace weft::detail
