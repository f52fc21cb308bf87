// The serializers of Weft's own types. What they write is part of the checkpoint format, and must stay the same
// even if the classes change.
#pragma once

#include <weft/api/context.hpp>
#include <weft/api/statistics.hpp>
#include "serializer.hpp"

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
struct OwnSerializer {
  using Parts = Types<>;

  static std::string name() { return plain_name<T>(); }
  static void transfer(auto& archive, T& value) { OwnTypes::transfer(archive.stream, value); }
};
template <>
struct Serializer<Random> : OwnSerializer<Random> {};
template <>
struct Serializer<Timer> : OwnSerializer<Timer> {};
template <>
struct Serializer<Tally> : OwnSerializer<Tally> {};
template <>
struct Serializer<TimeAverage> : OwnSerializer<TimeAverage> {};
template <>
struct Serializer<Histogram> : OwnSerializer<Histogram> {};

}  // namespace weft::detail
