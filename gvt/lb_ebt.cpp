// GVT by the lower bound of event-bulk time (LB-EBT).
//
// A worker divides its events into bulks, and a parcel carries its sender's bulk index. When a worker ends bulk
// r, it asks the leaves of a k-ary tree to start round r. Reports go up the tree. Each holds the least local
// time at the end of bulk r, the least timestamp sent in that bulk, and, for each index, the parcels sent minus
// the parcels received. The root sends GVT back down. Rounds overlap. The algorithm needs no acknowledgements,
// shared variables or FIFO channels.
//
// Invariant: the ends of bulk r form a cut. If a parcel sent before the cut was also received before it, it
// counts in a local time. Otherwise it keeps the balance of its index above 0, and so counts through that
// bulk's least timestamp. A parcel sent after the cut is caused by an event that is counted.
#include <algorithm>
#include <map>
#include <utility>

#include "algorithm.hpp"
#include "bulk_tuner.hpp"
#include "worker_tree.hpp"

namespace weft::detail {
namespace {

// Parcels sent minus parcels received, by bulk index.
using Balances = std::map<std::uint64_t, std::int64_t>;

// What a node knows of one round: its own bulk, and the reports of its children.
struct Round {
  Stamp local_time = end_of_time;
  Stamp least_sent = end_of_time;
  Balances balances;
  WorkerId reports = 0;
};

// The root's account of the bulks whose parcels may still be in transit.
class TransitAccount {
 public:
  Stamp close_round(std::uint64_t number, const Round& round) {
    bulks_[number].least_sent = round.least_sent;
    for (const auto& [index, count] : round.balances) bulks_[index].in_transit += count;
    Stamp gvt = round.local_time;
    // For a later index, only receipts have been reported so far. It is left until its own round.
    for (auto bulk = bulks_.begin(); bulk != bulks_.end() && bulk->first <= number;) {
      if (bulk->second.in_transit == 0) {
        bulk = bulks_.erase(bulk);
      } else {
        gvt = earlier(gvt, bulk++->second.least_sent);
      }
    }
    return gvt;
  }

 private:
  struct Bulk {
    Stamp least_sent;
    std::int64_t in_transit = 0;
  };
  std::map<std::uint64_t, Bulk> bulks_;
};

class LbEbtAgent final : public GvtAgent {
  using enum GvtMessage::Kind;

 public:
  LbEbtAgent(const GvtSettings& settings, const AgentContext& context)
      : GvtAgent(settings.start), context_(context), node_(settings, context.id), tuner_(settings.bulk) {
    if (!node_.is_root()) told_[node_.parent()] = 0;
    for (const WorkerId child : node_.children()) told_[child] = 0;
  }

  void on_send(WorkerId /*to*/, Label& label) override {
    label.tag = bulk_;
    Round& round = rounds_[bulk_];
    round.least_sent = earlier(round.least_sent, label.least);
    ++round.balances[bulk_];
  }

  void on_receive(const Label& label) override { --rounds_[bulk_].balances[label.tag]; }

  void on_message(WorkerId from, const GvtMessage& message) override {
    if (message.kind == notify) {
      if (message.number > notified_) announce(message.number, message.minimum);
      return;
    }
    if (message.kind == report) merge_report(message);
    wanted_ = std::max(wanted_, message.number);
    told_[from] = std::max(told_[from], message.number);
  }

  void turn(const Turn& turn) override {
    turn_ = turn;
    events_ += turn.events;
    const std::uint64_t open_rounds = bulk_ - 1 - notified_;
    const bool is_full = events_ >= tuner_.size() && open_rounds < most_open_rounds;
    if (is_full || (turn.urgent && open_rounds == 0)) {
      wanted_ = std::max(wanted_, bulk_);
      end_bulk();
    }
    while (node_.is_leaf() && wanted_ >= bulk_) end_bulk();
    pass_reports_up();
    if (std::exchange(spread_, wanted_) != wanted_) spread_request();
  }

 private:
  static constexpr std::uint64_t most_open_rounds = 4;

