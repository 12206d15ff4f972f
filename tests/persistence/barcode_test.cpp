#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "cellular/pipeline.hpp"
#include "cluster/memory_storage.hpp"
#include "cluster/threads.hpp"
#include "diagrams.hpp"
#include "helpers/sample_graphs.hpp"
#include "persistence/persistence.hpp"
#include "support/random.hpp"
#include "support/tuning.hpp"
#include "whole_matrix.hpp"

namespace dhom::detail::testing {
namespace {

/// Each bit of `variant` forces a way that otherwise only large inputs take.
Tuning tuning_variant(std::uint64_t variant) {
  Tuning tuning;
  tuning::Barcodes& own = tuning.barcodes;
  if ((variant & 1) != 0) own.row_bits_per_edge = 0;
  if (variant % 3 != 0) tuning.waves.most_vertices_for_arrays = 4;
  tuning.workers.per_host = static_cast<int>(variant / 3);
  if ((variant & 2) != 0) {
    own.sparse_allowance = own.sparse_credit = 4;
    own.strips_per_rank = 1;
  }
  if ((variant & 4) != 0) {
    own.refresh_patience = own.cleaning_patience = 1;
    own.near_neighbours = 2;
    own.wave_work = 20000;
  }
  return tuning;
}
constexpr std::uint64_t variant_count = 8;

Barcode barcode_of(const Filtration& filtration, const BarcodeOptions& options = {}, std::uint64_t variant = 0,
                   int ranks = 1) {
  return tuned_barcode(filtration, options, tuning_variant(variant), ranks);
}

/// A graph with some homology at the values 0 to 3, and then further edges at 4 to 7.
Filtration tied_filtration(std::uint64_t seed, Vertex size) {
  const Graph graph = sample_graph(seed, size);
  Random random(seed);
  Filtration filtration{graph.vertex_count()};
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (graph.adjacent(u, v)) {
        filtration.edges.push_back({u, v, static_cast<double>(random.below(4))});
      } else if (random.below(graph.vertex_count()) == 0) {
        filtration.edges.push_back({v, u, static_cast<double>(4 + random.below(4))});
      }
    }
  }
  return filtration;
}

template <class Distance>
Filtration all_pairs(Vertex size, Distance&& distance) {
  Filtration filtration{size};
  for (Vertex u = 0; u < size; ++u) {
    for (Vertex v = 0; v < u; ++v) filtration.edges.push_back({u, v, distance(u, v)});
  }
  return filtration;
}

Filtration random_weights(std::uint64_t seed, Vertex size, std::uint64_t levels) {
  Random random(seed);
  return all_pairs(size, [&](Vertex, Vertex) { return static_cast<double>(random.below(levels)); });
}

/// Distances are rounded down to multiples of `step`.
Filtration points_on_sphere(std::uint64_t seed, Vertex size, std::size_t dimension, double step) {
  Random random(seed);
  std::vector points(size, std::vector<double>(dimension + 1));
  for (std::vector<double>& point : points) {
    for (double& x : point) x = random.uniform() - 0.5;
    const double length = std::sqrt(std::inner_product(point.begin(), point.end(), point.begin(), 0.0));
    for (double& x : point) x /= length;
  }
  return all_pairs(size, [&](Vertex u, Vertex v) {
    const double product = std::inner_product(points[u].begin(), points[u].end(), points[v].begin(), 0.0);
    return std::floor(std::acos(std::clamp(product, -1.0, 1.0)) / step) * step;
  });
}

Filtration larger_filtration(std::uint64_t seed) {
  if (seed % 3 == 0) return random_weights(seed, 90, 40);
  return seed % 3 == 1 ? points_on_sphere(seed, 90, 2 + seed / 3 % 3, 0.0625) : tied_filtration(seed, 120);
}

void expect_generators_live_as_long_as_their_bars(const WholeMatrix& matrix, const Barcode& barcode) {
  for (std::size_t degree = 0; degree < 3; ++degree) {
    for (const Bar& bar : barcode.diagrams[degree]) {
      const WholeMatrix::Column cycle = matrix.column_of(degree, bar.cycle);
      ASSERT_EQ(cycle.size(), bar.cycle.size());
      ASSERT_FALSE(cycle.empty());
      EXPECT_TRUE(matrix.is_cycle(degree, bar.cycle));
      EXPECT_EQ(matrix.birth_of(degree, cycle), bar.birth);
      EXPECT_EQ(matrix.death_of(degree, cycle), bar.death);
      if (bar.cocycle.empty()) continue;
      const WholeMatrix::Column cocycle = matrix.column_of(degree, bar.cocycle);
      EXPECT_EQ(matrix.pair(cocycle, cycle), 1U) << "degree " << degree;
      EXPECT_LT(matrix.birth_of(degree, cocycle), bar.death);
      EXPECT_TRUE(matrix.is_cocycle_before(degree, cocycle, bar.death));
    }
  }
}

