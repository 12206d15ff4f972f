#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "cluster/memory_storage.hpp"
#include "diagrams.hpp"
#include "persistence/clouds/near_search.hpp"
#include "persistence/clouds/thinning.hpp"
#include "persistence/estimate.hpp"
#include "persistence/persistence.hpp"
#include "persistence/slow_pace.hpp"
#include "persistence/values/points.hpp"
#include "support/random.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::testing {
namespace {

using EdgeValues = std::map<std::pair<Vertex, Vertex>, double>;

struct Cloud {
  std::size_t dimension;
  std::vector<double> values;

  [[nodiscard]] Filtration filtration(std::string_view metric = "euclidean") const {
    return filtration_of_measurements(values, dimension, Vertices::rows, metric_named(metric), {}).filtration;
  }
  void add_copy_of(std::size_t point) {
    for (std::size_t k = 0; k < dimension; ++k) values.push_back(values[point * dimension + k]);
  }
};

/// With `levels`, the coordinates are whole numbers, so that distances tie and points repeat.
Cloud cloud_in_cube(std::uint64_t seed, std::size_t count, std::size_t dimension, std::uint64_t levels = 0) {
  Random random(seed);
  Cloud cloud{dimension, std::vector<double>(count * dimension)};
  for (double& x : cloud.values)
    x = levels == 0 ? random.uniform() - 0.5 : static_cast<double>(1 + random.below(levels));
  return cloud;
}

Cloud cloud_on_sphere(std::uint64_t seed, std::size_t count, std::size_t dimension) {
  Cloud cloud = cloud_in_cube(seed, count, dimension + 1);
  for (double* point = cloud.values.data(); count-- > 0; point += cloud.dimension) {
    const double length = std::sqrt(std::inner_product(point, point + cloud.dimension, point, 0.0));
    for (std::size_t k = 0; k < cloud.dimension; ++k) point[k] /= length;
  }
  return cloud;
}

Filtration as_matrix(Filtration filtration) {
  Context context;
  barcodes::hold_distances(context, filtration);
  return filtration;
}

/// A list of edges takes none of the short cuts for clouds.
Filtration as_list(const Filtration& filtration) {
  const barcodes::AllPairs pairs(filtration);
  Filtration list{filtration.vertex_count};
  for (Vertex u = 0; u < list.vertex_count; ++u) {
    for (Vertex v = 0; v < u; ++v) list.edges.push_back({u, v, pairs.between(u, v)});
  }
  return list;
}

EdgeValues values_of(std::span<const ValuedEdge> edges) {
  EdgeValues values;
  for (const ValuedEdge& edge : edges)
    EXPECT_TRUE(values.emplace(std::minmax(edge.first, edge.second), edge.value).second);
  return values;
}

Barcode cloud_barcode(const Filtration& filtration, const BarcodeOptions& options = {}, int ranks = 1,
                      bool uses_lists = false) {
  Tuning tuning;
  if (uses_lists) tuning.barcodes.row_bits_per_edge = tuning.waves.most_vertices_for_arrays = 0;
  return tuned_barcode(filtration, options, tuning, ranks);
}

Thinned thin(Filtration filtration, const Thinning& thinning, unsigned threads = 1) {
  Tuning tuning;
  tuning.workers.least_seconds_per_thread = 0;
  Context context;
  context.threads = threads;
  context.tuning = &tuning;
  return thinned(Cluster(context), std::move(filtration), thinning, infinity, {});
}

std::string refusal_of(const Filtration& filtration, const Thinning& thinning) {
  try {
    thin(filtration, thinning);
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), ExitStatus::bad_input);
    return error.what();
  }
  return "";
}

