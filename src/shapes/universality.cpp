#include "shapes/universality.hpp"

#include <algorithm>
#include <map>

#include "shapes/catalogue.hpp"
#include "shapes/embedder.hpp"
#include "shapes/names.hpp"

namespace dhom::detail {
namespace {

/// A span of boundaries, in reduced echelon form: a pivot has coefficient 1, and is in no other basis vector.
class BoundarySpan {
 public:
  explicit BoundarySpan(Scalar field) : field_(field) {}

  [[nodiscard]] bool contains(const Boundary& boundary) const { return remainder(boundary).empty(); }

  void add(const Boundary& boundary) {
    Boundary rest = remainder(boundary);
    if (rest.empty()) return;
    const Face pivot = rest.back().face;
    const Scalar inverse = field_.invert(static_cast<Scalar>(rest.back().coefficient));
    for (FaceTerm& term : rest) term.coefficient = field_.multiply(static_cast<Scalar>(term.coefficient), inverse);
    for (auto& [other_pivot, vector] : by_pivot_) {
      const auto entry = std::ranges::lower_bound(vector, pivot, {}, &FaceTerm::face);
      if (entry == vector.end() || entry->face != pivot) continue;
      subtract(vector, entry->coefficient, rest);
      vector = reduced(std::move(vector), field_.characteristic());
    }
    by_pivot_.emplace(pivot, std::move(rest));
  }

 private:
  void subtract(std::vector<FaceTerm>& terms, std::int64_t factor, const Boundary& vector) const {
    for (const auto& [face, coefficient] : vector)
      terms.push_back({face, -(factor * coefficient % field_.characteristic())});
  }

  [[nodiscard]] Boundary remainder(const Boundary& boundary) const {
    std::vector<FaceTerm> terms = boundary;
    for (const auto& [face, coefficient] : boundary) {
      if (const auto found = by_pivot_.find(face); found != by_pivot_.end())
        subtract(terms, coefficient, found->second);
    }
    return reduced(std::move(terms), field_.characteristic());
  }

  PrimeField field_;
  std::map<Face, Boundary> by_pivot_;
};

/// What a growing list of shapes spans in small graphs. Many quotients share a graph, so each graph's span is kept.
class LocalSpans {
 public:
  LocalSpans(Model model, Scalar field) : model_(model), field_(field) {}

  void add(const Shape& shape) { members_.push_back({shape.boundary, EmbeddingPlan(shape, model_, field_)}); }

  bool spans(const Shape& shape) {
    Local& local = by_graph_.try_emplace(shape.edges, Local{BoundarySpan(field_)}).first->second;
    const Boundary boundary = reduced(shape.boundary, field_);
    while (!local.span.contains(boundary)) {
      if (local.members_used == members_.size()) return false;
      add_copies(members_[local.members_used++], Graph::from_edges(shape.vertex_count, shape.edges), local.span);
    }
    return true;
  }

 private:
  struct Member {
    Boundary boundary;
    EmbeddingPlan plan;
  };
  struct Local {
    BoundarySpan span;
    std::size_t members_used = 0;
  };

  void add_copies(const Member& member, const Graph& graph, BoundarySpan& span) const {
    Embedder embedder(graph);
    for (Vertex anchor = 0; anchor < graph.vertex_count(); ++anchor) {
      embedder.for_each_copy(member.plan, anchor, [&](std::span<const Vertex> map) {
        span.add(image_of(member.boundary, map, model_, field_));
      });
    }
  }

  Model model_;
  Scalar field_;
  std::vector<Member> members_;
  std::map<std::vector<Edge>, Local> by_graph_;
};

}  // namespace

ShapeList reduce_greedily(const ShapeList& candidates, Scalar field) {
  ShapeList kept{candidates.dimension, candidates.model, {}};
  LocalSpans spans(candidates.model, field);
  for (const Shape& shape : candidates.shapes) {
    if (spans.spans(shape)) continue;
    spans.add(shape);
    kept.shapes.push_back(shape);
  }
  name_shapes(kept);
  return kept;
}

std::optional<Shape> find_unspanned(const ShapeList& list, Scalar field) {
  LocalSpans spans(list.model, field);
  for (const Shape& shape : list.shapes) spans.add(shape);
  Catalogue catalogue = classify_quotients(list.dimension, list.model, field);
  for (Shape& shape : catalogue.classes.shapes) {
    if (spans.spans(shape)) continue;
    shape.name = graph_name(shape);
    return shape;
  }
  return std::nullopt;
}

}  // namespace dhom::detail
