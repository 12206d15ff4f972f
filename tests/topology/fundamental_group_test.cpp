#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include "dhom/access.hpp"
#include "dhom/dhom.hpp"
#include "elimination/integers/cokernel.hpp"
#include "graph/families.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/torsion_graphs.hpp"
#include "support/union_find.hpp"
#include "topology/constructions/operations.hpp"

namespace dhom::detail {
namespace {

// The symmetric group on three letters: 2 r + f is the map x ↦ ±x + r modulo 3, with the minus if f is 1.
int product_in_s3(int a, int b) { return 2 * ((a / 2 + (a % 2 == 0 ? b / 2 : 3 - b / 2)) % 3) + (a + b) % 2; }
int inverse_in_s3(int a) { return a % 2 == 1 ? a : (6 - a) % 6; }

/// The homomorphisms from A₁ to that group, by the definition: a value on each edge, with 1 on a spanning tree and
/// around every triangle and square.
class Connections {
 public:
  using Values = std::map<Edge, int>;

  explicit Connections(const Graph& graph) : edges_(graph.edges()) {
    for (const auto [a, b] : edges_) {
      for (const Vertex c : graph.neighbours(b)) {
        if (c > b && graph.adjacent(a, c)) cells_.push_back({a, b, c, a});
        for (const Vertex d : graph.neighbours(c)) {
          if (c > a && d > b && graph.adjacent(a, d)) cells_.push_back({a, b, c, d, a});
        }
      }
    }
    Values tree;
    UnionFind components(graph.vertex_count());
    for (const auto [a, b] : edges_) {
      if (components.unite(a, b)) tree[{a, b}] = tree[{b, a}] = 0;
    }
    extend(tree);
  }

  static int along(const Values& values, const std::vector<Vertex>& walk) {
    int product = 0;
    for (std::size_t i = 1; i < walk.size(); ++i) product = product_in_s3(product, values.at({walk[i - 1], walk[i]}));
    return product;
  }

  std::vector<Values> all;

 private:
  /// False at a contradiction.
  bool deduce(Values& values) const {
    for (std::size_t known = 0; std::exchange(known, values.size()) != values.size();) {
      for (std::vector<Vertex> cell : cells_) {
        std::vector<std::size_t> open;
        for (std::size_t i = 1; i < cell.size(); ++i) {
          if (!values.contains({cell[i - 1], cell[i]})) open.push_back(i);
        }
        if (open.empty() && along(values, cell) != 0) return false;
        if (open.size() != 1) continue;
        cell.pop_back();
        std::rotate(cell.data(), cell.data() + open[0] % cell.size(), cell.data() + cell.size());
        values[{cell.back(), cell[0]}] = inverse_in_s3(values[{cell[0], cell.back()}] = along(values, cell));
      }
    }
    return true;
  }

  void extend(Values values) {
    if (!deduce(values)) return;
    const auto open = std::find_if(edges_.begin(), edges_.end(), [&](Edge edge) { return !values.contains(edge); });
    if (open == edges_.end()) return all.push_back(values);
    for (int value = 0; value < 6; ++value) {
      values[*open] = value;
      values[{open->second, open->first}] = inverse_in_s3(value);
      extend(values);
    }
  }

