#include "options.hpp"

#include <stdexcept>
#include <string>

#include "../../base/text.hpp"

namespace weft::detail {

void reject_number(const char* rule, double value) {
  throw std::invalid_argument(std::string(rule) + ", not " + number_text(value));
}

}  // namespace weft::detail
