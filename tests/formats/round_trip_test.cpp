#include <set>

#include "export/output.hpp"
#include "formats/reading.hpp"
#include "support/escape.hpp"
#include "support/random.hpp"

namespace dhom::detail::testing {
namespace {

Graph random_graph(Random& random) {
  const auto n = static_cast<Vertex>(1 + random.below(random.below(8) == 0 ? 130 : 9));
  std::vector<Edge> edges(random.below(3 * n));
  for (Edge& edge : edges) edge = {static_cast<Vertex>(random.below(n)), static_cast<Vertex>(random.below(n))};
  return Graph::from_edges(n, edges);
}

/// Indices, numbers, or names made of the pieces that readers treat specially.
Labels random_labels(Random& random, Vertex count) {
  const std::vector<std::string> pieces = {"source", "target", "a",    "7",    "#", "%",   ",", ";",
                                           "\"",     "'",      "a b",  "<&>",  "é", "(",   ")", "{",
                                           "[",      "\\",     "x\ny", "x\ty", "*", "NaN", "|", ":"};
  const std::uint64_t kind = random.below(3);
  Labels labels;
  std::set<std::string> used;
  for (Vertex v = 0; kind == 1 && v < count; ++v) labels.numbers.push_back(static_cast<std::int64_t>(random.next()));
  while (kind == 2 && labels.names.size() < count) {
    std::string name = pieces[random.below(pieces.size())];
    while (random.below(2) == 0) name += pieces[random.below(pieces.size())];
    if (name != "NaN" && used.insert(name).second) labels.names.push_back(name);
  }
  return labels;
}

class RoundTrip : public ::testing::TestWithParam<std::string> {};

TEST_P(RoundTrip, KeepsTheGraphAndAnyLabelsThatTheFormatHas) {
  const ScratchFolder folder;
  const std::string file = folder.path("g." + GetParam());
  const std::string format = output_format(file, "");
  for (std::uint64_t seed = 0; seed < (format == "hdf5" ? 60 : 300); ++seed) {
    Random random(seed);
    const Graph graph = random_graph(random);
    const Labels labels = random_labels(random, graph.vertex_count());
    write_graph(file, "", graph, labels);
    const InputGraph input = read_graph(file, {});
    if (format != "edgelist" && format != "csv") {
      ASSERT_EQ(input.graph, graph) << seed;
    }
    if (format != "graph6" && format != "sparse6" && format != "mtx") {
      ASSERT_EQ(outline(input.graph, input.labels), outline(graph, labels)) << seed;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Formats, RoundTrip,
                         ::testing::Values("h5", "txt", "txt.gz", "csv", "g6", "s6", "mtx", "graphml"));

TEST(WriteGraph, KeepsTheGraphWithNoVertexOrLeavesTheOldFile) {
  const ScratchFolder folder;
  for (const char* name : {"g.h5", "g.g6", "g.s6", "g.mtx", "g.graphml"}) {
    write_graph(folder.path(name), "", {}, {});
    EXPECT_EQ(read_graph(folder.path(name), {}).graph, Graph()) << name;
  }
  const std::string file = folder.write("g.txt", "1 2\n");
  EXPECT_THROW(write_graph(file, "", {}, {}), Error);
  EXPECT_EQ(read_graph(file, {}).graph.edge_count(), 1U);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path("")), {}), 6);
}

TEST(WriteGraph, RefusesLabelsThatWouldBeReadBackAsOne) {
  struct Pair {
    std::string one;
    std::string other;
    std::set<std::string> merged_by;
  };
  const std::vector<Pair> pairs = {{"a", " a", {"txt", "csv"}},
                                   {"1", "1.0", {"txt", "csv"}},
                                   {"=1", "'=1", {"csv"}},
                                   {"\u00E9", "e\u0301", {"csv"}},
                                   {"a b", "a\u00A0b", {"csv"}},
                                   {"1", "01", {}},
                                   {"a", "A", {}}};
  const ScratchFolder folder;
  const Graph path = Graph::from_edges(4, std::vector<Edge>{{0, 1}, {1, 2}, {2, 3}});
  for (const auto& [one, other, merged_by] : pairs) {
    for (const std::string extension : {"txt", "csv", "graphml", "h5"}) {
      const std::string file = folder.path("g." + extension);
      try {
        write_graph(file, "", path, {{}, {one, "7", other, "8"}});
        EXPECT_FALSE(merged_by.contains(extension)) << other << ' ' << extension;
        EXPECT_EQ(read_graph(file, {}).graph.vertex_count(), 4U) << other << ' ' << extension;
      } catch (const Error& error) {
        EXPECT_TRUE(merged_by.contains(extension)) << error.what();
        EXPECT_NE(std::string(error.what()).find(other), std::string::npos) << error.what();
      }
    }
  }
}

TEST(Escape, KeepsALabelPlainText) {
  EXPECT_EQ(json_string("a\"\\\n\xE9"), R"("a\"\\\u000aé")");
  EXPECT_EQ(csv_field("a,\"b\""), R"("a,""b""")");
  EXPECT_EQ(csv_field("=1+1"), "'=1+1");
  EXPECT_EQ(csv_field("-5"), "-5");
  EXPECT_EQ(dot_string("a\"\\N&lt;"), R"("a\"\\N&amp;lt;")");
  EXPECT_EQ(xml_text("<a b='\x01'>\n"), R"(&lt;a b=&apos;\x01&apos;&gt;&#10;)");
  EXPECT_EQ(terminal_text("\x1B[2J\u009B"), R"(\x1b[2J\x9b)");
}

}  // namespace
}  // namespace dhom::detail::testing
