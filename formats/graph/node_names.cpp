#include "node_names.hpp"

#include <numeric>
#include <utility>

namespace weft::detail {

NodeNames::NodeNames(std::uint32_t count, std::uint64_t first) : numbers_(count) {
  std::iota(numbers_.begin(), numbers_.end(), first);
}

NodeNames::NodeNames(std::vector<std::uint64_t> numbers) : numbers_(std::move(numbers)) {}

NodeNames::NodeNames(TextList texts) : texts_(std::move(texts)) {}

std::string NodeNames::name(std::uint32_t node) const {
  return numbers_.empty() ? std::string(texts_[node]) : std::to_string(numbers_[node]);
}

std::optional<std::uint32_t> NodeNames::find(std::string_view wanted) const {
  std::uint32_t low = 0;
  std::uint32_t high = size();
  while (low < high) {
    const std::uint32_t middle = std::midpoint(low, high);
    const std::string candidate = name(middle);
    if (candidate == wanted) return middle;
    if (name_before(candidate, wanted)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return std::nullopt;
}

}  // namespace weft::detail
