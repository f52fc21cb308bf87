#include "../../models/queueing/network_file.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "networks.hpp"

namespace weft::test {
namespace {

void expect_bad_network(const std::string& text, int line, const std::string& cause) {
  const TemporaryFile file(text);
  EXPECT_THAT(
      [&] { detail::read_network(file.path()); },
      testing::ThrowsMessage<ConfigError>(testing::AllOf(
          testing::StartsWith(file.path() + ":" + std::to_string(line) + ": "), testing::HasSubstr(cause))))
      << text.substr(0, 200);
}

TEST(NetworkFile, ABadKeyOrValueIsRefusedWithItsLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"servres = 2", "unknown key 'servres' in a station (did you mean servers?)"},
      {"routes = { dsik = 0.5 }", "unknown station 'dsik' (did you mean disk?)"},
      {"routes = { disk = 1.5 }", "a probability from 0 to 1, not 1.5"},
      {"routes = { disk = -0.5 }", "a probability from 0 to 1, not -0.5"},
      {"routes = { disk = 0.6, cpu = 0.5 }", "add up to 1.1"},
      {"routes = { disk.a = 0.6 }", "in quotes"},
      {"routes = ['disk']", "must be a table"},
      {"interarrival = 0", "'interarrival' must be a positive time"},
      {"interarrival = -1", "not -1"},
      {"interarrival = nan", "not nan"},
      {"interarrival = '50'", "not the text \"50\""},
      {"interarrival = true", "not true"},
      {"interarrival = 1,5", "not valid TOML"},
      {"transit = -1", "'transit'"},
      {"servers = 0", "'servers' must be a whole number from 1"},
      {"servers = 1.5", "whole number, not 1.5"},
      {"jobs = 10000001", "to 10000000"},
      {"jobs = 10000000", "at most 10000000 jobs"},
      {"distribution = 'gama'", "did you mean gamma?"},
      {"distribution = 'gamma'", "needs 'cv'"},
      {"cv = 2", "only for"},
      {"service = 2", "not valid TOML"}};
  for (const auto& [line, cause] : mistakes)
    expect_bad_network(station("disk", "service = 1\njobs = 1") + station("cpu", "service = 1\n" + line), 8,
                       cause);
}

TEST(NetworkFile, ABadStructureIsRefusedWithItsLineAndCause) {
  const std::string sound = station("a", "service = 1\njobs = 1");
  expect_bad_network("", 1, "empty");
  expect_bad_network("# nothing\n", 1, "empty");
  expect_bad_network("[station]\nname = 'a'", 1, "double brackets");
  expect_bad_network("\n[[stations]]", 2, "did you mean station?");
  expect_bad_network(sound + sound, 6, "already a station 'a', on line 2");
  expect_bad_network(sound + "[[station]]\nservice = 1", 5, "no 'name'");
  expect_bad_network(sound + "[[station]]\nname = 5", 6, "in quotes, not 5");
  expect_bad_network(sound + station("b", ""), 5, "no 'service'");
  expect_bad_network(station("a", "service = 1"), 1, "no job ever enters");
  expect_bad_network("format_version = 2\nnovelty = 1\n" + sound, 1, "needs a newer Weft");
  expect_bad_network("format_version = 0\n" + sound, 1, "'format_version'");
  std::string deep_key = "a";
  for (int part = 0; part < 100'000; ++part) deep_key += ".a";
  expect_bad_network(sound + deep_key + " = 1", 5, "more than 16 parts");
}

TEST(NetworkFile, ProbabilitiesThatAddUpToOneButForRoundingLetNoJobLeave) {
  const TemporaryFile file(station("a", "service = 1\njobs = 1\nroutes = { a = 0.7, b = 0.2, c = 0.1 }") +
                           station("b", "service = 1") + station("c", "service = 1"));
  EXPECT_FALSE(detail::read_network(file.path()).front().has_exit());
}

TEST(NetworkFile, EncodingsAndLineEndsDoNotMatter) {
  const std::string windows = "[[station]]\r\nname = 'caf\xE9'\r\nservice = 2\r\njobs = 1\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char letter : windows) utf16.append({letter, '\0'});
  for (const std::string& text :
       {windows, utf16, std::string("\xEF\xBB\xBF[[station]]\rname = 'caf\xC3\xA9'\rservice = 2\rjobs = 1")}) {
    const detail::Network network = detail::read_network(TemporaryFile(text).path());
    ASSERT_EQ(network.size(), 1U);
    EXPECT_EQ(network[0].name, "caf\xC3\xA9");
    EXPECT_EQ(network[0].service, 2);
  }
}

}  // namespace
}  // namespace weft::test
