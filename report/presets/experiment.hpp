// A preset is a list of experiments. Each experiment compares some of a paper's claims with its own results.
#pragma once

#include <string>
#include <vector>

#include "../html/charts.hpp"
#include "../html/page.hpp"
#include "verdict.hpp"

namespace weft::detail {

class PresetRunner;

struct Claim {
  std::string source;     ///< Such as "figure 4". A claim that has no figure or table names its section.
  std::string statement;  ///< What the paper claims.
  std::string found;
  std::string criterion;  ///< Completes "It holds if ...".
  Verdict verdict{};
};

struct Evidence {
  std::vector<Claim> claims{};
  std::vector<std::string> notes{};  ///< What was run, and how that differs from the paper.
  std::vector<LineChart> charts{};
  std::vector<Drawing> drawings{};  ///< Pictures other than charts.
  std::vector<std::vector<TableRow>> tables{};
};

struct PresetExperiment {
  std::string title;
  Evidence (*perform)(PresetRunner&);
};

struct Preset {
  std::string name;
  std::string help;
  std::string paper;
  std::vector<PresetExperiment> experiments;
  std::string reduction{};  ///< Says how the runs are reduced without `--full`. Empty if they are not.
};

Preset lb_ebt_preset();
Preset uml_preset();
Preset prn_preset();
Preset null_message_preset();
Preset variants_preset();

}  // namespace weft::detail
