#include <gtest/gtest.h>

#include "files.hpp"

namespace weft::detail {
namespace {

using test::reading;
using test::refusal;

std::string matrix(const std::string& rest) { return "%%MatrixMarket matrix coordinate " + rest; }

TEST(MatrixMarket, NodesCountFromOneAndIsolatedOnesAreKept) {
  EXPECT_EQ(reading(matrix("pattern general\n% note\n\n4 4 2\n1 2\n4 2\n")), "1-2 2-4 3");
  EXPECT_EQ(reading(matrix("Integer General\n2 2 2\n1 2 7\n2 2 1\n")), "1-2=7");
}

TEST(MatrixMarket, ASymmetricMatrixLeadsBothWaysEvenIfDirected) {
  EXPECT_EQ(reading(matrix("real symmetric\n2 2 1\n2 1 0.5\n"), {.directed = true}), "1>2=0.5 2>1=0.5");
  EXPECT_EQ(reading(matrix("real general\n2 2 1\n2 1 0.5\n"), {.directed = true}), "1 2>1=0.5");
}

TEST(MatrixMarket, NegativeValuesAreRefusedUnlessLeftOut) {
  const std::string file = matrix("real general\n2 2 1\n2 1 -4\n");
  EXPECT_THAT(reading(file), refusal(3, "--columns 1:2"));
  EXPECT_EQ(reading(file, {.columns = "1:2"}), "1-2");
}

TEST(MatrixMarket, AFileThatBreaksItsOwnAnnouncementIsRefused) {
  EXPECT_THAT(reading(matrix("pattern general\n2 2 2\n1 2\n")), refusal(2, "truncated"));
  EXPECT_THAT(reading(matrix("pattern general\n2 2 1\n1 2\n2 1\n")), refusal(4, "more than the 1 entries"));
  EXPECT_THAT(reading(matrix("pattern general\n2 2 1\n0 1\n")), refusal(3, "index from 1 to 2"));
  EXPECT_THAT(reading(matrix("real general\n2 2 1\n1 2\n")), refusal(3, "expected 3 fields"));
}

TEST(MatrixMarket, AMatrixThatIsNoGraphOrTooLargeIsRefusedAtOnce) {
  EXPECT_THAT(reading("%%MatrixMarket matrix array real general\n"), refusal(1, "coordinate"));
  EXPECT_THAT(reading(matrix("complex general\n2 2 1\n1 2 0 1\n")), refusal(1, "complex"));
  EXPECT_THAT(reading(matrix("pattern general\n2 3 1\n")), refusal(2, "square"));
  EXPECT_THAT(reading(matrix("pattern general\n9000000000 9000000000 1\n")), refusal(2, "limit"));
}

}  // namespace
}  // namespace weft::detail
