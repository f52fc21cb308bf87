// What a checkpoint holds, and in which order. This code is independent of a model's types, which it reaches
// through a `Codec`.
#pragma once

#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "../runtime/engine.hpp"
#include "bytes/blocks.hpp"

namespace weft::detail {

/// Key-value pairs that the saving program stores, and that can be read before the simulation is loaded.
using Notes = std::map<std::string, std::string>;

/// The one note that the library writes and reads by itself: the `libm_probe` of the process that saved.
inline constexpr const char* libm_note = "libm probe";

/// A model's name, and descriptions of its `State` and its `Event`.
struct ModelTypes {
  std::string model;
  std::string state;
  std::string event;
};

/// What a checkpoint holds only if the model uses it. One that holds none of it has the layout of the first
/// release that had checkpoints.
struct Extras {
  unsigned streams = 1;  ///< For each LP.
  std::string global{};  ///< A description of the `Global`. Empty for a model without `observe`.
};

/// One simulation, as far as saving and loading it depend on its types.
class Codec {
 public:
  virtual ~Codec() = default;

  [[nodiscard]] virtual Engine& engine() const = 0;
  [[nodiscard]] virtual const Config& config() const = 0;
  [[nodiscard]] virtual ModelTypes types() const = 0;
  /// All that the model declares.
  [[nodiscard]] virtual Extras extras() const = 0;
  /// Whether `lp` has drawn from a stream other than its first.
  [[nodiscard]] virtual bool has_used_other_streams(LpId lp) const = 0;
  /// Whether LPs are saved or loaded with only their first stream. Loading then starts the others afresh.
  virtual void omit_other_streams(bool omits) = 0;

  /// Only for a model with `observe`.
  virtual void save_global(Encoder& out) = 0;
  virtual void load_global(Decoder& in) = 0;

  virtual void save_lp(LpId lp, Encoder& out) = 0;
  /// Calls `visit` for the events of all `partitions` in order, until it returns false.
  virtual void read_events(std::span<Partition* const> partitions,
                           const std::function<bool(const Header&)>& visit) = 0;
  /// Saves the payload of an event that `read_events` has visited.
  virtual void save_event(const Header& event, Encoder& out) = 0;

  virtual void make_lp(LpId lp) = 0;
  /// Returns the LP's checksum.
  virtual std::uint64_t load_lp(LpId lp, Decoder& in) = 0;
  /// Reads and discards an LP that another rank holds.
  virtual void skip_lp(Decoder& in) = 0;
  /// Buffers the event until `take_events`, if `worker` belongs to this rank.
  virtual void load_event(const Header& event, WorkerId worker, Decoder& in) = 0;
  /// The workers call this concurrently.
  virtual void take_events(WorkerId worker, Partition& partition) = 0;
};

/// Called once the simulation has reached the point that is saved, and has delivered its records.
using NoteTaker = std::function<Notes()>;

void save_checkpoint(Codec& codec, std::ostream& out, const NoteTaker& take_notes = {});
void save_checkpoint(Codec& codec, const std::filesystem::path& file, const NoteTaker& take_notes = {});

/// The settings that a result depends on.
struct Fingerprint {
  std::uint64_t lps = 0;
  std::uint64_t seed = 0;
  Time resolution = 0;
  Time lookahead = 0;
  std::uint64_t links = 0;  ///< A digest.
};

/// Whether the lookahead and the links have to match. These checks are optional, since pending events do not
/// depend on either.
struct FingerprintChecks {
  bool on_lookahead = true;
  bool on_links = true;
};

/// A checkpoint whose heading has been read.
class OpenCheckpoint {
 public:
  /// With `ranks`, all ranks must make the same calls, inside `Ranks::together`. Only the first rank reads.
  explicit OpenCheckpoint(std::istream& in, Ranks* ranks = nullptr);
  explicit OpenCheckpoint(const std::filesystem::path& file, Ranks* ranks = nullptr);

  /// The notes of the program that saved, without the `libm_note`.
  [[nodiscard]] const Notes& notes() const { return notes_; }
  [[nodiscard]] Time time() const { return resume_point_.now; }
  [[nodiscard]] std::uint64_t seed() const { return fingerprint_.seed; }

  /// Reads the rest of the checkpoint into a simulation that has not been used yet. If it throws, that
  /// simulation is unusable.
  void load_into(Codec& codec, const FingerprintChecks& checks);

 private:
  void read_heading();
  void refuse_other_model(const ModelTypes& types) const;
  void refuse_other_extras(const Extras& extras) const;
  void check_fingerprint(const Fingerprint& fingerprint, const FingerprintChecks& checks) const;
  void warn_of_other_libm() const;
  void load_lps(Codec& codec, WorkerPool& pool, const MemoryCheck& check_memory);
  void load_events(Codec& codec, WorkerPool& pool, const MemoryCheck& check_memory);

  std::ifstream file_;
  std::unique_ptr<std::istream> broadcast_;
  Decoder in_;
  ModelTypes types_;
  Extras extras_;
  Fingerprint fingerprint_;
  Notes notes_;
  std::string saved_libm_;  // Empty if the checkpoint is older than the probe.
  ResumePoint resume_point_;
};

}  // namespace weft::detail
