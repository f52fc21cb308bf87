// The options of a study that grow in proportion to its threads.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "../catalog/model.hpp"

namespace weft::detail {

struct PerThread {
  std::string option;
  double amount = 0;

  /// The option's value in a setting with this number of threads.
  [[nodiscard]] std::string value_for(unsigned threads) const;
};

/// From a list such as "lps=5000,work=10". Throws `ConfigError` unless each item gives a number above 0 to an
/// option that decides the work of `model`.
std::vector<PerThread> read_per_thread(const ModelDescription& model, std::string_view list);

}  // namespace weft::detail
