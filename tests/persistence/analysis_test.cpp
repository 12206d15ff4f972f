#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "cluster/threads.hpp"
#include "dhom/persistence_run.hpp"
#include "persistence/values/pairs.hpp"
#include "support/random.hpp"
#include "support/tuning.hpp"
#include "verify/bars/bars.hpp"

namespace dhom::detail {
namespace {

Finding found_alone(const Sample& sample, const AnalysisOptions& options) {
  Context context;
  Cluster alone(context);
  return analyse(alone, sample, options);
}

/// With values from −`spread` to `spread`, so a small one makes many ties.
Sample random_sample(std::uint64_t seed, Vertex count, double degree, std::uint64_t spread) {
  Random random(seed);
  const auto value = [&] { return static_cast<double>(random.below(2 * spread + 1)) - static_cast<double>(spread); };
  Sample sample{{.vertex_count = count}};
  for (Vertex v = 0; v < count; ++v) {
    sample.vertex_values.push_back(value());
    for (Vertex u = 0; u < v; ++u) {
      if (random.uniform() * count < degree) sample.filtration.edges.push_back({u, v, value()});
    }
  }
  return sample;
}

Sample table_sample(Measurements table) {
  const auto count = static_cast<Vertex>(table.vertices == Vertices::rows ? table.height() : table.width);
  return {.filtration = {.vertex_count = count},
          .table = std::make_shared<const Measurements>(std::move(table)),
          .is_pending = true};
}

Sample noise_table(std::uint64_t seed, std::size_t height, std::size_t width, Vertices vertices) {
  Random random(seed);
  Measurements table{std::vector<double>(height * width), width, vertices,
                     metric_named(vertices == Vertices::rows ? "euclidean" : "correlation")};
  for (double& value : table.values) value = random.uniform();
  return table_sample(std::move(table));
}

void replay(Context& context, const Sample& sample, const AnalysisOptions& options, const Barcode& barcode) {
  verify::GrowingInput input{sample.filtration.vertex_count, {}, std::nullopt, !options.extended, options.superlevel,
                             options.barcode.threshold};
  if (options.has_vertex_values()) input.vertex_values = sample.vertex_values;
  for_each_edge(sample.filtration, [&](const ValuedEdge& edge) {
    input.edges.push_back({{edge.first, edge.second}, edge.value});
  });
  verify::BarClaims claims{{},
                           options.barcode.wants_cycles,
                           static_cast<Scalar>(options.barcode.field),
                           1,
                           {},
                           "the bars",
                           options.barcode.longest,
                           true,
                           options.extended};
  for (const std::vector<Bar>& bars : barcode.diagrams) {
    claims.diagrams.emplace_back();
    for (const Bar& bar : bars)
      claims.diagrams.back().push_back(
          {bar.birth, bar.death, bar.cycle, bar.birth_edge, bar.death_edge, static_cast<unsigned>(bar.kind)});
  }
  verify::check_bars(context, std::move(input), std::move(claims));
}

std::multiset<std::tuple<std::size_t, double, double>> ends_in(const Barcode& barcode) {
  std::multiset<std::tuple<std::size_t, double, double>> ends;
  for (std::size_t degree = 0; degree < barcode.diagrams.size(); ++degree) {
    for (const Bar& bar : barcode.diagrams[degree]) ends.emplace(degree, bar.birth, bar.death);
  }
  return ends;
}

TEST(VertexValues, BarsCyclesAndPairsSurviveTheSecondOpinion) {
  std::size_t voids = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const Sample sample = random_sample(seed, static_cast<Vertex>(12 + seed % 23), 3 + static_cast<double>(seed % 4),
                                        seed % 5 == 0 ? 500 : 3);
    AnalysisOptions options{{.field = seed % 2 == 0 ? 2U : 5U, .wants_cycles = true, .longest = seed % 7 / 3},
                            ValueSource::given,
                            seed % 4 == 1,
                            seed % 3 == 0};
    if (seed % 9 == 1) options.barcode.threshold = options.superlevel ? -2 : 2;
    const Barcode barcode = found_alone(sample, options).barcode;
    Context context;
    ASSERT_NO_THROW(replay(context, sample, options, barcode)) << seed;
    voids += barcode.diagrams[2].size();
  }
  EXPECT_GT(voids, 50U);
}

/// Each edge starts where the last ends, unless that has closed a loop. Modulo 3, three edges may meet, and then no
/// walk takes each edge once.
bool is_in_walking_order(const Chain& cycle) {
  std::map<Vertex, int> degrees;
  for (const ChainTerm& term : cycle) {
    for (const Vertex v : term.cell) ++degrees[v];
  }
  if (std::ranges::any_of(degrees, [](const auto& entry) { return entry.second % 2 == 1; })) return true;
  Vertex start = no_vertex;
  Vertex at = no_vertex;
  for (const ChainTerm& term : cycle) {
    if (term.cell[0] != at && at != start) return false;
    if (term.cell[0] != at) start = term.cell[0];
    at = term.cell[1];
  }
  return at == start;
}

/// The number of edges of the shortest simple loop that passes `accepts`, by trying them all.
std::size_t shortest_by_trial(const Sample& sample, const Bar& bar, std::size_t bound,
                              const std::function<bool(const Chain&)>& accepts) {
  std::map<Vertex, std::vector<Vertex>> near;
  for (const auto& [u, v, value] : sample.filtration.edges) {
    if (value >= bar.birth) continue;
    near[u].push_back(v);
    near[v].push_back(u);
  }
  std::vector<Vertex> walk = {bar.birth_edge.first};
  const std::function<void()> extend = [&] {
    if (walk.size() >= bound) return;
    if (walk.back() == bar.birth_edge.second) {
      Chain loop;
      for (std::size_t i = 0; i < walk.size(); ++i) loop.add({walk[i], walk[(i + 1) % walk.size()]}, 1);
      if (accepts(loop)) bound = walk.size();
      return;
    }
    for (const Vertex next : near[walk.back()]) {
      if (std::ranges::find(walk, next) != walk.end()) continue;
      walk.push_back(next);
      extend();
      walk.pop_back();
    }
  };
  extend();
  return bound;
}

TEST(Loops, NoValidLoopIsShorterAndEachIsInWalkingOrder) {
  std::size_t rejected = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Sample sample = random_sample(seed, 30, 6, 1'000'000'000);
    sample.vertex_values.clear();
    for (ValuedEdge& edge : sample.filtration.edges) edge.value = std::abs(edge.value);
    const AnalysisOptions options{{.max_degree = 1, .field = seed % 2 == 0 ? 2U : 3U, .wants_cycles = true}};
    const Barcode barcode = found_alone(sample, options).barcode;
    Context context;
    ASSERT_NO_THROW(replay(context, sample, options, barcode));
    for (std::size_t i = 0; i < barcode.diagrams[1].size(); ++i) {
      const Bar& bar = barcode.diagrams[1][i];
      EXPECT_TRUE(is_in_walking_order(bar.cycle)) << seed;
      const auto is_valid = [&](const Chain& loop) {
        Barcode other = barcode;
        other.diagrams[1][i].cycle = loop;
        try {
          replay(context, sample, options, other);
          return true;
        } catch (const Error&) {
          ++rejected;
          return false;
        }
      };
      EXPECT_EQ(shortest_by_trial(sample, bar, bar.cycle.size(), is_valid), bar.cycle.size()) << seed;
    }
  }
  EXPECT_GT(rejected, 10U) << "some shorter loops must be there, and not be valid";
}

TEST(Loops, FusedRingsThatAreBornTogetherComeOutApart) {
  for (Vertex turn = 0; turn < 10; ++turn) {
    Sample naphthalene{{.vertex_count = 10, .edges = {{turn, (turn + 5) % 10, 1}}}};
    for (Vertex v = 0; v < 10; ++v) naphthalene.filtration.edges.push_back({v, (v + 1) % 10, 1});
    const Barcode barcode = found_alone(naphthalene, {{.field = 3, .wants_cycles = true}}).barcode;
    ASSERT_EQ(barcode.diagrams[1].size(), 2U);
    for (const Bar& bar : barcode.diagrams[1]) EXPECT_EQ(bar.cycle.size(), 6U);
  }
}

TEST(ShortestPaths, DoNotDependOnTheEndThatTheyStartFrom) {
  Sample ring{{.vertex_count = 30}};
  Sample mirror = ring;
  Random random(1);
  for (Vertex v = 0; v < 30; ++v) {
    ring.filtration.edges.push_back({v, (v + 1) % 30, random.uniform() + 0.1});
    mirror.filtration.edges.push_back({29 - v, 29 - (v + 1) % 30, ring.filtration.edges.back().value});
  }
  const Barcode barcode = found_alone(ring, {.shortest_paths = true}).barcode;
  EXPECT_EQ(ends_in(barcode), ends_in(found_alone(mirror, {.shortest_paths = true}).barcode));
  const Bar loop = found_alone(ring, {.shortest_paths = true, .ignores_weights = true}).barcode.diagrams[1].at(0);
  EXPECT_EQ(std::pair(loop.birth, loop.death), std::pair(1.0, 8.0)) << "a square of sides 8 goes round 30 edges";
}

TEST(Twins, AreMixed) {
  constexpr std::size_t count = 6;
  constexpr int draws = 3000;
  Sample sample = noise_table(1, count, 2, Vertices::rows);
  for (Vertex v = 0; v < count; ++v) {
    sample.vertex_values.push_back(v);
    sample.filtration.edges.push_back({v, static_cast<Vertex>((v + 1) % count), static_cast<double>(v)});
  }
  for (const TwinKind kind : {TwinKind::vertex_values, TwinKind::weights, TwinKind::points, TwinKind::series}) {
    Measurements table = *sample.table;
    table.vertices = kind == TwinKind::series ? Vertices::columns : Vertices::rows;
    sample.table = std::make_shared<const Measurements>(table);
    std::map<std::pair<double, double>, int> seen;
    for (int draw = 0; draw < draws; ++draw) {
      const Sample twin = shuffled(sample, kind, twin_seed(1, static_cast<std::uint64_t>(draw)));
      ++seen[kind == TwinKind::vertex_values ? std::pair(twin.vertex_values[0], twin.vertex_values[1])
             : kind == TwinKind::weights     ? std::pair(twin.filtration.edges[0].value, twin.filtration.edges[5].value)
                                             : std::pair(twin.table->values[0], twin.table->values[1])];
    }
    const std::size_t outcomes =
        kind == TwinKind::points || kind == TwinKind::series ? count * count : count * (count - 1);
    ASSERT_EQ(seen.size(), outcomes);
    const double due = draws / static_cast<double>(outcomes);
    double chi_square = 0;
    for (const auto& [outcome, times] : seen) chi_square += (times - due) * (times - due) / due;
    EXPECT_LT(chi_square, 67) << "which 35 degrees of freedom pass once in a thousand times";
  }
}

TEST(Twins, GiveUniformPOnNullData) {
  constexpr std::size_t trials = 200;
  for (const TwinKind kind : {TwinKind::points, TwinKind::series, TwinKind::weights, TwinKind::vertex_values}) {
    std::array<double, 5> fifths{};
    for (std::uint64_t seed = 0; seed < trials; ++seed) {
      Sample sample = kind == TwinKind::points   ? noise_table(seed, 10, 2, Vertices::rows)
                      : kind == TwinKind::series ? noise_table(seed, 24, 8, Vertices::columns)
                                                 : random_sample(seed, 24, 2.5, 1'000'000'000);
      AnalysisOptions options{.barcode = {.max_degree = 0}, .twins = 4, .seed = seed};
      if (kind == TwinKind::vertex_values) options.vertex_values = ValueSource::given;
      for (ValuedEdge& edge : sample.filtration.edges) edge.value += 1e9;
      const Finding finding = found_alone(sample, options);
      ASSERT_EQ(finding.twin_kind, kind);
      // Ties would make p too great, so they are broken at random.
      const NullSummary null = finding.null.value_or(NullSummary());
      const auto most = static_cast<std::uint64_t>(std::lround(5 * null.p.at(0)));
      const auto least = static_cast<std::uint64_t>(std::lround(6 - 5 * null.p_below.at(0)));
      ++fifths.at(least - 1 + Random(seed, 1).below(most - least + 1));
    }
    double chi_square = 0;
    for (const double times : fifths) chi_square += (times - trials / 5.0) * (times - trials / 5.0) / (trials / 5.0);
    EXPECT_LT(chi_square, 18.5) << twin_description(kind);
  }
}

TEST(ManyBarcodes, AreTheSameOnAnyNumberOfWorkers) {
  std::vector<Sample> samples;
  for (std::uint64_t seed = 0; seed < 12; ++seed)
    samples.push_back(random_sample(seed, static_cast<Vertex>(8 + seed), 3, 9));
  const AnalysisOptions options{
      .barcode = {.wants_cycles = true}, .vertex_values = ValueSource::degrees, .extended = true, .twins = 3};
  std::vector<Finding> dealt;
  Finding of_all;
  Context context;
  run_on_threads(context, 3, [&](Cluster& workers) {
    std::vector<Finding> findings = analyse_list(workers, workers.is_root() ? samples : std::vector<Sample>(), options);
    Finding last = analyse(workers, workers.is_root() ? samples.back() : Sample(), options);
    if (!workers.is_root()) return;
    dealt = std::move(findings);
    of_all = std::move(last);
  });
  ASSERT_EQ(dealt.size(), samples.size());
  dealt.push_back(of_all);
  samples.push_back(samples.back());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Finding alone = found_alone(samples[i], options);
    EXPECT_EQ(ends_in(dealt[i].barcode), ends_in(alone.barcode));
    EXPECT_EQ(dealt[i].null.value_or(NullSummary()).twins.at(2), alone.null.value_or(NullSummary()).twins.at(2));
  }
}

TEST(SecondOpinion, OnThreadsNamesEveryDeathThatIsMoved) {
  Sample sample = noise_table(5, 60, 12, Vertices::rows);
  complete(sample);
  const Barcode barcode = found_alone(sample, {}).barcode;
  ASSERT_GE(barcode.diagrams[2].size(), 1U);
  Tuning eager;
  eager.workers.least_seconds_per_thread = 0;
  Context context;
  context.tuning = &eager;
  context.threads = 3;
  EXPECT_NO_THROW(replay(context, sample, {}, barcode));
  for (std::size_t i = 0; i < barcode.diagrams[2].size(); ++i) {
    Barcode wrong = barcode;
    wrong.diagrams[2][i].death = std::numeric_limits<double>::infinity();
    wrong.diagrams[2][i].death_edge = no_edge;
    try {
      replay(context, sample, {}, wrong);
      ADD_FAILURE() << "bar " << i << " passed without its death";
    } catch (const Error& error) {
      EXPECT_NE(std::string(error.what()).find(fmt::format("{})", barcode.diagrams[2][i].death)), std::string::npos)
          << error.what();
    }
  }
}

}  // namespace
}  // namespace dhom::detail
