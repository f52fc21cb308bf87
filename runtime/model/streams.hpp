// The random streams of one LP.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include <weft/api/model.hpp>
#include <weft/api/random.hpp>

namespace weft::detail {

/// For a model with several. It is stream 0 itself, so code that knows only of that one can use it too.
template <unsigned count>
struct RandomStreams : Random {
  RandomStreams(std::uint64_t seed, LpId lp) : RandomStreams(seed, lp, std::make_index_sequence<count - 1>()) {}

  friend bool operator==(const RandomStreams&, const RandomStreams&) = default;

  std::array<Random, count - 1> others;

 private:
  // Stream k of an LP has the number k * 2^32 + lp, so it does not depend on how many streams or LPs there are.
  template <std::size_t... index>
  RandomStreams(std::uint64_t seed, LpId lp, std::index_sequence<index...> /*all*/)
      : Random(seed, lp), others{Random(seed, std::uint64_t{index + 1} << 32 | lp)...} {}
};

template <class Model>
using StreamsOf =
    std::conditional_t<random_streams_of<Model> == 1, Random, RandomStreams<random_streams_of<Model>>>;

}  // namespace weft::detail
