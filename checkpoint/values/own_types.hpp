// The forms of Weft's own values. They are part of the format, however the classes may change.
#pragma once

#include <weft/api/context.hpp>
#include <weft/api/statistics.hpp>
#include "form.hpp"

namespace weft::detail {

/// `Stream` is `Encoder` or `Decoder`.
struct OwnTypes {
  template <class Stream>
  static void transfer(Stream& stream, Random& random);
  template <class Stream>
  static void transfer(Stream& stream, Timer& timer);
  template <class Stream>
  static void transfer(Stream& stream, Tally& tally);
  template <class Stream>
  static void transfer(Stream& stream, TimeAverage& average);
  template <class Stream>
  static void transfer(Stream& stream, Histogram& histogram);
};

template <class T>
struct OwnForm {
  using Parts = Types<>;

  static std::string name() { return plain_name<T>(); }
  static void transfer(auto& archive, T& value) { OwnTypes::transfer(archive.stream, value); }
};
template <>
struct Form<Random> : OwnForm<Random> {};
template <>
struct Form<Timer> : OwnForm<Timer> {};
template <>
struct Form<Tally> : OwnForm<Tally> {};
template <>
struct Form<TimeAverage> : OwnForm<TimeAverage> {};
template <>
struct Form<Histogram> : OwnForm<Histogram> {};

}  // namespace weft::detail
