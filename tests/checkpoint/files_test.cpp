// A failure while writing a checkpoint never destroys the previous one.
#include <sys/resource.h>

#include <csignal>
#include <cstdio>

#include "../support/child.hpp"
#include "../support/temporary_folder.hpp"
#include "refusal.hpp"

namespace weft::test {
namespace {

class CheckpointFile : public testing::Test {
 protected:
  TemporaryFolder folder;
  std::string file = folder / "warm.weft";
  Simulation<Sampler> simulation = Sampler::warmed_up();
};

TEST_F(CheckpointFile, HasTheBytesOfTheStreamAndLeavesNothingBeside) {
  std::ofstream(file) << "older";
  save(simulation, file);
  EXPECT_EQ(folder.read("warm.weft"), bytes_of(simulation));
  EXPECT_THAT(folder.names(), testing::ElementsAre("warm.weft"));
  EXPECT_EQ(load(Sampler{}, Sampler::config(), file).run_until(9).checksum, simulation.run_until(9).checksum);
}

TEST_F(CheckpointFile, StaysAsItWasWhenTheDiskIsFullAndTheSimulationGoesOn) {
  save(simulation, file);
  const std::string good = folder.read("warm.weft");
  in_child([&] {
    const rlimit little{100, 100};
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &little), 0);
    simulation.run_until(4.2);
    EXPECT_THAT(refusal_of([&] { save(simulation, file); }), HasSubstr("warm.weft: File too large"));
  });
  EXPECT_EQ(folder.read("warm.weft"), good);
  EXPECT_THAT(folder.names(), testing::ElementsAre("warm.weft"));
}

TEST_F(CheckpointFile, ThatFailsAmongItsEventsLosesNoneOfThem) {
  Simulation twin = Sampler::warmed_up();
  for (Simulation<Sampler>* each : {&simulation, &twin}) {
    for (int count = 0; count < 3000; ++count)
      each->inject(0, 5 + count % 7, Sampler::Visit{std::string(200, 'p'), {}});
  }
  EXPECT_THAT(refusal_of([&] { save(simulation, "/dev/full"); }), HasSubstr("No space left"));
  struct Brimming : std::streambuf {
    std::streamsize xsputn(const char* /*bytes*/, std::streamsize size) override {
      return size < 1000 ? size : 0;
    }
  } buffer;
  std::ostream out(&buffer);
  EXPECT_THAT(refusal_of([&] { save(simulation, out); }), HasSubstr("stream has failed"));
  EXPECT_TRUE(bytes_of(simulation) == bytes_of(twin));
}

TEST_F(CheckpointFile, IsWrittenThroughALinkAndKeepsItsPermissions) {
  namespace fs = std::filesystem;
  std::ofstream(file) << "older";
  fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("warm.weft", folder / "latest");
  save(simulation, folder / "latest");
  EXPECT_TRUE(fs::is_symlink(folder / "latest"));
  EXPECT_EQ(folder.read("warm.weft"), bytes_of(simulation));
  EXPECT_EQ(fs::status(file).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST_F(CheckpointFile, GoesIntoTheOpenFileOfADescriptorWhoseNameIsGone) {
  std::ofstream(file) << std::string(100'000, 'o');
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> open(std::fopen(file.c_str(), "r+e"), std::fclose);
  ASSERT_TRUE(open && std::filesystem::remove(file));
  for (const std::string descriptors : {"/proc/self/fd/", "/dev/fd/"}) {
    const std::string name = descriptors + std::to_string(fileno(open.get()));
    simulation.inject(0, 5, Sampler::Alarm{});
    save(simulation, name);
    EXPECT_TRUE(bytes_of(load(Sampler{}, Sampler::config(), name)) == bytes_of(simulation));
    EXPECT_THAT(folder.names(), testing::IsEmpty());
  }
}

TEST_F(CheckpointFile, ThatCannotBeUsedIsNamedWithTheCause) {
  const auto loading = [](const std::string& name) {
    return refusal_of([&] { load(Sampler{}, Sampler::config(), name); });
  };
  EXPECT_THAT(loading(file), HasSubstr("warm.weft: No such file"));
  EXPECT_THAT(loading(folder / "."), HasSubstr("Is a directory"));
  EXPECT_THAT(refusal_of([&] { save(simulation, folder / "no/such"); }), HasSubstr("no/such: No such file"));
  std::ofstream(file) << bytes_of(simulation) << "more";
  EXPECT_THAT(loading(file), HasSubstr("other bytes follow its end"));
}

TEST(CheckpointStream, MayHoldSeveralInARow) {
  Simulation simulation = Sampler::warmed_up();
  std::stringstream stream;
  save(simulation, stream);
  const Result later = simulation.run_until(4.2);
  save(simulation, stream);
  EXPECT_EQ(load(Sampler{}, Sampler::config(), stream).run_until(0).time, 4);
  EXPECT_EQ(load(Sampler{}, Sampler::config(), stream).run_until(0).time, later.time);
}

}  // namespace
}  // namespace weft::test
