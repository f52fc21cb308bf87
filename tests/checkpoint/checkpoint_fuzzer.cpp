// A libFuzzer target. Its input is wrapped in blocks with valid checksums, or the reader would reject all of it
// at once.
#include "sampler.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  weft::test::is_refused({reinterpret_cast<const char*>(data), size});
  return 0;
}
