// The default values that a file declares for the attributes of edges.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "graph_builder.hpp"

namespace weft::detail {

class AttributeDefaults {
 public:
  /// Throws `InputError` if there are too many.
  void set(const std::string& name, std::string_view value, LineNumber line) {
    if (!value.empty()) values_[name] = value;
    check_limit(values_.size(), most_attributes, "attributes", line);
  }

  /// Adds the default of each attribute that is missing or empty.
  void complete(std::vector<Attribute>& attributes) const {
    for (const auto& [name, value] : values_) {
      const auto own = std::ranges::find(attributes, name, &Attribute::name);
      if (own == attributes.end()) {
        attributes.push_back({name, value});
      } else if (own->value.empty()) {
        own->value = value;
      }
    }
  }

 private:
  std::map<std::string, std::string> values_;
};

}  // namespace weft::detail
