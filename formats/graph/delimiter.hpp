// Works out what separates the fields of an edge list.
#pragma once

#include "graph_options.hpp"
#include "opening.hpp"

namespace weft::detail {

/// The one that was `given`, or else declared in the file, or else the first of tab, semicolon, bar, comma and
/// space that splits most rows.
char find_delimiter(const Opening& opening, Delimiter given);

}  // namespace weft::detail
