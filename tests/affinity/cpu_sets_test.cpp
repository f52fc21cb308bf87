#include "../../affinity/cpu_sets.hpp"

#include <gmock/gmock.h>

#include "../../affinity/cpu_order.hpp"
#include "../../affinity/machine.hpp"

namespace weft::detail {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

Topology synthetic_topology(const std::string& description, std::string_view mask) {
  return assign_cpus(synthetic_machine(description).cpus, {parse_cpu_list(mask)}, 0, Pin::compact);
}

constexpr const char* two_socket_server = "package:2 numa:1 l3:2 core:4 pu:2";

TEST(CpuSets, AreThoseAroundTheFirstWorker) {
  const Topology machine = synthetic_topology(two_socket_server, "0-31");
  EXPECT_EQ(cpus_in(CpuSet::smt, machine), parse_cpu_list("0-1"));
  EXPECT_EQ(cpus_in(CpuSet::l3, machine), parse_cpu_list("0-7"));
  EXPECT_EQ(cpus_in(CpuSet::numa, machine), parse_cpu_list("0-15"));
  EXPECT_EQ(cpus_in(CpuSet::performance, machine), machine.mask);
  EXPECT_THAT(cpus_in(CpuSet::efficiency, machine), IsEmpty());
  EXPECT_THAT(distinct_cpu_sets(machine), ElementsAre(CpuSet::smt, CpuSet::l3, CpuSet::numa));
}

TEST(CpuSets, StayWithinTheMask) {
  const Topology machine = synthetic_topology(two_socket_server, "20,22,24-31");
  EXPECT_THAT(cpus_in(CpuSet::l3, machine), ElementsAre(20, 22));
  EXPECT_THAT(distinct_cpu_sets(machine), ElementsAre(CpuSet::l3));
}

TEST(CpuSets, ThatRepeatAnotherAreNotDistinct) {
  EXPECT_THAT(distinct_cpu_sets(synthetic_topology("package:1 l3:1 core:8 pu:1", "0-7")), IsEmpty());
  EXPECT_THAT(distinct_cpu_sets(synthetic_topology("package:2 numa:1 l3:1 core:4 pu:1", "0-7")),
              ElementsAre(CpuSet::l3));
}

// hwloc's synthetic notation has no kinds of core, so they are added here.
TEST(CpuSets, TellPerformanceCoresFromEfficiencyCores) {
  Topology machine = synthetic_topology("package:1 l3:1 core:6 pu:2", "0,2,4,6,8-11");
  for (Cpu& cpu : machine.cpus) cpu.kind = cpu.id >= 8 ? 1 : 0;
  EXPECT_THAT(cpus_in(CpuSet::performance, machine), ElementsAre(8, 9, 10, 11));
  EXPECT_THAT(cpus_in(CpuSet::efficiency, machine), ElementsAre(0, 2, 4, 6));
  EXPECT_THAT(cpus_in(CpuSet::smt, machine), ElementsAre(8, 9));
  EXPECT_THAT(distinct_cpu_sets(machine), ElementsAre(CpuSet::smt, CpuSet::performance, CpuSet::efficiency));
}

TEST(CpuSets, ASampleDropsSiblingsAndThenCoversEveryCache) {
  const Topology machine = synthetic_topology(two_socket_server, "0-31");
  EXPECT_EQ(sample_of_cpus(machine, 32), machine.mask);
  EXPECT_EQ(sample_of_cpus(machine, 31).size(), 16U);
  EXPECT_THAT(sample_of_cpus(machine, 4), ElementsAre(0, 8, 16, 24));
}

TEST(CpuSets, AListHasNumbersAndRanges) {
  EXPECT_THAT(parse_cpu_list("8,0-2+1"), ElementsAre(0, 1, 2, 8));
  for (const char* text : {"", "1-", "-1", "3-2", "1,", "1 2", "a", "0-65536", "99999999999"})
    EXPECT_THAT(parse_cpu_list(text), IsEmpty()) << text;
}

}  // namespace
}  // namespace weft::detail
