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
//
// `LbEbtAgent` handles the bulks, the reports and the notifications. Its two variants differ in when a worker
// reads its inbox, and in how the request for a round reaches the leaves. The invariant depends on neither.
#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "algorithm.hpp"
#include "bulk_tuner.hpp"
#include "round_spans.hpp"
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

class LbEbtAgent : public GvtAgent {
 public:
  void on_send(WorkerId /*to*/, Label& label) final {
    label.tag = bulk_;
    Round& round = rounds_[bulk_];
    round.least_sent = earlier(round.least_sent, label.least);
    ++round.balances[bulk_];
  }

  void on_receive(const Label& label) final { --rounds_[bulk_].balances[label.tag]; }

  void on_message(WorkerId /*from*/, const GvtMessage& message) override {
    if (message.kind == notify) {
      if (message.number > notified_) announce(message.number, message.minimum);
      return;
    }
    if (message.kind == report) merge_report(message);
    wanted_ = std::max(wanted_, message.number);
  }

 protected:
  using enum GvtMessage::Kind;

  LbEbtAgent(const GvtSettings& settings, const AgentContext& context)
      : GvtAgent(settings.start), context_(context), node_(settings, context.id) {}

  // Ends the open bulk if it has `size` events, or if the worker needs GVT and no round is open. Returns
  // whether it did, in which case the leaves have to be asked for round `wanted()`.
  bool end_bulk_if_due(const Turn& turn, std::uint64_t size, std::uint64_t most_open_rounds) {
    events_ += turn.events;
    const std::uint64_t open_rounds = bulk_ - 1 - notified_;
    const bool is_full = events_ >= size && open_rounds < most_open_rounds;
    if (!is_full && !(turn.urgent && open_rounds == 0)) return false;
    wanted_ = std::max(wanted_, bulk_);
    end_bulk();
    return true;
  }

  // A leaf ends the bulks that it has been asked for. The node then passes on each round for which it has all
  // the reports. It does so in the order of the rounds, whatever the order in which the reports arrived.
  void pass_reports_up() {
    while (node_.is_leaf() && wanted_ >= bulk_) end_bulk();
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

  void send_request(WorkerId to, std::uint64_t number) const {
    context_.host.send(to, {.kind = control, .number = number});
    ++context_.tally.controls;
  }

  [[nodiscard]] const AgentContext& context() const { return context_; }
  [[nodiscard]] const TreeNode& node() const { return node_; }
  [[nodiscard]] std::uint64_t open_bulk() const { return bulk_; }
  [[nodiscard]] std::uint64_t wanted() const { return wanted_; }
  [[nodiscard]] std::uint64_t reported() const { return reported_; }

 private:
  virtual void on_bulk_end(std::uint64_t number, std::uint64_t events) = 0;
  // The worker now has the GVT of the rounds from `first` to `last`.
  virtual void on_rounds_end(std::uint64_t first, std::uint64_t last) = 0;

  void end_bulk() {
    Round& round = rounds_[bulk_];
    round.local_time = earlier(round.local_time, context_.host.local_minimum());
    on_bulk_end(bulk_++, std::exchange(events_, 0));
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
    context_.host.send(node_.parent(), message);
    GvtTally& tally = context_.tally;
    ++tally.reports;
    tally.indices += message.balance_count;
    tally.max_indices = std::max<std::uint64_t>(tally.max_indices, message.balance_count);
  }

  void announce(std::uint64_t number, const Stamp& gvt) {
    adopt(gvt);
    on_rounds_end(std::exchange(notified_, number) + 1, number);
    for (const WorkerId child : node_.children()) {
      context_.host.send(child, {.kind = notify, .number = number, .minimum = gvt});
      ++context_.tally.notifications;
    }
  }

  AgentContext context_;
  TreeNode node_;

  std::uint64_t bulk_ = 1;  // The index of the open bulk.
  std::uint64_t events_ = 0;

  // These are the latest round that this worker knows has been requested, the latest that it has reported, and
  // the latest whose GVT it has received.
  std::uint64_t wanted_ = 0;
  std::uint64_t reported_ = 0;
  std::uint64_t notified_ = 0;

  std::map<std::uint64_t, Round> rounds_;
  TransitAccount account_;
};

// Weft's own variant. The worker reads its inbox at every step, requests travel along the tree's edges, and the
// size of a bulk can tune itself.
class TunedLbEbtAgent final : public LbEbtAgent {
 public:
  TunedLbEbtAgent(const GvtSettings& settings, const AgentContext& context)
      : LbEbtAgent(settings, context), tuner_(settings.bulk) {
    if (!node().is_root()) told_[node().parent()] = 0;
    for (const WorkerId child : node().children()) told_[child] = 0;
  }

  void on_message(WorkerId from, const GvtMessage& message) override {
    LbEbtAgent::on_message(from, message);
    if (message.kind != notify) told_[from] = std::max(told_[from], message.number);
  }