TEST(Barcode, BarsAndGeneratorsAgreeWithAReductionOfTheWholeMatrix) {
  std::size_t finite_voids = 0;
  for (std::uint64_t seed = 0; seed < 52; ++seed) {
    const Filtration filtration = tied_filtration(seed, 24);
    if (filtration.edges.size() > 3 * std::size_t{filtration.vertex_count}) continue;
    const Scalar p = std::array{2U, 3U, 2U, 3U, 2147483647U}[seed % 5];
    SCOPED_TRACE(::testing::Message() << "seed " << seed);
    const WholeMatrix matrix(filtration, p);
    const Diagrams expected = {matrix.diagram(0), matrix.diagram(1), matrix.diagram(2)};
    for (std::uint64_t variant = 0; variant < variant_count; ++variant) {
      EXPECT_EQ(diagrams_of(barcode_of(filtration, {.field = p}, variant)), expected) << "variant " << variant;
      const bool wants_cocycles = (variant & 2) != 0;
      const Barcode barcode =
          barcode_of(filtration, {.field = p, .wants_cycles = true, .wants_cocycles = wants_cocycles}, variant,
                     variant == 7 ? 2 : 1);
      ASSERT_EQ(diagrams_of(barcode), expected);
      expect_generators_live_as_long_as_their_bars(matrix, barcode);
      for (const Bar& bar : barcode.diagrams[1]) EXPECT_EQ(bar.cocycle.empty(), !wants_cocycles);
      for (const Bar& bar : barcode.diagrams[2]) EXPECT_EQ(bar.cocycle.empty(), !wants_cocycles);
    }
    for (const auto& [birth, death] : expected[2]) finite_voids += death < infinity ? 1 : 0;
  }
  EXPECT_GT(finite_voids, 10U);
}

TEST(Barcode, BettiNumbersEqualThoseOfAStaticRunAtEveryValue) {
  Context context;
  Cluster alone(context);
  std::size_t voids = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Filtration filtration = larger_filtration(seed);
    const Scalar p = seed % 2 == 0 ? 2 : 3;
    const Diagrams diagrams = diagrams_of(barcode_of(filtration, {.field = p}));
    voids += diagrams[2].size();
    std::set<double> values;
    for (const ValuedEdge& edge : filtration.edges) values.insert(edge.value);
    for (const double value : values) {
      std::vector<Edge> edges;
      for (const ValuedEdge& edge : filtration.edges) {
        if (edge.value <= value) edges.push_back({edge.first, edge.second});
      }
      std::vector<std::uint64_t> betti(3, 0);
      for (std::size_t degree = 0; degree < 3; ++degree) {
        for (const auto& [birth, death] : diagrams[degree]) betti[degree] += birth <= value && value < death ? 1 : 0;
      }
      EXPECT_EQ(betti, compute_homology(alone, Graph::from_edges(filtration.vertex_count, edges), {.field = p}).betti)
          << "seed " << seed << ", value " << value;
    }
  }
  EXPECT_GT(voids, 100U);
}

TEST(Barcode, DependsNeitherOnVertexOrderNorOnRanksNorOnTuning) {
  for (std::uint64_t seed = 0; seed < 9; ++seed) {
    Filtration filtration = larger_filtration(seed);
    const BarcodeOptions options{.field = std::array{2U, 3U, 2U, 65537U}[seed % 4]};
    const Diagrams expected = diagrams_of(barcode_of(filtration, options));
    Random random(seed);
    for (std::uint64_t variant = 0; variant < variant_count; ++variant) {
      // Ties are broken by the numbers of the vertices.
      std::vector<Vertex> names(filtration.vertex_count);
      std::iota(names.begin(), names.end(), 0U);
      for (std::size_t i = 1; i < names.size(); ++i) std::swap(names[i], names[random.below(i + 1)]);
      for (ValuedEdge& edge : filtration.edges) edge = {names[edge.first], names[edge.second], edge.value};
      const int ranks = (variant + seed) % 4 == 0 ? 3 : 1;
      EXPECT_EQ(diagrams_of(barcode_of(filtration, options, variant, ranks)), expected) << seed << " " << variant;
    }
  }
}

