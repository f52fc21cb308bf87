// Finds the control groups that this process is in, under cgroup v1, v2 or both at once.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace weft::detail {

class Cgroups {
 public:
  /// Reads the mount table. `root` stands in front of every path, for a tree that imitates /proc and /sys.
  explicit Cgroups(std::string root);

  /// The real ones. The mount table, which can be long, is read once.
  static const Cgroups& of_this_process();

  /// The directory of the group that `controller` has the process in now, then those of its visible ancestors.
  /// The limits of all of them apply.
  [[nodiscard]] std::vector<std::string> directories(std::string_view controller) const;

 private:
  struct Mount {
    std::string group;      ///< The group that is mounted, which in a container is not the root.
    std::string directory;  ///< Where it is mounted.
    std::string options;    ///< Under v1, these name the controllers.
    bool unified;           ///< v2.
  };

  std::string root_;
  std::vector<Mount> mounts_;
};

}  // namespace weft::detail
