// The serializers of `complex`, `time_point`, and the standard random engines and distributions. The types are
// recognised by name, so that a model which uses none of them need not include <complex> and <random>.
#pragma once

#include <array>
#include <chrono>
#include <locale>
#include <new>
#include <sstream>
#include <vector>

#include "containers.hpp"

namespace weft::detail {

template <class Clock, class Duration>
struct DefaultSerializer<std::chrono::time_point<Clock, Duration>> {
  using Parts = Types<Duration>;

  static std::string name() { return "time_point"; }
  template <class Archive>
  static void transfer(Archive& archive, std::chrono::time_point<Clock, Duration>& point) {
    Duration since_epoch = point.time_since_epoch();
    archive.transfer(since_epoch);
    if constexpr (Archive::loads) point = std::chrono::time_point<Clock, Duration>(since_epoch);
  }
};

template <StandardClass T>
  requires(type_name<T>().starts_with("complex<"))
struct DefaultSerializer<T> {
  using Parts = Types<typename T::value_type>;

  static std::string name() { return "complex"; }
  template <class Archive>
  static void transfer(Archive& archive, T& number) {
    std::array parts{number.real(), number.imag()};
    archive.transfer(parts);
    if constexpr (Archive::loads) number = T(parts[0], parts[1]);
  }
};

template <class T>
concept StandardEngine =
    StandardClass<T> && std::is_default_constructible_v<T> && requires(T& engine) { engine.discard(1); };

template <class T>
concept StandardDistribution =
    StandardClass<T> && requires(T& distribution) { distribution.param(typename T::param_type()); };

/// The standard libraries store different state, and generate different values from it.
#ifdef _LIBCPP_VERSION
inline constexpr const char* standard_library = "libc++";
#else
inline constexpr const char* standard_library = "libstdc++";
#endif

/// Saves the text that `<<` writes. The standard guarantees that `>>` restores the value from that text.
template <class T>
struct StreamedSerializer {
  using Parts = Types<typename T::result_type>;

  template <class Archive>
  static void transfer(Archive& archive, T& value) {
    std::stringstream stream;
    stream.imbue(std::locale::classic());
    std::string text;
    if constexpr (Archive::loads) {
      archive.stream.text(text);
      stream.str(text);
      archive.expect(!(stream >> value).fail(), "a random engine or distribution cannot be read");
    } else {
      stream << value;
      text = stream.str();
      if (text.find("inf") != std::string::npos || text.find("nan") != std::string::npos)
        archive.stream.refuse("cannot hold a " + plain_name<T>() + " with a value that is not finite");
      archive.stream.text(text);
    }
  }
};

/// The first number that an engine generates distinguishes instances of the same template.
template <StandardEngine T>
struct DefaultSerializer<T> : StreamedSerializer<T> {
  static std::string name() {
    return plain_name<T>() + '[' + standard_library + '|' + std::to_string(T()()) + ']';
  }
};

template <StandardDistribution T>
struct DefaultSerializer<T> : StreamedSerializer<T> {
  static std::string name() { return plain_name<T>() + '[' + standard_library + ']'; }
};

#ifdef __GLIBCXX__
// In libstdc++, `>>` does not restore the three distributions that have tables. It normalises the tables again,
// which changes their last bits, and it reads the densities of a piecewise constant distribution as weights. No
// constructor accepts a table unchanged. So the tables are accessed through the layout of `param_type`, which
// is part of that library's ABI.
template <class T>
concept HasIntervals = requires(const T& distribution) { distribution.intervals(); };

template <StandardDistribution T>
  requires(HasIntervals<T> || requires(const T& distribution) { distribution.probabilities(); })
struct DefaultSerializer<T> {
  using Parts = Types<typename T::result_type>;

  static std::string name() { return plain_name<T>() + '[' + standard_library + ']'; }
  template <class Archive>
  static void transfer(Archive& archive, T& distribution) {
    using Parameters = typename T::param_type;
    using Table = std::vector<double>;
    using FirstTable = std::conditional_t<HasIntervals<T>, std::vector<typename T::result_type>, Table>;
    constexpr std::size_t tables = !HasIntervals<T>                                   ? 2
                                   : type_name<T>().starts_with("piecewise_constant") ? 3
                                                                                      : 4;
    static_assert(sizeof(Parameters) == tables * sizeof(Table));
    Parameters parameters = distribution.param();
    auto* const bytes = reinterpret_cast<std::byte*>(&parameters);
    archive.transfer(*std::launder(reinterpret_cast<FirstTable*>(bytes)));
    for (std::size_t table = 1; table < tables; ++table)
      archive.transfer(*std::launder(reinterpret_cast<Table*>(bytes + table * sizeof(Table))));
    if constexpr (Archive::loads) distribution.param(parameters);
  }
};
#endif

}  // namespace weft::detail
