// An exception on its way from one rank to the others.
#pragma once

#include <exception>
#include <string>
#include <string_view>

namespace weft::detail {

/// Empty for null.
std::string pack_failure(const std::exception_ptr& failure);

/// Weft's own errors and `std::bad_alloc` keep their types, and any other `std::exception` its text. `prefix`
/// goes before that.
std::exception_ptr unpack_failure(std::string_view packed, const std::string& prefix = "");

}  // namespace weft::detail
