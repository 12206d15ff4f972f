#include "verify/copy_search.hpp"

#include <algorithm>
#include <bit>

namespace dhom::detail::verify {
namespace {

unsigned least_member(unsigned set) { return static_cast<unsigned>(std::countr_zero(set)); }

bool has_bit(const std::uint64_t* row, Vertex v) { return ((row[v / 64] >> (v % 64)) & 1U) != 0; }

}  // namespace

void CopySearch::through(Cell cell, const Patterns::Starts& starts, Vertex last, const Visit& visit) {
  cell_ = cell;
  last_ = last;
  visit_ = &visit;
  std::uint64_t chords = 0;
  for (unsigned i = 0; i < cell.size(); ++i) {
    for (unsigned j = 0; j < i; ++j) {
      if (graph_.adjacent(cell[i], cell[j]))
        chords |= std::uint64_t{1} << (8 * i + j) | std::uint64_t{1} << (8 * j + i);
    }
  }
  has_none_beside_.reset();
  steps += 20 * cell.size() * cell.size();
  std::fill_n(knows_beside_.begin(), 1U << cell.size(), false);
  for (const PatternStart& start : starts[cell.size()]) {
    steps += 3;
    if ((start.chords & ~chords) == 0 && (start.cones & has_none_beside_).none() && !try_start(start)) return;
  }
}

bool CopySearch::try_start(const PatternStart& start) {
  steps += 60;
  pattern_ = &patterns_.list[start.pattern];
  unsigned known = 0;
  for (unsigned open = ((1U << pattern_->vertex_count) - 1) & ~unsigned{start.placed}; open != 0; open &= open - 1) {
    const unsigned places = start.beside[least_member(open)];
    if (places == 0) continue;
    if (beside(places).empty()) {
      has_none_beside_.set(places);
      return true;
    }
    known |= 1U << least_member(open);
  }
  Candidates candidates{known};
  for (; known != 0; known &= known - 1) candidates.of[least_member(known)] = beside(start.beside[least_member(known)]);
  for (unsigned place = 0; place < cell_.size(); ++place) map_[start.on_place[place]] = cell_[place];
  return moves_earlier(start.placed, start.placed) || complete(start.placed, candidates);
}

CopySearch::List CopySearch::neighbours(Vertex v) const {
  const List all = graph_.neighbours(v);
  return all.empty() || all.back() <= last_ ? all : List(all.begin(), std::upper_bound(all.begin(), all.end(), last_));
}

CopySearch::List CopySearch::find_beside(unsigned places) {
  const Vertex first = cell_[least_member(places)];
  const unsigned others = places & (places - 1);
  knows_beside_[places] = true;
  if (others == 0) return beside_[places] = neighbours(first);
  const std::span<Vertex> list = adjacent_in(beside(others), first, room_beside_[places]);
  auto end = list.end();
  for (const Vertex v : cell_) end = std::remove(list.begin(), end, v);
  return beside_[places] = List(list.begin(), end);
}

const std::uint64_t* CopySearch::make_row(Vertex v) {
  std::vector<std::uint64_t>& row = rows_[v];
  row.resize(rows_.size() / 64 + 1);
  for (const Vertex w : graph_.neighbours(v)) row[w / 64] |= std::uint64_t{1} << (w % 64);
  return row.data();
}

std::span<Vertex> CopySearch::adjacent_in(List list, Vertex v, std::vector<Vertex>& room) {
  if (room.size() < list.size()) room.resize(2 * list.size());
  Vertex* const kept = room.data();
  std::size_t count = 0;
  List other = graph_.neighbours(v);
  if (const std::uint64_t* const row = list.size() < 16 * other.size() ? row_of(v) : nullptr) {
    steps += 8 + list.size();
    for (const Vertex w : list) {
      kept[count] = w;
      count += has_bit(row, w) ? 1U : 0U;
    }
    return {kept, count};
  }
  if (list.size() > other.size()) std::swap(list, other);
  steps += 20 + 20 * list.size();
  for (const Vertex w : list) {
    if (std::binary_search(other.begin(), other.end(), w)) kept[count++] = w;
  }
  return {kept, count};
}

bool CopySearch::complete(unsigned placed, const Candidates& candidates) {
  if (steps > most_steps) return false;
  if (steps >= next_poll_) {
    context_.poll();
    next_poll_ = steps + 10'000'000;
  }
  if (candidates.known == 0) return (*visit_)(*pattern_, map_);
  unsigned next = least_member(candidates.known);
  for (unsigned open = candidates.known; open != 0; open &= open - 1) {
    if (candidates.of[least_member(open)].size() < candidates.of[next].size()) next = least_member(open);
  }
  const unsigned around = pattern_->neighbours[next];
  Candidates narrowed = candidates;
  narrowed.known = (candidates.known | around) & ~placed & ~(1U << next);
  steps += 30 + 15 * candidates.of[next].size();
  for (const Vertex w : candidates.of[next]) {
    bool fits = true;
    for (unsigned rest = placed; rest != 0; rest &= rest - 1) fits = fits && map_[least_member(rest)] != w;
    map_[next] = w;
    for (unsigned open = around & ~placed; fits && open != 0; open &= open - 1) {
      const unsigned v = least_member(open);
      const bool is_known = ((candidates.known >> v) & 1U) != 0;
      narrowed.of[v] = is_known ? List(adjacent_in(candidates.of[v], w, lists_[next][v])) : neighbours(w);
      fits = !narrowed.of[v].empty();
    }
    const unsigned now_placed = placed | 1U << next;
    if (fits && !moves_earlier((around & placed) | 1U << next, now_placed) && !complete(now_placed, narrowed))
      return false;
  }
  return true;
}

bool CopySearch::moves_earlier(unsigned vertices, unsigned placed) {
  for (; pattern_->is_beyond_moves && vertices != 0; vertices &= vertices - 1) {
    const unsigned v = least_member(vertices);
    if ((pattern_->neighbours[v] & ~placed) != 0) continue;
    Placement room{};
    std::size_t count = 0;
    for (unsigned rest = pattern_->neighbours[v] | (pattern_->pinched & 1U << v); rest != 0; rest &= rest - 1)
      room[count++] = map_[least_member(rest)];
    const List around = List(room).first(count);
    const auto stands_in = [&](Vertex w) {
      const std::uint64_t* const row = row_of(w);
      steps += row != nullptr ? 8 : 30;
      return std::all_of(around.begin(), around.end(), [&](Vertex x) {
        return x == w || (row != nullptr ? has_bit(row, x) : graph_.adjacent(x, w));
      });
    };
    Vertex thinnest = around[0];
    for (const Vertex x : around) thinnest = graph_.degree(x) < graph_.degree(thinnest) ? x : thinnest;
    if (thinnest < map_[v] && stands_in(thinnest)) return true;
    for (const Vertex w : graph_.neighbours(thinnest)) {
      if (w >= map_[v]) break;
      if (stands_in(w)) return true;
    }
  }
  return false;
}

}  // namespace dhom::detail::verify
