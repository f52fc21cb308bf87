#include <csignal>

#include "weft/cli/command_line.hpp"

int main(int argc, char** argv) {
  // A closed pipe is then a failed write, which gets a message and a status.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  return weft::detail::run_command_line({.name = "weft",
                                         .version = WEFT_VERSION,
                                         .help = "Weft: parallel discrete-event simulation on one machine",
                                         .models = weft::detail::built_in_models()},
                                        argc, argv);
}
