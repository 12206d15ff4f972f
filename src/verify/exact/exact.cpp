#include "verify/exact/exact.hpp"

#include <algorithm>

#include "cluster/threads.hpp"
#include "graph/report.hpp"
#include "graph/subgraph.hpp"
#include "verify/exact/complex.hpp"
#include "verify/neighbourhoods.hpp"
#include "verify/verify.hpp"

namespace dhom::detail::verify {
namespace {

struct Allowance {
  explicit Allowance(double effort)
      : listing(1.5e10 * effort),
        solving(5e10 * effort),
        cells(static_cast<std::uint64_t>(std::min(2e6 * effort, 1e9))),
        terms(static_cast<std::uint64_t>(4e7 * std::max(effort, 1.0))) {}

  Budget listing;
  Budget solving;
  std::uint64_t cells;
  std::uint64_t terms;
};

/// The hubs come first, so that a cell's last vertex has few earlier neighbours.
Subgraph by_falling_degree(const Graph& graph) { return reordered(graph, hubs_first(graph)); }

/// If a neighbour of v is adjacent to all its others, to move v there is a homotopy equivalence.
Graph without_dominated_vertices(Context& context, const Graph& graph) {
  std::vector<bool> is_gone(graph.vertex_count());
  std::vector<Vertex> around;
  bool has_shrunk = true;
  for (int sweep = 0; sweep < 32 && std::exchange(has_shrunk, false); ++sweep) {
    for (Vertex v = graph.vertex_count(); v-- > 0;) {
      if (v % 1024 == 0) context.poll();
      if (is_gone[v]) continue;
      around.clear();
      for (const Vertex w : graph.neighbours(v)) {
        if (!is_gone[w]) around.push_back(w);
      }
      is_gone[v] = std::any_of(around.begin(), around.end(), [&](Vertex w) {
        return std::all_of(around.rbegin(), around.rend(), [&](Vertex x) { return x == w || graph.adjacent(x, w); });
      });
      has_shrunk = has_shrunk || is_gone[v];
    }
  }
  std::vector<Vertex> left;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (!is_gone[v]) left.push_back(v);
  }
  return induced(graph, std::move(left)).graph;
}

/// Climbs the complex of the cells outside a part, one degree at a time.
class Climb {
 public:
  Climb(Cluster& cluster, const Subgraph& ordered, const Part* part, Scalar field, Allowance& allowance)
      : cluster_(cluster),
        original_(ordered.original),
        part_(part),
        field_(field),
        allowance_(allowance),
        level_(std::make_unique<Level>(Level::of_vertices(ordered.graph))) {
    name_cells();
  }

  [[nodiscard]] bool has_ended() const { return !level_; }

  /// The group of the present degree. It moves on to the next, if that is wanted and its cells can be listed.
  ExactGroup step(bool wants_next) {
    const auto quotient =
        PresentedModule::over(field_, level_->cells().size(), cluster_.context(), allowance_.solving, allowance_.terms);
    std::unique_ptr<Level> next;
    try {
      if (wants_next) next = std::make_unique<Level>(level_->next(cluster_, allowance_.listing, allowance_.cells));
    } catch (const OverBudget&) {
      cluster_.context().log.debug("the {}-cells are too many to list", level_->degree() + 1);
    }
    next ? add_boundaries(*next, *quotient)
         : level_->add_spanning_columns(cluster_, allowance_.solving, names_, *quotient);
    cluster_.context().advance(fmt::format("eliminating in degree {}", level_->degree()), unknown_share);
    RelationSpan span = quotient->finish();
    cluster_.context().log.debug("degree {}: {} cells, {} steps left", level_->degree(), cells_outside_,
                                 allowance_.solving.left());
    ExactGroup group{cells_outside_ - std::exchange(rank_below_, span.rank) - span.rank, std::move(span.torsion)};
    level_ = std::move(next);
    if (!level_) return group;
    name_cells();
    // No cycle lies among the pivots, so to drop them keeps the next map's rank, and the torsion of its cokernel.
    for (const std::uint32_t pivot : span.pivots) names_[pivot].coefficient = 0;
    return group;
  }

 private:
  [[nodiscard]] bool is_in_part(Cell cell, unsigned degree) const {
    if (part_ == nullptr) return false;
    if (degree == 0) return std::binary_search(part_->vertices.begin(), part_->vertices.end(), original_[cell[0]]);
    Solid renamed = padded<Solid>(cell);
    for (std::size_t i = 0; i < cell.size(); ++i) renamed[i] = original_[cell[i]];
    return is_cell_of(part_->edges, corners(renamed), degree);
  }