  // Sends the request for a round along the tree's edges, so that it reaches the leaves. A report also acts as
  // a request.
  void spread_request() {
    for (auto& [neighbour, told] : told_) {
      if (std::exchange(told, wanted_) >= wanted_) continue;
      context_.host.send(neighbour, {.kind = control, .number = wanted_});
      ++context_.tally.controls;
    }
  }

  void end_bulk() {
    Round& round = rounds_[bulk_];
    round.local_time = earlier(round.local_time, context_.host.local_minimum());
    tuner_.note_bulk(std::exchange(events_, 0), turn_.now - std::exchange(bulk_began_, turn_.now), turn_.room);
    ended_at_.emplace(bulk_++, turn_.now);
  }

  void merge_report(const GvtMessage& message) {
    Round& round = rounds_[message.number];
    round.local_time = earlier(round.local_time, message.minimum);
    round.least_sent = earlier(round.least_sent, message.least_sent);
    for (std::size_t item = 0; item < message.balance_count; ++item) {
      round.balances[message.balances[item].index] += message.balances[item].in_transit;
    }
    ++round.reports;
  }

  // Rounds are passed on in order, however their reports arrive.
  void pass_reports_up() {
    for (auto next = rounds_.begin(); next != rounds_.end() && next->first == reported_ + 1;
         next = rounds_.erase(next)) {
      auto& [number, round] = *next;
      if (node_.is_leaf() ? number == bulk_ : round.reports < node_.children().size()) return;
      if (number == bulk_) end_bulk();
      reported_ = number;
      if (node_.is_root()) {
        announce(number, account_.close_round(number, round));
      } else {
        send_report(number, round);
      }
    }
  }

  // The sends of a round always go in its report. Receipts that do not fit go in the next report, which only
  // delays GVT.
  void send_report(std::uint64_t number, const Round& round) {
    GvtMessage message{
        .kind = report, .number = number, .minimum = round.local_time, .least_sent = round.least_sent};
    for (const auto& [index, count] : round.balances) {
      if (count == 0) continue;
      if (index == number || message.balance_count + std::size_t{1} < message.balances.size()) {
        message.balances[message.balance_count++] = {index, count};
      } else {
        rounds_[number + 1].balances[index] += count;
      }
    }
    const WorkerId parent = node_.parent();
    context_.host.send(parent, message);
    told_[parent] = std::max(told_[parent], number);
    ++context_.tally.reports;
    context_.tally.indices += message.balance_count;
  }

  void announce(std::uint64_t number, const Stamp& gvt) {
    adopt(gvt);
    notified_ = number;
    const Nanoseconds duration = turn_.now - ended_at_.at(number);
    ended_at_.erase(ended_at_.begin(), ended_at_.upper_bound(number));
    tuner_.note_round(duration);
    // The root ends most bulks last, so rounds are timed by the leaf that is farthest from it.
    if (node_.is_last()) context_.tally.count_round(duration);
    for (const WorkerId child : node_.children()) {
      context_.host.send(child, {.kind = notify, .number = number, .minimum = gvt});
      ++context_.tally.notifications;
    }
  }

  AgentContext context_;
  TreeNode node_;
  BulkTuner tuner_;
  Turn turn_;  // The latest turn.

  std::uint64_t bulk_ = 1;  // The index of the open bulk.
  std::uint64_t events_ = 0;
  Nanoseconds bulk_began_ = 0;

  // The latest round that this worker knows to be requested, has passed the request on for, has reported, and
  // has received the GVT of.
  std::uint64_t wanted_ = 0;
  std::uint64_t spread_ = 0;
  std::uint64_t reported_ = 0;
  std::uint64_t notified_ = 0;

  std::map<WorkerId, std::uint64_t> told_;  // For each neighbour: the latest round that it knows of.
  std::map<std::uint64_t, Round> rounds_;
  std::map<std::uint64_t, Nanoseconds> ended_at_;
  TransitAccount account_;
};

}  // namespace

std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<Gvt::lb_ebt> /*name*/, const GvtSettings& settings) {
  return std::make_unique<BasicGvtAlgorithm<GvtSettings, LbEbtAgent>>(settings);
}

}  // namespace weft::detail
