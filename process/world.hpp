// What the `observe` of a process-style model can see and do.
#pragma once

#include <utility>

#include <weft/api/world.hpp>
#include "environment.hpp"

namespace weft {

/// It lets such a model name its own type in `observe(Global&, weft::World<Model>&)`, as any other model does.
/// The functions are those of the general `World`, but `send` takes a `Message`.
template <class Model>
  requires(!detail::HasEvent<Model> && detail::processes::HasStart<Model>)
class World<Model> {
  using Record = typename detail::RecordOf<Model>::Type;

 public:
  explicit World(World<Processes<Model>>& world) : world_(world) {}

  [[nodiscard]] Time now() const { return world_.now(); }
  [[nodiscard]] LpId lp_count() const { return world_.lp_count(); }
  [[nodiscard]] Random& random() { return world_.random(); }

  [[nodiscard]] auto gather(const auto& read) const { return world_.gather(read); }
  void update(const auto& change) { world_.update(change); }

  void send(LpId to, Time delay, typename detail::processes::Messaging<Model>::Message message) {
    static_assert(detail::processes::HasMessage<Model>,
                  "weft: to call send, the model needs a nested type Message");
    if constexpr (detail::processes::HasMessage<Model>) world_.send(to, delay, std::move(message));
  }

#pragma push_macro("emit")
#undef emit
  void emit(Record record) { emit_record(std::move(record)); }
#pragma pop_macro("emit")
  void emit_record(Record record) { world_.emit_record(std::move(record)); }

  void again_in(Time delay) { world_.again_in(delay); }
  void stop() { world_.stop(); }

 private:
  World<Processes<Model>>& world_;
};

}  // namespace weft