TEST(Clouds, TreeFindsThePairsWithinAThresholdToTheLastBit) {
  Context context;
  for (const char* metric : {"euclidean", "sqeuclidean", "manhattan", "chebyshev", "minkowski:3", "minkowski:0.5",
                             "cosine", "angular", "correlation", "hamming", "canberra"}) {
    for (const Cloud& cloud : {cloud_in_cube(1, 150, 3), cloud_in_cube(2, 97, 12, 4), cloud_in_cube(3, 33, 40)}) {
      const Filtration filtration = cloud.filtration(metric);
      const barcodes::AllPairs pairs(filtration);
      Filtration list = as_list(filtration);
      const double threshold = pairs.sample(context, 100)[10];
      std::erase_if(list.edges, [&](const ValuedEdge& edge) { return edge.value > threshold; });
      const barcodes::NearSearch search(context, pairs);
      EXPECT_EQ(values_of(barcodes::pairs_within(context, search, threshold)), values_of(list.edges)) << metric;
    }
  }
}

TEST(Clouds, NeighboursAreTheNearestWithTheirTies) {
  for (const char* metric : {"euclidean", "chebyshev", "angular", "hamming"}) {
    for (const Cloud& cloud : {cloud_in_cube(1, 170, 2), cloud_in_cube(2, 130, 3, 5), cloud_in_cube(3, 70, 20)}) {
      const Filtration filtration = cloud.filtration(metric);
      const barcodes::AllPairs pairs(filtration);
      for (const std::uint64_t count : {1U, 6U, 500U}) {
        std::vector<double> reach;
        std::vector<double> row(pairs.size());
        for (Vertex v = 0; v < pairs.size(); ++v) {
          pairs.write_row(v, 0, row);
          std::sort(row.begin(), row.end());
          reach.push_back(row[std::min<std::size_t>(count, row.size() - 1)]);
        }
        Filtration expected = as_list(filtration);
        std::erase_if(expected.edges,
                      [&](const ValuedEdge& e) { return e.value > std::max(reach[e.first], reach[e.second]); });
        for (const Filtration& form : {filtration, as_matrix(filtration), as_list(filtration)}) {
          EXPECT_EQ(values_of(thin(form, {.neighbours = count, .keeps_copies = true}, 2).filtration.edges),
                    values_of(expected.edges))
              << metric << " " << count;
        }
        if (count != 6) continue;
        EXPECT_EQ(diagrams_of(cloud_barcode(thin(filtration, {.neighbours = count}).filtration)),
                  diagrams_of(cloud_barcode(expected)));
      }
    }
  }
}

TEST(Clouds, EachOfTheFarthestPointsIsTheFirstThatIsFarthest) {
  for (const Cloud& cloud : {cloud_in_cube(1, 300, 3), cloud_in_cube(2, 200, 2, 6)}) {
    const Filtration filtration = cloud.filtration();
    const barcodes::AllPairs pairs(filtration);
    std::vector<double> nearest(pairs.size(), infinity);
    std::vector<Vertex> expected;
    while (expected.size() < 50) {
      expected.push_back(static_cast<Vertex>(std::max_element(nearest.begin(), nearest.end()) - nearest.begin()));
      for (Vertex v = 0; v < pairs.size(); ++v) nearest[v] = std::min(nearest[v], pairs.between(v, expected.back()));
      nearest[expected.back()] = -1;
    }
    for (const Filtration& form : {filtration, as_matrix(filtration), as_list(filtration)}) {
      const Thinned sample = thin(form, {.n_perm = 50});
      EXPECT_EQ(sample.chosen, expected);
      EXPECT_EQ(sample.cover_radius, *std::max_element(nearest.begin(), nearest.end()));
      EXPECT_EQ(barcodes::AllPairs(sample.filtration).between(7, 31), pairs.between(expected[7], expected[31]));
    }
  }
}

/// Whether each bar that is longer than the factor has a partner of its own, the approximate ends being the later.
bool long_bars_are_matched(const Diagram& bars, const Diagram& others, double factor, bool are_exact) {
  const auto is_near = [&](double own, double other) {
    const double exact = are_exact ? own : other;
    const double approximate = are_exact ? other : own;
    return exact <= approximate && approximate <= factor * exact;
  };
  return have_partners(
      bars, others, [&](double birth, double death) { return death > factor * birth; }, is_near);
}

