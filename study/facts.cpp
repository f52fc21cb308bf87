#include "facts.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <set>

#include "../affinity/kernel_file.hpp"
#include "../affinity/topology.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace weft::detail {
namespace {

constexpr std::uint64_t most_cores = 1U << 20U;

std::string first_line_of(const std::string& path) {
  const std::string text = read_kernel_file(path);
  return text.substr(0, text.find('\n'));
}

Value null_if_empty(const std::string& text) { return text.empty() ? Value() : Value(text); }

// The first value under `key` in /proc/cpuinfo.
std::string cpu_info(const std::string& root, std::string_view key) {
  const std::string text = read_kernel_file(root + "/proc/cpuinfo");
  for (const std::string_view line : split_fields(text, '\n')) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with(key) && colon != std::string::npos) return std::string(line.substr(colon + 2));
  }
  return "";
}

// Some architectures report no model name, so the architecture's name is used.
std::string cpu_model_name() {
  if (std::string name = cpu_info("", "model name"); !name.empty()) return name;
  utsname system{};
  return uname(&system) == 0 ? system.machine : "unknown";
}

// A file that holds 0 or 1.
Value switch_in(const std::string& path, std::string_view on = "1") {
  const std::string text = first_line_of(path);
  return text.empty() ? Value() : Value(text == on);
}

// The bytes of each cache, under a name such as "L1d".
Fields caches_of(const std::string& cpu_folder) {
  Fields caches;
  for (int index = 0;; ++index) {
    const std::string folder = fmt::format("{}/cache/index{}/", cpu_folder, index);
    const std::string type = first_line_of(folder + "type");
    if (type.empty()) return caches;
    const char* const suffix = type == "Data" ? "d" : type == "Instruction" ? "i" : "";
    if (const std::optional<std::uint64_t> kilobytes = leading_number(first_line_of(folder + "size")))
      caches.push_back({fmt::format("L{}{}", first_line_of(folder + "level"), suffix), *kilobytes * 1024});
  }
}

// The file lists the choices, as in "always [madvise] never".
std::string huge_page_mode(const std::string& root) {
  const std::string text = first_line_of(root + "/sys/kernel/mm/transparent_hugepage/enabled");
  const std::size_t open = text.find('[');
  return open == std::string::npos ? "" : text.substr(open + 1, text.find(']') - open - 1);
}

// Only x86 has a flag that tells whether there is one.
Value hypervisor_name(const std::string& root) {
  const std::string flags = cpu_info(root, "flags");
  if (flags.empty()) return null_if_empty(first_line_of(root + "/sys/hypervisor/type"));
  if (std::ranges::count(split_fields(flags, ' '), "hypervisor") == 0) return "none";
  std::string vendor;
#if defined(__x86_64__)
  std::array<unsigned, 4> registers{};
  __cpuid(0x4000'0000, registers[0], registers[1], registers[2], registers[3]);
  for (unsigned byte = 4; byte < 16; ++byte) {
    const auto letter = static_cast<char>(registers.at(byte / 4) >> (8 * (byte % 4)));
    if (letter >= ' ' && letter <= '~') vendor += letter;
  }
#endif
  return vendor.starts_with("KVM") ? "KVM" : vendor.empty() ? "unknown" : vendor;
}

std::uint64_t count_of_different(const Topology& machine, int Cpu::* member) {
  std::set<int> values;
  for (const Cpu& cpu : machine.cpus) values.insert(cpu.*member);
  return values.size();
}

CoreLatencies read_latencies(const JsonPlace& machine) {
  CoreLatencies latencies;
  if (!machine.has("core_to_core_ns")) return latencies;
  for (const JsonPlace& cpu : machine["core_to_core_cpus"].items())
    latencies.cpus.push_back(static_cast<int>(cpu.count(0, most_cores)));
  const auto one_for_each_cpu = [&](const JsonPlace& list) {
    std::vector<JsonPlace> items = list.items();
    if (items.size() != latencies.cpus.size()) list.refuse("must have an item for each of core_to_core_cpus");
    return items;
  };
  for (const JsonPlace& stored_row : one_for_each_cpu(machine["core_to_core_ns"])) {
    std::vector<double>& row = latencies.nanoseconds.emplace_back();
    for (const JsonPlace& cell : one_for_each_cpu(stored_row)) row.push_back(cell.number());
  }
  return latencies;
}

}  // namespace

