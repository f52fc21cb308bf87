// Turns a process-style model into an ordinary one.
#pragma once

#include <concepts>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <weft/api/simulation.hpp>
#include "../base/text.hpp"
#include "environment.hpp"
#include "world.hpp"

namespace weft {
namespace detail::processes {

template <class Model>
concept ObservesProcesses = requires(const Model& model, typename Model::Global& global,
                                     weft::World<Processes<Model>>& world) { model.observe(global, world); };

template <class Model>
struct EnvironmentHolder {
  Environment<Model> weft_environment;  // The prefix keeps it apart from the members of the model's `State`.
};

/// The processes end first, because they refer to the model's state. The environment is destroyed last, because
/// the facilities and claims in that state refer to it.
template <class Model>
class ProcessState : private EnvironmentHolder<Model>, public Model::State {
 public:
  ProcessState() : EnvironmentHolder<Model>(), Model::State() {}
  ProcessState(const ProcessState&) = delete;
  ProcessState& operator=(const ProcessState&) = delete;
  ~ProcessState() { Processes<Model>::scheduler_of(*this).close(); }

 private:
  friend class Processes<Model>;
};

}  // namespace detail::processes

/// An ordinary model that runs the processes of `Model`. It inherits the parameters of `Model`, and its
/// `Record`, `links`, `lp_name`, `random_streams` and `Global`. Its `State` derives from that of `Model`.
template <class Model>
class Processes : public Model {
  static_assert(std::is_class_v<typename Model::State>,
                "weft: the State of a model of processes must be a struct");
  static_assert(detail::processes::HasStart<Model>,
                "weft: a model of processes needs: void start(State&, weft::Environment<Model>&) const");

 public:
  using State = detail::processes::ProcessState<Model>;
  /// If the model has a `Message`, that converts to this type, for `Simulation::inject`.
  using Event = typename detail::processes::Messaging<Model>::Event;
  static constexpr bool speculate = false;

  Processes() = default;
  Processes(Model model) : Model(std::move(model)) {}

  void init(State& state, Context<Processes>& context) const {
    static_assert(detail::HasUsableObserve<Model>,
                  "weft: the model's observe must be: void observe(Global&, weft::World<Model>&) const");
    Environment<Model>& environment = state.weft_environment;
    environment.scheduler_.set_lp(context.self());
    environment.run(context, [&] {
      if constexpr (requires { environment.spawn(Model::start(model_state_of(state), environment)); }) {
        environment.spawn(Model::start(model_state_of(state), environment));
      } else if constexpr (detail::processes::HasStart<Model>) {
        Model::start(model_state_of(state), environment);
      }
      return detail::processes::Wakeup();
    });
  }

  [[gnu::always_inline]] void handle(State& state, const Event& event, Context<Processes>& context) const {
    state.weft_environment.run(context, [&] { return state.weft_environment.accept(event); });
  }

  template <class Global>
    requires(detail::HasObserve<Model> || detail::processes::ObservesProcesses<Model>) &&
            std::same_as<Global, typename Model::Global>
  void observe(Global& global, World<Processes>& world) const {
    if constexpr (detail::processes::ObservesProcesses<Model>) {
      Model::observe(global, world);
    } else {
      World<Model> own_world(world);
      Model::observe(global, own_world);
    }
  }

  /// Restarts the statistics of the LP's facilities, and calls the model's own function of this name, if any.
  void reset_statistics(State& state, Time now) const {
    scheduler_of(state).reset_statistics(now);
    if constexpr (requires(const Model& model) { model.reset_statistics(model_state_of(state), now); })
      Model::reset_statistics(model_state_of(state), now);
  }

 private:
  friend State;
  template <class Other>
  friend std::vector<std::string> waiting_processes(const Simulation<Processes<Other>>& simulation);

  static typename Model::State& model_state_of(State& state) { return state; }
  static auto& scheduler_of(auto& state) { return state.weft_environment.scheduler_; }
};

/// A sentence for each waiting process, which says what it waits for. After a run has drained, these are the
/// processes that will never continue.
template <class Model>
std::vector<std::string> waiting_processes(const Simulation<Processes<Model>>& simulation) {
  std::vector<std::string> sentences;
  for (LpId lp = 0; lp < simulation.config().lps; ++lp) {
    std::string place = "LP " + std::to_string(lp);
    if constexpr (detail::HasLpName<Model>) {
      const std::string name(simulation.model().lp_name(lp));
      if (!name.empty()) place += " (" + detail::printable(name) + ')';
    }
    place += ": ";
    for (const std::string& sentence : Processes<Model>::scheduler_of(simulation.state(lp)).describe_waits())
      sentences.push_back(place + sentence);
  }
  return sentences;
}

}  // namespace weft
