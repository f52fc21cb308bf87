#include "weft/gvt/algorithm.hpp"

#include "weft/gvt/fa.hpp"
#include "weft/gvt/lb_ebt.hpp"
#include "weft/gvt/prn.hpp"
#include "weft/gvt/uml.hpp"
#include "weft/gvt/wait_free.hpp"

namespace weft::detail {

std::unique_ptr<GvtAlgorithm> make_gvt(const GvtSettings& settings) {
  switch (settings.algorithm) {
    case Gvt::lb_ebt:
      return make_lb_ebt_gvt(settings);
    case Gvt::fa:
      return make_fa_gvt(settings);
    case Gvt::uml:
      return make_uml_gvt(settings);
    case Gvt::prn:
      return make_prn_gvt(settings);
    case Gvt::wait_free:
      break;
  }
  return make_wait_free_gvt(settings);
}

}  // namespace weft::detail
