#include "cellular/basic_sources.hpp"

#include <algorithm>

#include "cellular/cells.hpp"
#include "cellular/embeddings.hpp"
#include "cellular/wedges.hpp"

namespace dhom::detail {
namespace {

class BasicSource : public BoundarySource {
 public:
  BasicSource(const AnchoredGraph& graph, Scalar p) : graph_(graph), p_(p), link_(graph), kernels_(graph) {}
  [[nodiscard]] std::vector<std::string> shape_names() const override { return basic_shape_names(); }
  [[nodiscard]] std::uint64_t edge_row_count() const override { return graph_.graph().edge_count(); }

 protected:
  /// `add_face` adds a face's rows to the terms of a column.
  template <class AddFace>
  void add_embeddings(Copies copies, bool with_tables, Boundaries& out, AddFace&& add_face) {
    kernels_.for_each(link_, copies, [&](const Embedding& embedding) {
      Terms terms;
      embedding.for_each_face([&](const Walk& face) { add_face(face, terms); });
      terms.append_to(out[3].columns, p_);
      name_embedding(out, embedding, with_tables);
      return true;
    });
  }

  const AnchoredGraph& graph_;
  Scalar p_;
  Link link_;

 private:
  EmbeddingKernels kernels_;
};

class WedgeSource final : public BasicSource {
 public:
  using BasicSource::BasicSource;
  [[nodiscard]] std::uint64_t edge_number(RowId row) const override { return graph_.edge_number(row); }

  void add_anchor(Vertex anchor, bool with_tables, Boundaries& out) override {
    link_.build(anchor);
    for (const Link::Fan& fan : link_.fans()) {
      const std::uint32_t root = link_.root(fan);
      for_each_bit(link_.mask(fan), [&](std::uint32_t spoke) {
        if (spoke <= root) return;
        const Walk cell = {anchor, link_.spokes()[spoke], fan.far, link_.spokes()[root]};
        Terms terms;
        for_each_step(cell, [&](Vertex later, Vertex x, int sign) { terms.add(graph_.edge_row(later, x), sign); });
        terms.append_to(out[2].columns, p_);
        name_cell(out, graph_.wedge_row({anchor, cell[1], fan.far}), cell, with_tables);
      });
    }
    add_embeddings(Copies::spanning, with_tables, out, [&](const Walk& face, Terms& terms) {
      Vertex root = no_vertex;
      for_each_wedge(graph_, face, [&](Wedge wedge, int sign, bool is_triangle) {
        if (!is_triangle && root == no_vertex) root = root_of(graph_, wedge);
        if (wedge.middle != root) terms.add(graph_.wedge_row(wedge), sign);
      });
    });
  }
};

class CellSource final : public BasicSource {
 public:
  CellSource(const AnchoredGraph& graph, Scalar p, std::span<const std::uint32_t> cell_counts)
      : BasicSource(graph, p), first_row_(cell_counts.size() + 1), cells_(cell_counts.size()), other_link_(graph) {
    for (std::size_t v = 0; v < cell_counts.size(); ++v) first_row_[v + 1] = first_row_[v] + cell_counts[v];
  }
  [[nodiscard]] std::uint64_t edge_number(RowId row) const override { return row; }

  void add_anchor(Vertex anchor, bool with_tables, Boundaries& out) override {
    link_.build(anchor);
    RowId row = first_row_[anchor];
    for (const auto& [x, w, y] : cells_at(anchor)) {
      Terms terms;
      for_each_step({anchor, x, w, y},
                    [&](Vertex later, Vertex other, int sign) { terms.add(graph_.edge_number(later, other), sign); });
      terms.append_to(out[2].columns, p_);
      name_cell(out, row++, {anchor, x, w, y}, with_tables);
    }
    add_embeddings(Copies::all, with_tables, out, [&](const Walk& face, Terms& terms) {
      const auto [cell, sign] = standard_cell(face);
      const Tail tail = {cell[1], cell[2], as_walk(cell)[3]};
      const std::vector<Tail>& cells = cells_at(cell[0]);
      terms.add(first_row_[cell[0]] + static_cast<RowId>(std::ranges::lower_bound(cells, tail) - cells.begin()), sign);
    });
  }

 private:
  /// A standard cell after its anchor. A triangle repeats its last vertex.
  using Tail = std::array<Vertex, 3>;

  const std::vector<Tail>& cells_at(Vertex anchor) {
    std::vector<Tail>& cells = cells_[anchor];
    if (cells.size() == first_row_[anchor + 1] - first_row_[anchor]) return cells;
    cells.reserve(first_row_[anchor + 1] - first_row_[anchor]);
    other_link_.build(anchor);
    const auto spokes = other_link_.spokes();
    for (const Link::Fan& fan : other_link_.fans()) {
      for_each_bit(other_link_.mask(fan), [&](std::uint32_t x) {
        for_each_bit(other_link_.mask(fan), [&](std::uint32_t y) {
          if (x > y && spokes[x] != fan.far) cells.push_back({spokes[x], fan.far, spokes[y]});
        });
      });
    }
    std::ranges::sort(cells);
    return cells;
  }

  std::vector<RowId> first_row_;
  std::vector<std::vector<Tail>> cells_;  // listed on first use
  Link other_link_;
};

}  // namespace

std::unique_ptr<BoundarySource> wedge_source(const AnchoredGraph& graph, Scalar p) {
  return std::make_unique<WedgeSource>(graph, p);
}

std::unique_ptr<BoundarySource> cell_source(const AnchoredGraph& graph, Scalar p,
                                            std::span<const std::uint32_t> cell_counts) {
  return std::make_unique<CellSource>(graph, p, cell_counts);
}

std::vector<std::string> basic_shape_names() {
  std::vector<std::string> names;
  names.reserve(basic_shapes.size());
  for (const ShapeLayout& layout : basic_shapes) names.emplace_back(layout.name);
  return names;
}

void name_cell(Boundaries& out, RowId row, const Walk& cell, bool with_tables) {
  out[2].next_rows.push_back(row);
  if (!with_tables) return;
  const std::size_t end = out[2].vertices.size() + 4;
  std::unique_copy(cell.begin(), cell.end(), std::back_inserter(out[2].vertices));
  out[2].vertices.resize(end, no_vertex);
}

void name_embedding(Boundaries& out, const Embedding& embedding, bool with_tables) {
  out[3].shapes.push_back(static_cast<std::uint8_t>(embedding.shape));
  for (std::size_t i = 0; with_tables && i < 8; ++i)
    out[3].vertices.push_back(i < embedding.layout().vertex_count ? embedding.vertices[i] : no_vertex);
}

}  // namespace dhom::detail
