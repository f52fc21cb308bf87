#include "null_message.hpp"

#include <cmath>
#include <utility>

#include "gvt_protocol.hpp"
#include "lead_limit.hpp"
#include "null_lines.hpp"
#include "shared_halt.hpp"

namespace weft::detail {
namespace {

struct NullNetwork {
  NullNetwork(const Channels& all, const NullMessageOptions& null_options, const GvtSettings& settings)
      : channels(all),
        options(null_options),
        slots(options.cancellation ? all.all().size() : 0),
        channels_of(all.workers()),
        gvt(make_gvt(settings)) {
    for (std::size_t index = 0; const Channels::Channel& channel : all.all()) {
      channels_of[channel.from].push_back(index);
      channels_of[channel.to].push_back(index++);
    }
  }

  SharedHalt halt;
  const Channels& channels;
  NullMessageOptions options;
  std::vector<PromiseSlot> slots;                     // One for each channel, or none.
  std::vector<std::vector<std::size_t>> channels_of;  // The channels of each worker.
  std::unique_ptr<GvtAlgorithm> gvt;
};

class NullMessageProtocol final : public GvtProtocol {
 public:
  NullMessageProtocol(Worker& worker, NullNetwork& network)
      : GvtProtocol(worker, *network.gvt),
        network_(network),
        halt_(network.halt),
        lead_(worker),
        input_from_(worker.launch().workers()),
        output_to_(worker.launch().workers()),
        bounds_(worker.launch().workers()) {
    const Launch& launch = worker.launch();
    for (const std::size_t index : network.channels_of[worker.id()]) {
      const Channels::Channel& channel = network.channels.all()[index];
      PromiseSlot* const slot = network.slots.empty() ? nullptr : &network.slots[index];
      const Stamp first = launch.grid().reach(launch.start(), channel.lookahead);
      if (channel.to == worker.id()) {
        input_from_[channel.from] = inputs_.size();
        inputs_.emplace_back(first, slot);
        bounds_.set(channel.from, first);
      } else {
        output_to_[channel.to] = outputs_.size();
        outputs_.emplace_back(channel.to, channel.lookahead, first, slot);
      }
    }
    halt_.publish(worker.stats().halts.bound());
  }

  Permit permit(const Stamp& next) override {
    safe_ = bounds_.least();
    // A stop applies to every worker, even one that has no channel from the worker that raised it.
    const bool hears_from_all = inputs_.size() + 1 == worker().launch().workers();
    lead_bound_ =
        hears_from_all ? end_of_time : worker().launch().grid().reach(gvt(), network_.channels.stop_delay());
    bound_ = earlier(earlier(safe_, lead_bound_), earlier(halt_.bound(), worker().launch().limit()));
    return {bound_, lead_.allow(next.time)};
  }

  Time horizon(Time clock) override {
    return worker().launch().grid().sum(clock, network_.channels.stop_delay());
  }

  void on_send(WorkerId to, Label& label) override {
    outputs_[output_to_[to]].count_parcel();
    GvtProtocol::on_send(to, label);
  }

  void on_receive(const Parcel& parcel) override {
    if (const WorkerId from = parcel.label.from; parcel.content != Parcel::Content::gvt_message)
      bounds_.set(from, inputs_[input_from_[from]].receive(parcel, worker().port().bus()));
    if (parcel.content != Parcel::Content::null_message) GvtProtocol::on_receive(parcel);
  }

  void synchronise(Turn turn) override {
    halt_.publish(worker().stats().halts.bound());
    const Stamp next = worker().local_minimum();
    const bool is_blocked = !before(next, bound_);
    const bool skips = network_.options.skip_idle_time;
    const Stamp clock = later(earlier(next, earlier(safe_, lead_bound_)), skips ? gvt() : Stamp{});
    if ((is_blocked || turn.events == 0 || is_due(clock.time)) && std::exchange(promised_, clock) != clock) {
      for (OutputLine& output : outputs_) output.promise(worker(), clock);
    }
    const bool is_in_a_gap = skips && next.time > clock.time + 4 * network_.channels.least_lookahead();
    turn.urgent = turn.urgent || is_in_a_gap || (is_blocked && bound_ == lead_bound_);
    GvtProtocol::synchronise(turn);
  }

 private:
  // True once in each interval of simulated time.
  bool is_due(Time clock) {
    const Time interval = network_.options.interval;
    if (interval == 0) return true;
    const double tick = std::floor(clock / interval);
    return std::exchange(tick_, tick) != tick;
  }

  const NullNetwork& network_;
  SharedHalt::View halt_;
  LeadLimit lead_;
  std::vector<InputLine> inputs_;
  std::vector<OutputLine> outputs_;
  std::vector<std::size_t> input_from_;
  std::vector<std::size_t> output_to_;
  LeastBound bounds_;  // Of the inputs.
  Stamp promised_;     // The clock that was last sent on the outputs.
  // As of the last permit: the bound from the inputs, the bound from the delay of a stop, and the least of all
  // bounds.
  Stamp safe_;
  Stamp lead_bound_;
  Stamp bound_;
  double tick_ = 0;
};

class NullMessageSynchronisation final : public Synchronisation {
 public:
  NullMessageSynchronisation(const Channels& channels, const NullMessageOptions& options,
                             const GvtSettings& gvt)
      : network_(channels, options, gvt) {}

  std::unique_ptr<Protocol> join(Worker& worker) override {
    return std::make_unique<NullMessageProtocol>(worker, network_);
  }
  GvtHelper* helper() override { return network_.gvt->helper(); }

 private:
  NullNetwork network_;
};

}  // namespace

std::unique_ptr<Synchronisation> make_null_messages(const Channels& channels, const NullMessageOptions& options,
                                                    const GvtSettings& gvt) {
  return std::make_unique<NullMessageSynchronisation>(channels, options, gvt);
}

}  // namespace weft::detail
