// GVT by a parallel reduction network (Srinivasan and Reynolds 1993). One thread emulates the hardware.
//
// A worker only appends NEW_CLOCK, SENT_MSG and RCVD_MSG to a FIFO, and reads GVT from a cell. Its auxiliary
// processor keeps a clock (sigma), the least outstanding message (upsilon), and the two halves of a handshake
// (rho, tau). A binary tree reduces all four, and GVT is the lesser of the reduced sigma and upsilon. Messages
// are acknowledged in batches, through the tree. Channels must be FIFO.
//
// Invariant: the true GVT is at all times represented in some sigma or upsilon. A send is noted before the
// clock advances past it. When a receipt lowers the clock, the new clock is noted before the receipt. A message
// stays outstanding until its receipt has been read. Since there is one thread, each reduction sees an atomic
// snapshot, as in the hardware.
#include <algorithm>
#include <bit>
#include <limits>
#include <mutex>
#include <utility>
#include <vector>

#include "algorithm.hpp"
#include "auxiliary_processor.hpp"

namespace weft::detail {
namespace {

// The paper's dual-ported memory. Both sides only use try-lock, and try again later if the lock is taken.
struct alignas(2 * cache_line) HostInterface {
  std::mutex mutex;
  std::vector<HostNote> fifo;
  Nanoseconds first_noted = 0;  // When the oldest entry in `fifo` was added.
  Stamp gvt;
};

// A binary tree of minima. Only the path above a changed leaf is recomputed.
class ReductionTree {
 public:
  explicit ReductionTree(WorkerId leaves) : nodes_(2 * std::size_t{leaves}) {}

  [[nodiscard]] const StateVector& output() const { return nodes_[1]; }

  /// Sets a leaf, and returns whether it changed.
  bool set_leaf(WorkerId leaf, const StateVector& state) {
    std::size_t node = nodes_.size() / 2 + leaf;
    if (nodes_[node] == state) return false;
    nodes_[node] = state;
    for (node /= 2; node > 0; node /= 2) {
      const StateVector& left = nodes_[2 * node];
      const StateVector& right = nodes_[2 * node + 1];
      nodes_[node] = {earlier(left.sigma, right.sigma), earlier(left.upsilon, right.upsilon),
                      std::min(left.rho, right.rho), std::min(left.tau, right.tau)};
    }
    return true;
  }

 private:
  std::vector<StateVector> nodes_;
};

// The duration of one reduction cycle. A period that is too short to sleep for is interpreted as the time of
// one stage of the tree, through which the four values of a state are pipelined. For a longer period the result
// is 0, and the thread runs cycles as fast as it can.
Nanoseconds reduction_cycle(const GvtSettings& settings) {
  constexpr Nanoseconds microsecond = 1000;
  const auto stages = static_cast<Nanoseconds>(std::bit_width(settings.workers - 1U));
  return settings.period < microsecond ? (stages + 3) * settings.period : 0;
}

class ReductionNetwork final : public GvtHelper {
 public:
  explicit ReductionNetwork(const GvtSettings& gvt_settings)
      : settings(gvt_settings), interfaces(settings.workers), tree_(settings.workers), gvt_(settings.start) {
    for (WorkerId id = 0; id < settings.workers; ++id) {
      interfaces[id].gvt = gvt_;
      tree_.set_leaf(id, processors_.emplace_back(id, settings.workers, gvt_).state());
    }
  }

  Nanoseconds serve(Nanoseconds now, GvtTally& tally, Bus bus) override {
    if (scheduled_.empty()) oldest_note_ = now;
    oldest_note_ = std::min(oldest_note_, read_fifos(now, bus));
    for (std::int64_t left = take_cycles(now); left > 0 && !scheduled_.empty(); --left) run_cycle(tally);
    if (const Stamp gvt = earlier(tree_.output().sigma, tree_.output().upsilon); gvt != gvt_) {
      gvt_ = gvt;
      tally.count_round(std::max<Nanoseconds>(0, now - oldest_note_) + cycle_);
      tally.notifications += settings.workers;
    }
    for (HostInterface& interface : interfaces) {
      if (const std::unique_lock lock(interface.mutex, std::try_to_lock); lock) interface.gvt = gvt_;
    }
    // The hardware runs continuously, but this thread sleeps, because it may share a worker's core.
    return cycle_ > 0 ? cycle_ : std::clamp(settings.period, shortest_rest, longest_rest);
  }

