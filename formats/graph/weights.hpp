// Reads the weights of one file, which must agree on a decimal mark.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "../text/input_error.hpp"
#include "graph_options.hpp"

namespace weft::detail {

struct Attribute {
  std::string name;
  std::string value;
};

/// The top-level entries of a Python dictionary, which is how NetworkX writes an edge's attributes.
std::vector<Attribute> python_attributes(std::string_view text);

/// Throws `InputError`.
class WeightReader {
 public:
  /// Set `commas_likely` if the file probably comes from a locale with decimal commas, where 1.234 means 1234.
  WeightReader(Decimal decimal, bool commas_likely) : decimal_(decimal), commas_likely_(commas_likely) {}

  /// None for an empty field.
  std::optional<double> read(std::string_view field, LineNumber line);

  /// Throws for a weight such as 1,234 if no other weight has shown whether that mark is decimal.
  void finish() const;

 private:
  struct Occurrence {
    LineNumber line = no_line;
    std::string text;
  };
  struct Evidence {
    Occurrence proof;  // The first weight in which the mark can only be decimal.
    Occurrence doubt;  // The first in which it might group thousands.
  };

  char decimal_mark(std::string_view field, LineNumber line);

  Decimal decimal_;
  bool commas_likely_;
  Evidence point_;
  Evidence comma_;
  std::string respelled_;
};

}  // namespace weft::detail
