// Makes a stream that only the first rank can read available on every rank.
#pragma once

#include <istream>
#include <streambuf>
#include <string>

#include "ranks.hpp"

namespace weft::detail {

/// All ranks must make the same reads, inside `Ranks::together`.
class Broadcast final : public std::istream, private std::streambuf {
 public:
  using std::istream::traits_type;

  /// Only the first rank reads its `source`, and no further than this stream has been read.
  Broadcast(Ranks& ranks, std::istream& source) : std::istream(this), ranks_(ranks), source_(source) {}

 private:
  std::streamsize xsgetn(char* to, std::streamsize count) override {
    if (ranks_.is_first()) source_.read(to, count);
    if (source_.bad()) throw std::ios_base::failure("the source of a broadcast");
    const std::string own =
        ranks_.is_first() ? std::string(to, static_cast<std::size_t>(source_.gcount())) : "";
    return static_cast<std::streamsize>(ranks_.exchange(own).front().copy(to, static_cast<std::size_t>(count)));
  }

  Ranks& ranks_;
  std::istream& source_;
};

}  // namespace weft::detail
