#include "verify/copy_search.hpp"

#include <algorithm>
#include <bit>

namespace dhom::detail::verify {
namespace {

unsigned least_member(unsigned set) { return static_cast<unsigned>(std::countr_zero(set)); }

}  // namespace

bool CopySearch::through(Cell cell, Vertex last, const Visit& visit) {
  cell_ = cell;
  last_ = last;
  visit_ = &visit;
  adjacent_ = {};
  for (unsigned i = 0; i < cell.size(); ++i) {
    for (unsigned j = 0; j < i; ++j) {
      if (!graph_.adjacent(cell[i], cell[j])) continue;
      adjacent_[i] |= 1U << j;
      adjacent_[j] |= 1U << i;
    }
  }
  steps += 20 * cell.size() * cell.size();
  std::fill_n(knows_beside_.begin(), 1U << cell.size(), false);
  for (const PatternStart& start : patterns_.starts[cell.size()]) {
    if (!try_start(start)) return false;
  }
  return steps <= most_steps;
}

bool CopySearch::try_start(const PatternStart& start) {
  steps += 15;
  for (unsigned place = 0; place < cell_.size(); ++place) {
    if ((start.beside[start.on_place[place]] & ~adjacent_[place]) != 0) return true;
  }
  pattern_ = &patterns_.list[start.pattern];
  unsigned known = 0;
  for (unsigned open = ((1U << pattern_->vertex_count) - 1) & ~unsigned{start.placed}; open != 0; open &= open - 1) {
    const unsigned places = start.beside[least_member(open)];
    if (places == 0) continue;
    if (beside(places).empty()) return true;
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

CopySearch::List CopySearch::beside(unsigned places) {
  if (std::has_single_bit(places)) return neighbours(cell_[least_member(places)]);
  std::vector<Vertex>& list = beside_[places];
  if (!std::exchange(knows_beside_[places], true)) {
    common(beside(places & (places - 1)), neighbours(cell_[least_member(places)]), list);
    for (const Vertex v : cell_) std::erase(list, v);
  }
  return list;
}

CopySearch::List CopySearch::common(List one, List other, std::vector<Vertex>& room) {
  if (one.size() > other.size()) std::swap(one, other);
  room.clear();
  if (other.size() > 8 * one.size()) {
    steps += 20 + 40 * one.size();
    for (const Vertex v : one) {
      if (std::binary_search(other.begin(), other.end(), v)) room.push_back(v);
    }
    return room;
  }
  steps += 20 + 3 * (one.size() + other.size());
  for (std::size_t i = 0, j = 0; i < one.size() && j < other.size();) {
    const Vertex u = one[i];
    const Vertex v = other[j];
    if (u == v) room.push_back(u);
    i += u <= v ? 1 : 0;
    j += v <= u ? 1 : 0;
  }
  return room;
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
      narrowed.of[v] = is_known ? common(candidates.of[v], neighbours(w), lists_[next][v]) : neighbours(w);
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
      steps += 30;
      return std::all_of(around.begin(), around.end(), [&](Vertex x) { return x == w || graph_.adjacent(x, w); });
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
