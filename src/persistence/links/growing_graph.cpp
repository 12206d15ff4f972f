#include "persistence/links/growing_graph.hpp"

#include <algorithm>
#include <utility>

#include "persistence/job.hpp"
#include "support/narrow.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::barcodes {

GrowingGraph::GrowingGraph(const BarcodeJob& job, Detail detail, Keeper keeper)
    : alone_(job.context()),
      cluster_(keeper == Keeper::host ? job.cluster : alone_),
      edges_(job.edges),
      departures_(job.departures),
      is_large_(keeper == Keeper::host && job.is_large()),
      blocks_per_row_((std::size_t{job.vertex_count} + 31) / 32) {
  Context& context = job.context();
  const tuning::Barcodes& tuning = context.tuning->barcodes;
  const std::size_t n = job.vertex_count;
  // Where vertices depart, the graph has only a small part of its edges at any time.
  has_rows_ = n * n <= tuning.row_bits_per_edge * edges_.size() / (departures_.empty() ? 1 : 8);
  has_positions_ = detail == Detail::positions || !has_rows_ || !departures_.empty();
  is_dated_ = is_large_ && !has_rows_;
  if (is_dated_) {
    host_lists_ = host_array_of<List>(cluster_, n, [](std::size_t) { return List{}; });
  } else {
    own_lists_.resize(n);
  }
  lists_ = is_dated_ ? host_lists_.values() : own_lists_;
  near_count_ = narrow<std::uint32_t>(tuning.near_neighbours);
  if (has_rows_) {
    context.memory.require(n * n / 8 * (detail == Detail::positions ? 2 : 1), "the graph's bit rows", 0);
    rows_.reset(n, chunks_for(n));
    for (Vertex v = 0; v < n; ++v) insert(rows_[v], v);
  }
  lay_out(0);
  if (departures_.empty()) return;
  if (is_dated_) {
    departure_dates_ = host_array_by_leader<std::uint32_t>(cluster_, n, [&](std::span<std::uint32_t> dates) {
      std::ranges::fill(dates, never);
      for (const Departure& departure : departures_) dates[departure.vertex] = departure.edge_count;
    });
  } else {
    present_.assign(targets_.begin(), targets_.end());
  }
}

[[gnu::noinline]] std::span<const Vertex> GrowingGraph::staying_neighbours(Vertex v) const {
  Staying& list = staying_[v];
  if (std::exchange(list.edge_count, size_) != size_) {
    const std::span<const Vertex> all = all_neighbours(v);
    list.vertices.insert(list.vertices.end(), all.begin() + list.entries_read, all.end());
    list.entries_read = static_cast<std::uint32_t>(all.size());
    std::erase_if(list.vertices, [&](Vertex w) { return w != v && departure_dates_[w] <= size_; });
  }
  return list.vertices;
}

void GrowingGraph::depart(std::size_t edge_count) {
  for (; !departures_.empty() && departures_.front().edge_count <= edge_count; departures_ = departures_.subspan(1)) {
    const Vertex leaver = departures_.front().vertex;
    for (const Vertex v : neighbours(leaver).subspan(1)) {
      if (has_rows_) erase(rows_[v], leaver);
      Vertex* const list = present_.data() + lists_[v].first;
      Vertex* const end = list + lists_[v].present--;
      Vertex* const place = std::find(list, end, leaver);
      std::copy(place + 1, end, place);
    }
  }
}

std::size_t GrowingGraph::measure_lists() {
  const std::uint32_t most_room = has_positions_ ? vertex_count() : std::min(near_count_, vertex_count());
  std::size_t full_lists = 0;
  std::size_t used = 0;
  for (List& list : lists_) list.room = 1;
  for (; used < horizon_ && full_lists < lists_.size(); ++used) {
    for (const Vertex v : {edges_[used].first, edges_[used].second}) {
      if (lists_[v].room < most_room && ++lists_[v].room == most_room) ++full_lists;
    }
  }
  std::uint64_t total = 0;
  for (List& list : lists_) list.first = std::exchange(total, total + list.room);
  return used;
}

