// `weft bench`: a score for this machine.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "../../formats/output/output_file.hpp"
#include "../../report/benchmark_report.hpp"
#include "../../report/html/text.hpp"
#include "../../study/benchmark/benchmark.hpp"
#include "../../study/benchmark/core_latency.hpp"
#include "../../study/result_files.hpp"
#include "../terminal/console.hpp"
#include "../terminal/interrupt_guard.hpp"
#include "../terminal/progress_line.hpp"
#include "../terminal/results_text.hpp"
#include "../terminal/shell_text.hpp"
#include "../terminal/units.hpp"
#include "commands.hpp"
#include "sweep.hpp"

namespace weft::detail {
namespace {

// Such as "bench-20260301-120000". So repeating the command measures again, instead of resuming as a study
// does.
std::string folder_for_now() {
  std::string date = date_text();
  std::erase_if(date, [](char letter) { return letter == '-' || letter == ':' || letter == 'Z'; });
  std::ranges::replace(date, 'T', '-');
  return "bench-" + date;
}

CoreLatencies latencies_with_progress(const BenchmarkLength& length, const InterruptGuard& guard) {
  ProgressLine line;
  return measure_core_latencies(length.latency_cpus, [&](double share) {
    if (ProgressLine::is_visible())
      line.show(fmt::format("measuring the latency between cores | {:.0f}%", 100 * share));
    return guard.signal() == 0;
  });
}

std::string benchmark_text(const StudyResults& study) {
  const BenchmarkSummary summary = summarise_benchmark(study);
  std::string text =
      fmt::format("Workloads of version {}, on {} ({})\n\n", study.workloads_version, study.machine.cpu_model,
                  count_text(study.machine.usable_cores, "usable core"));
  if (summary.rates.size() > 1) text += terminal_table(summary.rates, 1) + "\n";
  if (!summary.latency.empty()) text += summary.latency + "\n\n";
  text += joined(summary.scores, "\n") + "\n";
  for (const std::string& caution : summary.cautions) text += caution + "\n";
  return text;
}

Ending carry_out_benchmark(const Program& program, const SweepChoices& choices, const Arguments& arguments) {
  const BenchmarkLength& length = choices.is_quick ? quick_benchmark : full_benchmark;
  const std::string folder = choices.out.empty() ? folder_for_now() : choices.out;
  auto [model, plan] = plan_benchmark(frozen_workloads(), length,
                                      {.folder = folder,
                                       .command = arguments.typed,
                                       .program_version = program.version,
                                       .is_fresh = choices.is_fresh});
  const auto note = [&](const std::string& text) { complain(program.name, text); };
  const InterruptGuard guard;
  plan.study.machine.latencies = latencies_with_progress(length, guard);
  const StudyResults study = run_with_progress(
      std::move(plan), folder, {.on_note = note, .is_interrupted = [&] { return guard.signal() != 0; }});
  const std::string json = benchmark_json(model, study);
  write_whole_files(folder, {{"results.csv", results_csv(model, study)},
                             {"results.json", json},
                             {"report.html", benchmark_report(study)}});
  if (!study.complete) {
    note(fmt::format("interrupted; the finished runs are saved, and '{} bench{} --out {}' resumes",
                     program.name, choices.is_quick ? " --quick" : "", shell_text({folder})));
  }
  print(arguments.json ? json : benchmark_text(study) + files_text(folder));
  return {study.complete ? 0 : guard.signal()};
}

}  // namespace

Command bench_command(const Program& program) {
  const std::vector<Option> options{
      option("quick", &SweepChoices::is_quick, flag(),
             "Take about 20 seconds instead of two minutes, with wider intervals"),
      out_option("bench-DATE-TIME"), fresh_option()};
  const Settings defaults{.model = SweepChoices{}};
  return {
      .name = "bench",
      .help = "Give this machine a single-core and an all-core score",
      .footer = fmt::format(
          "Examples:\n  {0} bench\n  {0} bench --quick --out after\n  {0} report before after", program.name),
      .overview = fmt::format("\n  {} bench --quick", program.name),
      .json_help = "Print results.json in place of the table",
      .groups = {{"Options", options, defaults}},
      .carry_out = [=, &program](const Arguments& arguments) {
        const Settings settings = arguments.read(options, defaults);
        return carry_out_benchmark(program, part_of<SweepChoices>(settings), arguments);
      }};
}

}  // namespace weft::detail
