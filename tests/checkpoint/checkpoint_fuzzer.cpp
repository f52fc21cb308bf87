// For libFuzzer. Its input is sealed with good checksums, or nothing would get past them.
#include "sampler.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  weft::test::is_refused({reinterpret_cast<const char*>(data), size});
  return 0;
}
