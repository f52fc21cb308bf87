#include "process.hpp"

#include <fcntl.h>
#include <pty.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace weft::test {
namespace {

int checked(int result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return result;
}

// The end to read from, and the end to write to.
std::array<int, 2> open_channel(bool terminal) {
  std::array<int, 2> ends{};
  checked(terminal ? openpty(&ends.front(), &ends.back(), nullptr, nullptr, nullptr) : pipe(ends.data()));
  return ends;
}

int open_output(Surroundings::Output output, const std::string& file) {
  if (output == Surroundings::Output::closed_pipe) {
    const auto [reader, writer] = open_channel(false);
    close(reader);
    return writer;
  }
  return checked(creat(output == Surroundings::Output::full_disk ? "/dev/full" : file.c_str(), 0));
}

void confine_to(int cpu) {
  cpu_set_t mask{};
  CPU_SET(cpu, &mask);
  sched_setaffinity(0, sizeof mask, &mask);
}

void set_both_limits(int resource, std::optional<rlim_t> value) {
  const rlimit limit{value.value_or(0), value.value_or(0)};
  if (value) setrlimit(resource, &limit);
}

bool catches(pid_t process, int signal) {
  std::ifstream status("/proc/" + std::to_string(process) + "/status");
  for (std::string word; status >> word && word != "SigCgt:";) {
  }
  std::uint64_t caught = 0;
  status >> std::hex >> caught;
  return (caught & (1U << (signal - 1U))) != 0;
}

}  // namespace

Process::Process(const std::string& program, const std::string& arguments, const Surroundings& surroundings) {
  std::vector<std::string> words{program};
  std::istringstream line(arguments);
  for (std::string word; std::getline(line, word, ' ');) words.push_back(word);
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t index = 0; index < words.size(); ++index) argv[index] = words[index].data();

  const int output = open_output(surroundings.output, output_.path());
  const auto [error_reader, error_writer] = open_channel(surroundings.terminal);
  error_reader_ = error_reader;
  id_ = checked(fork());
  if (id_ == 0) {
    dup2(output, STDOUT_FILENO);
    dup2(error_writer, STDERR_FILENO);
    if (surroundings.cpu) confine_to(*surroundings.cpu);
    if (surroundings.closes_errors) close(STDERR_FILENO);
    set_both_limits(RLIMIT_FSIZE, surroundings.file_size_limit);
    set_both_limits(RLIMIT_AS, surroundings.address_space);
    // A test runner may have been started with Ctrl-C ignored, which its children would inherit.
    static_cast<void>(std::signal(SIGINT, SIG_DFL));
    execv(argv.front(), argv.data());
    _exit(127);
  }
  close(output);
  close(error_writer);
}

Process::~Process() {
  if (id_ != 0) {
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }
  close(error_reader_);
}

bool Process::read_errors() {
  std::array<char, 256> buffer{};
  const ssize_t size = read(error_reader_, buffer.data(), buffer.size());
  if (size > 0) errors_.append(buffer.data(), static_cast<std::size_t>(size));
  return size > 0;
}

bool Process::await_error_text(std::string_view text) {
  while (errors_.find(text) == std::string::npos) {
    if (!read_errors()) return false;
  }
  return true;
}

void Process::await_handler(int signal) const {
  while (!catches(id_, signal) && !has_ended()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

void Process::interrupt(int signal) const { checked(kill(id_, signal)); }

bool Process::has_ended() const {
  siginfo_t info{};
  checked(waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT));
  return info.si_signo != 0;
}

Finished Process::finish() {
  while (read_errors()) {
  }
  int status = 0;
  checked(waitpid(std::exchange(id_, 0), &status, 0));
  return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1,
          .signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0,
          .output = output_.content(),
          .errors = errors_};
}

}  // namespace weft::test
