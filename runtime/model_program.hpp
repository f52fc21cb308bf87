// A user's model, in the form that the scheduler calls.
#pragma once

#include <utility>

#include <weft/api/config.hpp>
#include "context.hpp"
#include "repeat_check.hpp"

namespace weft::detail {

template <class Model>
class ModelProgram {
 public:
  using State = typename Model::State;
  using Event = typename Model::Event;
  using Record = typename RecordOf<Model>::Type;
  using Stream = Random;
  using Process = Lp<State, Stream>;
  using Packer = Packing<Event>;
  using Message = typename Packer::Message;
  using Output = Effects<Message, Record>;

  ModelProgram(Model model, const Config& config)
      : model_(std::move(model)), rules_(config), seed_(config.seed), check_(config.check) {}

  [[nodiscard]] Random stream(LpId lp) const { return Random(seed_, lp); }
  [[nodiscard]] Stamp stop_after(const Stamp& event) const { return rules_.stop_after(event); }

  void init(Process& lp, const Header& call, Output& effects) const {
    const auto call_init = [&](Process& process, Output& output) {
      Context<Model> context(process.core, call, output, rules_);
      model_.init(process.state, context);
    };
    if (check_) [[unlikely]] {
      call_twice<Packer>("init", lp, effects, call_init);
    } else {
      call_init(lp, effects);
    }
  }

  [[gnu::always_inline]] void handle(Process& lp, const Message& event, Output& effects) const {
    if (check_) [[unlikely]] {
      handle_twice(lp, event, effects);
    } else {
      call_handle(lp, event, effects);
    }
  }

 private:
  [[gnu::always_inline]] void call_handle(Process& lp, const Message& event, Output& effects) const {
    Context<Model> context(lp.core, event, effects, rules_);
    model_.handle(lp.state, Packer::unpack(event), context);
  }

  [[gnu::cold, gnu::noinline]] void handle_twice(Process& lp, Message event, Output& effects) const {
    call_twice<Packer>("handle", lp, effects,
                       [&](Process& process, Output& output) { call_handle(process, event, output); });
  }

  Model model_;
  Rules rules_;
  std::uint64_t seed_;
  bool check_;
};

}  // namespace weft::detail
