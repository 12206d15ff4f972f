#include "cellular/waves/wave.hpp"

#include <algorithm>

#include "cellular/basic_sources.hpp"
#include "support/invariant.hpp"

namespace dhom::detail {

template <class Field>
WaveRunner<Field>::WaveRunner(const Job& job, Field field, WedgeValues<Field>& wedges, EdgeValues<Field>& edges,
                              Findings& findings, std::vector<Walk>& pivot_cells, WavePlanner& planner)
    : job_(job),
      wedges_(wedges),
      edges_(edges),
      findings_(findings),
      pivot_cells_(pivot_cells),
      planner_(planner),
      missing_filter_(field),
      candidate_filter_(field) {
  if (job.max_degree > 1) {
    matcher_ = std::make_unique<Matcher>(job.graph, wedges.table(), job.context().tuning->waves);
  } else {
    link_cells_ = std::make_unique<LinkCells>(job.graph, edges.table());
  }
}

template <class Field>
auto WaveRunner<Field>::run(AnchorRange wave, std::span<const AnchorRange> ranges, std::int64_t listing_steps)
    -> WaveTotals {
  const PhaseScope phase(job_.context(), Phase::enumerate);
  const bool is_alone = job_.cluster.is_alone();
  totals_ = {};
  wedges_.table().open(wave);
  edges_.table().open(wave);
  for (const AnchorRange range : ranges) {
    DHOM_INVARIANT(range.first >= wave.first && range.last <= wave.last);
    for (Vertex anchor = range.first; anchor < range.last; ++anchor) {
      job_.graph.graph().prefetch_neighbours_after(anchor);
      if (anchor % 64 == 0) job_.context().poll();
      match(anchor, is_alone ? no_vertex : wave.first, listing_steps);
      edges_.update(anchor, match_.forest);
      if (is_alone) {
        record(anchor, match_);
      } else {
        unsettled_.push_back({anchor, match_, {}});
        list_uncertain_ends(unsettled_.back(), wave.first);
      }
    }
  }
  settle(wave);
  for (const Anchor& anchor : unsettled_) {
    edges_.prefetch(anchor.vertex, anchor.match.forest);
    // Every value is now what one rank would have found.
    DHOM_INVARIANT(!edges_.update(anchor.vertex, anchor.match.forest) && !wedges_.update(anchor.vertex, anchor.match));
    record(anchor.vertex, anchor.match);
  }
  unsettled_.clear();
  return totals_;
}

template <class Field>
void WaveRunner<Field>::match(Vertex anchor, Vertex first_uncertain, std::int64_t& listing_steps) {
  match_.clear();
  if (job_.anchor_counts.cells[anchor] == 0) return;
  if (link_cells_) return link_cells_->span(anchor, match_);
  const std::int64_t before = listing_steps;
  matcher_->match(anchor, first_uncertain, listing_steps, match_);
  const auto listed = static_cast<std::uint64_t>(before - listing_steps);
  totals_.listing_steps += listed;
  totals_.is_listed &= match_.is_listed;
  update_wedges(anchor, first_uncertain, match_);
  const std::size_t live = wedges_.table().size(anchor);
  if (listing_steps > 0)
    listing_steps += job_.context().tuning->waves.search_steps_per_wedge * static_cast<std::int64_t>(live);
  planner_.record(anchor, (match_.is_listed ? listed : 0) + 2 * match_.zero_count +
                              60 * (match_.definitions.size() + match_.checks.size() + live));
}

template <class Field>
bool WaveRunner<Field>::update_wedges(Vertex anchor, Vertex first_uncertain, AnchorMatch& match) {
  wedges_.update(anchor, match);
  if (!match.is_optimistic || !wedges_.table().is_live(anchor)) return false;
  // Stages take their forest from hubs, not from the largest fans. That leaves far more wedges that are not zero, here
  // and in all that rests on them.
  matcher_->match_whole(anchor, first_uncertain, match);
  wedges_.update(anchor, match);
  return true;
}

template <class Field>
void WaveRunner<Field>::list_uncertain_ends(Anchor& anchor, Vertex first_uncertain) const {
  anchor.uncertain_ends.clear();
  const auto spokes = job_.graph.earlier(anchor.vertex);
  for (const auto& [spoke, far, root] : anchor.match.forest) {
    for (const Vertex end : {spokes[spoke], spokes[root]}) {
      if (end != far && std::max(end, far) >= first_uncertain) anchor.uncertain_ends.push_back(std::max(end, far));
    }
  }
}

/// A rank's anchors ascend, so each sees at once what the rank has changed in earlier ones.
template <class Field>
void WaveRunner<Field>::settle(AnchorRange wave) {
  const auto any_changed = [](const ValueTable& table, const std::vector<Vertex>& anchors) {
    return std::ranges::any_of(anchors, [&](Vertex other) { return table.has_changed(other); });
  };
  while (ValueTable::publish({&wedges_.table(), &edges_.table()})) {
    const bool has_optimists =
        std::ranges::any_of(unsettled_, [](const Anchor& anchor) { return anchor.match.is_optimistic; });
    std::vector<Vertex> changed = has_optimists ? wedges_.table().changed_by_others() : std::vector<Vertex>();
    for (Anchor& anchor : unsettled_) {
      const Vertex vertex = anchor.vertex;
      const auto was_overlooked = [&](Vertex other) {
        return other < vertex && matcher_->may_have_overlooked(vertex, other);
      };
      bool is_new = anchor.match.is_optimistic && std::ranges::any_of(changed, was_overlooked);
      if (std::int64_t no_listing = 0; is_new) matcher_->match(vertex, wave.first, no_listing, anchor.match);
      if (is_new || any_changed(wedges_.table(), anchor.match.uncertain)) {
        is_new = update_wedges(vertex, wave.first, anchor.match) || is_new;
        if (has_optimists && wedges_.table().has_changed(vertex)) changed.push_back(vertex);
      }
      if (is_new) list_uncertain_ends(anchor, wave.first);
      if (is_new || any_changed(edges_.table(), anchor.uncertain_ends)) edges_.update(vertex, anchor.match.forest);
    }
  }
}

template <class Field>
void WaveRunner<Field>::record(Vertex anchor, const AnchorMatch& match) {
  findings_.cover(anchor);
  totals_.pivots += match.zero_count + match.forest.size();
  record_wedges(anchor, match);
  record_edges(anchor, match);
}

template <class Field>
void WaveRunner<Field>::record_wedges(Vertex anchor, const AnchorMatch& match) {
  const auto write = [&](const Embedding& embedding, RowId defined) {
    wedges_.append_boundary(embedding, findings_.boundaries[3].columns);
    findings_.defined_wedges.push_back(defined);
    name_embedding(findings_.boundaries, embedding, job_.blocks.wants_tables());
  };
  findings_.wedge_rows.insert(findings_.wedge_rows.end(), match.unmatched.begin(), match.unmatched.end());
  for (const auto& [middle, far, embedding] : match.definitions) {
    if (wedges_.table().find(anchor, far, middle) != nullptr) {
      write(embedding, wedges_.row_of({anchor, middle, far}));
    } else {
      ++totals_.pivots;
    }
  }
  for (const Embedding& embedding : match.checks) {
    const auto sum = wedges_.of(embedding);
    if (!wedges_.is_boundary(sum) && missing_filter_.passes(sum)) write(embedding, no_row_id);
  }
}

template <class Field>
void WaveRunner<Field>::record_edges(Vertex anchor, const AnchorMatch& match) {
  const AnchoredGraph& graph = job_.graph;
  const bool with_tables = job_.blocks.wants_tables();
  const auto offer = [&](RowId row, const Walk& cell) {
    // Of two cells with one boundary, the second is no pivot. Over the integers its cycle is still wanted.
    const auto boundary = edges_.boundary_of(cell);
    if (job_.over_integers && job_.max_degree > 1 ? boundary.is_zero() : !candidate_filter_.passes(boundary)) return;
    edges_.append_boundary(cell, findings_.candidates[2].columns);
    name_cell(findings_.candidates, row, cell, with_tables);
  };
  for (const RowId row : match.unmatched) offer(row, cell_of(graph, row));
  if (link_cells_ && !match.forest.empty()) link_cells_->for_each_suspect(anchor, offer);

  const auto spokes = graph.earlier(anchor);
  for (std::size_t i = 0; job_.wants_generators && i < match.forest.size(); ++i)
    pivot_cells_.push_back({anchor, spokes[match.forest[i].spoke], match.forest[i].far, spokes[match.forest[i].root]});
  // A cell that gives an edge the value zero only repeats what is known of the earlier edges.
  const auto define = [&](RowId edge, const AnchorMatch::ForestCell& by) {
    const Walk cell = {anchor, spokes[by.spoke], by.far, spokes[by.root]};
    edges_.append_boundary(cell, findings_.boundaries[2].columns);
    findings_.defined_edges.push_back(edge);
    const bool is_reversed = by.far == cell[3] && by.spoke < by.root;
    const RowId row =
        graph.wedge_row(graph.spoke_row(anchor, is_reversed ? by.root : by.spoke), is_reversed ? cell[1] : by.far);
    name_cell(findings_.boundaries, row, is_reversed ? Walk{anchor, by.far, cell[1], cell[1]} : cell, with_tables);
  };
  edges_.for_each_row(
      anchor, match.forest, [&](RowId row) { findings_.edge_rows.push_back(row); }, std::cref(define));
}

template class WaveRunner<BinaryField>;
template class WaveRunner<PrimeField>;

}  // namespace dhom::detail
