// Runs a model through its description, and picks its results apart.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>

#include <weft/api/errors.hpp>
#include "../../catalog/model.hpp"
#include "settings.hpp"
#include "temporary_file.hpp"

namespace weft::test {

inline const detail::Value& value_at(const detail::Fields& fields, const std::string& key) {
  const auto found = std::ranges::find(fields, key, &detail::Field::key);
  if (found == fields.end()) throw std::out_of_range("there is no result " + key);
  return found->value;
}

inline double number_at(const detail::Fields& fields, const std::string& key) {
  const detail::Value& value = value_at(fields, key);
  const auto* count = std::get_if<std::uint64_t>(&value);
  return count != nullptr ? static_cast<double>(*count) : std::get<double>(value);
}

struct ModelRun : detail::Outcome {
  detail::Settings settings;
  std::string records;  ///< As CSV, if the options had "records=-".
};

/// Reads `input` as the model's file. It runs sequentially unless `options` say otherwise.
inline std::unique_ptr<detail::AnySimulation> build_model(const detail::ModelDescription& model,
                                                          const std::string& input,
                                                          const std::string& options) {
  const TemporaryFile file(input);
  const detail::Settings settings =
      settings_of(model, "sync=sequential pin=none " + model.input + "=" + file.path() + " " + options);
  return model.load(settings)(settings);
}

inline ModelRun run_model(const detail::ModelDescription& model, const std::string& input,
                          const std::string& options) {
  const auto simulation = build_model(model, input, options);
  std::string records;
  detail::CsvWriter csv([&](std::string_view rows) { records += rows; });
  if (!simulation->settings().records.empty()) simulation->write_records_to(csv);
  const detail::Outcome outcome = simulation->execute();
  csv.flush();
  return {outcome, simulation->settings(), records};
}

/// The message with which the run is refused.
inline std::string refusal_of(const detail::ModelDescription& model, const std::string& input,
                              const std::string& options = "") {
  try {
    build_model(model, input, options);
  } catch (const ConfigError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace weft::test
