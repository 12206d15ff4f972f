// The law of the readers: change any one number of an accepted file, and either what was read changes, or the list of
// what was dropped covers that place.
#include <fmt/format.h>

#include <regex>

#include "formats/account.hpp"
#include "formats/distances/filtration_input.hpp"
#include "formats/reading.hpp"
#include "formats/vertex_tables.hpp"
#include "persistence/values/pairs.hpp"

namespace dhom::detail::testing {
namespace {

struct Specimen {
  std::string name;
  std::string text;
  std::string format = "graph";  ///< or that of a filtration
  /// The entries without a place that may cover a number: one that stands after a "!", which is not in the file.
  std::vector<std::string> scattered;
};

struct Outcome {
  std::string content;
  std::shared_ptr<formats::Account> account;
};

Outcome outcome_of(const std::string& path, const std::string& format) {
  if (format == "graph") {
    const InputGraph input = read_graph(path, {.keeps_account = true});
    return {outline(input.graph, input.labels), input.account};
  }
  const InputFiltration input = read_filtration(path, {.read = {.format = format, .keeps_account = true}});
  Outcome outcome{{}, input.account};
  for (Vertex v = 0; v < input.filtration.vertex_count; ++v) outcome.content += input.labels[v] + ' ';
  for_each_edge(input.filtration, [&](const ValuedEdge& edge) {
    outcome.content += fmt::format("{} {} {};", edge.first, edge.second, edge.value);
  });
  return outcome;
}

bool is_covered(const formats::Account& account, std::uint64_t line, std::size_t column,
                const std::vector<std::string>& scattered) {
  if (column <= account.columns.size() && account.columns[column - 1].role == "row names") return true;
  return std::ranges::any_of(account.dropped, [&](const formats::Dropped& entry) {
    if (entry.first_line == 0 && entry.column == 0) return std::ranges::count(scattered, entry.what) > 0;
    return entry.first_line <= line && (entry.last_line == 0 || line <= entry.last_line) &&
           (entry.column == 0 || entry.column == column);
  });
}

const std::string ring = "1 2\n2 3\n3 4\n4 5\n5 1\n";
const std::string readings = "1.5,7.25,3.5\n2.5,1.25,9.5\n8.5,4.25,2.5\n3.5,6.25,7.5\n6.5,2.25,1.5\n";

const std::vector<Specimen> specimens = {
    {"plain.txt", "# made in 2024\n5 5\n" + ring},
    {"remarks.txt", "1 2 # since !1999\n2 3\n#!3 !9\n3 4\n", "graph", {"comments among the rows"}},
    {"wide.txt", "1 2 0.5 70 8\n2 3 0.25 71 9\n3 4 0.5 75 8\n4 5 0.75 72 7\n4 6 0.5 72 7\n2 6 0.5 72 7\n"},
    {"marked.txt", ring + "-1 -1\n"},
    {"titled.csv", "Survey of 2019\n,from,to,weight,year\n0,1,2,5,2001\n1,2,3,6,2002\n2,3,4,7,2002\n"},
    {"matrix.csv", ",a,b,c\na,!0,!2,0\nb,!2,!0,!3\nc,0,!3,!0\n", "graph", {"weights", "the diagonal"}},
    {"drawn.net",
     "*Vertices 3\n1 \"a\" !0.5 !0.25\n*Edges\n1 2 !4 w !3\n2 3\n",
     "graph",
     {"weights", "how to draw it"}},
    {"nodes.dimacs", "p edge 3 2\nn !1 !40\ne 1 2\ne 2 3\n", "graph", {"the data on the vertices, and the parameters"}},
    {"data.gml",
     "graph [ node [ id 1 age !30 ] node [ id 2 ] edge [ source 1 target 2 since !1999 ] ]",
     "graph",
     {"the attributes of the vertices", "the other attributes of the edges"}},
    {"points.csv", "id,x,y,kind\n1,0.5,1.5,a\n2,2.5,0.25,b\n3,4.5,3.5,a\nTotal,7.5,5.25,c\n", "point-cloud"},
    {"sized.txt", "3 3\n0.5 1.5 2.5\n2.5 0.25 1.5\n4.5 3.5 0.5\n", "point-cloud"},
    {"two.csv", "Run 7\na,b,c\n" + readings + "\na,b,c\n" + readings, "series"},
    {"header.csv", "left,left,right\n1,2,1\n" + readings, "series"},
    {"clock.txt", "# t a b\n0 1.5 7.25\n1 2.5 1.25\n2 8.5 4.25\n3 3.5 6.25\n", "series"},
    {"frame.xyz", "3\nE -12.5 4\nC 0.5 1.5 2.5 0.7\nH 2.5 0.25 1.5 0.1\nH 4.5 3.5 0.5 0.2\n", ""},
    {"mesh.off", "OFF\n3 1 3\n0.5 1.5 2.5\n2.5 0.25 1.5\n4.5 3.5 0.5\n3 0 1 2\n", ""},
    {"square.txt", "!0 1.5 2.5\n1.5 !0 3.5\n2.5 3.5 !0\n", "distance", {"the diagonal"}},
    {"edges.csv", "source,target,length,year\n1,2,0.5,2001\n2,3,1.5,2002\n", ""},
};

TEST(Ledger, CoversEveryNumberThatChangesNothing) {
  const ScratchFolder folder;
  const std::regex number(R"(!?[0-9]+(\.[0-9]+)?)");
  for (const auto& [name, marked, format, scattered] : specimens) {
    const auto written = [&folder, file = name](std::string text) {
      std::erase(text, '!');
      return folder.write(file, text);
    };
    const Outcome first = outcome_of(written(marked), format);
    ASSERT_NE(first.account, nullptr) << name;
    for (std::sregex_iterator at(marked.begin(), marked.end(), number), end; at != end; ++at) {
      const std::string before = marked.substr(0, static_cast<std::size_t>(at->position()));
      try {
        if (outcome_of(written(before + "97" + at->suffix().str()), format).content != first.content) continue;
      } catch (const Error&) {
        continue;
      }
      const std::string row = before.substr(before.rfind('\n') + 1);
      const auto line = static_cast<std::uint64_t>(std::ranges::count(before, '\n') + 1);
      const auto column = static_cast<std::size_t>(std::ranges::count(row, name.ends_with(".csv") ? ',' : ' ') + 1);
      EXPECT_TRUE(
          is_covered(*first.account, line, column, at->str().starts_with('!') ? scattered : std::vector<std::string>()))
          << name << ", line " << line << ", column " << column;
    }
  }
}

TEST(Ledger, MakesADoubtOfNumbersThatNothingNames) {
  const ScratchFolder folder;
  const auto doubts = [&](const std::string& text, const ReadOptions& options) {
    return read_graph(folder.write("g.txt", text), options).warnings.size();
  };
  const std::string rows = "1 2 0.5 70\n2 3 0.5 71\n3 4 0.5 75\n4 5 0.5 72\n4 6 0.5 72\n";
  EXPECT_EQ(doubts(rows, {}), 1);
  EXPECT_EQ(doubts("from to weight time\n" + rows, {}), 0);
  EXPECT_EQ(doubts("% sym positive\n" + rows, {}), 0);
  EXPECT_EQ(doubts(rows, {.source = "1", .target = "2"}), 0);
  EXPECT_THROW(doubts(rows, {.strict = true}), Error);
}

TEST(Advice, IsSpelledForEachFaceButNeverInsideALabel) {
  const std::string message = "\"a --header\" is odd; give --source 2 --target 3, --no-header or --format edgelist.";
  EXPECT_EQ(formats::advice_in(message),
            (std::vector<std::vector<std::string>>{
                {"--source", "2", "--target", "3"}, {"--no-header"}, {"--format", "edgelist"}}));
  EXPECT_EQ(formats::worded(message, {Audience::Kind::python_graph, {"'p'", "'q'", "'r'"}}),
            "\"a --header\" is odd; give source='q', target='r', header=False or format='edges'.");
}

TEST(VertexTables, AreMatchedToTheGraphByLabel) {
  const ScratchFolder folder;
  const Labels labels{{5, 7, 9}, {}};
  for (const char* text : {"9 3\n5.0 -1.5\n7 2\n8 4\n", "node,height\n5,-1.5\n7,2\n9,3\n8,4\n",
                           R"({"5": -1.5, "7": 2, "9": 3, "8": 4})"}) {
    const VertexValues found = read_vertex_values(folder.write("values", text), labels, 3);
    EXPECT_EQ(found.values, (std::vector{-1.5, 2.0, 3.0})) << text;
    EXPECT_EQ(found.strangers.size(), 1) << text;
  }
  const Labels names{{}, {"a", "b"}};
  EXPECT_EQ(read_vertex_map(folder.write("map.csv", "from,to\n9,a\n5,b\n"), labels, 3, names, 2),
            (std::vector<Vertex>{1, no_vertex, 0}));
  for (const char* text : {"5 a\n5 b\n", "5 a\n6 b\n", "5 a\n7 c\n"})
    EXPECT_THROW(read_vertex_map(folder.write("map.txt", text), labels, 3, names, 2), Error);
}

}  // namespace
}  // namespace dhom::detail::testing