TEST(Barcode, DenseReductionInManyStripsPairsAsTheSparseOneDoes) {
  for (const Scalar p : {2U, 3U}) {
    const Filtration filtration = random_weights(p, p == 2 ? 260 : 170, 1U << 30);
    const Diagrams sparse = diagrams_of(barcode_of(filtration, {.field = p, .wants_cycles = true}));
    EXPECT_GT(sparse[2].size(), p == 2 ? 1536U : 512U);
    EXPECT_EQ(diagrams_of(barcode_of(filtration, {.field = p}, 2)), sparse);
    EXPECT_EQ(diagrams_of(barcode_of(filtration, {.field = p}, 2, 3)), sparse);
  }
}

TEST(Barcode, ProjectivePlaneHasOtherBarsOverF2ThanOverF3) {
  const Graph graph = grotzsch_graph();
  const Filtration filtration =
      all_pairs(graph.vertex_count(), [&](Vertex u, Vertex v) { return graph.adjacent(u, v) ? 1.0 : 2.0; });
  const Diagrams binary = diagrams_of(barcode_of(filtration, {.field = 2}));
  const Diagrams ternary = diagrams_of(barcode_of(filtration, {.field = 3}));
  EXPECT_EQ(binary, (Diagrams{ternary[0], {{1, 2}}, {{1, 2}}}));
  EXPECT_EQ(ternary, (Diagrams{binary[0], {}, {}}));
}

/// Whether each bar longer than 2ε has a partner of its own within ε. If so in both directions, one matching serves
/// both (Mendelsohn and Dulmage), and the bottleneck distance is at most ε.
bool long_bars_have_partners(const Diagram& bars, const Diagram& others, double epsilon) {
  const auto is_near = [&](double a, double b) { return a == b || std::abs(a - b) <= epsilon; };
  return have_partners(
      bars, others, [&](double birth, double death) { return death - birth > 2 * epsilon; }, is_near);
}

TEST(Barcode, MovingEachDistanceByEpsilonMovesTheDiagramByAtMostEpsilon) {
  for (std::uint64_t seed = 0; seed < 9; ++seed) {
    Filtration filtration = larger_filtration(seed);
    const BarcodeOptions options{.field = 2 + seed % 2};
    const Diagrams before = diagrams_of(barcode_of(filtration, options));
    const double epsilon = seed % 3 == 1 ? 0.046875 : 0.75;
    Random random(seed);
    for (ValuedEdge& edge : filtration.edges) {
      edge.value = std::max(0.0, edge.value + epsilon * (static_cast<double>(random.below(129)) / 64 - 1));
    }
    const Diagrams after = diagrams_of(barcode_of(filtration, options));
    EXPECT_NE(before, after);
    for (std::size_t degree = 0; degree < 3; ++degree) {
      EXPECT_TRUE(long_bars_have_partners(before[degree], after[degree], epsilon)) << seed << " " << degree;
      EXPECT_TRUE(long_bars_have_partners(after[degree], before[degree], epsilon)) << seed << " " << degree;
    }
  }
}

TEST(Barcode, ThresholdsDegreesAndFormsOfInputOnlyCutTheSameDiagrams) {
  const Filtration listed = points_on_sphere(1, 150, 2, 1e-9);
  Filtration triangle{listed.vertex_count};
  for (const ValuedEdge& edge : listed.edges) triangle.distances.push_back(edge.value);
  Filtration on_demand{listed.vertex_count};
  on_demand.distances_below = [&](Vertex v, std::span<double> row) {
    std::copy_n(triangle.distances.data() + v * (v - 1) / 2, v, row.begin());
  };
  const Diagrams whole = diagrams_of(barcode_of(listed));
  for (const double threshold : {infinity, whole[2].back().first, whole[1].back().second, 0.0}) {
    Diagrams expected(3);
    for (std::size_t degree = 0; degree < 3; ++degree) {
      for (const auto& [birth, death] : whole[degree]) {
        if (birth <= threshold) expected[degree].emplace_back(birth, death <= threshold ? death : infinity);
      }
      std::ranges::sort(expected[degree]);
    }
    for (int degree = 2; degree >= 0; --degree, expected.pop_back()) {
      for (const Filtration& form : {listed, triangle, on_demand}) {
        EXPECT_EQ(diagrams_of(barcode_of(form, {.max_degree = degree, .threshold = threshold})), expected);
      }
    }
  }
}

