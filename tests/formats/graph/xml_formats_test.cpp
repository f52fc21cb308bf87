#include <gtest/gtest.h>

#include "files.hpp"

namespace weft::detail {
namespace {

using test::reading;
using test::refusal;

std::string graphml(const std::string& inside, const std::string& prologue = "") {
  return prologue + "<graphml><graph edgedefault='directed'>\n<node id='a'/><node id='b'/>" + inside +
         "</graph></graphml>";
}

TEST(Graphml, TakesWeightsFromDataOrDefaultsAndFlattensNestedGraphs) {
  const char* const file = R"(<?xml version="1.0"?><!-- <gexf> -->
    <graphml xmlns="urn:x"><key id="d0" for="edge" attr.name="weight"><default>3</default></key>
    <graph edgedefault="directed"><edge source="a&amp;" target="b"><data key="d0"> 2.5 </data></edge>
    <node id="a&amp;"><data key="x"><node id="no"/></data></node><node id="z"/>
    <node id="b"><graph edgedefault="undirected"><node id="c"/><edge source="c" target="b"/></graph></node>
    </graph></graphml>)";
  EXPECT_EQ(reading(file, {.directed = true}), "b>c=3 c>b=3 z a&>b=2.5");
}

TEST(Gexf, NamesNodesByLabelAndChecksItsCounts) {
  const auto file = [](const std::string& count) {
    return R"(<gexf><graph><attributes class="edge"><attribute id="0" title="length"/></attributes>
      <nodes count=")" +
           count + R"("><node id="0" label="x"/><node id="1" label="y"/><node id="2" label="z"/></nodes>
      <edges><edge source="1" target="0" type="directed"><attvalues><attvalue for="0" value="4"/></attvalues></edge>
      </edges></graph></gexf>)";
  };
  EXPECT_EQ(reading(file("3"), {.directed = true}), "x y>x=4 z");
  EXPECT_THAT(reading(file("4")), refusal(2, "4 nodes are announced"));
}

TEST(Gexf, GivesAnEdgeTheDefaultOfAnAttributeThatItLacks) {
  const auto file = [](const std::string& title, const std::string& value) {
    return "<gexf><graph><attributes class='node'><attribute id='0' "
           "title='cost'><default>7</default></attribute>"
           "</attributes><attributes class='edge'><attribute id='0' title='" +
           title + "'><default>\n " + value + R"( </default>
      </attribute></attributes><nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges><edge source="b" target="c"/>
      <edge source="a" target="b"><attvalues><attvalue for="0" value="20"/></attvalues></edge>
      <edge source="a" target="c"><attvalues><attvalue for="0" value=""/></attvalues></edge></edges></graph></gexf>)";
  };
  EXPECT_EQ(reading(file("length", "10")), "a-b=20 a-c=10 b-c=10");
  EXPECT_EQ(reading(file("km", "10"), {.columns = "1:2:km"}), "a-b=20 a-c=10 b-c=10");
  EXPECT_EQ(reading(file("length", "")), "a-b=20 a-c b-c");
  EXPECT_THAT(reading(file("weight", "far")), refusal(3, "not 'far'"));
}

TEST(Xml, MayBeOneLineOfAnyLength) {
  std::string blob;
  while (blob.size() < std::size_t{1} << 21U) blob += "€";
  EXPECT_EQ(reading(graphml("<desc>" + blob + "</desc><edge source='a' target='b'/>")), "a-b");
  const std::string file =
      graphml("<node id='€€\uFEFF€€€€ é'/><edge source='a' target='€€\uFEFF€€€€ é'/>", " <!--a-->");
  for (std::uint32_t limit = 4; limit < 60; ++limit) {
    const GraphOptions options{.limits = {.line_bytes = limit}};
    EXPECT_EQ(reading(file, options), "a-€€\uFEFF€€€€ é b") << limit;
    EXPECT_THAT(reading(file + "\r\n<", options), refusal(3, "not valid XML")) << limit;
  }
}

TEST(Xml, IsReadInTheEncodingThatItDeclares) {
  const std::string file =
      graphml("<node id='я'/><edge source='a' target='я'/>", "<?xml version='1.0' encoding='koi8-r'?>");
  EXPECT_EQ(reading(test::encoded(file, "KOI8-R")), "a-я b");
}

TEST(Xml, ExpandsNoEntity) {
  for (const char* entity : {"<!ENTITY x 'b'>", "<!ENTITY x SYSTEM 'other.xml'>"}) {
    EXPECT_THAT(
        reading(graphml("<edge source='a' target='&x;'/>", "<!DOCTYPE graphml [" + std::string(entity) + "]>")),
        refusal(1, "does not expand entities"));
  }
}

TEST(Xml, ThatIsBrokenOrBeyondTheLimitsIsRefusedAtItsLine) {
  const std::string edge = "<edge source='a' target='b'/>";
  EXPECT_THAT(reading(graphml(edge).substr(0, 70)), refusal(2, "not valid XML"));
  EXPECT_THAT(reading(graphml("<hyperedge/>")), refusal(2, "hyperedge"));
  EXPECT_THAT(reading(graphml("<x><x/></x>"), {.limits = {.nesting = 3}}), refusal(2, "limit of 3 levels"));
  EXPECT_THAT(reading(graphml(edge), {.limits = {.nodes = 1}}), refusal(2, "limit of 1 nodes"));
  EXPECT_THAT(reading(graphml(edge + edge), {.limits = {.edges = 1}}), refusal(2, "limit of 1 edges"));
}

}  // namespace
}  // namespace weft::detail
