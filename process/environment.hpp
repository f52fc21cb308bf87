// What a process can see and do. The rest of it is in environment_base.hpp.
#pragma once

#include <stdexcept>
#include <type_traits>
#include <utility>
#include <variant>

#include <weft/api/context.hpp>
#include "environment_base.hpp"

namespace weft {

template <class Model>
class Processes;
template <class Model>
class Environment;

namespace detail::processes {

template <class Model>
concept HasMessage = requires { typename Model::Message; };

template <class Model>
concept HasStart = requires(const Model& model, typename Model::State& state, Environment<Model>& environment) {
  model.start(state, environment);
};

/// The types that depend on whether a model has messages.
template <class Model>
struct Messaging {
  struct Message {
    /// From anything, so that a stray `send` gets as far as the assertion that explains it.
    Message(const auto&... /*anything*/) {}
  };
  struct Mailbox {};
  using Event = Wakeup;
};

template <HasMessage Model>
struct Messaging<Model> {
  using Message = typename Model::Message;
  using Event = std::variant<Wakeup, Message>;
  struct Mailbox {
    Store<Message> messages{"mailbox"};
  };
};

}  // namespace detail::processes

/// Each LP has one, which stays at the same address for as long as the simulation exists.
template <class Model>
class Environment : public detail::processes::EnvironmentBase {
  using Messaging = detail::processes::Messaging<Model>;
  using Message = typename Messaging::Message;
  using Record = typename detail::RecordOf<Model>::Type;
  using LpContext = Context<Processes<Model>>;

 public:
  // These are as in `Context`. While the simulation is being destroyed, those without a result do nothing, so
  // that the destructors of a process's variables may call them.

  [[nodiscard]] LpId lp_count() const { return context().lp_count(); }
  [[nodiscard]] Random& random() {
    static_cast<void>(context());
    return *random_;
  }
  [[nodiscard]] Random& random(unsigned stream) { return context().random(stream); }
  /// The reference is valid until the process waits.
  [[nodiscard]] const auto& global() const { return context().global(); }

#pragma push_macro("emit")
#undef emit
  void emit(Record record) { emit_record(std::move(record)); }
#pragma pop_macro("emit")
  void emit_record(Record record) {
    if (!scheduler_.is_closed()) context().emit_record(std::move(record));
  }

  void stop() {
    if (!scheduler_.is_closed()) context().stop();
  }

  /// Puts `message` in the mailbox of LP `to`, after `delay`.
  void send(LpId to, Time delay, Message message, int priority = 0) {
    static_assert(has_messages, "weft: to call send, the model needs a nested type Message");
    if constexpr (has_messages) {
      if (scheduler_.is_closed()) return;
      context().send(to, delay, typename Messaging::Event(std::in_place_index<1>, std::move(message)),
                     priority);
    }
  }

  /// Waits for a message. The result is a `std::optional` of the oldest one in this LP's mailbox.
  auto receive(const WaitOptions& options = {}) {
    static_assert(has_messages, "weft: to call receive, the model needs a nested type Message");
    return get(mailbox_.messages, options);
  }

 private:
  friend class Processes<Model>;

  static constexpr bool has_messages = detail::processes::HasMessage<Model>;

  [[nodiscard]] LpContext& context() const {
    if (context_ == nullptr)
      throw std::logic_error("an Environment can be used only by start and by processes");
    return *context_;
  }

  // Calls `begin`, which returns a `Wakeup`, and then runs the processes.
  [[gnu::always_inline]] void run(LpContext& context, const auto& begin) {
    struct Reset {
      ~Reset() { pointer = nullptr; }
      LpContext*& pointer;
    } const reset{context_ = &context};
    random_ = &context.random();
    const detail::processes::Scheduler::Activation activation(scheduler_, context.now());
    scheduler_.run(context, begin());
  }

  // Returns the event's `Wakeup`, or an empty one after it has put a message in the mailbox.
  detail::processes::Wakeup accept(const typename Messaging::Event& event) {
    if constexpr (has_messages) {
      if (event.index() == 0) return *std::get_if<0>(&event);
      put(mailbox_.messages, std::get<1>(event)).try_now();
      return {};
    } else {
      return event;
    }
  }

  LpContext* context_ = nullptr;  // Null between events.
  Random* random_ = nullptr;      // That of the context. This saves a dependent load before most holds.
  [[no_unique_address]] typename Messaging::Mailbox mailbox_;
};

}  // namespace weft
