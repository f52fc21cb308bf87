#include "../../../formats/output/output_file.hpp"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>

#include <weft/api/errors.hpp>
#include "../../support/child.hpp"
#include "../../support/temporary_folder.hpp"

namespace weft::detail {
namespace {

class OutputFiles : public testing::Test {
 protected:
  static void save(const std::string& name, std::string_view text) {
    OutputFile file(name);
    file.write(text);
    file.commit();
  }

  test::TemporaryFolder folder;
};

TEST_F(OutputFiles, AppearOnlyWhenCommitted) {
  OutputFile file(folder / "out");
  file.write("new");
  EXPECT_FALSE(std::filesystem::exists(folder / "out"));
  file.commit();
  EXPECT_EQ(folder.read("out"), "new");
  EXPECT_THAT(folder.names(), testing::ElementsAre("out"));
}

TEST_F(OutputFiles, LeaveTheOldFileAndNothingElseIfAbandoned) {
  save(folder / "out", "old");
  OutputFile(folder / "out").write("new");
  EXPECT_EQ(folder.read("out"), "old");
  EXPECT_THAT(folder.names(), testing::ElementsAre("out"));
}

TEST_F(OutputFiles, KeepThePermissionsOfWhatTheyReplace) {
  save(folder / "out", "old");
  std::filesystem::permissions(folder / "out", std::filesystem::perms::owner_all);
  save(folder / "out", "new");
  EXPECT_EQ(std::filesystem::status(folder / "out").permissions(), std::filesystem::perms::owner_all);
}

TEST_F(OutputFiles, DoNotMixWhenTwoHaveOneNameOfTheGreatestLength) {
  const std::string name(255, 'n');
  OutputFile slower(folder / name);
  slower.write("slower");
  save(folder / name, "the faster");
  slower.commit();
  EXPECT_EQ(folder.read(name), "slower");
}

TEST_F(OutputFiles, AreWrittenThroughLinksEvenDanglingOnes) {
  std::filesystem::create_symlink("target", folder / "link");
  for (const char* text : {"created", "replaced"}) {
    save(folder / "link", text);
    EXPECT_EQ(folder.read("target"), text);
    EXPECT_TRUE(std::filesystem::is_symlink(folder / "link"));
  }
}

TEST_F(OutputFiles, GoStraightIntoAFifoOrAnOpenDescriptor) {
  ASSERT_EQ(mkfifo((folder / "fifo").c_str(), S_IRWXU), 0);
  const int fifo = open((folder / "fifo").c_str(), O_RDONLY | O_NONBLOCK);
  const int file = open((folder / "file").c_str(), O_RDWR | O_CREAT, S_IRWXU);
  save(folder / "fifo", "rows");
  save("/dev/fd/" + std::to_string(file), "rows");
  for (const int reader : {fifo, file}) {
    std::string text(4, ' ');
    EXPECT_EQ(read(reader, text.data(), text.size()), 4);
    EXPECT_EQ(text, "rows");
    close(reader);
  }
}

TEST_F(OutputFiles, AreCopiedIntoAnotherUsersFileInAStickyFolder) {
  if (geteuid() != 0) GTEST_SKIP() << "it takes two users";
  using std::filesystem::perms;
  save(folder / "out", "older and longer");
  std::filesystem::permissions(folder / "out", perms::all);
  std::filesystem::permissions(folder / ".", perms::all | perms::sticky_bit);
  test::in_child([&] {
    ASSERT_EQ(setuid(65534), 0);
    save(folder / "out", "new");
  });
  EXPECT_EQ(folder.read("out"), "new");
  EXPECT_THAT(folder.names(), testing::ElementsAre("out"));
}

TEST_F(OutputFiles, StayUnderTheNameThatTheErrorGivesIfTheirOwnIsTaken) {
  std::string error;
  try {
    OutputFile file(folder / "out");
    file.write("results");
    std::filesystem::create_directory(folder / "out");
    file.commit();
  } catch (const MisplacedOutput& misplaced) {
    error = misplaced.what();
  }
  ASSERT_EQ(folder.names().size(), 2U);
  const std::string kept = std::ranges::min(folder.names());
  EXPECT_THAT(error, testing::HasSubstr(kept));
  EXPECT_EQ(folder.read(kept), "results");
}

TEST_F(OutputFiles, AreAllTriedThoughOneFails) {
  std::filesystem::create_directory(folder / "first");
  EXPECT_THAT([&] { write_whole_files(folder / ".", {{"first", "1"}, {"second", "2"}}); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("first")));
  EXPECT_EQ(folder.read("second"), "2");
}

TEST_F(OutputFiles, AreRefusedAtOnceWhereTheyCannotBeWritten) {
  std::filesystem::create_symlink("loop", folder / "loop");
  for (const std::string& name : {folder / "missing/out", folder / "missing/", folder / ".", folder / "loop"}) {
    EXPECT_THAT([&] { OutputFile{name}; }, testing::ThrowsMessage<ConfigError>(testing::HasSubstr(name)));
  }
}

}  // namespace
}  // namespace weft::detail
