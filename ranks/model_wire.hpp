// Implements `Wire` for a model's types. Values are serialised as in a checkpoint.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "../checkpoint/model_codec.hpp"
#include "rank_engine.hpp"
#include "wire.hpp"

namespace weft::detail {

/// All that a run on several ranks needs a serializer for.
template <class Model>
using TravellingTypes = std::tuple<Made<typename Model::Event>, Made<typename RecordOf<Model>::Type>>;

template <class T>
void write_value(const T& value, Encoder& out) {
  Archive<Encoder>(out).transfer(const_cast<T&>(value));
}

template <class T>
T read_value(Decoder& in) {
  auto value = make_blank<T>();
  Archive<Decoder>(in).transfer(value);
  return value;
}

/// `Item` is `Value`, or a `TracedEvent` that holds one.
template <class Item, class Value>
class MergerWire final : public OutputWire {
 public:
  explicit MergerWire(RecordMerger<Item>& merger) : merger_(merger) {}

  OutputQueue& queue() override { return merger_; }

  void write_to(Encoder* out) override {
    if (out == nullptr) return merger_.set_sink(nullptr);
    merger_.set_sink([out](Time /*time*/, LpId lp, const Item& item) {
      out->count(lp);
      if constexpr (is_traced) {
        write_value(*static_cast<const Value*>(item.event.get()), *out);
      } else {
        write_value(item, *out);
      }
    });
  }

  void read(const Stamp& event, Decoder& in) override {
    const auto lp = static_cast<LpId>(transfer_count(in, 0));
    if constexpr (is_traced) {
      batch_.push_back({event, lp, 0, {event.sender, std::make_shared<Value>(read_value<Value>(in))}});
    } else {
      batch_.push_back({event, lp, 0, read_value<Value>(in)});
    }
  }

  void hand_over(WorkerId lane, const Stamp& watermark) override {
    merger_.hand_over(lane, std::exchange(batch_, {}), watermark);
  }
  [[nodiscard]] bool is_backlogged(WorkerId lane) const override { return merger_.is_backlogged(lane); }

 private:
  static constexpr bool is_traced = std::is_same_v<Item, TracedEvent>;

  RecordMerger<Item>& merger_;
  std::vector<Emitted<Item>> batch_;
};

template <class Model>
class ModelWire final : public Wire {
  using State = typename Model::State;
  using Event = typename Model::Event;
  using Record = typename RecordOf<Model>::Type;
  using Packer = Packing<Event>;
  using Message = typename Packer::Message;

 public:
  explicit ModelWire(SimulationParts<Model>& parts) : parts_(parts) {
    if constexpr (HasRecord<Model>)
      records_ = std::make_unique<MergerWire<Record, Record>>(parts.shared.records);
  }

  [[nodiscard]] std::size_t message_bytes() const override { return sizeof(Message); }
  // An event with a `serialize` function may contain a pointer, so it cannot be sent as raw bytes.
  [[nodiscard]] bool has_plain_events() const override {
    return Packer::box_size == 0 && Description<Event>::text().find("custom") == std::string::npos;
  }

  void write_event(const Header& message, Encoder& out) override {
    write_value<Event>(Packer::unpack(static_cast<const Message&>(message)), out);
    Packer::dispose(static_cast<const Message&>(message));
  }
  void read_event(Header& message, Decoder& in) override {
    Packer::pack(static_cast<Message&>(message), read_value<Event>(in));
  }

  void write_state(LpId lp, Encoder& out) override { transfer_state(parts_.shared.lps[lp].state, out); }
  void read_state(LpId lp, Decoder& in) override {
    transfer_state(parts_.shared.lps.construct(lp, StreamsOf<Model>(0, 0)).state, in);
  }
  void forget_state(LpId lp) override { parts_.shared.lps.construct(lp, StreamsOf<Model>(0, 0)); }

  OutputWire* records() override { return records_.get(); }
  OutputWire* trace(bool wanted) override {
    if (!trace_ && (wanted || parts_.shared.trace))
      trace_ = std::make_unique<MergerWire<TracedEvent, Event>>(parts_.traced_events());
    return trace_.get();
  }

 private:
  template <class Stream>
  static void transfer_state([[maybe_unused]] State& state, [[maybe_unused]] Stream& stream) {
    if constexpr (Savable<State>) {
      Archive<Stream>(stream).transfer(state);
    } else {
      throw ConfigError("a state cannot go to another rank, since " +
                        obstacle_text(typename Obstacle<State>::Found()));
    }
  }

  SimulationParts<Model>& parts_;
  std::unique_ptr<OutputWire> records_;
  std::unique_ptr<OutputWire> trace_;
};

/// Collective. With only one rank, the result is an ordinary simulation.
template <class Model>
Simulation<Model> distribute(Model model, const Config& config, const std::shared_ptr<Ranks>& ranks) {
  if (ranks->size() == 1) return {std::move(model), config};
  std::unique_ptr<SimulationParts<Model>> parts;
  require_serializer<TravellingTypes<Model>>();
  if constexpr (Savable<TravellingTypes<Model>>) {
    ranks->together([&] {
      RankPlan plan(ranks, plain_name<Model>() + " with " + Description<TravellingTypes<Model>>::text());
      parts = std::make_unique<SimulationParts<Model>>(
          std::move(model), config, ranks->size(),
          [&](Config given, const ModelShape& shape) { return plan.resolve(std::move(given), shape); });
      parts->engine = plan.make_engine(parts->config, parts->shape, parts->hooks(),
                                       std::make_unique<ModelWire<Model>>(*parts));
    });
  }
  return Access::simulation_of(std::move(parts));
}

/// The same, from a checkpoint that the first rank reads from `source`, which is a path or a stream.
template <class Model>
Simulation<Model> load_distributed(Model model, const Config& config, auto& source,
                                   const std::shared_ptr<Ranks>& ranks) {
  std::optional<Simulation<Model>> simulation;
  ranks->together([&] {
    OpenCheckpoint checkpoint(source, ranks.get());
    simulation = load_simulation(distribute(std::move(model), config, ranks), config, checkpoint);
  });
  return std::move(*simulation);
}

}  // namespace weft::detail
