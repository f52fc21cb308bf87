// Compares JSON with a pattern of what the release printed.
//
//   an object          has at least these keys
//   {"<each>": P}      an array that is not empty, all of whose elements match P
//   an array           has exactly these elements
//   "<integer|null>"   any value of these types: integer, number, string, boolean, null
//   anything else      is equal
#pragma once

#include <string>

#include "../support/commands.hpp"

namespace weft::test {

inline bool has_type(const Json& value, const std::string& types) {
  return types.find(value.type_name()) != std::string::npos ||
         (value.is_number_integer() && types.find("integer") != std::string::npos);
}

inline void expect_pattern(const Json& value, const Json& pattern, const std::string& path = "") {
  if (pattern.contains("<each>")) {
    ASSERT_TRUE(value.is_array() && !value.empty()) << path << " is " << value;
    for (const Json& element : value) expect_pattern(element, pattern.at("<each>"), path + "/*");
  } else if (pattern.is_object()) {
    for (const auto& item : pattern.items()) {
      const std::string inner = path + "/" + item.key();
      EXPECT_TRUE(value.contains(item.key())) << inner << " is missing";
      if (value.contains(item.key())) expect_pattern(value.at(item.key()), item.value(), inner);
    }
  } else if (pattern.is_array()) {
    ASSERT_TRUE(value.is_array() && value.size() == pattern.size()) << path << " is " << value;
    for (std::size_t index = 0; index < pattern.size(); ++index)
      expect_pattern(value[index], pattern[index], path + "/" + std::to_string(index));
  } else if (pattern.is_string() && pattern.get<std::string>().starts_with('<')) {
    EXPECT_TRUE(has_type(value, pattern.get<std::string>())) << path << " is " << value << ", not " << pattern;
  } else {
    EXPECT_TRUE(value == pattern) << path << " is " << value << ", not " << pattern;
  }
}

}  // namespace weft::test
