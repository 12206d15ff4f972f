// A certificate proves only that b₂ is at least so much. That it is no more rests on what is tested here.
#include <gtest/gtest.h>

#include <array>
#include <optional>
#include <string_view>

#include "cellular/embeddings.hpp"
#include "cellular/pipeline.hpp"
#include "cellular/plan.hpp"
#include "cellular/sampling.hpp"
#include "cellular/waves/matching.hpp"
#include "cellular/waves/missing_columns.hpp"
#include "cluster/threads.hpp"
#include "elimination/quotient.hpp"
#include "graph/families.hpp"
#include "helpers/sample_graphs.hpp"
#include "helpers/tiny_tuning.hpp"
#include "prepare/preparation.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

using testing::sample_graph;
using testing::tiny_tuning;
constexpr std::int64_t no_limit = std::int64_t{1} << 60;

/// The sample families, and for every third seed a random graph near the density at which cubes kill the classes.
Graph graph_for(std::uint64_t seed) {
  if (seed % 3 != 0) return sample_graph(seed, static_cast<Vertex>(15 + seed % 41));
  const std::uint64_t size = 14 + seed % 23;
  return families::gnp(size, (4.0 + static_cast<double>(seed % 7) / 2) / static_cast<double>(size), seed);
}

/// The wedges of a graph over F₃, matched anchor by anchor, with all else left to the test.
class MatchedGraph {
 public:
  MatchedGraph(const Graph& input, const Tuning& tuning, std::int64_t listing_steps)
      : core_(prepare(tuned(tuning), input, false)),
        plan_(cluster_, input, core_, {.field = 3, .schedule = Schedule::waves}) {
    Matcher matcher(graph(), values.table(), tuning.waves);
    values.table().open({0, graph().vertex_count()});
    for (Vertex anchor = 0; anchor < graph().vertex_count(); ++anchor) {
      std::int64_t steps = listing_steps;
      matcher.match(anchor, no_vertex, steps, matches.emplace_back());
      values.update(anchor, matches.back());
      values.for_each_row(anchor, [&](RowId row, const auto& /*value*/) { new_rows_.push_back(row); });
      for (const auto& definition : matches.back().definitions) values.append_boundary(definition.embedding, columns);
    }
  }

  [[nodiscard]] const Job& job() const { return plan_.job(); }
  [[nodiscard]] const AnchoredGraph& graph() const { return job().graph; }
  /// Takes in `columns`, and draws new fingerprints.
  void eliminate() {
    quotient_.extend(std::exchange(new_rows_, {}), std::exchange(columns, {}));
    values.assign(quotient_.own_fingerprints());
  }
  /// By the kernels of the exhaustive schedule, which leave out only what vanishes on wedges or follows from the rest.
  [[nodiscard]] std::optional<Embedding> some_missing_embedding() const {
    Link link(graph());
    EmbeddingKernels kernels(graph());
    std::optional<Embedding> missing;
    for (Vertex anchor = 0; anchor < graph().vertex_count() && !missing; ++anchor) {
      link.build(anchor);
      kernels.for_each(link, Copies::spanning, [&](const Embedding& embedding) {
        if (!values.of(embedding).is_zero()) missing = embedding;
        return !missing;
      });
    }
    return missing;
  }
  void expect_in_graph(const Embedding& embedding) const {
    bool has_edges = true;
    embedding.for_each_face([&](const Walk& face) {
      for (std::size_t i = 0; i < 4; ++i) has_edges &= graph().near(face[i], face[(i + 1) % 4]);
    });
    EXPECT_TRUE(has_edges && embedding.is_injective());
  }

 private:
  Cluster& tuned(const Tuning& tuning) {
    context_.tuning = &tuning;
    return cluster_;
  }

  Context context_;
  Cluster cluster_{context_};
  Prepared core_;
  Plan plan_;
  Quotient<PrimeField> quotient_{cluster_, PrimeField(3), 1};
  std::vector<RowId> new_rows_;

 public:
  WedgeValues<PrimeField> values{cluster_, graph(), PrimeField(3), 2};
  std::vector<AnchorMatch> matches;
  Columns columns;
};

/// Leaves unmatched every wedge that needs a cube.
Tuning without_cubes() {
  Tuning tuning;
  tuning.waves.first_cube_effort = tuning.waves.last_cube_effort = 0;
  return tuning;
}

TEST(Matcher, AccountsForEveryWedgeOnceByEmbeddingsThatCancel) {
  std::array<std::uint64_t, 5> by_shape{};
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const MatchedGraph matched(graph_for(seed), default_tuning, seed % 2 == 0 ? no_limit : 0);
    Link link(matched.graph());
    for (Vertex anchor = 0; anchor < matched.graph().vertex_count(); ++anchor) {
      const AnchorMatch& match = matched.matches[anchor];
      link.build(anchor);
      std::uint64_t twice_the_rows = 0;  // a triangle is in two fans
      for (const Link::Fan& fan : link.fans()) twice_the_rows += (link.is_spoke(fan) ? 1U : 2U) * (fan.size - 1);
      ASSERT_EQ(2 * (match.forest.size() + match.unmatched.size() + match.definitions.size() + match.zero_count),
                twice_the_rows);
      for (const auto& definition : match.definitions) {
        matched.expect_in_graph(definition.embedding);
        ASSERT_TRUE(matched.values.of(definition.embedding).is_zero());
        ++by_shape[static_cast<std::size_t>(definition.embedding.shape)];
      }
    }
  }
  for (const std::uint64_t count : by_shape) EXPECT_GT(count, 10);
}

