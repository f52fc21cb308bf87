#include "../../study/value_list.hpp"

#include "../support/sweeps.hpp"

namespace weft::test {
namespace {

std::vector<std::string> listed(const char* option, const std::string& list) {
  return read_axis(find_option(all_options(describe_phold()), option), list).texts;
}

TEST(ValueList, DotsContinueARatioOrElseADifference) {
  EXPECT_THAT(listed("threads", "2,4,...,32"), ElementsAre("2", "4", "8", "16", "32"));
  EXPECT_THAT(listed("threads", "2,4,...,10"), ElementsAre("2", "4", "6", "8", "10"));
  EXPECT_THAT(listed("threads", "1,2,3,...,4,auto"), ElementsAre("1", "2", "3", "4", "auto"));
  EXPECT_THAT(listed("threads", "1,2,4,...,12"), ElementsAre("1", "2", "4", "8", "12"));
  EXPECT_THAT(listed("remote", "0,0.1,...,0.4"), ElementsAre("0", "0.1", "0.2", "0.3", "0.4"));
  EXPECT_THAT(listed("lps", "1000,100,...,1"), ElementsAre("1000", "100", "10", "1"));
}

TEST(ValueList, DotsThatLeadNowhereOrTooFarAreRefused) {
  for (const char* list :
       {"...", "2,...,8", "2,4,...", "2,4,...,1", "2,4,...,7", "2,2,...,4", "1,2,3,...,1e12"})
    EXPECT_THROW(listed("seed", list), ConfigError) << list;
}

TEST(ValueList, AValueCanHoldAComma) {
  EXPECT_THAT(listed("graph", R"(a\,b.txt,c.txt)"), ElementsAre("a,b.txt", "c.txt"));
  EXPECT_THAT(listed("delimiter", ","), ElementsAre(","));
  const TemporaryFolder folder;
  std::ofstream(folder / "a,b") << "0 1\n";
  EXPECT_THAT(listed("graph", folder / "a,b"), ElementsAre(folder / "a,b"));
}

}  // namespace
}  // namespace weft::test
