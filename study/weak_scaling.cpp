#include "weak_scaling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include <weft/api/errors.hpp>

namespace weft::detail {
namespace {

PerThread read_per_thread_item(const ModelDescription& model, std::string_view item) {
  const std::size_t equals = item.find('=');
  const std::optional<double> amount =
      equals == std::string_view::npos ? std::nullopt : real_number("", 0).parse(item.substr(equals + 1));
  if (!amount || *amount == 0) {
    throw ConfigError(fmt::format(
        "--per-thread takes the name of an option and a number above 0, as in lps=5000, not '{}'", item));
  }
  const std::string name(item.substr(0, equals));
  const std::vector<Option> options = result_options_of(model);
  const auto option = std::ranges::find(options, name, &Option::name);
  if (option == options.end() || names_a_file(*option) || name == "seed" || name == "seed-text")
    throw ConfigError(
        fmt::format("--per-thread: '{}' is not an option that sets the size of {}", name, model.name));
  return {name, *amount};
}

}  // namespace

// Fifteen digits hide the rounding of the product, so three times 0.1 is 0.3.
std::string PerThread::value_for(unsigned threads) const { return fmt::format("{:.15g}", amount * threads); }

std::vector<PerThread> read_per_thread(const ModelDescription& model, std::string_view list) {
  std::vector<PerThread> all;
  for (std::size_t begin = 0; !list.empty() && begin <= list.size();) {
    const std::size_t end = std::min(list.find(',', begin), list.size());
    all.push_back(read_per_thread_item(model, list.substr(begin, end - begin)));
    begin = end + 1;
  }
  return all;
}

}  // namespace weft::detail