TEST(Matcher, ListedEmbeddingsSpanAllOthers) {
  std::array<std::uint64_t, 5> missing_by_shape{};
  const auto check = [&](const Graph& graph) {
    MatchedGraph matched(graph, default_tuning, no_limit);
    for (const AnchorMatch& match : matched.matches) {
      ASSERT_TRUE(match.is_listed);
      for (const Embedding& embedding : match.checks) {
        if (matched.values.of(embedding).is_zero()) continue;
        matched.expect_in_graph(embedding);
        matched.values.append_boundary(embedding, matched.columns);
        ++missing_by_shape[static_cast<std::size_t>(embedding.shape)];
      }
    }
    matched.eliminate();
    EXPECT_FALSE(matched.some_missing_embedding());
  };
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    check(graph_for(seed));
  }
  check(families::gnp(350, 0.055, 1));  // several blocks of corners
  for (const std::uint64_t count : missing_by_shape) EXPECT_GT(count, 0);
}

TEST(FaceSearch, FindsAMissingColumnIfThereIsOneHoweverOftenItPauses) {
  const Tuning tuning = without_cubes();
  std::uint64_t graphs = 0;
  std::uint64_t pauses = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const MatchedGraph matched(graph_for(seed), tuning, 0);
    if (!matched.some_missing_embedding()) continue;
    ++graphs;
    using Search = FaceSearch<PrimeField>;
    Search search(matched.graph(), matched.values);
    const Search::Limits limits{matched.graph().vertex_count(), no_limit, [] { return true; }, 0};
    const Search::Accept accept = [&](const Embedding& embedding, const auto& value) {
      matched.expect_in_graph(embedding);
      EXPECT_TRUE(!value.is_zero() && value == matched.values.of(embedding));
      return true;
    };
    // A missing embedding may give way to one on earlier vertices, so all cells up to its anchor count.
    const Embedding known = *matched.some_missing_embedding();
    const Vertex last = std::ranges::max(std::span(known.vertices).first(known.layout().vertex_count));
    bool is_found = false;
    Link link(matched.graph());
    for (Vertex anchor = last + 1; anchor-- > 0 && !is_found;) {
      link.build(anchor);
      for (const Link::Fan& fan : link.fans()) {
        for_each_bit(link.mask(fan), [&](std::uint32_t x) {
          for_each_bit(link.mask(fan), [&](std::uint32_t y) {
            const Walk face = {anchor, link.spokes()[x], fan.far, link.spokes()[y]};
            if (is_found || matched.values.of(face).is_zero()) return;
            std::uint32_t part = 0;
            Search::Outcome outcome = Search::Outcome::paused;
            while ((outcome = search.run(face, limits, accept, part)) == Search::Outcome::paused) ++pauses;
            is_found = outcome == Search::Outcome::found;
          });
        });
      }
    }
    EXPECT_TRUE(is_found);
  }
  EXPECT_GT(graphs, 50);
  EXPECT_GT(pauses, 100);
}

TEST(MissingColumns, CallsTheWedgesCleanExactlyWhenNoEmbeddingIsMissing) {
  const Tuning tuning = without_cubes();
  using Verdict = MissingColumns<PrimeField>::Verdict;
  std::uint64_t rounds = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    MatchedGraph matched(graph_for(seed), tuning, 0);
    MissingColumns<PrimeField> missing(matched.job(), PrimeField(3), matched.values);
    for (Verdict verdict = Verdict::open; verdict != Verdict::clean; ++rounds) {
      matched.eliminate();
      Findings findings;
      verdict = missing.search({matched.graph().vertex_count(), true, no_limit, 4}, findings);
      matched.columns = findings.boundaries[3].columns;
      ASSERT_EQ(verdict == Verdict::clean, !matched.some_missing_embedding());
      ASSERT_EQ(verdict == Verdict::clean, matched.columns.size() == 0);
    }
  }
  EXPECT_GT(rounds, 280);
}

/// Counts what a run goes through.
struct Events : ProgressObserver {
  void advance(std::string_view task, double share_done) override {
    waves += task == "matching wedges" ? 1U : 0U;
    deepest_searches += task == "searching for missing columns" && share_done >= 0.75 ? 1U : 0U;
  }
  void watch(Context& context) {
    context.observer = this;
    context.log = {[this](LogLevel /*level*/, std::string_view text) {
                     dense_retries += text.ends_with("again") ? 1U : 0U;
                     eliminations += text.find("classes on") != std::string_view::npos ? 1U : 0U;
                   },
                   LogLevel::debug};
  }

