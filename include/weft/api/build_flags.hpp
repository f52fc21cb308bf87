// Rejects compiler flags under which a program would be incompatible with Weft's library.
//
// Some flags change the layout of the standard library's types. Each file that includes Weft's headers refers
// to symbols that are named after its own flags, and the library defines only those for the flags that it was
// built with. So a mismatch is a linker error that says what is needed.
#pragma once

#if __cplusplus < 202002L
#error "weft: C++20 or later is needed; compile with -std=c++20"
#endif

#include <version>

#if defined(_LIBCPP_VERSION)
#define WEFT_STANDARD_LIBRARY_SYMBOL needs_weft_built_with_libcxx
#elif defined(_GLIBCXX_USE_CXX11_ABI) && !_GLIBCXX_USE_CXX11_ABI
#define WEFT_STANDARD_LIBRARY_SYMBOL needs_weft_built_with_libstdcxx_and_GLIBCXX_USE_CXX11_ABI_0
#else
#define WEFT_STANDARD_LIBRARY_SYMBOL needs_weft_built_with_libstdcxx_and_GLIBCXX_USE_CXX11_ABI_1
#endif

#if defined(_GLIBCXX_DEBUG) && !defined(_LIBCPP_VERSION)
#define WEFT_DEBUG_MODE_SYMBOL needs_weft_built_with_GLIBCXX_DEBUG
#else
#define WEFT_DEBUG_MODE_SYMBOL needs_weft_built_without_GLIBCXX_DEBUG
#endif

namespace weft::detail {

extern const char WEFT_STANDARD_LIBRARY_SYMBOL;
extern const char WEFT_DEBUG_MODE_SYMBOL;

// `retain` keeps the references under --gc-sections. A compiler that lacks it would warn.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wattributes"
[[gnu::used, gnu::retain]] static const char* const build_flag_references[] = {&WEFT_STANDARD_LIBRARY_SYMBOL,
                                                                               &WEFT_DEBUG_MODE_SYMBOL};
#pragma GCC diagnostic pop

struct PackingProbe {
  void* pointer;
};
static_assert(alignof(PackingProbe) == alignof(void*),
              "weft: its headers cannot be included under -fpack-struct or #pragma pack");

}  // namespace weft::detail
