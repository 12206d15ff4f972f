#include "cellular/waves/wave_quotients.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "cellular/wedges.hpp"

namespace dhom::detail {

template <class Field>
WaveQuotients<Field>::WaveQuotients(const Job& job, Field field)
    : h1(job.cluster, field, job.seed + 1, job.over_integers, "waves/h1"),
      h2(job.cluster, field, job.seed + 2, job.over_integers, "waves/h2"),
      job_(job),
      field_(field) {
  h1.offer_to(job.checkpoint);
  h2.offer_to(job.checkpoint);
}

template <class Field>
void WaveQuotients<Field>::extend(Findings found, std::span<const AnchorRange> ranges, Draws draws) {
  Cluster& cluster = job_.cluster;
  wedge_rows_ = std::move(found.wedge_rows);
  relations_ = std::move(found.boundaries[3].columns);
  Columns cells = std::move(found.boundaries[2].columns);
  const std::vector<RowId>& rows = found.boundaries[2].next_rows;
  candidates_.assign(rows.begin() + std::ssize(found.defined_edges), rows.end());
  found.boundaries = {};
  const auto [new_rows, new_cells, restored] =
      cluster.sums({found.edge_rows.size(), cells.size(), found.are_restored ? 1U : 0U});
  const bool has_edges = new_rows + new_cells > 0;
  // Where no fingerprints are wanted, most definitions need not meet the elimination.
  if (draws.edges == Draw::none) {
    const Finders finders(cluster, ranges);
    const AnchoredGraph& graph = job_.graph;
    if (has_edges)
      remove_unreached(cluster, cells, std::exchange(found.defined_edges, {}),
                       [&](RowId row) { return finders.of(graph.anchor_of_edge(row)); });
    if (draws.wedges == Draw::none)
      own_pivots += remove_unreached(cluster, relations_, found.defined_wedges,
                                     [&](RowId row) { return finders.of(graph.anchor_of_wedge(row)); });
  }
  found.defined_edges = found.defined_wedges = std::vector<RowId>();
  if (draws.edges == Draw::none && has_edges)
    job_.context().log.debug("this rank passes on {} columns of d2, {} of them candidates, and {} of d3", cells.size(),
                             candidates_.size(), relations_.size());
  if (has_edges && draws.wedges == Draw::none && draws.edges == Draw::none && !job_.over_integers && restored == 0) {
    loops_before_ = h1.dimension() + new_rows;
    candidates_.clear();
    h1.extend(std::move(found.edge_rows), std::move(cells), Draw::none);
  } else if (has_edges && job_.over_integers && job_.max_degree < 2 && !job_.wants_generators) {
    // Nothing needs the pivots' names, and without them far fewer relations must go aside.
    candidates_.clear();
    h1.extend(std::move(found.edge_rows), std::move(cells), draws.edges);
  } else if (has_edges) {
    const std::size_t forest_columns = cells.size() - candidates_.size();
    Columns candidates;
    for (std::size_t column = forest_columns; column < cells.size(); ++column) candidates.append(cells, column);
    while (cells.size() > forest_columns) cells.remove_last();
    drop_pivots(h1.extend_and_select(std::move(found.edge_rows), std::move(cells), std::move(candidates), draws.edges));
  }
  extend_wedges(draws.wedges);
}

template <class Field>
void WaveQuotients<Field>::resume(Draws draws) {
  if (h1.is_interrupted()) {
    drop_pivots(h1.resume());
    return extend_wedges(draws.wedges);
  }
  h2.resume();
  own_pivots += h2.own_new_pivots();
}

template <class Field>
void WaveQuotients<Field>::drop_pivots(const std::vector<std::size_t>& selected) {
  const std::vector<RowId> candidates = std::exchange(candidates_, {});
  const auto cell_at = [&](std::size_t index) { return cell_of(job_.graph, candidates[index]); };
  for (std::size_t index = 0; job_.over_integers && job_.wants_generators && index < candidates.size(); ++index) {
    if (!std::ranges::binary_search(selected, index)) other_cells.push_back(cell_at(index));
  }
  for (const std::size_t index : selected) {
    std::array row = {Term{candidates[index], 1}};
    if (job_.max_degree > 1) relations_.add_column(row, field_.characteristic());
    if (job_.wants_generators) pivot_cells.push_back(cell_at(index));
  }
}

template <class Field>
void WaveQuotients<Field>::extend_wedges(Draw draw) {
  if (job_.max_degree < 2) return;
  h2.extend(std::exchange(wedge_rows_, {}), std::exchange(relations_, {}), draw);
  own_pivots += h2.own_new_pivots();
}

template <class Field>
void WaveQuotients<Field>::save(StateWriter& writer) const {
  writer.put_own("waves/pivots", std::array{own_pivots});
  writer.put_own("waves/cells", pivot_cells);
  writer.put_own("waves/other cells", other_cells);
  if (loops_before_) writer.put_shared_value("waves/loops before", *loops_before_);
  h1.save(writer);
  h2.save(writer);
  if (!h1.is_interrupted()) return;
  writer.put_whole("waves/waiting candidates", candidates_);
  writer.put_own("waves/waiting rows", wedge_rows_);
  writer.put_own("waves/waiting relations", relations_.flattened());
}

template <class Field>
void WaveQuotients<Field>::restore(const StateReader& reader) {
  own_pivots = saved_count(reader, "waves/pivots");
  reader.get_own("waves/cells", pivot_cells);
  reader.get_own("waves/other cells", other_cells);
  if (reader.has("waves/loops before")) reader.get_shared_value("waves/loops before", loops_before_.emplace());
  h1.restore(reader);
  h2.restore(reader);
  reader.get_own("waves/waiting candidates", candidates_);
  reader.get_own("waves/waiting rows", wedge_rows_);
  relations_ = saved_columns(reader, "waves/waiting relations", field_.characteristic());
}

template class WaveQuotients<BinaryField>;
template class WaveQuotients<PrimeField>;

}  // namespace dhom::detail
