// `weft topology`: the CPUs that a run would use.
#include <fmt/format.h>

#include "../terminal/console.hpp"
#include "../terminal/topology_text.hpp"
#include "commands.hpp"

namespace weft::detail {

Command topology_command(const Program& program) {
  const std::vector<Option> engine = engine_options();
  const std::vector<Option> options{find_option(engine, "threads"), find_option(engine, "pin")};
  const std::string example = fmt::format("\n  {} topology", program.name);
  return {.name = "topology",
          .help = "Show the CPUs that a run would use, and why",
          .footer = fmt::format("Examples:{0}{0} --threads 8 --pin scatter", example),
          .overview = example,
          .groups = {{"Options", options}},
          .carry_out = [options](const Arguments& arguments) {
            const Config config = arguments.read(options, {}).config;
            print(topology_text(topology(config.threads, config.pin)));
            return Ending{};
          }};
}

}  // namespace weft::detail
