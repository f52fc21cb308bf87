#include "weft/gvt/algorithm.hpp"

#include "weft/gvt/wait_free.hpp"

namespace weft::detail {

std::unique_ptr<GvtAlgorithm> make_gvt(const GvtSettings& settings) { return make_wait_free_gvt(settings); }

}  // namespace weft::detail
