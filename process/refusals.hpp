// Why a process-style model has no checkpoints. The usual messages would advise writing a `serialize` function.
#pragma once

#include <string>

#include "../checkpoint/values/serializer.hpp"
#include "processes.hpp"

namespace weft::detail {

/// Even if the model's own `State` has a `serialize` function, which this one would inherit.
template <class Model, class... Outer>
struct Obstacle<processes::ProcessState<Model>, Outer...> {
  using Found = Types<processes::ProcessState<Model>>;
};

template <class Model>
struct CannotSave<processes::ProcessState<Model>> {
  static_assert(can_be_saved<Model>,
                "weft: a model of processes has no checkpoints, because coroutine frames cannot be copied");
};

template <class Model>
std::string obstacle_text(Types<processes::ProcessState<Model>> /*found*/) {
  return "its processes are coroutines, whose frames cannot be copied";
}

}  // namespace weft::detail
