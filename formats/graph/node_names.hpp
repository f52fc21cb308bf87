// What the nodes of a graph are called in its file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace weft::detail {

/// The order of nodes: shorter names first, then by bytes. So 2 comes before 10, and n2 before n10.
inline bool name_before(std::string_view left, std::string_view right) {
  return left.size() != right.size() ? left.size() < right.size() : left < right;
}

/// The number that prints as exactly `name`, if there is one below 10^19. "007" and "+7" are not such names.
inline std::optional<std::uint64_t> plain_number(std::string_view name) {
  if (name.empty() || name.size() > 19 || (name.front() == '0' && name.size() > 1)) return std::nullopt;
  std::uint64_t number = 0;
  for (const char letter : name) {
    if (letter < '0' || letter > '9') return std::nullopt;
    number = number * 10 + static_cast<std::uint64_t>(letter - '0');
  }
  return number;
}

/// A list of strings that are stored contiguously in one allocation.
class TextList {
 public:
  void push_back(std::string_view text) {
    letters_ += text;
    bounds_.push_back(letters_.size());
  }
  void clear() {
    letters_.clear();
    bounds_.resize(1);
  }
  [[nodiscard]] std::size_t size() const { return bounds_.size() - 1; }
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    return std::string_view(letters_).substr(bounds_[index], bounds_[index + 1] - bounds_[index]);
  }

 private:
  std::string letters_;
  std::vector<std::size_t> bounds_{0};
};

class NodeNames {
 public:
  /// `count` consecutive numbers.
  explicit NodeNames(std::uint32_t count, std::uint64_t first = 0);
  /// The numbers must be distinct and ascending.
  explicit NodeNames(std::vector<std::uint64_t> numbers);
  /// The names must be distinct and sorted by `name_before`.
  explicit NodeNames(TextList texts);

  [[nodiscard]] std::uint32_t size() const {
    return static_cast<std::uint32_t>(numbers_.size() + texts_.size());
  }
  [[nodiscard]] std::string name(std::uint32_t node) const;
  /// Empty unless all the nodes are named by numbers.
  [[nodiscard]] std::optional<std::uint64_t> number(std::uint32_t node) const {
    return numbers_.empty() ? std::nullopt : std::optional(numbers_[node]);
  }
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view wanted) const;

 private:
  // At most one of the two is in use.
  std::vector<std::uint64_t> numbers_;
  TextList texts_;
};

}  // namespace weft::detail