Fields read_environment(int cpu, const std::string& root) {
  const std::string all = root + "/sys/devices/system/cpu";
  const std::string one = fmt::format("{}/cpu{}", all, cpu);
  Value turbo = switch_in(all + "/intel_pstate/no_turbo", "0");
  for (const std::string& folder : {one, all}) {
    if (std::holds_alternative<std::monostate>(turbo)) turbo = switch_in(folder + "/cpufreq/boost");
  }
  return {{"kernel", null_if_empty(first_line_of(root + "/proc/sys/kernel/osrelease"))},
          {"governor", null_if_empty(first_line_of(one + "/cpufreq/scaling_governor"))},
          {"turbo", turbo},
          {"smt", switch_in(all + "/smt/active")},
          {"caches", caches_of(one)},
          {"huge_pages", null_if_empty(huge_page_mode(root))},
          {"hypervisor", hypervisor_name(root)}};
}

MachineFacts machine_facts() {
  const Topology machine = topology();
  Fields environment = read_environment(machine.order.front());
  environment.push_back({"packages", count_of_different(machine, &Cpu::package)});
  environment.push_back({"numa_nodes", count_of_different(machine, &Cpu::numa_node)});
  return {.cpu_model = cpu_model_name(),
          .cores = static_cast<unsigned>(count_of_different(machine, &Cpu::core)),
          .usable_cores = machine.workers,
          .memory_bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)),
          .environment = std::move(environment)};
}

BuildFacts build_facts(const std::string& program_version) {
  BuildFacts build{WEFT_BUILD_VERSION, WEFT_BUILD_COMPILER, WEFT_BUILD_TYPE, WEFT_BUILD_FLAGS};
  constexpr std::string_view opening = "(commit ";
  if (const std::size_t found = program_version.find(opening); found != std::string::npos) {
    const std::size_t begin = found + opening.size();
    build.commit = program_version.substr(begin, program_version.rfind(')') - begin);
  }
  return build;
}

std::string date_text() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts))};
}

Fields machine_fields(const MachineFacts& machine) {
  Fields fields{{"cpu_model", machine.cpu_model},
                {"cores", std::uint64_t{machine.cores}},
                {"usable_cores", std::uint64_t{machine.usable_cores}},
                {"memory_bytes", machine.memory_bytes}};
  fields.insert(fields.end(), machine.environment.begin(), machine.environment.end());
  if (machine.latencies.cpus.empty()) return fields;
  List cpus;
  for (const int cpu : machine.latencies.cpus) cpus.push_back(plain_value(cpu));
  List rows;
  for (const std::vector<double>& row : machine.latencies.nanoseconds)
    rows.emplace_back(List(row.begin(), row.end()));
  fields.push_back({"core_to_core_cpus", std::move(cpus)});
  fields.push_back({"core_to_core_ns", std::move(rows)});
  return fields;
}

Fields build_fields(const BuildFacts& build) {
  return {{"version", build.version},
          {"compiler", build.compiler},
          {"build_type", build.build_type},
          {"flags", build.flags},
          {"commit", null_if_empty(build.commit)}};
}

MachineFacts read_machine(const JsonPlace& stored) {
  MachineFacts machine{.cpu_model = stored["cpu_model"].text(),
                       .cores = static_cast<unsigned>(stored["cores"].count(1, most_cores)),
                       .usable_cores = static_cast<unsigned>(stored["usable_cores"].count(1, most_cores)),
                       .memory_bytes = stored["memory_bytes"].count(),
                       .latencies = read_latencies(stored)};
  const Fields known = machine_fields(machine);
  for (const Field& field : stored.fields()) {
    if (std::ranges::count(known, field.key, &Field::key) == 0) machine.environment.push_back(field);
  }
  return machine;
}

BuildFacts read_build(const JsonPlace& stored) {
  const auto optional_text = [&](std::string_view key) {
    return stored.has(key) && !stored[key].is_null() ? stored[key].text() : "";
  };
  return {stored["version"].text(), stored["compiler"].text(), stored["build_type"].text(),
          optional_text("flags"), optional_text("commit")};
}

}  // namespace weft::detail
