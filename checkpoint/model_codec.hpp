// Implements `Codec` for a model's types.
#pragma once

#include <weft/api/simulation.hpp>
#include "../runtime/simulation.hpp"
#include "../sched/events/read_in_order.hpp"
#include "contents.hpp"
#include "values/containers.hpp"
#include "values/own_types.hpp"
#include "values/structs.hpp"
#include "values/wrappers.hpp"

namespace weft::detail {

template <class Model>
struct TypesToSave {
  using Type = std::tuple<typename Model::State, Made<typename Model::Event>>;
};
template <HasObserve Model>
struct TypesToSave<Model> {
  using Type = std::tuple<typename Model::State, Made<typename Model::Event>, typename Model::Global>;
};

/// All that a checkpoint needs a serializer for.
template <class Model>
using SavedTypes = typename TypesToSave<Model>::Type;

template <class Model>
class ModelCodec final : public Codec {
  using Program = ModelProgram<Model>;
  using Event = typename Model::Event;
  using Process = typename Program::Process;
  using Packer = typename Program::Packer;
  using Message = typename Program::Message;
  using Events = PendingSet<Packer::payload_size>;
  static constexpr unsigned streams = random_streams_of<Model>;

 public:
  explicit ModelCodec(const Simulation<Model>& simulation)
      : parts_(Access::parts_of(simulation)), loaded_(parts_.config.threads) {}
  ModelCodec(const ModelCodec&) = delete;
  ModelCodec& operator=(const ModelCodec&) = delete;
  ~ModelCodec() override {
    for (const std::vector<Message>& events : loaded_) std::ranges::for_each(events, Packer::dispose);
  }

  [[nodiscard]] Engine& engine() const override { return *parts_.engine; }
  [[nodiscard]] const Config& config() const override { return parts_.config; }
  [[nodiscard]] ModelTypes types() const override {
    return {plain_name<Model>(), Description<typename Model::State>::text(), Description<Event>::text()};
  }

  [[nodiscard]] Extras extras() const override {
    if constexpr (HasObserve<Model>) return {streams, Description<typename Model::Global>::text()};
    return {streams};
  }

  [[nodiscard]] bool has_used_other_streams([[maybe_unused]] LpId lp) const override {
    if constexpr (streams > 1)
      return parts_.shared.lps[lp].core.random.others != parts_.shared.program.stream(lp).others;
    return false;
  }
  void omit_other_streams(bool omits) override { omits_other_streams_ = omits; }

  void save_global(Encoder& out) override { transfer_global(out); }
  void load_global(Decoder& in) override { transfer_global(in); }

  void save_lp(LpId lp, Encoder& out) override { transfer_lp(parts_.shared.lps[lp], out); }

  void read_events(std::span<Partition* const> partitions,
                   const std::function<bool(const Header&)>& visit) override {
    std::vector<Events*> sets;
    for (Partition* partition : partitions) sets.push_back(&own(*partition).pending_set());
    read_in_order<Packer::payload_size>(sets, visit);
  }

  void save_event(const Header& event, Encoder& out) override {
    const Event& value = Packer::unpack(static_cast<const Message&>(event));
    Archive<Encoder>(out).transfer(const_cast<Event&>(value));
  }

  void make_lp(LpId lp) override { parts_.shared.lps.construct(lp, parts_.shared.program.stream(lp)); }

  std::uint64_t load_lp(LpId lp, Decoder& in) override { return transfer_lp(parts_.shared.lps[lp], in); }

  void skip_lp(Decoder& in) override {
    transfer_lp(LpArray<Process>(1).construct(0, StreamsOf<Model>(0, 0)), in);
  }

  void load_event(const Header& event, WorkerId worker, Decoder& in) override {
    auto value = make_blank<Event>();
    Archive<Decoder>(in).transfer(value);
    if (worker >= loaded_.size()) return;
    Message& message = loaded_[worker].emplace_back();  // Its box is null until `pack` succeeds.
    static_cast<Header&>(message) = event;
    Packer::pack(message, std::move(value));
  }

  void take_events(WorkerId worker, Partition& partition) override {
    for (Message& message : loaded_[worker]) own(partition).enqueue(std::exchange(message, {}));
    loaded_[worker].clear();
  }

 private:
  static BasicPartition<Program>& own(Partition& partition) {
    return static_cast<BasicPartition<Program>&>(partition);
  }

  template <class Stream>
  void transfer_global([[maybe_unused]] Stream& stream) {
    if constexpr (HasObserve<Model>) Archive<Stream>(stream).transfer(parts_.shared.program.global().present());
  }

  template <class Stream>
  std::uint64_t transfer_lp(Process& lp, Stream& stream) const {
    Archive<Stream> archive(stream);
    archive.transfer(static_cast<Random&>(lp.core.random));
    if constexpr (streams > 1) {
      if (!omits_other_streams_) archive.transfer(lp.core.random.others);
    }
    stream.count(lp.core.sends);
    archive.transfer(lp.core.checksum);
    archive.transfer(lp.state);
    return lp.core.checksum;
  }

  SimulationParts<Model>& parts_;
  std::vector<std::vector<Message>> loaded_;  // For each worker.
  bool omits_other_streams_ = false;
};

/// A compile error if the model's types cannot be saved.
template <class Model>
std::unique_ptr<Codec> codec_of([[maybe_unused]] const Simulation<Model>& simulation) {
  require_serializer<SavedTypes<Model>>();
  if constexpr (Savable<SavedTypes<Model>>) return std::make_unique<ModelCodec<Model>>(simulation);
  return nullptr;
}

template <class Model>
Simulation<Model> load_simulation(Simulation<Model> simulation, const Config& config,
                                  OpenCheckpoint& checkpoint) {
  // Links that come from the model may change with it.
  const FingerprintChecks checks{.on_links = !HasLinks<Model> || !config.links.empty()};
  checkpoint.load_into(*codec_of(simulation), checks);
  return simulation;
}

}  // namespace weft::detail