TEST(Barcode, ExtremeSizesAndValuesAreExact) {
  EXPECT_EQ(diagrams_of(barcode_of({0})), Diagrams(3));
  EXPECT_EQ(diagrams_of(barcode_of({1}, {.wants_cycles = true}, 0, 2)), (Diagrams{{{0, infinity}}, {}, {}}));
  EXPECT_EQ(diagrams_of(barcode_of({2, {{0, 1, infinity}}}))[0], (Diagram{{0, infinity}, {0, infinity}}));
  for (const double side : {-0.0, 5e-324, 1.0, 1e308}) {
    const double chord = std::nextafter(side, infinity);
    const Filtration pentagon =
        all_pairs(5, [&](Vertex u, Vertex v) { return u - v == 1 || u - v == 4 ? side : chord; });
    EXPECT_EQ(diagrams_of(barcode_of(pentagon))[1], (Diagram{{side, chord}}));
  }
  EXPECT_THROW(barcode_of({1}, {.max_degree = 3}), Error);
  EXPECT_THROW(barcode_of({1}, {.field = 4}), Error);
}

TEST(Barcode, HubsOfASparseGraphGiveTheSameBarsAsBitRows) {
  Random random(5);
  Filtration filtration{900};
  std::set<std::pair<Vertex, Vertex>> pairs;
  for (Vertex v = 8; v < filtration.vertex_count; ++v) {
    for (const std::uint64_t bound : {2U, 8U, v}) pairs.emplace(v, static_cast<Vertex>(random.below(bound)));
  }
  for (const auto& [u, v] : pairs) filtration.edges.push_back({u, v, random.uniform()});
  const Diagrams expected = diagrams_of(barcode_of(filtration, {.field = 3}));
  EXPECT_FALSE(expected[2].empty());
  EXPECT_EQ(diagrams_of(barcode_of(filtration, {.field = 3}, 1)), expected);
}

/// Asks for a suspension once a sweep has made some progress.
class Interrupter final : public ProgressObserver {
 public:
  void advance(std::string_view task, double /*share_done*/) override {
    if (task.starts_with("degree") && ++reports >= (task == "degree 1" ? 150 : 5)) last_task = task;
  }
  int reports = 0;
  std::string last_task;
};

TEST(Barcode, ResumesAtOtherRankCountsFromEveryCheckpoint) {
  for (std::uint64_t variant : {0U, 2U, 7U}) {
    const Filtration filtration = random_weights(variant, 110, 1000);
    const BarcodeOptions options{.field = 2 + variant % 2, .wants_cycles = variant == 0};
    Tuning tuning = tuning_variant(variant);
    tuning.barcodes.pause_work = 1;
    tuning.barcodes.wave_work = 20000;
    MemoryStates states;
    std::optional<Barcode> barcode;
    std::set<std::string> interrupted;
    for (int run = 0; !barcode; ++run) {
      ASSERT_LT(run, 1000);
      Interrupter interrupter;
      Context context;
      context.tuning = &tuning;
      context.observer = &interrupter;
      context.wants_suspension = [&] { return !interrupter.last_task.empty(); };
      try {
        run_on_threads(context, 1 + run % 3, [&](Cluster& cluster) {
          Barcode own = compute_barcode(cluster, filtration, options, {.states = &states});
          if (cluster.is_root()) barcode = std::move(own);
        });
      } catch (const Error& error) {
        ASSERT_EQ(error.status(), ExitStatus::suspended) << error.what();
        interrupted.insert(interrupter.last_task);
      }
    }
    EXPECT_EQ(interrupted.size(), 2U);
    EXPECT_GT(barcode->resumed_seconds, 0);
    const Barcode direct = barcode_of(filtration, options, variant);
    ASSERT_EQ(diagrams_of(*barcode), diagrams_of(direct));
    for (const Bar& bar : barcode->diagrams[2]) EXPECT_EQ(bar.cycle.empty(), !options.wants_cycles);
  }
}

TEST(Barcode, ResumesFromTheBlocksOfFinishedRanges) {
  const Filtration filtration = random_weights(1, 90, 1000);
  Tuning tuning;
  tuning.barcodes.range_edges = 300;
  MemoryBlocks blocks;
  MemoryStates states;
  const Workspace workspace{.blocks = &blocks, .states = &states};
  Context context;
  context.tuning = &tuning;
  context.wants_suspension = [&] { return blocks.list().size() == 3; };
  Cluster alone(context);
  EXPECT_THROW(compute_barcode(alone, filtration, {.field = 3}, workspace), Error);
  EXPECT_EQ(blocks.list().size(), 3U);
  context.wants_suspension = nullptr;
  const Barcode resumed = compute_barcode(alone, filtration, {.field = 3}, workspace);
  EXPECT_GT(resumed.resumed_seconds, 0);
  EXPECT_EQ(diagrams_of(resumed), diagrams_of(barcode_of(filtration, {.field = 3})));
}

}  // namespace
}  // namespace dhom::detail::testing