  void name_cells() {
    names_.clear();
    cells_outside_ = 0;
    for (std::uint32_t cell = 0; cell < level_->cells().size(); ++cell) {
      const bool is_outside = !is_in_part(level_->cells()[cell], level_->degree());
      names_.push_back({cell, is_outside ? 1 : 0});
      cells_outside_ += is_outside ? 1 : 0;
    }
  }

  void add_boundaries(const Level& next, PresentedModule& quotient) const {
    Relation boundary;
    for (std::uint32_t cell = 0; cell < next.cells().size(); ++cell) {
      if (cell % 4096 == 0) cluster_.context().poll();
      boundary.clear();
      for_each_face(next.cells()[cell], next.degree(), [&](Cell face, bool is_negative) {
        const auto [number, sign] = level_->number_of(face);
        boundary.push_back({number, names_[number].coefficient * (is_negative ? -sign : sign)});
      });
      collect_terms(boundary);
      quotient.add(boundary);
    }
  }

  Cluster& cluster_;
  const std::vector<Vertex>& original_;
  const Part* part_;
  Scalar field_;
  Allowance& allowance_;
  std::unique_ptr<Level> level_;
  std::vector<Multiple> names_;  // each cell itself, or zero
  std::uint64_t cells_outside_ = 0;
  std::uint64_t rank_below_ = 0;
};

}  // namespace

std::vector<ExactGroup> exact_homology(Cluster& cluster, const Graph& graph, const Part* part, Scalar field,
                                       unsigned max_degree, double effort) {
  std::vector<ExactGroup> groups{{count_components(graph, part != nullptr ? Cell(part->vertices) : Cell())}};
  Allowance allowance(effort);
  if (max_degree == 0 || allowance.cells == 0 || graph.edge_count() > 4 * allowance.cells) return groups;
  Subgraph ordered = by_falling_degree(graph);
  if (part == nullptr) ordered = by_falling_degree(without_dominated_vertices(cluster.context(), ordered.graph));
  if (ordered.graph.edge_count() > allowance.cells) return groups;
  try {
    Climb climb(cluster, ordered, part, field, allowance);
    climb.step(true);
    for (unsigned degree = 1; !climb.has_ended(); ++degree)
      groups.push_back(climb.step(degree < std::min(max_degree, 3U)));
  } catch (const OverBudget&) {
    cluster.context().log.debug("the effort was spent in degree {}", groups.size());
  } catch (const Error& error) {
    // Without GMP, every rank meets the same integer that is too large.
    if (error.status() != ExitStatus::too_large || field != the_integers || Integer::is_unbounded()) throw;
  }
  return groups;
}

PolygonCounts count_polygons(Cluster& cluster, const Graph& graph) {
  const Graph ordered = by_falling_degree(graph).graph;
  return on_threads(cluster, 2e-7 * static_cast<double>(graph.edge_count()), [&](Cluster& workers) {
    // From each cell's first vertex v, two paths v x w close a square, and an edge w v closes a triangle both ways.
    Tally counts{};
    std::vector<std::uint32_t> paths_to(ordered.vertex_count());
    std::vector<Vertex> ends;
    for (Vertex v = 0; v < ordered.vertex_count(); ++v) {
      if (!workers.is_dealt(v)) continue;
      if (v % 64 == 0 || ordered.degree(v) > 256) workers.context().poll();
      for (const Vertex x : ordered.neighbours(v)) {
        const Cell onward = ordered.neighbours(x);
        for (std::size_t i = onward.size(); x > v && i-- > 0 && onward[i] > v;) {
          if (paths_to[onward[i]] == 0) ends.push_back(onward[i]);
          counts[1] += paths_to[onward[i]]++;
        }
      }
      for (const Vertex w : ordered.neighbours(v)) counts[0] += paths_to[w];
      for (const Vertex w : ends) paths_to[w] = 0;
      ends.clear();
    }
    counts = workers.sums(counts);
    return PolygonCounts{counts[0] / 2, counts[1]};
  });
}

std::optional<std::uint64_t> count_solids(Cluster& cluster, const Graph& graph, double effort) {
  Allowance allowance(effort);
  if (graph.edge_count() > allowance.cells) return std::nullopt;
  const Graph ordered = by_falling_degree(graph).graph;
  try {
    auto level = std::make_unique<Level>(Level::of_vertices(ordered));
    while (level->degree() < 3)
      level = std::make_unique<Level>(level->next(cluster, allowance.listing, allowance.cells));
    return level->cells().size();
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

}  // namespace dhom::detail::verify
