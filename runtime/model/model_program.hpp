// A user's model, in the form that the scheduler calls.
#pragma once

#include <memory>
#include <type_traits>
#include <utility>

#include <weft/api/config.hpp>
#include "context.hpp"
#include "dispatch.hpp"
#include "repeat_check.hpp"

namespace weft::detail {

template <class Model>
class ModelProgram {
 public:
  using State = typename Model::State;
  using Event = typename Model::Event;
  using Record = typename RecordOf<Model>::Type;
  using Stream = StreamsOf<Model>;
  using Process = Lp<State, Stream>;
  using Packer = Packing<Event>;
  using Message = typename Packer::Message;
  using Output = Effects<Message, Record>;
  static constexpr bool may_copy_states = MayCopyState<Model>;

  ModelProgram(Model model, const Config& config)
      : model_(std::move(model)),
        rules_(config, ModelNames(model_, config.lps)),
        seed_(config.seed),
        check_(config.check) {}
  ModelProgram(const ModelProgram&) = delete;
  ModelProgram& operator=(const ModelProgram&) = delete;
  ~ModelProgram() = default;

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const ModelNames& names() const { return rules_.names(); }
  /// The `GlobalHistory` of a model with `observe`.
  [[nodiscard]] auto& global() { return rules_.global; }

  /// The object keeps its address. A model with a constant or a reference in it cannot be assigned to.
  void set_model(Model&& model) {
    if constexpr (std::is_move_assignable_v<Model>) {
      model_ = std::move(model);
    } else {
      [&]() noexcept {
        std::destroy_at(std::addressof(model_));
        std::construct_at(std::addressof(model_), std::move(model));
      }();
    }
  }
  void set_seed(std::uint64_t seed) { seed_ = seed; }

  [[nodiscard]] Stream stream(LpId lp) const { return Stream(seed_, lp); }
  [[nodiscard]] static std::int64_t kind_of(const Message& event) { return kind_number(Packer::unpack(event)); }
  [[nodiscard]] Stamp stop_after(const Stamp& event) const { return rules_.stop_after(event); }
  [[nodiscard]] bool checks() const { return check_; }

  void init(Process& lp, const Header& call, Output& effects) const {
    checked("init", lp, effects, [&](Process& process, Output& output) {
      Context<Model> context(process.core, call, output, rules_);
      model_.init(process.state, context);
    });
  }

  [[gnu::always_inline]] void handle(Process& lp, const Message& event, Output& effects) const {
    Context<Model> context(lp.core, event, effects, rules_);
    dispatch<Model>(model_, lp.state, Packer::unpack(event), context);
  }

  void handle_checked(Process& lp, const Message& event, Output& effects) const {
    checked("handle", lp, effects, [&](Process& process, Output& output) __attribute__((noinline)) {
      handle(process, event, output);
    });
  }

 private:
  void checked([[maybe_unused]] const char* handler, Process& lp, Output& effects, const auto& call) const {
    if constexpr (may_copy_states) {
      if (check_) [[unlikely]] {
        return call_twice<Packer>(handler, lp, effects, call);
      }
    }
    call(lp, effects);
  }

  Model model_;
  std::conditional_t<HasObserve<Model>, RulesAndGlobal<Model>, Rules> rules_;
  std::uint64_t seed_;
  bool check_;
};

}  // namespace weft::detail