  const GvtSettings settings;
  std::vector<HostInterface> interfaces;

 private:
  // The number of cycles that fit into the time since the last pass.
  std::int64_t take_cycles(Nanoseconds now) {
    if (cycle_ == 0) return std::numeric_limits<std::int64_t>::max();
    return std::max<std::int64_t>(1, (now - std::exchange(last_pass_, now)) / cycle_);
  }

  Nanoseconds read_fifos(Nanoseconds now, Bus bus) {
    Nanoseconds oldest = now;
    for (WorkerId id = 0; id < settings.workers; ++id) {
      HostInterface& interface = interfaces[id];
      if (const std::unique_lock lock(bus.write(interface.mutex), std::try_to_lock);
          lock && !interface.fifo.empty()) {
        notes_.swap(interface.fifo);
        oldest = std::min(oldest, interface.first_noted);
        scheduled_.push_back(id);
      }
      for (const HostNote& note : notes_) processors_[id].read(note);
      notes_.clear();
    }
    return oldest;
  }

  // Every processor sees the same output of the tree, and supplies its new state. A processor's state can
  // change only if it has just changed, or if the current or the previous output refers to it. So the others
  // are skipped.
  void run_cycle(GvtTally& tally) {
    const StateVector reduced = tree_.output();
    std::ranges::sort(scheduled_);
    running_.assign(scheduled_.begin(), std::unique(scheduled_.begin(), scheduled_.end()));
    scheduled_.clear();
    for (const WorkerId id : running_) {
      if (processors_[id].acknowledge(reduced)) ++tally.acknowledgements;
      if (tree_.set_leaf(id, processors_[id].state())) scheduled_.push_back(id);
    }
    tally.moves += running_.size();
    const StateVector& output = tree_.output();
    if (output.rho != reduced.rho) scheduled_.insert(scheduled_.end(), {reduced.rho.sender, output.rho.sender});
    if (output.tau != reduced.tau) scheduled_.push_back(output.tau.receiver);
  }

  std::vector<AuxiliaryProcessor> processors_;
  ReductionTree tree_;
  std::vector<HostNote> notes_;
  std::vector<WorkerId> scheduled_;  // The processors to run in the next cycle.
  std::vector<WorkerId> running_;
  Stamp gvt_;
  const Nanoseconds cycle_ = reduction_cycle(settings);
  Nanoseconds last_pass_ = 0;
  Nanoseconds oldest_note_ = 0;  // The time of the oldest note since the network was last idle.
};

class PrnAgent final : public GvtAgent {
 public:
  PrnAgent(ReductionNetwork& network, const AgentContext& context)
      : GvtAgent(network.settings.start),
        interface_(network.interfaces[context.id]),
        context_(context),
        clock_(network.settings.start),
        sent_(network.settings.workers) {}

  void on_send(WorkerId to, Label& label) override {
    label.tag = ++sent_[to];
    notes_.push_back({HostNote::Kind::sent_message, label.least, to});
  }

  void on_receive(const Label& label) override {
    set_clock(earlier(clock_, label.least));
    notes_.push_back({HostNote::Kind::received_message, label.least, label.from, label.tag});
  }

  void turn(const Turn& turn) override {
    set_clock(context_.host.local_minimum());
    const std::unique_lock lock(context_.bus.write(interface_.mutex), std::try_to_lock);
    if (!lock) return;
    if (interface_.fifo.empty()) interface_.first_noted = turn.now;
    interface_.fifo.insert(interface_.fifo.end(), notes_.begin(), notes_.end());
    context_.tally.reports += notes_.size();
    notes_.clear();
    adopt(interface_.gvt);
  }

 private:
  void set_clock(const Stamp& clock) {
    if (clock != clock_) notes_.push_back({HostNote::Kind::new_clock, clock_ = clock});
  }

  HostInterface& interface_;
  AgentContext context_;
  Stamp clock_;
  std::vector<std::uint64_t> sent_;
  std::vector<HostNote> notes_;  // Notes that have not been added to the FIFO yet.
};

}  // namespace

std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<Gvt::prn> /*name*/, const GvtSettings& settings) {
  return std::make_unique<BasicGvtAlgorithm<ReductionNetwork, PrnAgent>>(settings);
}

}  // namespace weft::detail
