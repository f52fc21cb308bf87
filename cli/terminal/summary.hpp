// A finished run, for people.
#pragma once

#include <string>

#include "../../catalog/model.hpp"

namespace weft::detail {

std::string summary(const ModelDescription& model, const Settings& settings, const Outcome& outcome);

}  // namespace weft::detail
