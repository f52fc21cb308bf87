#include "algorithm.hpp"

namespace weft::detail {

template <Gvt algorithm>
std::unique_ptr<GvtAlgorithm> make_named_gvt(const GvtSettings& settings) {
  // Each algorithm's source file defines its own overload. A missing one is a link error.
  std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<algorithm>, const GvtSettings&);
  return make_gvt(Enumerator<algorithm>(), settings);
}

std::unique_ptr<GvtAlgorithm> make_gvt(const GvtSettings& settings) {
  constexpr auto makers = table_over<Gvt>([](auto each) { return &make_named_gvt<decltype(each)::value>; });
  return makers.at(static_cast<std::size_t>(settings.algorithm))(settings);
}

}  // namespace weft::detail
