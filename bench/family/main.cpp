// Runs one model of the family in one setting. scripts/family compares the runs.
#include <charconv>
#include <cstdint>
#include <iostream>
#include <optional>
#include <string_view>
#include <vector>

#include <weft/weft.hpp>
#include "../suite/setting.hpp"
#include "../suite/timed_run.hpp"
#include "description.hpp"
#include "member.hpp"
#include "plan.hpp"

namespace weft::family {
namespace {

struct Request {
  std::uint64_t number = 0;
  std::string_view setting;
  unsigned virtual_workers = 0;  ///< 0: run on threads.
  unsigned event_cost = 0;       ///< Nanoseconds, on a virtual machine. 0: use the plan's estimate.
  unsigned percent = 100;        ///< The length of the run, as a percentage of the model's usual length.
};

bool read_number(std::string_view text, auto& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc{} && end == text.data() + text.size();
}

std::optional<Request> read_request(const std::vector<std::string_view>& words) {
  Request request;
  if (words.empty() || words.size() % 2 != 0 || !read_number(words[0], request.number)) return std::nullopt;
  request.setting = words[1];
  for (std::size_t at = 2; at < words.size(); at += 2) {
    unsigned* value = nullptr;
    if (words[at] == "--virtual") value = &request.virtual_workers;
    if (words[at] == "--event-cost") value = &request.event_cost;
    if (words[at] == "--percent") value = &request.percent;
    if (value == nullptr || !read_number(words[at + 1], *value) || *value == 0) return std::nullopt;
  }
  return request;
}

int refuse() {
  std::cerr << "Usage: weft_family NUMBER SETTING [--virtual WORKERS] [--event-cost NS] [--percent "
               "OF_THE_USUAL_LENGTH]\n"
               "       weft_family NUMBER describe\nSettings:";
  for (const suite::Setting& setting : suite::settings) std::cerr << ' ' << setting.name;
  std::cerr << " placed\n";
  return 2;
}

int serve(const Request& request) {
  const Plan plan(request.number);
  if (request.setting == "describe") {
    std::cout << describe(plan) << '\n';
    return 0;
  }
  const bool is_placed = request.setting == "placed";
  const suite::Setting* const setting = suite::find_setting(is_placed ? "optimistic" : request.setting);
  if (setting == nullptr) return refuse();
  Config config = setting->applied_to(plan.config());
  if (is_placed) config.place = [&](LpId lp, unsigned workers) { return plan.worker_of(lp, workers); };
  if (request.virtual_workers > 0) {
    if (config.threads > 0) config.threads = request.virtual_workers;
    const double event = request.event_cost > 0 ? request.event_cost : plan.event_nanoseconds();
    config.virtual_machine = VirtualMachine{.costs = {.event = event}, .cores = request.virtual_workers};
  }
  const Time end = plan.end() * (request.percent / 100.0);
  with_member(plan, [&](auto model) { suite::print_timed_run(model, config, end); });
  return 0;
}

}  // namespace
}  // namespace weft::family

int main(int argc, char** argv) try {
  const auto request = weft::family::read_request({argv + 1, argv + argc});
  return request ? weft::family::serve(*request) : weft::family::refuse();
} catch (const weft::ConfigError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
