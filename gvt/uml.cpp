// GVT by unacknowledged-message lists (Rizvi, Riasat and Elleithy 2010).
//
// Each worker lists what it has sent until that is acknowledged. A dedicated controller starts a round through
// a shared variable. Each worker reports the least of its pending events and its list; the reports combine in a
// barrier, and the controller announces the result. Channels must be FIFO: acknowledgements are cumulative.
//
// Invariant: a message leaves its sender's list only once its receiver is sure to count it. From its report
// until it learns the new GVT, a worker withholds acknowledgements. Its report cannot include messages that
// arrive in that time, so their senders' reports must.
#include <algorithm>
#include <atomic>
#include <vector>

#include "algorithm.hpp"
#include "barrier.hpp"
#include "unacknowledged.hpp"

namespace weft::detail {
namespace {

// Each stamp is written before its round number is increased. It is not written again until its readers have
// advanced the next round.
class Controller final : public GvtHelper {
 public:
  explicit Controller(const GvtSettings& gvt_settings)
      : settings(gvt_settings), barrier(make_barrier(settings.barrier, settings.workers)) {}

  Nanoseconds serve(Nanoseconds now, GvtTally& tally, Bus bus) override {
    if (announced < started && bus.read(collected) == started) {
      bus.write(new_gvt) = collected_minimum;
      announced = started.load();
      tally.count_round(now - began_);
      tally.notifications += settings.workers;
    }
    const bool is_urgent = bus.read(is_wanted);
    if (announced == started && (is_urgent || now - began_ >= settings.period)) {
      bus.write(is_wanted) = false;
      began_ = now;
      ++bus.write(started);
      tally.controls += settings.workers;
    }
    return is_urgent ? shortest_rest : std::clamp(settings.period, shortest_rest, longest_rest);
  }

  const GvtSettings settings;
  const std::unique_ptr<MinimumBarrier> barrier;

  alignas(cache_line) std::atomic<std::uint64_t> started{0};
  std::atomic<std::uint64_t> announced{0};
  Stamp new_gvt;

  // Written by worker 0, with the barrier's result.
  alignas(cache_line) std::atomic<std::uint64_t> collected{0};
  Stamp collected_minimum;
  std::atomic<bool> is_wanted{false};  // A worker needs a round before the period is over.

 private:
  Nanoseconds began_ = 0;
};

class UmlAgent final : public GvtAgent {
 public:
  UmlAgent(Controller& controller, const AgentContext& context)
      : GvtAgent(controller.settings.start),
        controller_(controller),
        context_(context),
        peers_(controller.settings.workers),
        unacknowledged_(controller.settings.workers) {}

  void on_send(WorkerId to, Label& label) override {
    Peer& peer = peers_[to];
    label.tag = unacknowledged_.add(to, label.least);
    if (is_holding_back() || peer.acknowledged == peer.received) return;
    label.acknowledged = peer.acknowledged = peer.received;
    ++context_.tally.piggybacked;
  }

  void on_receive(const Label& label) override {
    Peer& peer = peers_[label.from];
    if (peer.acknowledged == peer.received) owed_.push_back(label.from);
    peer.received = label.tag;
    if (label.acknowledged > 0) unacknowledged_.acknowledge(label.from, label.acknowledged);
  }

  void on_message(WorkerId from, const GvtMessage& message) override {
    unacknowledged_.acknowledge(from, message.number);
  }

  void turn(const Turn& turn) override {
    if (turn.urgent && !context_.bus.read(controller_.is_wanted))
      context_.bus.write(controller_.is_wanted) = true;
    if (is_holding_back() && context_.bus.read(controller_.announced) == reported_) {
      adopt(controller_.new_gvt);
      heard_ = reported_;
      return;  // Allow one step for the withheld acknowledgements to be piggy-backed on parcels.
    }
    const bool must_report =
        !is_holding_back() && !is_in_barrier_ && context_.bus.read(controller_.started) > reported_;
    if (!is_holding_back() && (must_report || turn.events == 0)) acknowledge_alone();
    if (must_report) report();
    if (is_in_barrier_) combine();
  }

 private:
  struct Peer {
    std::uint64_t received = 0;
    std::uint64_t acknowledged = 0;  // The last parcel that this worker has acknowledged.
  };

  [[nodiscard]] bool is_holding_back() const { return heard_ < reported_; }

  void acknowledge_alone() {
    for (const WorkerId id : owed_) {
      Peer& peer = peers_[id];
      if (peer.acknowledged == peer.received) continue;
      peer.acknowledged = peer.received;
      context_.host.send(id, {.kind = GvtMessage::Kind::acknowledgement, .number = peer.received});
      ++context_.tally.acknowledgements;
    }
    owed_.clear();
  }

  // Reports the paper's LBTS. The paper's MST is LBTS plus the lookahead. GVT must not include the lookahead,
  // so code that needs MST adds it itself.
  void report() {
    controller_.barrier->arrive(context_.id, earlier(context_.host.local_minimum(), unacknowledged_.minimum()));
    ++reported_;
    is_in_barrier_ = true;
  }

  void combine() {
    const std::optional<Stamp> minimum = controller_.barrier->poll(context_.id, context_.tally, context_.bus);
    is_in_barrier_ = !minimum;
    if (!minimum || context_.id != 0) return;
    context_.bus.write(controller_.collected_minimum) = *minimum;
    controller_.collected = reported_;
    ++context_.tally.reports;
  }

  Controller& controller_;
  AgentContext context_;
  std::vector<Peer> peers_;
  std::vector<WorkerId> owed_;  // Peers that may be waiting for an acknowledgement.
  UnacknowledgedList unacknowledged_;
  std::uint64_t reported_ = 0;
  std::uint64_t heard_ = 0;
  bool is_in_barrier_ = false;
};

}  // namespace

std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<Gvt::uml> /*name*/, const GvtSettings& settings) {
  return std::make_unique<BasicGvtAlgorithm<Controller, UmlAgent>>(settings);
}

}  // namespace weft::detail
