#include "cellular/costs.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/lines.hpp"
#include "cellular/sampling.hpp"
#include "cellular/waves/wave_sample.hpp"

// The bytes for each edge, row and column are those measured on real and generated networks, with about half as much
// again as a margin. The section "estimates" of scripts/bench sets them beside the true peaks.
namespace dhom::detail {
namespace {

/// The rows that are not zero. Each unmatched row spreads to about ten others, until they run out.
struct LiveRows {
  LiveRows(const WaveSample& sample, double core_edges)
      : edges(spread(sample.unmatched_edges, core_edges)), wedges(spread(sample.unmatched_wedges, sample.wedges)) {}
  static double spread(double unmatched, double all) { return all * -std::expm1(-10 * unmatched / std::max(1.0, all)); }

  double edges;
  double wedges;
};

/// Whether the degrees are alike, and the cells as many as chance would make them. Lattices, meshes and networks have
/// far more, and their matrices fall apart with no dense core to speak of.
bool is_like_gnp(const Graph& graph, const CellCounts& cells) {
  double squared = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) squared += static_cast<double>(graph.degree(v)) * graph.degree(v);
  const double ends = std::max(1.0, 2 * static_cast<double>(graph.edge_count()));
  const double onward = squared / ends - 1;
  const double squares = static_cast<double>(cells.squares) / std::max(1.0, std::pow(onward, 4) / 8);
  return onward < 1.3 * ends / std::max(1U, graph.vertex_count()) && squares > 0.7 && squares < 1.4;
}

/// Fitted to G(n, p): a core appears at about one column for each row, peaks at 5% of the rows soon after, and shrinks
/// as further columns make peeling easier.
double dense_core_width(const MatrixEstimate& matrix) {
  const double ratio = matrix.columns / std::max(1.0, matrix.wedges);
  return ratio < 0.8 ? 0 : matrix.wedges * 0.052 * std::min(1.0, std::pow(1.1 / ratio, 3));
}

/// Of a dense core of that width, in a matrix with so many rows.
Cost dense_core_cost(double width, double rows, Scalar p) {
  struct Packing {
    double element_bytes;
    double line_bytes;
    double slowness;  // against F₂
  };
  const Packing packing = p == the_integers         ? Packing{4, sizeof(WordLine), 2000}
                          : p == 2                  ? Packing{0.125, sizeof(BinaryLine), 1}
                          : p == 3                  ? Packing{0.25, sizeof(TernaryLine), 4}
                          : p <= largest_byte_prime ? Packing{1, sizeof(ByteLine), 70}
                                                    : Packing{4, sizeof(WordLine), 450};
  if (width == 0) return {};
  const double bytes = width * width * packing.element_bytes;
  const double seconds = 5e-14 * packing.slowness * width * width * width;
  // About a third of the rows reach the dense phase, where every rank has a line for each.
  Cost cost{((p == 2 ? 40 : 88) + packing.line_bytes / 3) * rows, 1.3 * bytes, seconds, 0, bytes, seconds};
  if (p != the_integers) return cost;
  return {cost.replicated_bytes + cost.divided_bytes,
          0,
          seconds,
          0,
          0,
          0,
          "over the integers one rank solves the dense core, and its numbers may grow"};
}

Cost exhaustive_cost(const MatrixEstimate& matrix, double core_width, Scalar p) {
  const double entry_bytes = p == 2 ? 4 : 8;
  Cost cost = dense_core_cost(core_width, matrix.wedges, p);
  cost.divided_bytes = std::max(30 * entry_bytes * (matrix.columns + matrix.wedges),
                                12 * entry_bytes * matrix.columns + cost.divided_bytes);
  cost += {8 * matrix.wedges, 0, 2e-6 * matrix.columns + 1e-6 * matrix.wedges};
  return cost;
}

Cost waves_cost(const AnchoredGraph& core, const WaveSample& sample, const LiveRows& live, Scalar p) {
  const auto edges = static_cast<double>(core.graph().edge_count());
  const auto bit_rows = static_cast<double>(core.bit_row_bytes());
  const double listing_tables = std::min(24.0 * (1 << 20), 2000 * sample.unmatched_wedges);
  // The edges and the wedges are eliminated in turn. Fingerprints and entries are twice as large over an odd prime.
  const double rows =
      (std::max(live.edges, live.wedges) + 0.3 * std::min(live.edges, live.wedges)) * (p == 2 ? 1 : 1.8);
  return {bit_rows + listing_tables + 30 * rows, 16 * edges + 130 * rows, sample.seconds + 2e-6 * live.wedges};
}

/// Only the edges have fingerprints, and an anchor is left as soon as its link is connected.
Cost first_degree_cost(const Graph& core, const WaveSample& sample, const LiveRows& live, Scalar p) {
  const double rows = live.edges * (p == 2 ? 1 : 1.8);
  return {30 * rows, 16 * static_cast<double>(core.edge_count()) + 130 * rows, 1e-6 * live.edges, sample.seconds};
}

/// Rank 0 holds all the chains. A 2-cycle has some 25 cells if the effort suffices to shorten it, and else some 170.
Cost generators_cost(const Graph& core, const WaveSample& sample, const LiveRows& live) {
  const auto edges = static_cast<double>(core.edge_count());
  const double unshortened = std::max(0.0, 150 * sample.unmatched_wedges - 3 * (edges + live.wedges));
  const double cells = 25 * sample.unmatched_wedges + unshortened + 3 * live.wedges;
  const double steps = 12 * sample.unmatched_edges + 3 * live.edges;
  return {70 * edges + 60 * cells + 45 * steps, 0, 1e-6 * edges + 4e-7 * cells};
}

/// Larger samples follow until one has met enough unmatched wedges, which are the costly ones.
WaveSample sufficient_sample(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
                             bool is_random, bool is_brief) {
  // The anchors of a random graph differ only by their place in the order, which the draws follow evenly.
  const double enough = is_random ? 100 : 5000;
  WaveSample sample;
  for (const std::uint64_t draws : {is_random ? 8U : 32U, 64U, 400U, 2000U}) {
    sample = sample_waves(cluster, graph, anchor_counts, draws);
    if (is_brief || sample.unmatched_wedges * static_cast<double>(draws) > enough * graph.vertex_count()) break;
  }
  cluster.context().log.debug("by a sample, {:.0f} edges and {:.0f} of {:.0f} wedges are unmatched",
                              sample.unmatched_edges, sample.unmatched_wedges, sample.wedges);
  return sample;
}

}  // namespace

