// Saving and loading single values, and the types that several tests of that use.
#pragma once

#include "refusal.hpp"

namespace weft::test::saved_values {

template <class T>
std::string encoded(const T& value) {
  std::string bytes;
  detail::Encoder out("it", [&](std::string_view more) { bytes += more; });
  out.shared.start_numbering(0, 1);
  detail::Archive<detail::Encoder>(out).transfer(const_cast<T&>(value));
  out.finish();
  return bytes;
}

template <class T>
T decoded(const std::string& bytes, T value, std::size_t memory_limit = 16 << 20) {
  std::istringstream stream(bytes);
  detail::Decoder in("it", stream);
  in.allow(memory_limit);
  detail::Archive<detail::Decoder>(in).transfer(value);
  in.finish();
  return value;
}

template <class T>
void expect_to_come_back(const T& value, const T& before = detail::make_blank<T>()) {
  EXPECT_TRUE(decoded(encoded(value), before) == value) << detail::type_name<T>();
}

template <class T>
std::string description() {
  return detail::Description<T>::text();
}

struct Nothing {
  bool operator==(const Nothing&) const = default;
};
struct Job {
  int number;
  std::string owner;
  bool operator==(const Job&) const = default;
};
struct Departure : Job {};
struct Tagged : Nothing {
  short value;
};
struct WithArrays {
  bool pins[2];
  Job jobs[2][2];
  Nothing nothing;
  std::optional<int> last;
  bool operator==(const WithArrays&) const = default;
};
struct Chain {
  int value = 0;
  std::unique_ptr<Chain> next;
};
class Hidden {
 public:
  explicit Hidden(int value = 0) : value_(value) {}
  bool operator==(const Hidden&) const = default;
  template <class Archive>
  friend void serialize(Archive& archive, Hidden& hidden) {
    archive & hidden.value_;
  }

 private:
  int value_;
};
struct Either {
  union {
    int whole;
    float real;
  };
  bool is_whole;
  void serialize(auto& archive) {
    archive(is_whole);
    is_whole ? archive(whole) : archive(real);
  }
};
struct SharedList {
  int value = 0;
  std::shared_ptr<const SharedList> next;
};

}  // namespace weft::test::saved_values
