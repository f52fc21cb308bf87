// Gives access to the protected members of a `queue`, a `stack` or a `priority_queue`.
#pragma once

#include "type_name.hpp"

namespace weft::detail {

template <class T>
concept StandardAdaptor = StandardClass<T> && requires(T& adaptor) {
  typename T::container_type;
  adaptor.pop();
};

template <class Adaptor>
struct Opened : Adaptor {
  static auto& container_of(auto& adaptor) { return adaptor.*&Opened::c; }
  static auto& order_of(auto& adaptor) { return adaptor.*&Opened::comp; }
};

}  // namespace weft::detail