void Cost::operator+=(const Cost& other) {
  replicated_bytes += other.replicated_bytes;
  divided_bytes += other.divided_bytes;
  seconds += other.seconds;
  spare_seconds += other.spare_seconds;
  core_bytes += other.core_bytes;
  core_seconds += other.core_seconds;
  if (unknown.empty()) unknown = other.unknown;
}

Cost pipeline_cost(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
                   const PipelineOptions& options, bool is_brief) {
  Cost cost;
  if (options.max_degree == 0) return cost;
  const Scalar p = options.field;
  const bool is_random = is_like_gnp(graph.graph(), anchor_counts.total);
  const bool is_exhaustive = options.schedule == Schedule::exhaustive && options.max_degree == 2;
  const bool has_generators = options.generators == ~std::uint64_t{0};
  if (is_exhaustive) {
    const MatrixEstimate matrix = estimate_matrix(cluster, graph, anchor_counts, Copies::spanning);
    cost += exhaustive_cost(matrix, is_random ? dense_core_width(matrix) : 0, p);
    if (!has_generators) return cost;
  }
  WaveSample sample = sufficient_sample(cluster, graph, anchor_counts, is_random, is_brief);
  if (options.max_degree == 1) sample.wedges = sample.unmatched_wedges = 0;
  const LiveRows live(sample, static_cast<double>(graph.graph().edge_count()));
  if (options.max_degree == 1) {
    cost += first_degree_cost(graph.graph(), sample, live, p);
  } else if (!is_exhaustive) {
    cost += waves_cost(graph, sample, live, p);
    // Once its squared degree passes its vertices, a random graph loses its classes. If the matching
    // leaves many of them, they go all together.
    const double degree = 2 * static_cast<double>(graph.graph().edge_count()) / std::max(1U, graph.vertex_count());
    if (is_random && degree * degree > graph.vertex_count() && 4 * sample.unmatched_wedges > sample.wedges)
      cost += dense_core_cost(0.12 * sample.unmatched_wedges, live.wedges, p);
  }
  if (!has_generators) return cost;
  cost += generators_cost(graph.graph(), sample, live);
  // Long cycles and wide cocycles are not seen from single anchors.
  if (cost.unknown.empty()) cost.unknown = "the chains of the generators may be far longer than usual";
  return cost;
}

void foresee(Cluster& cluster, const AnchoredGraph& graph, const AnchorCounts& anchor_counts,
             const PipelineOptions& options) {
  constexpr std::uint64_t least_cells = 1 << 20;
  if (anchor_counts.total.triangles + anchor_counts.total.squares < least_cells || options.max_degree < 2) return;
  Context& context = cluster.context();
  const Cost cost = pipeline_cost(cluster, graph, anchor_counts, options, true);
  const auto for_each_rank = [&](double bytes) {
    return static_cast<std::uint64_t>(std::min(bytes / cluster.size(), 1e19));
  };
  // A refusal must be sure, so it counts on a third of the core alone.
  if (cost.core_bytes > 0) {
    context.memory.require(for_each_rank(cost.core_bytes / 3),
                           fmt::format("even a third of the dense core, which should take {} in all",
                                       memory::in_words(static_cast<std::uint64_t>(std::min(cost.core_bytes, 1e19)))),
                           cluster.size());
  }
  const std::uint64_t likely = for_each_rank(cost.replicated_bytes * cluster.size() + cost.divided_bytes) / 2;
  if (const std::uint64_t available = context.memory.available(); likely > available) {
    context.log.warning("this run will probably need about {} more for each worker, and there is room for {}",
                        memory::in_words(likely), memory::in_words(available));
  }
  warn_if_long(cluster, cost.seconds, "this run");
  cluster.barrier();
}

void warn_if_long(const Cluster& cluster, double seconds, std::string_view what) {
  const double hours = seconds / cluster.size() / 3600;
  if (hours < 0.75) return;
  cluster.context().log.warning("{} will take hours on {} core{}: roughly {:.0f} h, within a factor of four", what,
                                cluster.size(), cluster.is_alone() ? "" : "s", std::max(hours, 1.0));
}

}  // namespace dhom::detail
