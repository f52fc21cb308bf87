// A complete k-ary tree over the workers, numbered level by level from its root.
#pragma once

#include <algorithm>
#include <vector>

#include "algorithm.hpp"

namespace weft::detail {

/// One worker's position in the tree.
class TreeNode {
 public:
  TreeNode(const GvtSettings& settings, WorkerId id) {
    const std::uint64_t workers = settings.workers;
    const auto at = [&](std::uint64_t place) {
      return static_cast<WorkerId>((place + settings.root) % workers);
    };
    const std::uint64_t place = (id + workers - settings.root) % workers;
    is_root_ = place == 0;
    is_last_ = place == workers - 1;
    parent_ = is_root_ ? id : at((place - 1) / settings.fanout);
    const std::uint64_t first_child = settings.fanout * place + 1;
    for (std::uint64_t child = first_child; child < std::min(first_child + settings.fanout, workers); ++child)
      children_.push_back(at(child));
  }

  [[nodiscard]] bool is_root() const { return is_root_; }
  [[nodiscard]] bool is_leaf() const { return children_.empty(); }
  /// Whether this is the last node, so that no other is farther from the root.
  [[nodiscard]] bool is_last() const { return is_last_; }
  [[nodiscard]] WorkerId parent() const { return parent_; }
  [[nodiscard]] const std::vector<WorkerId>& children() const { return children_; }

 private:
  bool is_root_;
  bool is_last_;
  WorkerId parent_;
  std::vector<WorkerId> children_;
};

inline std::vector<WorkerId> leaves_of_tree(const GvtSettings& settings) {
  std::vector<WorkerId> leaves;
  for (WorkerId id = 0; id < settings.workers; ++id) {
    if (TreeNode(settings, id).is_leaf()) leaves.push_back(id);
  }
  return leaves;
}

}  // namespace weft::detail