TEST(Clouds, SparseFiltrationMovesNoEndByMoreThanItsFactor) {
  std::size_t inexact = 0;
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Cloud cloud = seed % 4 == 3 ? cloud_in_cube(seed, 260, 2, 20) : cloud_on_sphere(seed, 260, 1 + seed % 4);
    Filtration filtration = cloud.filtration(seed == 3 || seed == 5 ? "manhattan" : "euclidean");
    if (seed >= 6) filtration = as_matrix(filtration);
    const BarcodeOptions options{.field = 2 + seed % 2};
    const Diagrams exact = diagrams_of(cloud_barcode(filtration, options));
    for (const double epsilon : {0.2, 1.0, 4.0}) {
      SCOPED_TRACE(::testing::Message() << "seed " << seed << ", epsilon " << epsilon);
      Filtration sparse = thin(filtration, {.epsilon = epsilon}).filtration;
      const Diagrams found = diagrams_of(cloud_barcode(sparse, options));
      inexact += found != exact ? 1 : 0;
      for (std::size_t degree = 0; degree < 3; ++degree) {
        EXPECT_TRUE(long_bars_are_matched(exact[degree], found[degree], 1 + epsilon, true)) << degree;
        EXPECT_TRUE(long_bars_are_matched(found[degree], exact[degree], 1 + epsilon, false)) << degree;
      }
      if (epsilon < 1) continue;
      EXPECT_LT(sparse.edges.size(), 260U * 259 / 2 * 2 / 3);
      EXPECT_EQ(diagrams_of(cloud_barcode(sparse, options, 2, seed % 2 == 0)), found);
      sparse.retirements.clear();
      EXPECT_EQ(diagrams_of(cloud_barcode(sparse, options)), found) << "departures must change nothing";
    }
  }
  EXPECT_GT(inexact, 5U);
}

TEST(Clouds, EpsilonRefusesWhatIsNoMetric) {
  const Cloud cloud = cloud_in_cube(1, 40, 3);
  const auto is_refused = [](const Filtration& filtration, const Thinning& thinning, std::string_view cause) {
    return refusal_of(filtration, thinning).find(cause) != std::string::npos;
  };
  for (const char* metric : {"sqeuclidean", "cosine", "correlation", "minkowski:0.5", "braycurtis"})
    EXPECT_TRUE(is_refused(cloud.filtration(metric), {.epsilon = 1}, metric));
  EXPECT_TRUE(is_refused(as_matrix(cloud.filtration("sqeuclidean")), {.epsilon = 1}, "by way of"));
  EXPECT_TRUE(is_refused(as_matrix(cloud_in_cube(2, 520, 2).filtration("sqeuclidean")), {.epsilon = 1}, "by way of"));
  EXPECT_TRUE(is_refused({3, {{0, 1, 1}, {1, 2, 1}}}, {.epsilon = 1}, "all the distances"));
  EXPECT_TRUE(is_refused({.vertex_count = 3, .distances = {1, 1, infinity}}, {.epsilon = 1}, "infinite"));
  EXPECT_TRUE(is_refused(cloud.filtration(), {.epsilon = -1}, "epsilon=-1"));
  EXPECT_TRUE(is_refused(cloud.filtration(), {.neighbours = 3, .epsilon = 1}, "does not go with"));
  EXPECT_TRUE(is_refused(cloud.filtration(), {.neighbours = 0}, "at least 1"));
  EXPECT_TRUE(is_refused(cloud.filtration(), {.n_perm = 41}, "only 40 points"));
  for (const std::size_t count : {1U, 2U}) {
    const Filtration few = cloud_in_cube(1, count, 2).filtration();
    for (const Thinning& thinning : {Thinning{.neighbours = 3}, Thinning{.epsilon = 1}, Thinning{.n_perm = count}})
      EXPECT_EQ(diagrams_of(cloud_barcode(thin(few, thinning).filtration)), diagrams_of(cloud_barcode(few)));
  }
}