  std::uint64_t waves = 0;
  std::uint64_t eliminations = 0;
  std::uint64_t deepest_searches = 0;
  std::uint64_t dense_retries = 0;
};

/// Nothing if the whole matrix is too large for a quick test.
std::optional<std::vector<std::uint64_t>> betti_of_whole_matrix(const Graph& graph, Scalar field) {
  Context context;
  Cluster alone(context);
  const Prepared prepared = prepare(alone, graph, false);
  if (prepared.anchor_counts.total.squares > 1500 ||
      estimate_matrix(alone, AnchoredGraph(prepared.graph), prepared.anchor_counts, Copies::all).columns > 8000)
    return std::nullopt;
  return compute_homology(alone, graph, {.field = field, .schedule = Schedule::whole}).betti;
}

void expect_agreement(int ranks, std::uint64_t first_seed, std::uint64_t count) {
  Events events;
  std::uint64_t skipped = 0;
  for (std::uint64_t seed = first_seed; seed < first_seed + count + skipped; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = graph_for(seed);
    const Scalar field = seed % 2 == 0 ? 2 : 3;
    const auto expected = betti_of_whole_matrix(graph, field);
    skipped += expected ? 0U : 1U;
    if (!expected) continue;
    const Tuning tuning = tiny_tuning(seed);
    Context context;
    context.tuning = &tuning;
    events.watch(context);
    run_on_threads(context, ranks, [&](Cluster& cluster) {
      cluster.may_share_memory = seed % 5 != 0;  // as if each rank had a host of its own
      EXPECT_EQ(compute_homology(cluster, graph, {.field = field, .schedule = Schedule::waves}).betti, *expected);
    });
  }
  EXPECT_LT(skipped, count / 2);
  EXPECT_GT(events.waves, 4 * count);
  EXPECT_GT(events.eliminations, 3 * count / 2);
  EXPECT_GT(events.deepest_searches, count / 50);
}

TEST(Waves, AgreeWithTheWholeMatrixOnOneRank) { expect_agreement(1, 0, 2000); }
TEST(Waves, AgreeWithTheWholeMatrixOnThreeRanks) { expect_agreement(3, 100000, 300); }

/// Listed cubes are not used for matching here, so the elimination gets many classes and more relations.
TEST(Waves, AgreeWithTheWholeMatrixWhenADenseCoreIsFormedAgain) {
  Tuning tuning;
  tuning.waves.free_listing_steps = no_limit;
  tuning.waves.matching_passes = 0;
  tuning.waves.least_new_rows = 1 << 20;
  tuning.elimination = {.most_fill = -1000,
                        .rows_per_unit_column = 0,
                        .small_entries = 0,
                        .places = 1,
                        .variables_per_spare_line = 1 << 20,
                        .spare_lines = 0,
                        .least_equations_to_transpose = 0};
  Events events;
  for (const Scalar field : {2U, 3U}) {
    const Graph graph = families::gnp(500, 0.05, field);
    Context context;
    Cluster alone(context);
    const auto expected = compute_homology(alone, graph, {.field = field, .schedule = Schedule::whole}).betti;
    context.tuning = &tuning;
    events.watch(context);
    for (const int ranks : {1, 3}) {
      run_on_threads(context, ranks, [&](Cluster& cluster) {
        EXPECT_EQ(compute_homology(cluster, graph, {.field = field, .schedule = Schedule::waves}).betti, expected);
      });
    }
  }
  EXPECT_GT(events.dense_retries, 0);
}

/// By the Künneth formula. The links have more than 64 spokes, and are listed or grow in stages.
TEST(Waves, SeeThroughAContractibleDenseFactor) {
  const Graph graph = families::box_product(families::gnp(120, 0.7, 1), testing::grotzsch_graph());
  for (const std::int64_t steps : {no_limit, std::int64_t{0}}) {
    Tuning tuning;
    tuning.waves.free_listing_steps = steps;
    Context context;
    context.tuning = &tuning;
    Cluster alone(context);
    EXPECT_EQ(compute_homology(alone, graph, {.schedule = Schedule::waves}).betti,
              (std::vector<std::uint64_t>{1, 1, 1}));
  }
}

/// The hubs make it quicker to count from each cell's first vertex.
TEST(Counting, AgreesByAnchorWithThePlainCounterAroundHubs) {
  std::vector<Edge> edges = families::gnp(600, 0.01, 1).edges();
  for (Vertex v = 0; v < 600; ++v) edges.insert(edges.end(), {{v, 600 + v % 3}, {v, 603 + v % 2}, {600, 603}});
  Context context;
  run_on_threads(context, 3, [&](Cluster& cluster) {
    const Prepared prepared = prepare(cluster, Graph::from_edges(607, edges), false);
    CellCounter counter(prepared.graph);
    for (Vertex anchor = 0; anchor < 607; ++anchor) {
      const CellCounts plain = counter.at(anchor);
      EXPECT_EQ(prepared.anchor_counts.cells[anchor], plain.triangles + plain.squares);
    }
    EXPECT_EQ(prepared.anchor_counts.total.triangles, count_cells(prepared.graph).triangles);
  });
}

}  // namespace
}  // namespace dhom::detail
