#include "cellular/exhaustive/listed_shapes.hpp"

#include <algorithm>
#include <utility>

#include "cellular/basic_sources.hpp"
#include "cellular/exhaustive/face_rows.hpp"
#include "graph/cell_counts.hpp"
#include "shapes/embedder.hpp"

namespace dhom::detail {
namespace {

class ListSource final : public BoundarySource {
 public:
  ListSource(const AnchoredGraph& graph, const ShapeList& list, FaceRows rows, Scalar p)
      : graph_(graph), list_(list), rows_(std::move(rows)), p_(p), embedder_(graph.graph()) {
    for (const Shape& shape : list.shapes) plans_.emplace_back(shape, list.model, p);
  }

  [[nodiscard]] std::vector<std::string> shape_names() const override {
    std::vector<std::string> names;
    for (const Shape& shape : list_.shapes) names.push_back(shape.name);
    return names;
  }
  [[nodiscard]] bool needs_cells() const override { return !is_singular(); }
  [[nodiscard]] std::uint64_t edge_row_count() const override {
    return graph_.graph().edge_count() * (is_singular() ? 2 : 1);
  }
  [[nodiscard]] std::uint64_t edge_number(RowId row) const override {
    if (!is_singular()) return row;
    return row % 2 == 0 ? row / 2 : no_edge;
  }

  void add_anchor(Vertex anchor, bool with_tables, Boundaries& out) override {
    for (const Walk& walk : rows_.ending_in(anchor)) add_face(walk, with_tables, out);
    for (std::size_t i = 0; i < plans_.size(); ++i) {
      embedder_.for_each_copy(plans_[i], anchor,
                              [&](std::span<const Vertex> map) { add_copy(i, map, with_tables, out); });
    }
  }

 private:
  [[nodiscard]] bool is_singular() const { return list_.model == Model::singular; }

  void add_step(Vertex from, Vertex to, std::int64_t sign) {
    if (from == to) return;
    const std::uint64_t edge = graph_.edge_number(std::max(from, to), std::min(from, to));
    if (is_singular()) return terms_.push_back({2 * edge + (from < to ? 0 : 1), sign});
    terms_.push_back({edge, from < to ? sign : -sign});
  }

  void add_face(const Walk& walk, bool with_tables, Boundaries& out) {
    const auto [a, b, c, d] = walk;
    terms_.clear();
    add_step(a, b, 1);
    add_step(b, c, 1);
    add_step(d, c, -1);
    add_step(a, d, -1);
    out[2].columns.add_column(terms_, p_);
    // A singular cube's repeated corners are part of its name.
    name_cell(out, rows_.row_of(walk), walk, with_tables && !is_singular());
    if (with_tables && is_singular()) out[2].vertices.insert(out[2].vertices.end(), walk.begin(), walk.end());
  }

  [[nodiscard]] Walk walk_of(const Face& face) const {
    if (is_singular()) return {face[0], face[1], face[3], face[2]};
    return as_walk(face);
  }

  void add_copy(std::size_t shape, std::span<const Vertex> map, bool with_tables, Boundaries& out) {
    terms_.clear();
    for (const FaceTerm& term : list_.shapes[shape].boundary) {
      const auto [face, coefficient] = image_of(term, map, list_.model);
      terms_.push_back({rows_.row_of(walk_of(face)), coefficient});
    }
    out[3].columns.add_column(terms_, p_);
    out[3].shapes.push_back(static_cast<std::uint8_t>(shape));
    if (!with_tables) return;
    out[3].vertices.insert(out[3].vertices.end(), map.begin(), map.end());
    out[3].vertices.insert(out[3].vertices.end(), max_shape_vertices - map.size(), no_vertex);
  }

  const AnchoredGraph& graph_;
  const ShapeList& list_;
  FaceRows rows_;
  Scalar p_;
  std::vector<EmbeddingPlan> plans_;
  Embedder embedder_;
  std::vector<Term> terms_;
};

}  // namespace

void restate_as_singular(const Graph& input, Report& report) {
  report.model = name_of(Model::singular);
  derive_ranks(report, 2 * report.edges, count_singular_squares(input, report.triangles, report.squares));
}

std::unique_ptr<BoundarySource> listed_source(Cluster& cluster, const AnchoredGraph& graph,
                                              const PipelineOptions& options) {
  FaceRows rows(graph, options.shapes->model);
  if (options.schedule == Schedule::whole) {
    const PhaseScope phase(cluster.context(), Phase::count);
    rows.number_consecutively(cluster);
  }
  return std::make_unique<ListSource>(graph, *options.shapes, std::move(rows), options.field);
}

}  // namespace dhom::detail