  std::vector<Edge> edges_;
  std::vector<std::vector<Vertex>> cells_;
};

std::set<std::vector<int>> solutions_in_s3(const FundamentalGroup& group) {
  std::set<std::vector<int>> solutions;
  std::vector<int> images(group.loops.size());
  for (bool has_more = true; has_more;) {
    const auto holds = [&](const std::vector<std::int32_t>& relator) {
      int product = 0;
      for (const std::int32_t letter : relator) {
        const int image = images.at(static_cast<std::size_t>(std::abs(letter)) - 1);
        product = product_in_s3(product, letter > 0 ? image : inverse_in_s3(image));
      }
      return product == 0;
    };
    if (std::all_of(group.relators.begin(), group.relators.end(), holds)) solutions.insert(images);
    has_more = false;
    for (std::size_t i = 0; i < images.size() && !has_more; ++i) has_more = (images[i] = (images[i] + 1) % 6) != 0;
  }
  return solutions;
}

/// The values on the loops must match the graph's homomorphisms one to one with the presentation's.
void expect_same_homomorphisms(const Graph& graph, const FundamentalGroup& group) {
  const Connections connections(graph);
  std::set<std::vector<int>> on_loops;
  for (const Connections::Values& values : connections.all) {
    std::vector<int> images;
    for (const std::vector<Vertex>& loop : group.loops) images.push_back(Connections::along(values, loop));
    on_loops.insert(images);
  }
  EXPECT_EQ(on_loops.size(), connections.all.size());
  EXPECT_EQ(on_loops, solutions_in_s3(group));
}

void expect_abelianised_homology(const Graph& graph) {
  std::uint64_t rank = 0;
  std::vector<Integer> orders;
  const std::vector<FundamentalGroup> groups = fundamental_groups(Access::graph_of(graph));
  for (const FundamentalGroup& group : groups) {
    IntegerMatrix matrix{.row_count = static_cast<Row>(group.loops.size())};
    for (const std::vector<std::int32_t>& relator : group.relators) {
      std::vector<IntegerEntry> entries;
      entries.reserve(relator.size());
      for (const std::int32_t letter : relator)
        entries.push_back({static_cast<Row>(std::abs(letter) - 1), letter > 0 ? 1 : -1});
      if (IntegerColumn column = collected(entries); !column.empty()) matrix.columns.push_back(std::move(column));
    }
    const SmithForm form = smith_form(matrix, {});
    rank += group.loops.size() - form.rank;
    orders.insert(orders.end(), form.torsion.begin(), form.torsion.end());
    for (const std::vector<Vertex>& loop : group.loops) {
      EXPECT_TRUE(loop.front() == group.base && loop.back() == group.base);
      for (std::size_t i = 1; i < loop.size(); ++i) EXPECT_TRUE(graph.adjacent(loop[i - 1], loop[i]));
    }
  }
  const dhom::Homology expected = homology(Access::graph_of(graph), {.field = 0});
  EXPECT_EQ(groups.size(), expected.betti[0]);
  EXPECT_EQ(rank, expected.betti[1]);
  EXPECT_EQ(texts_of(invariant_factors(orders)), expected.torsion[1]);
}

TEST(FundamentalGroup, MadeAbelianItIsTheFirstHomology) {
  for (std::uint64_t seed = 0; seed < 6 * testing::sample_family_count; ++seed) {
    SCOPED_TRACE(seed);
    expect_abelianised_homology(testing::sample_graph(seed, 15 + 25 * (seed % 6)));
    if (seed < 20) expect_abelianised_homology(testing::relabelled(testing::random_presentation_graph(seed), seed));
    if (seed < 10) expect_abelianised_homology(families::gnp(300, 0.02 + 0.002 * static_cast<double>(seed), seed));
  }
}

TEST(FundamentalGroup, ItsLoopsAndRelatorsHaveTheGraphsHomomorphisms) {
  int with_relators = 0;
  for (std::uint64_t seed = 0; seed < 3 * testing::sample_family_count; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = seed % 4 == 0 ? testing::random_presentation_graph(seed) : testing::sample_graph(seed, 20);
    const dhom::Graph shown = Access::graph_of(graph);
    const FundamentalGroup group = fundamental_group(shown, static_cast<Vertex>(seed % graph.vertex_count()));
    if (group.loops.size() > 3 || fundamental_groups(shown).size() > 1) continue;
    expect_same_homomorphisms(graph, group);
    with_relators += group.relators.empty() ? 0 : 1;
  }
  EXPECT_GE(with_relators, 5);
}

TEST(FundamentalGroup, AChangeOfGeneratorsUncoversACommutator) {
  // [a, b c b⁻¹] becomes short only in other generators, whose loops must follow.
  const Graph graph = testing::presentation_graph(3, {{1, 2, 3, -2, -1, 2, -3, -2}});
  const FundamentalGroup group = fundamental_group(Access::graph_of(graph));
  EXPECT_EQ(group.evidently, "the free product of F_1 and Z^2");
  expect_same_homomorphisms(graph, group);
}

TEST(FundamentalGroup, SmallGroupsAreEvidentInAnyNumbering) {
  const std::vector<std::pair<Graph, std::string>> cases = {
      {families::greene_sphere(), "trivial"},
      {families::cycle(5), "free of rank 1"},
      {testing::grotzsch_graph(), "Z/2"},
      {testing::cyclic_graph(3, 2), "Z/9"},
      {families::torus(5, 5), "Z^2"},
      {families::torus(40, 31), "Z^2"},
      {testing::klein_bottle(), ""},
      {families::torus(std::array<std::uint64_t, 3>{5, 6, 7}), "Z^3"},
      {families::strong_product(families::cycle(7), families::cycle(9)), "Z^2"}};
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    for (const auto& [graph, name] : cases)
      EXPECT_EQ(fundamental_group(Access::graph_of(testing::relabelled(graph, seed))).evidently, name) << seed;
  }
}

// The group is from arXiv:1905.08326.
TEST(FundamentalGroup, ThePermutahedronOnSixLettersHasTwentyCommutators) {
  const dhom::Graph graph = constructions::permutahedron(6).graph;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const FundamentalGroup group =
        fundamental_group(seed == 0 ? graph : Access::graph_of(testing::relabelled(Access::lists_of(graph), seed)));
    EXPECT_EQ(group.loops.size(), 111U);
    EXPECT_EQ(group.relators.size(), 20U);
    EXPECT_EQ(group.evidently, "the free product of F_71 and 20 copies of Z^2") << seed;
  }
}

TEST(FundamentalGroup, ABaseChoosesItsComponent) {
  const dhom::Graph graph = Access::graph_of(families::disjoint_union(families::torus(5, 5), families::cycle(6)));
  EXPECT_EQ(fundamental_group(graph, 27).evidently, "free of rank 1");
  EXPECT_EQ(fundamental_group(graph, 27).loops[0].front(), 27U);
  EXPECT_EQ(fundamental_groups(graph)[1].base, 25U);
  EXPECT_THROW(fundamental_group(graph, 31), std::invalid_argument);
  EXPECT_TRUE(fundamental_groups(dhom::Graph()).empty());
}

}  // namespace
}  // namespace dhom::detail
