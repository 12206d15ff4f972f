#include "persistence/analysis/small_barcode.hpp"

#include <gtest/gtest.h>

#include <array>
#include <tuple>

#include "dhom/persistence_run.hpp"
#include "persistence/persistence.hpp"
#include "support/random.hpp"

namespace dhom::detail {
namespace {

Finding found_alone(const Sample& sample, const AnalysisOptions& options) {
  Context context;
  Cluster alone(context);
  return analyse(alone, sample, options);
}

/// With a mean degree from 2 to 8. Few `values` make many ties.
Filtration random_weights(std::uint64_t seed, Vertex count, std::uint64_t values) {
  Random random(seed);
  Filtration filtration{.vertex_count = count};
  for (Vertex v = 0; v < count; ++v) {
    for (Vertex u = 0; u < v; ++u) {
      if (random.below(count) < 2 + seed % 7)
        filtration.edges.push_back({u, v, static_cast<double>(random.below(values))});
    }
  }
  return filtration;
}

TEST(VertexValues, GiveNoBarAndNoCycleIfNoVertexEnters) {
  for (const Vertex count : {0U, 5U}) {
    const Finding found =
        found_alone({random_weights(1, count, 3), std::vector<double>(count)},
                    {.barcode = {.threshold = -2, .wants_cycles = true}, .vertex_values = ValueSource::given});
    for (const std::vector<Bar>& bars : found.barcode.diagrams) EXPECT_TRUE(bars.empty());
  }
}

TEST(SmallBarcodes, HaveTheBarsAndPairsOfTheEngine) {
  const auto facts = [](const Barcode& barcode) {
    std::vector<std::tuple<double, double, Edge, Edge>> all = {
        {static_cast<double>(barcode.edges_used), barcode.last_value, {}, {}}};
    for (const std::vector<Bar>& bars : barcode.diagrams) {
      for (const Bar& bar : bars) all.emplace_back(bar.birth, bar.death, bar.birth_edge, bar.death_edge);
    }
    return all;
  };
  Context context;
  Cluster alone(context);
  int deaths = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Filtration filtration = random_weights(seed, static_cast<Vertex>(64 - seed % 59), seed % 3 == 0 ? 4 : 1000);
    BarcodeOptions options{.max_degree = seed % 10 == 0 ? 0 : 1};
    if (seed % 4 == 0) options.threshold = 700;
    const std::optional<Barcode> small = barcodes::small_barcode(alone, filtration, options);
    if (!small) continue;
    ASSERT_EQ(facts(*small), facts(compute_barcode(alone, filtration, options))) << seed;
    for (const Bar& bar : small->diagrams.back())
      deaths += options.max_degree == 1 && bar.death_edge != no_edge ? 1 : 0;
  }
  EXPECT_GT(deaths, 5000);
}

TEST(SmallBarcodes, LeaveOver64LoopsToTheEngine) {
  // A graph of girth 5, made greedily.
  Sample sample{{.vertex_count = 64}};
  std::array<std::uint64_t, 64> near{};
  for (Vertex v = 0; v < 64; ++v) near[v] = std::uint64_t{1} << v;
  Random random(1);
  for (int trial = 0; trial < 20000; ++trial) {
    const auto u = static_cast<Vertex>(random.below(64));
    const auto v = static_cast<Vertex>(random.below(64));
    std::uint64_t reached = 0;
    for (Vertex x = 0; x < 64; ++x) reached |= (near[u] >> x & 1) * near[x];
    if ((reached & near[v]) != 0) continue;
    near[u] |= std::uint64_t{1} << v;
    near[v] |= std::uint64_t{1} << u;
    sample.filtration.edges.push_back({u, v, 1});
  }
  const std::size_t loops = sample.filtration.edges.size() - 63;
  ASSERT_GT(loops, 64U);
  EXPECT_EQ(found_alone(sample, {.barcode = {.max_degree = 1}}).barcode.diagrams[1].size(), loops);
}

}  // namespace
}  // namespace dhom::detail
