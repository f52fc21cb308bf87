// The table of the options that every model takes.
#include <cstdint>
#include <limits>
#include <utility>

#include "option.hpp"

namespace weft::detail {
namespace {

constexpr std::uint64_t most_threads = 4096;
constexpr std::uint64_t most_replications = 100'000;

// One option sets both the partitioner and the placement that applies without one.
Option placement_option() {
  const Option partitioner = option("placement", &Settings::partitioner, choice({"auto", "metis"}), "");
  const Option by_number = option("placement", &Config::placement, choice<Placement>(), "");
  const auto parse = [=](std::string_view text, Settings& settings) {
    const bool is_by_number = by_number.parse(text, settings);
    if (is_by_number) settings.partitioner = GraphPartitioner::none;
    return partitioner.parse(text, settings) || is_by_number;
  };
  const auto print = [=](const Settings& settings) {
    return (settings.partitioner == GraphPartitioner::none ? by_number : partitioner).print(settings);
  };
  return {"placement",
          "How LPs are placed on workers; auto moves them by traffic and load, or uses metis if that is faster",
          choice({"auto", "metis", "block", "round-robin"}).wording, parse, print};
}

Syntax<std::uint64_t> as_text(Syntax<std::uint64_t> number) {
  number.print = [](std::uint64_t value) { return Value(std::to_string(value)); };
  return number;
}

// To name an algorithm, even the default one, is to ask for exactly that. `exact` is the member of `Config`,
// if there is one, that keeps the engine from replacing it.
Option algorithm(Option row, bool Config::* exact = nullptr) {
  row.parse = [parse = std::move(row.parse), exact](std::string_view text, Settings& settings) {
    if (!parse(text, settings)) return false;
    settings.has_explicit_algorithm = true;
    if (exact != nullptr) settings.config.*exact = true;
    return true;
  };
  return row;
}

Option overridable(Option added) {
  added.is_overridable = true;
  return added;
}

}  // namespace

std::vector<Option> engine_options() {
  const Syntax<std::uint64_t> any_seed = whole_number(0, std::numeric_limits<std::uint64_t>::max());
  return {
      option("end", &Settings::end, real_number("T", 0), "Handle the events before this simulated time"),
      overridable(
          option("seed-text", &Config::seed, as_text(any_seed),
                 "Same as --seed. The JSON gives it as a string, since some readers round large numbers")),
      option("seed", &Config::seed, any_seed, "Seed of the random streams"),
      option("lookahead", &Config::lookahead, real_number("T", 0), "Least delay of a send to another LP"),
      option("replications", &Settings::replications, whole_number(1, most_replications),
             "Independent sequential runs, --threads at a time, with confidence intervals"),
      option("records", &Settings::records, file_name(),
             "Write the model's records as CSV; - is standard output"),
      option("threads", &Config::threads, or_auto(whole_number(0, most_threads)),
             "Workers; with 0 or auto, Weft chooses how many, or uses every core if you choose an algorithm"),
      algorithm(
          option("sync", &Config::sync, choice<Sync>(),
                 "How the workers keep events in order; if not given, hybrid may stand in for optimistic"),
          &Config::exact_sync),
      algorithm(option("gvt", &Config::gvt, choice<Gvt>(), "Algorithm for global virtual time")),
      algorithm(option("throttle", &Config::throttle, choice<Throttle>(),
                       "optimistic: how far a worker may run ahead"),
                &Config::exact_sync),
      option("throttle-window", &Config::throttle_window, real_number("T", 0),
             "How far past GVT the window throttle lets a worker run; 0 is the time of about 2,000 events"),
      option("null-interval", &NullMessageOptions::interval, real_number("T", 0),
             "null-message: simulated time between a busy worker's null messages; 0 is after every batch"),
      option("null-cancellation", &NullMessageOptions::cancellation, choice({"off", "on"}),
             "null-message: let a newer null message replace an unread one"),
      option("null-skip", &NullMessageOptions::skip_idle_time, choice({"off", "on"}),
             "null-message: skip idle time instead of crossing it a lookahead at a time"),
      algorithm(option("inbox", &Config::inbox, choice<Inbox>(),
                       "Queue through which a worker receives; if not given, list above four workers"),
                &Config::exact_inbox),
      option("pin", &Config::pin, choice<Pin>(),
             "How workers are bound to CPUs; auto binds them only while they use every core"),
      placement_option(),
      option("memory", &Config::memory_limit, or_auto(byte_size()),
             "Memory limit; auto is what the machine or its cgroup allows"),
      option("bulk", &Config::bulk, or_auto(whole_number(1, std::numeric_limits<std::uint32_t>::max())),
             "lb-ebt: events in an event bulk"),
      option("fanout", &Config::fanout, whole_number(1, most_threads, "K"),
             "lb-ebt: children of a node in the tree of workers"),
      option("gvt-period", &Config::gvt_period_ms, real_number("MS", 0, 60'000),
             "All but lb-ebt: milliseconds between rounds"),
      option("barrier", &Config::barrier, choice<Barrier>(), "uml and window: shape of the barrier"),
      option("check", &Config::check, flag(), "Handle each event twice, sequentially, to find hidden inputs"),
      option("profile", &Config::profile, flag(), "Measure where the workers' time goes and how far GVT lags"),
      overridable(
          option("resolution", &Config::resolution, real_number("T", 0),
                 "Round every time and delay to a multiple of this, so that sums are exact; 0 does not round")),
      overridable(option("trace", &Settings::trace, file_name(),
                         "Write every committed event as CSV; - is standard output")),
  };
}

std::vector<Option> checkpoint_options() {
  return {option("checkpoint", &Settings::checkpoint, file_name(),
                 "Save the run at its end, and on Ctrl-C, SIGTERM, SIGHUP or SIGXCPU; SIGUSR1 and SIGUSR2 save "
                 "and continue"),
          option("checkpoint-every", &Settings::checkpoint_every, real_number("SECONDS", 0),
                 "Also save at this interval while running"),
          option("resume", &Settings::resume, file_name(),
                 "Resume from this file; if it is also --checkpoint and does not exist yet, start a new run"),
          option("reseed", &Settings::reseed, whole_number(0, std::numeric_limits<std::uint64_t>::max()),
                 "With --resume: restart every random stream from this seed, to get a different future")};
}

bool names_a_file(const Option& option) { return option.wording.placeholder == "FILE"; }

Option lps_option(std::string help) {
  // 0 means "not set" in a Config, so it is neither read nor printed.
  Syntax<std::uint64_t> syntax = whole_number(1, std::numeric_limits<LpId>::max() - 1);
  syntax.print = [](std::uint64_t lps) { return lps == 0 ? Value() : Value(lps); };
  return option("lps", &Config::lps, std::move(syntax), std::move(help));
}

}  // namespace weft::detail
