// What a model must have:
//
//     struct Model {
//       struct State {};   // One for each LP. Default-constructible.
//       struct Event {};   // Copyable.
//       struct Record {};  // Optional: what `emit` takes. Movable.
//
//       void init(State&, weft::Context<Model>&) const;
//       void handle(State&, const Event&, weft::Context<Model>&) const;
//
//       // The rest is optional.
//       std::vector<weft::Link> links(weft::LpId lp_count) const;
//       static constexpr bool speculate = false;
//       static constexpr unsigned random_streams = 3;  // For each LP.
//       std::string lp_name(weft::LpId) const;         // Shown in errors and warnings.
//       void reset_statistics(State&, weft::Time now) const;  // For the option --warmup.
//
//       struct Global {};  // One for the simulation. These two go together.
//       void observe(Global&, weft::World<Model>&) const;
//     };
//
// If `State` or `Event` is a `std::variant`, overloads of `handle` may take its alternatives instead.
//
// A handler may be called for events that are later rolled back, so it must follow docs/handler-rules.md. If
// `speculate` is false, or `State` cannot be copied, it is called exactly once for each event that does happen.
#pragma once

#include <concepts>
#include <string>
#include <type_traits>
#include <vector>

#include "config.hpp"
#include "overloads.hpp"

namespace weft {

template <class Model>
class World;

namespace detail {

template <class M>
concept HasState = requires { typename M::State; };
template <class M>
concept HasEvent = requires { typename M::Event; };
template <class M>
concept HasRecord = requires { typename M::Record; };

template <class M>
concept HasUsableState = std::is_default_constructible_v<typename M::State>;
template <class M>
concept HasUsableEvent = std::is_copy_constructible_v<typename M::Event>;
template <class M>
concept HasUsableRecord = !HasRecord<M> || std::movable<typename M::Record>;

template <class M>
concept HasInit =
    requires(const M& model, typename M::State& state, Context<M>& ctx) { model.init(state, ctx); };

template <class M>
concept HasLinks = requires(const M& model, std::vector<Link>& links) { links = model.links(LpId{}); };
/// Rejects a `links` function with the wrong signature, which would otherwise be silently ignored.
template <class M>
concept HasUsableLinks =
    HasLinks<M> || !requires { requires std::is_member_function_pointer_v<decltype(&M::links)>; };

template <class M>
concept HasSpeculate = std::same_as<std::remove_cv_t<decltype(M::speculate)>, bool>;
/// If this is false, no code that copies a state is compiled.
template <class M>
concept MayCopyState = !requires {
  typename std::enable_if_t<std::is_integral_v<decltype(M::speculate)> && !M::speculate>;
} && std::is_copy_constructible_v<typename M::State> && std::is_copy_assignable_v<typename M::State>;

// Models that are older than the next four features may use their names for something else. So a member that
// does not fit is ignored.

inline constexpr unsigned most_random_streams = 256;

template <class M>
inline constexpr unsigned random_streams_of = 1;
template <class M>
  requires requires {
    typename std::enable_if_t<std::is_integral_v<decltype(M::random_streams)> &&
                              (M::random_streams > 0 && M::random_streams - 1ULL < most_random_streams)>;
  }
inline constexpr auto random_streams_of<M> = static_cast<unsigned>(M::random_streams);

template <class M>
concept HasLpName = requires(const M& model, LpId lp) { std::string(model.lp_name(lp)); };

template <class M>
concept HasResetStatistics =
    requires(const M& model, typename M::State& state, Time now) { model.reset_statistics(state, now); };

template <class M>
concept HasObserve = requires(const M& model, typename M::Global& global, weft::World<M>& world) {
  model.observe(global, world);
} && std::is_default_constructible_v<typename M::Global>;

struct AnyGlobal {
  template <class T>
  operator T&() const;
};
/// Whether some `observe` has `World` as the type of a parameter. The braces keep templates from matching.
template <class M>
concept ObserveTakesWorld = requires(M& model, weft::World<M>& world) {
  model.observe(AnyGlobal(), {world});
} || requires(M& model, weft::World<M>& world) { model.observe({world}); };
/// Such an `observe` is meant for Weft, so a wrong signature is an error.
template <class M>
concept HasUsableObserve = HasObserve<M> || !ObserveTakesWorld<M>;

/// The record type of a model that declares none.
struct NoRecord {
  /// Converts from anything, so that a stray `emit` reaches the assertion that explains the error.
  NoRecord(const auto&... /*anything*/) {}
};

template <class M>
struct RecordOf {
  using Type = NoRecord;
};
template <HasRecord M>
struct RecordOf<M> {
  using Type = typename M::Record;
};

}  // namespace detail

template <class M>
concept SimulationModel =
    detail::HasUsableState<M> && detail::HasUsableEvent<M> && detail::HasUsableRecord<M> &&
    detail::HasUsableLinks<M> && detail::HasInit<M> && detail::HasHandle<M> && detail::HasUsableObserve<M>;

}  // namespace weft
