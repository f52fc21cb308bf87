#include "../../sched/events/pages.hpp"

#include <gtest/gtest.h>

#include <cstdint>
#include <fstream>
#include <sstream>
#include <string>

namespace weft::detail {
namespace {

// The kernel's flags for the mapping that holds `address`.
std::string mapping_flags(const void* address) {
  const auto wanted = reinterpret_cast<std::uintptr_t>(address);
  std::ifstream mappings("/proc/self/smaps");
  bool is_inside = false;
  for (std::string line; std::getline(mappings, line);) {
    if (is_inside && line.starts_with("VmFlags:")) return line;
    std::istringstream fields(line);
    std::uintptr_t first = 0;
    std::uintptr_t end = 0;
    char dash = 0;
    if (fields >> std::hex >> first >> dash >> end && dash == '-') is_inside = first <= wanted && wanted < end;
  }
  return "";
}

// Otherwise the kernel would make the memory resident again within seconds, by merging it into huge pages.
TEST(Pages, ThatAreReturnedToTheSystemAreNotMadeHugeAgain) {
  const Pages pages(4 * Pages::huge_page);
  std::byte* const returned = pages.as<std::byte>() + Pages::huge_page + 65'536;
  if (mapping_flags(returned).find(" hg") == std::string::npos) GTEST_SKIP() << "there are no huge pages";

  return_to_system({returned, 131'072});
  EXPECT_NE(mapping_flags(returned).find(" nh"), std::string::npos);
  EXPECT_NE(mapping_flags(pages.as<std::byte>()).find(" hg"), std::string::npos) << "the rest keeps them";
}

}  // namespace
}  // namespace weft::detail
