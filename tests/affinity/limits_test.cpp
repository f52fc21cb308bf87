#include "../../affinity/limits.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace weft::detail {
namespace {

/// A temporary imitation of /proc and /sys.
class CgroupLimits : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root_); }

  void write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories((root_ / path).parent_path());
    std::ofstream(root_ / path) << text << '\n';
  }

  void join_version_2(const std::string& group) const {
    write("proc/self/mountinfo",
          "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
          "30 20 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate");
    write("proc/self/cgroup", "0::" + group);
  }

  /// As in a container without a cgroup namespace: only the container's own group is mounted.
  void join_version_1() const {
    write("proc/self/mountinfo",
          "29 20 0:25 / /cg/unified rw - cgroup2 cgroup2 rw\n"
          "30 20 0:26 /box /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
          "31 20 0:27 /bo /cg/other rw - cgroup cgroup rw,cpu,cpuacct\n"
          "32 20 0:27 /box /cg/cpu\\040time rw - cgroup cgroup rw,cpu,cpuacct\n"
          "33 20 0:28 /box /cg/memory rw - cgroup cgroup rw,memory");
    write("proc/self/cgroup", "0::/\n5:cpuset:/box\n4:cpu,cpuacct:/box/job\n3:memory:/box");
  }

  [[nodiscard]] Cgroups cgroups() const { return Cgroups(root_.string()); }

 private:
  std::filesystem::path root_ = testing::TempDir() + "weft-cgroups-" + std::to_string(getpid());
};

TEST_F(CgroupLimits, ThereAreNoneWithoutCgroups) {
  EXPECT_EQ(cpu_quota(cgroups()), std::nullopt);
  EXPECT_EQ(memory_headroom(cgroups()), std::nullopt);
}

TEST_F(CgroupLimits, TheTightestAncestorSetsTheQuota) {
  join_version_2("/slice/service/job:1");
  write("cg/slice/cpu.max", "150000 100000");
  write("cg/slice/service/cpu.max", "max 100000");
  write("cg/slice/service/job:1/cpu.max", "400000 100000");
  EXPECT_EQ(cpu_quota(cgroups()), 1.5);
  write("cg/slice/service/job:1/cpu.max", "25000 50000");
  EXPECT_EQ(cpu_quota(cgroups()), 0.5);
}

TEST_F(CgroupLimits, AMoveToAnotherGroupIsSeen) {
  join_version_2("/");
  write("cg/slow/cpu.max", "100000 100000");
  const Cgroups before_the_move = cgroups();
  EXPECT_EQ(cpu_quota(before_the_move), std::nullopt);
  join_version_2("/slow");
  EXPECT_EQ(cpu_quota(before_the_move), 1.0);
}

TEST_F(CgroupLimits, AGroupOutsideTheMountIsNotMistakenForIt) {
  join_version_2("/../elsewhere");
  write("cg/cpu.max", "100000 100000");
  EXPECT_EQ(cpu_quota(cgroups()), std::nullopt);
}

TEST_F(CgroupLimits, MalformedFilesSetNoQuota) {
  join_version_2("/");
  for (const char* text : {"", "100000", "100000 0", "some words"}) {
    write("cg/cpu.max", text);
    EXPECT_EQ(cpu_quota(cgroups()), std::nullopt) << text;
  }
}

TEST_F(CgroupLimits, AVersion1QuotaIsFoundInAContainer) {
  join_version_1();
  write("cg/cpu time/job/cpu.cfs_quota_us", "-1");
  write("cg/cpu time/job/cpu.cfs_period_us", "100000");
  EXPECT_EQ(cpu_quota(cgroups()), std::nullopt);
  write("cg/cpu time/cpu.cfs_quota_us", "300000");
  write("cg/cpu time/cpu.cfs_period_us", "100000");
  EXPECT_EQ(cpu_quota(cgroups()), 3.0);
}

TEST_F(CgroupLimits, HeadroomIsTheLeastOverTheAncestorsAndIncludesCachedFiles) {
  join_version_2("/slice/job");
  write("cg/slice/job/memory.max", "800");
  write("cg/slice/job/memory.current", "100");
  write("cg/slice/memory.max", "1000");
  write("cg/slice/memory.current", "900");
  write("cg/slice/memory.stat", "anon 600\ninactive_file 200\nactive_file 100");
  EXPECT_EQ(memory_headroom(cgroups()), 400U);
}

TEST_F(CgroupLimits, UsageAboveTheHighMarkLeavesNothing) {
  join_version_2("/");
  write("cg/memory.max", "max");
  write("cg/memory.high", "500");
  write("cg/memory.current", "600");
  EXPECT_EQ(memory_headroom(cgroups()), 0U);
}

TEST_F(CgroupLimits, AVersion1MemoryLimitCountsUnlessItIsTheLargestNumber) {
  join_version_1();
  write("cg/memory/memory.limit_in_bytes", "9223372036854771712");
  write("cg/memory/memory.usage_in_bytes", "700");
  write("cg/memory/memory.stat", "inactive_file 1\ntotal_inactive_file 200");
  EXPECT_EQ(memory_headroom(cgroups()), std::nullopt);
  write("cg/memory/memory.limit_in_bytes", "1000");
  EXPECT_EQ(memory_headroom(cgroups()), 500U);
}

TEST_F(CgroupLimits, AVersion1ParentThatTheContainerCannotSeeStillLimitsIt) {
  join_version_1();
  write("cg/memory/memory.limit_in_bytes", "9223372036854771712");
  write("cg/memory/memory.usage_in_bytes", "700");
  write("cg/memory/memory.stat", "hierarchical_memory_limit 1000\ntotal_inactive_file 200");
  EXPECT_EQ(memory_headroom(cgroups()), 500U);
}

}  // namespace
}  // namespace weft::detail