  void turn(const Turn& turn) override {
    turn_ = turn;
    end_bulk_if_due(turn, tuner_.size(), most_open_rounds);
    pass_reports_up();
    if (std::exchange(spread_, wanted()) != wanted()) spread_request();
  }

 private:
  static constexpr std::uint64_t most_open_rounds = 4;

  // Sends the request for a round along the tree's edges, so that it reaches the leaves. A report also acts as
  // a request.
  void spread_request() {
    if (!node().is_root()) told_[node().parent()] = std::max(told_[node().parent()], reported());
    for (auto& [neighbour, told] : told_) {
      if (std::exchange(told, wanted()) < wanted()) send_request(neighbour, wanted());
    }
  }

  void on_bulk_end(std::uint64_t number, std::uint64_t events) override {
    tuner_.note_bulk(events, turn_.now - std::exchange(bulk_began_, turn_.now), turn_.room);
    ended_at_.emplace(number, turn_.now);
  }

  void on_rounds_end(std::uint64_t /*first*/, std::uint64_t last) override {
    const Nanoseconds duration = turn_.now - ended_at_.at(last);
    ended_at_.erase(ended_at_.begin(), ended_at_.upper_bound(last));
    tuner_.note_round(duration);
    // The root ends most bulks last, so rounds are timed by the leaf that is farthest from it.
    if (node().is_last()) context().tally.count_round(duration);
  }

  BulkTuner tuner_;
  Turn turn_;  // The latest turn.
  Nanoseconds bulk_began_ = 0;
  std::uint64_t spread_ = 0;                // The latest round that this worker has passed the request on for.
  std::map<WorkerId, std::uint64_t> told_;  // For each neighbour: the latest round that it knows of.
  std::map<std::uint64_t, Nanoseconds> ended_at_;
};

struct PublishedLbEbt {
  explicit PublishedLbEbt(const GvtSettings& gvt_settings)
      : settings(gvt_settings), leaves(leaves_of_tree(settings)), spans(settings.workers) {}

  GvtSettings settings;
  std::vector<WorkerId> leaves;
  RoundSpans spans;
};

// The paper's variant. A worker reads its inbox only after a bulk's worth of events, or when it has no event
// to handle. Each worker that fills a bulk sends a request directly to every leaf.
class PublishedLbEbtAgent final : public LbEbtAgent {
 public:
  PublishedLbEbtAgent(PublishedLbEbt& shared, const AgentContext& context)
      : LbEbtAgent(shared.settings, context),
        shared_(shared),
        size_(shared.settings.bulk > 0 ? shared.settings.bulk : usual_size) {}

  void turn(const Turn& turn) override {
    now_ = turn.now;
    if (end_bulk_if_due(turn, size_, most_open_rounds)) {
      for (const WorkerId leaf : shared_.leaves) {
        if (leaf != context().id) send_request(leaf, open_bulk() - 1);
      }
    }
    const bool is_idle = turn.events == 0;
    since_inbox_ += turn.events;
    if (is_idle || since_inbox_ >= size_) {
      since_inbox_ = 0;
      if (!is_idle) context().host.drain_inbox();  // An idle worker does so in its next step.
    }
    pass_reports_up();
    request({.most_events = static_cast<std::uint32_t>(size_ - since_inbox_), .skips_inbox = !is_idle});
  }

 private:
  // One of the bulk sizes that the paper uses. The size is not tuned: a round lasts for several bulks, so a
  // size derived from the length of a round would grow without limit.
  static constexpr std::uint32_t usual_size = 256;
  // The paper sets no limit. A round lasts about one bulk for each level of the tree, so this limit is reached
  // only if some workers are far slower than others.
  static constexpr std::uint64_t most_open_rounds = 256;

  // A leaf reports in the turn in which it ends a bulk.
  void on_bulk_end(std::uint64_t number, std::uint64_t /*events*/) override {
    if (node().is_leaf()) shared_.spans.note_leaf_report(number, now_);
  }

  void on_rounds_end(std::uint64_t first, std::uint64_t last) override {
    for (std::uint64_t round = first; round <= last; ++round) {
      if (const auto duration = shared_.spans.note_notification(round, now_))
        context().tally.count_round(*duration);
    }
  }

  PublishedLbEbt& shared_;
  std::uint64_t size_;
  std::uint64_t since_inbox_ = 0;  // Events handled since the worker last read its inbox.
  Nanoseconds now_ = 0;            // Of the latest turn.
};

}  // namespace

std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<Gvt::lb_ebt> /*name*/, const GvtSettings& settings) {
  return std::make_unique<BasicGvtAlgorithm<GvtSettings, TunedLbEbtAgent>>(settings);
}

std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<Gvt::lb_ebt_published> /*name*/,
                                       const GvtSettings& settings) {
  return std::make_unique<BasicGvtAlgorithm<PublishedLbEbt, PublishedLbEbtAgent>>(settings);
}

}  // namespace weft::detail
