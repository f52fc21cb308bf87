// Which columns of an edge list hold the ends, where its header does not name a usual pair.
#include <gtest/gtest.h>

#include <random>

#include "../../support/seeds.hpp"
#include "files.hpp"

namespace weft::detail {
namespace {

using test::reading;
using test::refusal;
using test::report_of;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(ColumnGuess, AHeaderThatPointsToTheEndsNeedsNoWarning) {
  for (const char* file :
       {"t,i,j\n20,1,2\n40,2,3\n", "t i j\n20 1 2\n40 2 3\n", "frame,person1,person2\n1,1,2\n2,2,3\n",
        "time,source,target\n5,1,2\n6,2,3\n", ",0,1\n0,1,2\n1,2,3\n", "Unnamed: 0,a,b\n0,1,2\n1,2,3\n",
        "\"V1\" \"V2\"\n\"1\" 1 2\n\"2\" 2 3\n", "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",2,3\n",
        "1 -> 2\n2 -> 3\n", "1 2 knows\n2 3 knows\n"}) {
    EXPECT_EQ(reading(file), "1-2 2-3") << file;
    EXPECT_THAT(report_of(file).warnings, IsEmpty()) << file;
  }
  EXPECT_EQ(reading("person1,room,person2\na,x,b\nb,y,c\n", {.header = HasHeader::yes}), "a-b b-c");
  EXPECT_EQ(reading("from to\n1 a b\n2 b c\n"), "a-b b-c");
  EXPECT_EQ(reading("time,a,b,minutes\n9,1,2,4\n9,2,3,5\n"), "1-2=4 2-3=5");
}

TEST(ColumnGuess, ValuesThatPointToOtherEndsAreFollowedWithAWarning) {
  for (const char* file : {"1700000020 1 2\n1700000040 2 3\n", "20 1 2\n40 2 3\n", "20 1 2 x y\n40 2 3 y z\n",
                           "e 1 2\ne 2 3\n", "20 1 2 met\n40 2 3 met\n", "2024-01-01,1,2\n2024-01-02,2,3\n"}) {
    EXPECT_EQ(reading(file), "1-2 2-3") << file;
    EXPECT_THAT(report_of(file).warnings, ElementsAre(HasSubstr("--columns 2:3"))) << file;
  }
  EXPECT_EQ(reading("20 a b\n40 b c\n"), "a-b b-c");
  EXPECT_EQ(reading("20 1 2 0.5\n40 2 3 1\n"), "1-2=0.5 2-3");
  EXPECT_EQ(reading("1 pp 2\n2 pd 3\n3 pp 1\n"), "1-2 1-3 2-3");
  EXPECT_EQ(reading("1700000020 1 2\n1700000040 2 2\n"), "1-2");
  EXPECT_EQ(reading("a likes b\nb knows c\nc knows a\n"), "a-b a-c b-c");
}

TEST(ColumnGuess, WeightedEdgesStayWhatTheyAre) {
  EXPECT_EQ(reading("hub a 2\nhub b 3\n"), "a-hub=2 b-hub=3");
  EXPECT_EQ(reading("hub 1 5\nhub 2 7\n"), "1-hub=5 2-hub=7");
  EXPECT_EQ(reading("user,group,role\n1,g,admin\n2,h,member\n"), "1-g 2-h");
  EXPECT_EQ(reading("101 1 2\n102 2 3\n103 3 1\n"), "1-101=2 2-102=3 3-103");
  EXPECT_EQ(reading("1,2,4,1289241911.7\n2,3,5,1289241999\n"), "1-2=4 2-3=5");
  EXPECT_EQ(reading("u v\n1 2 5\n2 3 7\n"), "1-2=5 2-3=7");
  EXPECT_EQ(reading("t,h,km\n1,2,5\n2,3,7\n"), "1-2=5 2-3=7");
  EXPECT_EQ(reading("1 2 3\n1 3 2\n"), "1-2=3 1-3=2");
  EXPECT_THAT(report_of("1 2 3\n1 3 2\n").warnings, ElementsAre(HasSubstr("--columns 1:2:3")));
  EXPECT_THAT(report_of("1 2 1700000000\n2 3 1700000020\n").weight_warnings, ElementsAre(HasSubstr("time")));
}

TEST(ColumnGuess, AnIndexOrAHeaderThatOnlyCountsDoesNotPassInSilence) {
  EXPECT_THAT(report_of("0,1,2\n1,1,3\n2,1,4\n3,2,3\n4,2,4\n5,3,4\n").warnings,
              ElementsAre(HasSubstr("--columns 2:3")));
  EXPECT_THAT(report_of("team,round1,round2\na,1,2\nb,2,3\n").warnings,
              ElementsAre(HasSubstr("--columns 1:2")));
  EXPECT_THAT(reading("0,1\na,b\nb,c\n"), refusal(1, "--header yes"));
}

TEST(ColumnGuess, RandomContactsAreToldFromRandomWeightedEdges) {
  test::for_seeds(60, [](std::uint64_t seed) {
    std::mt19937_64 random(seed);
    const std::uint64_t people = 20 + (random() % 300);
    const std::uint64_t heaviest = 2 + (random() % 500);
    const std::uint64_t tick = seed % 2 == 0 ? 1 : 20;
    std::ostringstream contacts;
    std::ostringstream weighted;
    for (std::uint64_t row = 0; row < 1500; ++row) {
      const std::uint64_t one = random() % people;
      const std::uint64_t other = (one + 1 + (random() % (people - 1))) % people;
      contacts << row / 60 * tick << ' ' << one << ' ' << other << '\n';
      weighted << row * people / 1500 << ' ' << other << ' ' << 1 + (random() % heaviest) << '\n';
    }
    const GraphReading read = report_of(contacts.str());
    EXPECT_TRUE(read.source == "2" || !read.warnings.empty());
    EXPECT_EQ(report_of(weighted.str()).source, "1");
  });
}

TEST(ColumnGuess, ARowOfCountsOfAnotherWidthIsLeftOutWithAWarning) {
  EXPECT_EQ(reading("3 2\n0 1 5\n1 2 5\n"), "0-1=5 1-2=5");
  EXPECT_EQ(reading("3 3 2\n1 2\n2 3\n"), "1-2 2-3");
  EXPECT_THAT(report_of("3 2\n0 1 5\n1 2 5\n").warnings, ElementsAre(HasSubstr("--skip-lines 1")));
}

TEST(ColumnGuess, ANamedColumnThatIsEmptyIsNoMargin) {
  for (const char* header : {"source,target,weight\n", "a,b,km\n"})
    EXPECT_THAT(reading(header + std::string(",x,1.5\n,y,2\n,z,4\n")), refusal(2, "no node in column 1"));
  EXPECT_EQ(reading("id,source,target\n,a,b\n,b,c\n"), "a-b b-c");
}

TEST(EdgeAttributes, TheOneWithTheMostUsualNameInTheFileIsTheWeight) {
  EXPECT_EQ(reading("1 2 {'length': 2.5}\n2 3 {}\n"), "1-2=2.5 2-3");
  EXPECT_EQ(reading("1 2 {'length': 2.5}\n2 3 {'weight': 4, 'length': 1}\n"), "1-2 2-3=4");
  const char* const file = "1 2 {'km': 2.5}\n";
  EXPECT_THAT(report_of(file).weight_warnings, ElementsAre(HasSubstr("'km'")));
  EXPECT_EQ(reading(file, {.columns = "1:2:km"}), "1-2=2.5");
  EXPECT_THAT(reading(file, {.columns = "1:2:miles"}), refusal(0, "no edge has the attribute 'miles'"));
}

TEST(GraphWeights, ThatAreAtFaultAreOnlyNoted) {
  for (const char* file :
       {"1 2 -1\n", "from,to,km,minutes\n1,2,3,4\n", "from,to,weight\n1,2,3,5\n", "1 2 1,234\n"}) {
    const GraphFile read = read_graph_file(test::TemporaryFile(file).path());
    EXPECT_EQ(test::outline(read.graph), "1-2") << file;
    EXPECT_NE(read.reading.weight_fault, "") << file;
  }
}

TEST(GraphEncoding, AGuessIsReportedAndTheLastLetterIsKept) {
  const GraphReading guessed = report_of("from,to\nZo\xEB,Ann\n");
  EXPECT_EQ(guessed.guessed_encoding, "Windows-1252");
  EXPECT_THAT(guessed.warnings, ElementsAre(HasSubstr("--encoding")));
  EXPECT_EQ(reading("from,to\nLan,Hoa", {.encoding = "windows-1258"}), "Hoa-Lan");
}

}  // namespace
}  // namespace weft::detail
