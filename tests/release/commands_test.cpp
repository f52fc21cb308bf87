// The commands print what the release printed. data/keys.json has the patterns that all runs and studies share,
// and data/values.json has the arguments and the results of each case.
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "../support/commands.hpp"
#include "../support/temporary_folder.hpp"
#include "pattern.hpp"

namespace weft::test {
namespace {

/// FNV-1a.
std::uint64_t digest_of(const std::string& bytes) {
  std::uint64_t digest = 0xcbf29ce484222325;
  for (const char byte : bytes) digest = (digest ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return digest;
}

/// The rows of a CSV file, each as an object of texts by column. Quotes are dropped.
Json rows_of(const std::string& csv) {
  std::vector<std::string> columns;
  Json rows = Json::array();
  std::istringstream lines(csv);
  for (std::string line; std::getline(lines, line);) {
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (const char character : line) {
      if (character == '"') {
        quoted = !quoted;
      } else if (character == ',' && !quoted) {
        cells.emplace_back();
      } else {
        cells.back() += character;
      }
    }
    if (columns.empty()) {
      columns = cells;
      continue;
    }
    Json& row = rows.emplace_back();
    for (std::size_t index = 0; index < cells.size(); ++index) row[columns.at(index)] = cells[index];
  }
  return rows;
}

class ReleasedCommands : public testing::Test {
 protected:
  // The cases name their input files without a folder.
  void SetUp() override { std::filesystem::current_path(RELEASE_DATA); }
  void TearDown() override { std::filesystem::current_path(first_folder_); }

  /// Runs a case with further arguments, checks its report against all of its patterns, and returns it.
  [[nodiscard]] Json checked_report(const Json& released, const std::string& more = "") const {
    const Finished finished = weft(released.at("arguments").get<std::string>() + " --json" + more);
    EXPECT_EQ(finished.status, 0) << finished.errors;
    Json report = Json::parse(finished.output);
    for (const Json& name : released.at("keys")) expect_pattern(report, keys_.at(name.get<std::string>()));
    expect_pattern(report, released.at("report"));
    return report;
  }

  void expect_run(const std::string& name) const {
    const Json& released = values_.at(name);
    const std::string records = released.contains("records") ? " --records " + folder_ / "records.csv" : "";
    for (const std::string setting : {"", " --threads 2", " --sync sequential"}) {
      SCOPED_TRACE(name + setting);
      const Json report = checked_report(released, setting + records);
      const bool sequential = setting == " --sync sequential" || report.contains("replications");
      EXPECT_EQ(report.at("config").at("sync"), sequential ? "sequential" : "optimistic");
      if (records.empty()) continue;
      const std::string bytes = folder_.read("records.csv");
      expect_pattern({{"header", bytes.substr(0, bytes.find('\n'))}, {"digest", digest_of(bytes)}},
                     released.at("records"));
      std::filesystem::remove(folder_ / "records.csv");
    }
  }

  void expect_study(const std::string& name) const {
    const Json& released = values_.at(name);
    const Json report = checked_report(released, " --out " + folder_ / "out");
    for (const Json& run : report.at("runs")) expect_pattern(run, keys_.at("run"), "/runs/*");
    EXPECT_EQ(Json::parse(folder_.read("out/results.json")), report);
    const Json rows = rows_of(folder_.read("out/results.csv"));
    expect_pattern(rows, keys_.at("results.csv"));
    expect_pattern(rows, released.at("results.csv"));
    EXPECT_THAT(folder_.read("out/report.html"), HasSubstr("<html"));
  }

  void expect_estimate(const std::string& name) const {
    EXPECT_EQ(checked_report(values_.at(name)).at("format_version"), 1);
  }

 private:
  std::filesystem::path first_folder_ = std::filesystem::current_path();
  TemporaryFolder folder_;
  Json keys_ = Json::parse(std::ifstream(RELEASE_DATA "/keys.json"));
  Json values_ = Json::parse(std::ifstream(RELEASE_DATA "/values.json"));
};

TEST_F(ReleasedCommands, Phold) { expect_run("phold"); }
TEST_F(ReleasedCommands, PholdWithTiesAndALookahead) { expect_run("phold with ties"); }
TEST_F(ReleasedCommands, PholdOnAGraph) { expect_run("phold on a graph"); }
TEST_F(ReleasedCommands, Queueing) { expect_run("queueing"); }
TEST_F(ReleasedCommands, Epidemic) { expect_run("epidemic"); }
TEST_F(ReleasedCommands, Profile) { expect_run("profile"); }
TEST_F(ReleasedCommands, ReplicationsOfPhold) { expect_run("phold replications"); }
TEST_F(ReleasedCommands, ReplicationsOfQueueing) { expect_run("queueing replications"); }
TEST_F(ReleasedCommands, ReplicationsOfAnEpidemic) { expect_run("epidemic replications"); }
TEST_F(ReleasedCommands, Study) { expect_study("study"); }
TEST_F(ReleasedCommands, Predict) { expect_study("predict"); }
TEST_F(ReleasedCommands, TheirStoredStudiesAreDrawnAndCompared) {
  const TemporaryFolder folder;
  std::filesystem::copy("prediction", folder / "copy");
  EXPECT_EQ(weft("report " + folder / "copy").status, 0);
  expect_all(folder.read("copy/report.html"), {"Weft prediction: phold", "What each worker did"});
  expect_all(weft("report study --out -").output, {"Weft study: phold", "Where the time went"});
  expect_all(weft("report study --out " + folder / "both.html study/results.json prediction").output,
             {"2 within the spread", "Study 3 (prediction) (predicted)", "Wrote"});
  expect_all(folder.read("both.html"), {"<svg", "was not measured"});

  expect_failure(weft("report"), 2, {"needs the folder"});
  expect_failure(weft("report study nowhere"), 2, {"nowhere"});
  expect_failure(weft("report " + folder / "copy --out " + folder / "copy/results.json"), 2, {"would replace"});
}

TEST_F(ReleasedCommands, NullsByLookahead) { expect_estimate("nulls by lookahead"); }
TEST_F(ReleasedCommands, NullsByFrequency) { expect_estimate("nulls by frequency"); }

}  // namespace
}  // namespace weft::test