TEST(Clouds, ShortPairsGiveTheBarsOfAllPairsUpToDegreeOne) {
  // A far point, and a ring of clusters whose class is born late.
  Cloud outlier = cloud_in_cube(1, 500, 6);
  outlier.values.insert(outlier.values.end(), 6, 5.0);
  Cloud ring = cloud_in_cube(2, 600, 2);
  for (std::size_t point = 0; point < 600; ++point) {
    ring.values[2 * point] += 9 * std::cos(0.2 * 3.14159 * static_cast<double>(point % 10));
    ring.values[2 * point + 1] += 9 * std::sin(0.2 * 3.14159 * static_cast<double>(point % 10));
  }
  std::size_t shortened = 0;
  for (const Cloud& cloud : {outlier, ring, cloud_in_cube(3, 500, 40), cloud_in_cube(4, 600, 2),
                             cloud_in_cube(5, 500, 5, 6), cloud_on_sphere(6, 450, 1)}) {
    const Filtration filtration = cloud.filtration();
    const Filtration list = as_list(filtration);
    for (const double threshold : {infinity, list.edges[1].value}) {
      const Barcode whole = cloud_barcode(list, {.max_degree = 1, .threshold = threshold});
      const Barcode found = cloud_barcode(filtration, {.max_degree = 1, .threshold = threshold}, 2);
      EXPECT_EQ(diagrams_of(found), diagrams_of(whole));
      EXPECT_EQ(diagrams_of(cloud_barcode(as_matrix(filtration), {.max_degree = 0, .threshold = threshold}))[0],
                diagrams_of(whole)[0]);
      shortened += 3 * found.edges_used < whole.edges_used ? 1 : 0;
    }
  }
  EXPECT_GE(shortened, 4U);
}

TEST(Clouds, RepeatedPointsAddNoEdge) {
  Cloud cloud = cloud_on_sphere(1, 60, 2);
  const Barcode once = cloud_barcode(cloud.filtration());
  for (std::size_t i = 0; i < 200; ++i) cloud.add_copy_of(i * 7 % 60);
  for (const Filtration& form : {cloud.filtration(), as_matrix(cloud.filtration())}) {
    const Barcode repeated = cloud_barcode(form);
    EXPECT_EQ(diagrams_of(repeated), diagrams_of(once));
    EXPECT_EQ(repeated.edges_used, once.edges_used);
  }
  // The distance 0 makes no copies of these two.
  const Filtration path{.vertex_count = 3, .distances = {0, 5, 1}};
  EXPECT_EQ(diagrams_of(cloud_barcode(path))[0], (Diagram{{0, 1}, {0, infinity}}));
}

/// A list keeps its repeated points, as version 1.0 did for a cloud.
TEST(Clouds, SavedWorkResumesWithOrWithoutRepeatedPoints) {
  Cloud cloud = cloud_on_sphere(1, 90, 2);
  for (std::size_t i = 0; i < 30; ++i) cloud.add_copy_of(i * 7 % 20);
  Tuning tuning;
  tuning.barcodes.range_edges = 500;
  tuning.barcodes.pause_work = 1;
  for (const Filtration& first : {as_list(cloud.filtration()), cloud.filtration()}) {
    for (const bool has_blocks : {false, true}) {
      MemoryBlocks blocks;
      MemoryStates states;
      const Workspace workspace{.blocks = has_blocks ? &blocks : nullptr, .states = &states};
      Context context;
      context.tuning = &tuning;
      context.wants_suspension = [&] {
        return has_blocks ? blocks.list().size() == 3 : context.meter.phase() == Phase::search;
      };
      Cluster alone(context);
      EXPECT_THROW(compute_barcode(alone, first, {}, workspace), Error);
      context.wants_suspension = nullptr;
      const Barcode resumed = compute_barcode(alone, cloud.filtration(), {}, workspace);
      EXPECT_GT(resumed.resumed_seconds, 0);
      EXPECT_EQ(resumed.edges_used, cloud_barcode(first).edges_used);
      EXPECT_EQ(diagrams_of(resumed), diagrams_of(cloud_barcode(first)));
    }
  }
}

