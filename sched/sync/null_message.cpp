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
  SharedHalt halt;
  const Channels& channels;
  NullMessageOptions options;
  std::vector<PromiseSlot> slots;  // One for each channel, or none.
  std::unique_ptr<GvtAlgorithm> gvt;
};

class NullMessageProtocol final : public GvtProtocol {
 public:
  NullMessageProtocol(Worker& worker, NullNetwork& network)
      : GvtProtocol(worker, *network.gvt),
        network_(network),
        halt_(network.halt),
        lead_(worker),
        input_from_(worker.run().workers()),
        output_to_(worker.run().workers()) {
    const Run& run = worker.run();
    for (std::size_t index = 0; const Channels::Channel& channel : network.channels.all()) {
      PromiseSlot* const slot = network.slots.empty() ? nullptr : &network.slots[index++];
      if (channel.to == worker.id()) {
        input_from_[channel.from] = inputs_.size();
        inputs_.emplace_back(run.grid().reach(run.start(), channel.lookahead), slot);
      } else if (channel.from == worker.id()) {
        output_to_[channel.to] = outputs_.size();
        outputs_.emplace_back(channel.to, channel.lookahead, run.grid().reach(run.start(), channel.lookahead),
                              slot);
      }
    }
    halt_.publish(worker.ledger().halts.bound());
  }

  Permit permit(const Stamp& next) override {
    safe_ = end_of_time;
    for (InputLine& input : inputs_) safe_ = earlier(safe_, input.bound());
    // A stop reaches every worker, also one that has no channel from where it was raised.
    const bool hears_from_all = inputs_.size() + 1 == worker().run().workers();
    leash_ = hears_from_all ? end_of_time : worker().run().grid().reach(gvt(), network_.channels.stop_delay());
    bound_ = earlier(earlier(safe_, leash_), earlier(halt_.bound(), worker().run().limit()));
    return {bound_, lead_.allow(next.time)};
  }

  void on_send(WorkerId to, Label& label) override {
    outputs_[output_to_[to]].count_parcel();
    GvtProtocol::on_send(to, label);
  }

  void on_receive(const Parcel& parcel) override {
    if (parcel.content != Parcel::Content::gvt_message) inputs_[input_from_[parcel.label.from]].receive(parcel);
    if (parcel.content != Parcel::Content::null_message) GvtProtocol::on_receive(parcel);
  }

  void synchronise(Turn turn) override {
    halt_.publish(worker().ledger().halts.bound());
    const Stamp next = worker().local_minimum();
    const bool is_blocked = !before(next, bound_);
    const bool skips = network_.options.skip_idle_time;
    const Stamp clock = later(earlier(next, earlier(safe_, leash_)), skips ? gvt() : Stamp{});
    if (is_blocked || turn.events == 0 || is_due(clock.time)) {
      for (OutputLine& output : outputs_) output.promise(worker(), clock);
    }
    const bool is_in_a_gap = skips && next.time > clock.time + 4 * network_.channels.least_lookahead();
    turn.urgent = turn.urgent || is_in_a_gap || (is_blocked && bound_ == leash_);
    GvtProtocol::synchronise(turn);
  }

 private:
  // Once in each interval of simulated time.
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
  // As of the last permit: what the inputs allow, what a stop would allow, and the least of all bounds.
  Stamp safe_;
  Stamp leash_;
  Stamp bound_;
  double tick_ = 0;
};

class NullMessageSynchronisation final : public Synchronisation {
 public:
  NullMessageSynchronisation(const Channels& channels, const NullMessageOptions& options,
                             const GvtSettings& gvt)
      : network_{{},
                 channels,
                 options,
                 std::vector<PromiseSlot>(options.cancellation ? channels.all().size() : 0),
                 make_gvt(gvt)} {}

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