void GrowingGraph::lay_out(std::size_t count) {
  const bool stops_short = has_rows_ && has_positions_ && departures_.empty();
  horizon_ = stops_short ? std::min(edges_.size(), count + count / 2 + 8 * lists_.size()) : edges_.size();
  std::size_t used = !is_dated_ || host_lists_.sharers().is_leader() ? measure_lists() : 0;
  if (is_dated_) used = cluster_.max(used);
  const std::uint64_t total = lists_.empty() ? 0 : lists_.back().first + lists_.back().room;
  layout_ = {};
  const std::size_t index_words = has_rows_ ? 2 * lists_.size() * blocks_per_row_ : total;
  const std::size_t words = has_positions_ ? (is_dated_ ? 3 : 2) * total + index_words : total;
  cluster_.context().memory.require(words * sizeof(std::uint32_t) / static_cast<std::size_t>(cluster_.host().size),
                                    "the lists of neighbours", 0);
  layout_ = HostArray<std::uint32_t>(cluster_, words);
  targets_ = layout_.values().first(total);
  if (is_dated_) dates_ = layout_.values().last(total);
  const Share own = layout_.sharers().share_of(lists_.size());
  std::vector<std::uint32_t> filled(own.last - own.first, 0);
  const auto put = [&](Vertex v, Vertex other, std::size_t date) {
    if (v - own.first >= filled.size() || filled[v - own.first] == lists_[v].room) return;
    const std::uint64_t at = lists_[v].first + filled[v - own.first]++;
    targets_[at] = other;
    if (is_dated_) dates_[at] = static_cast<std::uint32_t>(date);
  };
  for (auto v = static_cast<Vertex>(own.first); v < own.last; ++v) put(v, v, 0);
  for (std::size_t edge = 0; edge < used; ++edge) {
    if (edge % (1 << 20) == 0) cluster_.context().poll();
    put(edges_[edge].first, edges_[edge].second, edge + 1);
    put(edges_[edge].second, edges_[edge].first, edge + 1);
  }
  if (has_positions_) {
    positions_ = layout_.values().subspan(total, total);
    const std::span index = layout_.values().subspan(2 * total, index_words);
    if (has_rows_) index_blocks_ = {reinterpret_cast<IndexBlock*>(index.data()), index.size() / 2};
    if (!has_rows_) sorted_targets_ = index;
    has_rows_ ? index_by_bits(own) : index_by_sorting(own);
  }
  cluster_.barrier();
}

void GrowingGraph::index_by_bits(Share vertices) {
  for (auto v = static_cast<Vertex>(vertices.first); v < vertices.last; ++v) {
    const std::span blocks = index_blocks_.subspan(v * blocks_per_row_, blocks_per_row_);
    const std::span targets = targets_.subspan(lists_[v].first, lists_[v].room);
    for (const Vertex w : targets) blocks[w / 32].neighbours |= 1U << (w % 32);
    for (std::size_t i = 1; i < blocks.size(); ++i) {
      blocks[i].earlier = blocks[i - 1].earlier + static_cast<std::uint32_t>(std::popcount(blocks[i - 1].neighbours));
    }
    for (std::uint32_t at = 0; at < targets.size(); ++at)
      positions_[lists_[v].first + sorted_place(v, targets[at])] = at;
  }
}

void GrowingGraph::index_by_sorting(Share vertices) {
  std::vector<std::uint64_t> keys;
  for (std::size_t v = vertices.first; v < vertices.last; ++v) {
    if (v % 4096 == 4095) cluster_.context().poll();
    const List& list = lists_[v];
    keys.clear();
    for (std::uint32_t at = 0; at < list.room; ++at)
      keys.push_back(std::uint64_t{targets_[list.first + at]} << 32 | at);
    std::ranges::sort(keys);
    for (std::size_t i = 0; i < keys.size(); ++i) {
      sorted_targets_[list.first + i] = static_cast<Vertex>(keys[i] >> 32);
      positions_[list.first + i] = static_cast<std::uint32_t>(keys[i]);
    }
  }
}

[[gnu::noinline]] std::optional<Path> GrowingGraph::any_path(Vertex u, Vertex v) const {
  const bool is_swapped = neighbours(v).size() < neighbours(u).size();
  if (is_swapped) std::swap(u, v);
  const auto path = [&](Vertex x, Vertex y) { return is_swapped ? Path{y, x} : Path{x, y}; };
  if (has_rows_) {
    const SetAlgebra sets = rows_.algebra();
    if (const Vertex w = sets.first(rows_[u], rows_[v]); w != no_member) return Path{w, w};
    const Vertex x = sets.find([&](Vertex near) { return sets.any(rows_[near], rows_[v]); }, rows_[u]);
    if (x == no_member) return std::nullopt;
    return path(x, sets.first(rows_[x], rows_[v]));
  }
  // The callers go from edge to edge, and the next ones' lists are seldom in the cache.
  constexpr std::size_t ahead = 4;
  if (size_ + 2 * ahead < edges_.size()) {
    for (const Vertex end : {edges_[size_ + 2 * ahead].first, edges_[size_ + 2 * ahead].second})
      __builtin_prefetch(&lists_[end]);
    for (const Vertex end : {edges_[size_ + ahead].first, edges_[size_ + ahead].second}) {
      for (const std::span<Vertex> words : {targets_, sorted_targets_, positions_})
        __builtin_prefetch(&words[lists_[end].first]);
    }
  }
  for (const Vertex x : neighbours(u)) {
    const bool x_has_fewer = neighbours(x).size() < neighbours(v).size();
    for (const Vertex y : neighbours(x_has_fewer ? x : v)) {
      if (are_adjacent(x_has_fewer ? v : x, y)) return path(x, y);
    }
  }
  return std::nullopt;
}

Path GrowingGraph::early_path(Vertex u, Vertex v) const {
  Vertex best = no_vertex;
  std::uint32_t best_position = not_adjacent;
  for (std::uint32_t at = 1; at < std::min<std::size_t>(neighbours(u).size(), best_position); ++at) {
    const std::uint32_t later = std::max(at, find_position(v, neighbours(u)[at]));
    if (later < best_position) {
      best_position = later;
      best = neighbours(u)[at];
    }
  }
  return best != no_vertex ? Path{best, best} : any_path(u, v).value();
}

}  // namespace dhom::detail::barcodes