TEST(Clouds, ShufflingThePointsLeavesEveryBitOfTheBars) {
  for (const char* metric : {"euclidean", "correlation", "manhattan"}) {
    const Cloud cloud = cloud_in_cube(1, 131, metric[0] == 'e' ? 37 : 7);
    Cloud shuffled{cloud.dimension, {}};
    for (std::size_t i = 0; i < 131; ++i) {
      const double* const point = &cloud.values[i * 50 % 131 * cloud.dimension];
      shuffled.values.insert(shuffled.values.end(), point, point + cloud.dimension);
    }
    for (const Thinning& thinning : {Thinning{}, Thinning{.neighbours = 8}}) {
      EXPECT_EQ(diagrams_of(cloud_barcode(thin(cloud.filtration(metric), thinning).filtration)),
                diagrams_of(cloud_barcode(thin(shuffled.filtration(metric), thinning).filtration)));
    }
  }
}

/// Lists take neither the sieve nor shared waves.
TEST(Clouds, SieveAndSharedWavesGiveTheBarsOfThePlainSearch) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Cloud cloud = cloud_on_sphere(seed, 150, 2);
    if (seed >= 3) {
      const Cloud other = cloud_on_sphere(seed + 9, 110, 2);
      for (const double x : other.values) cloud.values.push_back(0.9 * x + 1);
    }
    const BarcodeOptions options{.field = std::array{2U, 3U, 65537U}[seed % 3], .threshold = 1.4};
    const Diagrams expected = diagrams_of(cloud_barcode(cloud.filtration(), options, 1, true));
    ASSERT_FALSE(expected[2].empty());
    for (const int ranks : {1, 2, 5})
      EXPECT_EQ(diagrams_of(cloud_barcode(cloud.filtration(), options, ranks)), expected) << seed;
  }
}

TEST(Clouds, EstimateCountsTheEdgesAndKnowsWhatItCannot) {
  Context context;
  const Filtration filtration = cloud_in_cube(1, 400, 3).filtration();
  const auto edges = static_cast<double>(cloud_barcode(filtration, {.threshold = 0.3}).edges_used);
  const BarcodeEstimate estimate = estimate_barcode(context, filtration, {.threshold = 0.3});
  EXPECT_NEAR(static_cast<double>(estimate.edges), edges, edges / 10);
  EXPECT_FALSE(estimate.most_seconds.has_value() || estimate.unknown.empty());
  EXPECT_TRUE(estimate_barcode(context, filtration, {.max_degree = 0}).most_seconds.has_value());
}

TEST(Clouds, APaceThatWouldTakeHoursIsToldOnce) {
  std::vector<std::string> lines;
  Context context;
  context.log.sink = [&](LogLevel /*level*/, std::string_view line) { lines.emplace_back(line); };
  barcodes::SlowPace pace(context.log, "the rest", "");
  for (int second = 0; second <= 20; ++second) pace.note(1000 * second, 740000, second);
  EXPECT_TRUE(lines.empty());
  for (int second = 1; second <= 20; ++second) pace.note(20000 + 100 * second, 740000, 20 + second);
  EXPECT_EQ(lines, std::vector<std::string>{"at the present pace, the rest would take 2.0 h"});
}

TEST(Clouds, TooLittleMemoryAdvisesFewerEdgesAndNotMoreRanks) {
  Context context;
  context.memory.set_limit_on_growth(64 << 20, "the test");
  Cluster alone(context);
  try {
    compute_barcode(alone, cloud_in_cube(1, 20000, 2).filtration(), {});
    FAIL();
  } catch (const Error& error) {
    const std::string message = error.what();
    EXPECT_EQ(error.status(), ExitStatus::too_large);
    EXPECT_NE(message.find("threshold"), std::string::npos);
    EXPECT_EQ(message.find("ranks"), std::string::npos);
  }
}

}  // namespace
}  // namespace dhom::detail::testing
