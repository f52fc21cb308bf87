// A report as a real browser lays it out.
#include <gmock/gmock.h>
#include <unistd.h>

#include <cstdlib>

#include "../../report/html/text.hpp"
#include "../../report/study_report.hpp"
#include "../support/temporary_folder.hpp"
#include "studies.hpp"

namespace weft::test {
namespace {

// The report allows no script, so this one looks into it from the page that frames it.
constexpr const char* probe = R"(<pre id="seen"></pre><script>
onload = () => {
  const frame = frames[0], page = frame.document;
  const all = selector => [...page.querySelectorAll(selector)];
  const isDrawn = svg => svg.getBoundingClientRect().width > 250 && svg.querySelector('polyline');
  const isSvg = link => {
    const text = decodeURIComponent(link.href.slice(link.href.indexOf(',') + 1));
    const image = new DOMParser().parseFromString(text, 'image/svg+xml');
    return image.documentElement instanceof SVGSVGElement && !image.querySelector('parsererror');
  };
  seen.textContent = JSON.stringify({
    charts: all('svg').filter(isDrawn).length,
    savable: all('a[download]').filter(isSvg).length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    requests: frame.performance.getEntriesByType('resource').length,
    references: all('[src], [href]:not([href^="data:"])').length,
    injected: all('script, img').length,
    nameIsText: page.querySelector('h1').textContent.includes('<script>alert(1)'),
  });
};
</script>)";

TEST(Browser, ShowsAReportOnANarrowScreenWithNoRequestAndWithNamesAsText) {
  if (std::system("command -v chromium >/dev/null") != 0) GTEST_SKIP() << "chromium is not on the PATH";
  detail::StudyResults study =
      made_up_study({{2, 1.9}, {256, 90, {.events = 1, .idle = 1}, hostile_name}}, true);
  study.model = study.command = study.machine.cpu_model = study.costs_origin = hostile_name;
  const TemporaryFolder folder;
  std::ofstream(folder / "frame.html") << R"(<meta charset="utf-8"><iframe width="360" srcdoc=")"
                                       << detail::escaped(study_report(study)) << R"("></iframe>)" << probe;

  const std::string command =
      "cd '" + folder / "" + "' && HOME=$PWD chromium --headless --disable-gpu --disable-quic --no-first-run " +
      "--disable-background-networking --disable-component-update --disable-sync --user-data-dir=profile " +
      (geteuid() == 0 ? "--no-sandbox " : "") + "--dump-dom \"file://$PWD/frame.html\" >dom.html 2>errors.txt";
  ASSERT_EQ(std::system(command.c_str()), 0) << folder.read("errors.txt");

  const std::string dom = folder.read("dom.html");
  const std::size_t start = dom.find(R"({"charts")");
  ASSERT_NE(start, std::string::npos) << folder.read("errors.txt");
  EXPECT_EQ(
      dom.substr(start, dom.find('<', start) - start),
      R"({"charts":14,"savable":14,"overflow":0,"requests":0,"references":0,"injected":0,"nameIsText":true})");
}

}  // namespace
}  // namespace weft::test
