#include "persistence/critical_cells.hpp"

#include <algorithm>
#include <array>

#include "cluster/ranges.hpp"
#include "persistence/links/edge_link.hpp"
#include "persistence/links/link_cover.hpp"
#include "support/narrow.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::barcodes {
namespace {

/// A row of ∂₂ is named by the ends of its edge, and leads from the lesser to the greater.
Term edge_term(Vertex from, Vertex to) { return {pair_key(from, to), from == to ? 0 : from < to ? 1 : -1}; }

/// A column's row in the next map is its edge's number, and for a cell also the vertex after the edge's first end.
void add_critical_columns(const BarcodeJob& job, std::uint32_t edge, std::span<const Path> roots, Boundaries& block) {
  const Vertex u = job.edges[edge].first;
  const Vertex v = job.edges[edge].second;
  const auto field = narrow<Scalar>(job.options.field);
  if (roots.empty()) {
    std::array terms = {Term{u, 1}, Term{v, -1}};
    block[1].columns.add_column(terms, field);
    block[1].next_rows.push_back(RowId{edge} << 32);
  }
  for (const auto& [x, y] : roots) {
    std::array terms = {edge_term(u, x), edge_term(x, y), edge_term(y, v), edge_term(v, u)};
    block[2].columns.add_column(terms, field);
    block[2].next_rows.push_back(RowId{edge} << 32 | x);
  }
}

void read_critical_columns(const BarcodeJob& job, const Boundaries& block, std::vector<CriticalCell>& cells) {
  for (const RowId name : block[1].next_rows)
    cells.push_back({narrow<std::uint32_t>(name >> 32), 0, {no_vertex, no_vertex}});
  for (std::size_t column = 0; column < block[2].next_rows.size(); ++column) {
    const auto edge = narrow<std::uint32_t>(block[2].next_rows[column] >> 32);
    const ValuedEdge& ends = job.edges[edge];
    Path path{static_cast<Vertex>(block[2].next_rows[column]), no_vertex};
    // If the path pauses at its end, this finds the vertex before, which gives the same triangle.
    for (const RowId row : block[2].columns.rows(column)) {
      const auto other = static_cast<Vertex>(row >> 32 ^ row) ^ ends.second;
      if ((row >> 32 == ends.second || static_cast<Vertex>(row) == ends.second) && other != ends.first) path.y = other;
    }
    const bool is_further = column > 0 && cells.back().edge == edge;
    cells.push_back({edge, is_further ? cells.back().component + 1 : 0, path});
  }
}

}  // namespace

std::vector<CriticalCell> find_critical_cells(const BarcodeJob& job, BlockStore& blocks) {
  Context& context = job.context();
  const PhaseScope phase(context, Phase::enumerate);
  const tuning::Barcodes& tuning = context.tuning->barcodes;
  const std::vector<AnchorRange> missing = blocks.adopt_earlier_blocks(narrow<std::uint32_t>(job.edges.size()));
  GrowingGraph graph(job, GrowingGraph::Detail::links_only, GrowingGraph::Keeper::host);
  LinkCover cover(graph);
  EdgeLink link(graph, tuning.hub_candidates);
  // Each range is a file, which costs as much as some thousands of links.
  constexpr std::uint64_t least_range_edges = 4096;
  const std::uint64_t ranges_per_rank = std::min<std::uint64_t>(
      tuning.ranges_per_rank, 1 + job.edges.size() / least_range_edges / static_cast<std::size_t>(job.cluster.size()));
  const std::vector<AnchorRange> ranges = hand_out_ranges(
      job.cluster, missing, [](std::uint32_t) { return std::uint64_t{1}; },
      job.cluster.is_alone() ? 1 : ranges_per_rank,
      graph.has_rows() ? tuning.range_edges : tuning.range_edges / 16 + 1);

  // A block that a lone rank would read back at once is not worth a file.
  bool is_brief = job.cluster.is_alone() && ranges.size() == 1 && !blocks.wants_tables();
  std::vector<CriticalCell> cells;
  for (AnchorRange range : ranges) {
    if (job.checkpoint.is_asked_to_stop()) break;
    Boundaries block;
    for (std::uint32_t edge = range.first; edge < range.last; ++edge) {
      // Late links may cost a hundred times less than early ones, or more.
      if (edge % 1024 == 1023) {
        context.advance("links", unknown_share);
        if (job.checkpoint.is_asked_to_stop()) {
          range.last = edge + 1;
          is_brief = false;
        }
      }
      graph.grow_to(edge);
      const auto [u, v, value] = job.edges[edge];
      if (edge + 2 < range.last) cover.prefetch(job.edges[edge + 2].first, job.edges[edge + 2].second);
      if (edge + 4 < range.last && !graph.has_rows()) {
        for (const Vertex end : {job.edges[edge + 4].first, job.edges[edge + 4].second})
          __builtin_prefetch(graph.neighbours(end).data());
      }
      if (cover.is_connected(u, v)) continue;
      link.open(u, v);
      if (link.roots().size() != 1) add_critical_columns(job, edge, link.roots(), block);
    }
    if (is_brief) {
      read_critical_columns(job, block, cells);
    } else {
      blocks.put(0, range.first, range, std::move(block));
    }
  }
  job.checkpoint.offer();

  for (std::size_t i = 0; i < blocks.size(); ++i) read_critical_columns(job, blocks.read(i), cells);
  cells = (job.is_large() ? job.cluster.gather(std::move(cells)) : job.cluster.all_gather(std::move(cells))).values;
  std::ranges::sort(cells, {},
                    [](const CriticalCell& cell) { return std::uint64_t{cell.edge} << 32 | cell.component; });
  return cells;
}

}  // namespace dhom::detail::barcodes
