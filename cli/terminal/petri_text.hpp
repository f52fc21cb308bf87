// Formats the results of a Petri net for people.
#pragma once

#include <string>

#include "../../study/petri/evaluation.hpp"

namespace weft::detail {

/// The speed-up, and tables of the processes' counts, of their time and of the firings.
std::string petri_text(const petri::Evaluation& evaluation);

}  // namespace weft::detail
