#include "page.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "text.hpp"

namespace weft::detail {
namespace {

constexpr std::string_view style_sheet = R"(
body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 68rem;
       margin: 0 auto; padding: 1rem 1rem 4rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; line-height: 1.25 }
h2 { font-size: 1.2rem; margin-top: 2.2rem; padding-bottom: .2rem; border-bottom: 1px solid #ccc }
p { max-width: 52rem }
aside { margin: .8rem 0; padding: .6rem 1rem; border-left: .35rem solid #0072b2; background: #f1f7fb }
aside p { margin: .3rem 0; max-width: none }
aside.good { border-color: #009e73; background: #f0f9f6 }
aside.bad { border-color: #d55e00; background: #fdf4ee }
aside.caution { border-color: #e69f00; background: #fdf8ec }
pre { padding: .7rem; background: #f4f4f4; white-space: pre-wrap }
.figures { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr)) }
figure { margin: 0; break-inside: avoid }
svg { display: block; width: 100%; max-width: 40rem; height: auto }
figcaption { padding-left: .75rem; font-size: .85rem }
a { color: #0072b2 }
.table { margin: 1rem 0; overflow: auto }
.long { max-height: 40rem }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: .25rem .6rem; border-bottom: 1px solid #e2e2e2; text-align: left }
th { position: sticky; top: 0; background: #f4f4f4; vertical-align: bottom }
.number { text-align: right }
td.number { white-space: nowrap }
dl { display: grid; grid-template-columns: minmax(6rem, max-content) minmax(50%, 1fr); gap: .2rem 1.2rem }
dt { color: #555 }
dd { margin: 0 }
@media (max-width: 30rem) { .figures { margin: 0 -1rem } th, td { padding: .25rem .3rem; font-size: .8rem } }
@media print { figcaption { display: none } .long { max-height: none } }
)";

bool is_letter_or_digit(char byte) {
  return (byte >= '0' && byte <= '9') || (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

std::string percent_encoded(std::string_view bytes) {
  std::string encoded;
  for (const char byte : bytes) {
    if (is_letter_or_digit(byte) || std::string_view(" -.,=/:").find(byte) != std::string_view::npos) {
      encoded += byte;
    } else {
      encoded += fmt::format("%{:02X}", static_cast<unsigned char>(byte));
    }
  }
  return encoded;
}

}  // namespace

HtmlPage::HtmlPage(std::string title) : title_(std::move(title)) { element("h1", title_); }

void HtmlPage::heading(std::string_view text) { element("h2", text); }

void HtmlPage::paragraph(std::string_view text) { element("p", text); }

void HtmlPage::code(std::string_view text) { element("pre", text); }

void HtmlPage::callout(Tone tone, std::string_view lead, const std::vector<std::string>& paragraphs) {
  constexpr std::array classes{"neutral", "good", "bad", "caution"};
  body_ += fmt::format(R"(<aside class="{}">)", classes.at(static_cast<std::size_t>(tone)));
  element("strong", lead);
  for (const std::string& text : paragraphs) paragraph(text);
  body_ += "</aside>\n";
}

void HtmlPage::figures(const std::vector<Drawing>& drawings) {
  body_ += R"(<div class="figures">)";
  for (const Drawing& drawing : drawings) {
    const std::string svg = drawing.svg();
    body_ += fmt::format(R"(<figure>{}<figcaption><a download="{}.svg" href="data:image/svg+xml,{}">)", svg,
                         file_stem(drawing.title()), percent_encoded(svg));
    body_ += "Save as SVG</a></figcaption></figure>\n";
  }
  body_ += "</div>\n";
}

void HtmlPage::table(const std::vector<TableRow>& rows, std::size_t text_columns) {
  constexpr std::size_t most_unscrolled_rows = 40;
  body_ += fmt::format(R"(<div class="table{}" tabindex="0"><table>)",
                       rows.size() > most_unscrolled_rows ? " long" : "");
  for (const TableRow& row : rows) {
    body_ += "<tr>";
    for (std::size_t column = 0; column < row.size(); ++column) {
      body_ += fmt::format("<{0}{1}>{2}</{0}>", &row == &rows.front() ? "th" : "td",
                           column < text_columns ? "" : R"( class="number")", escaped(row[column]));
    }
    body_ += "</tr>\n";
  }
  body_ += "</table></div>\n";
}

void HtmlPage::facts(const std::vector<TableRow>& rows) {
  body_ += "<dl>";
  for (const TableRow& row : rows) {
    element("dt", row.at(0));
    element("dd", row.at(1));
  }
  body_ += "</dl>\n";
}

std::string HtmlPage::html() const {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{}</title>
<style>{}</style>
</head>
<body>
{}</body>
</html>
)",
                     escaped(title_), style_sheet, body_);
}

void HtmlPage::element(std::string_view tag, std::string_view text) {
  body_ += fmt::format("<{0}>{1}</{0}>\n", tag, escaped(text));
}

}  // namespace weft::detail
