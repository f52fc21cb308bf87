// Includes the PCG generators in a way that also works under -fno-rtti.
#pragma once

#ifdef __cpp_rtti
#include <pcg_random.hpp>  // IWYU pragma: export
#else
// PCG uses `typeid` once, to print the name of a type, which Weft never does. The standard headers test for
// RTTI themselves.
#pragma push_macro("typeid")
#pragma GCC diagnostic push
#ifdef __clang__
#pragma GCC diagnostic ignored "-Wkeyword-macro"
#endif
namespace weft::detail {
struct NoTypeInfo {
  static const char* name() { return "unknown"; }
};
}  // namespace weft::detail
#define typeid(type) ::weft::detail::NoTypeInfo()
#include <pcg_random.hpp>  // IWYU pragma: export
#pragma GCC diagnostic pop
#pragma pop_macro("typeid")
#endif
