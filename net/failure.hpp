// Serialises an exception, so that one rank can send it to the others.
#pragma once

#include <exception>
#include <string>
#include <string_view>

namespace weft::detail {

/// Returns an empty string for a null pointer.
std::string pack_failure(const std::exception_ptr& failure);

/// Weft's own errors and `std::bad_alloc` keep their types. Any other `std::exception` keeps only its message.
/// `prefix` is put before the message.
std::exception_ptr unpack_failure(std::string_view packed, const std::string& prefix = "");

}  // namespace weft::detail
