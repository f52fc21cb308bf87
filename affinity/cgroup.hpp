// Finds the control groups that this process is in, under cgroup v1, v2 or both at once.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace weft::detail {

class Cgroups {
 public:
  /// Reads the mount table. `root` is a prefix for every path, so that a test can imitate /proc and /sys.
  explicit Cgroups(std::string root);

  /// The real control groups. The mount table, which can be long, is read only once.
  static const Cgroups& of_this_process();

  /// The directory of the process's current group for `controller`, followed by those of its visible ancestors.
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
