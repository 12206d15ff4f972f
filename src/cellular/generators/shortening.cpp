#include "cellular/generators/shortening.hpp"

#include <algorithm>
#include <bit>

namespace dhom::detail {
namespace {

/// Guests are sought among each vertex's first neighbours, which are those of the highest degrees.
constexpr std::size_t neighbours_looked_at = 64;

template <class Use>
void for_each_in_both(const std::uint64_t* first, const std::uint64_t* second, std::size_t words, Use&& use) {
  for (std::size_t word = 0; word < words; ++word) {
    for (std::uint64_t bits = first[word] & second[word]; bits != 0; bits &= bits - 1)
      use(static_cast<std::uint32_t>(64 * word + static_cast<unsigned>(std::countr_zero(bits))));
  }
}

}  // namespace

void Shortener::EdgeSet::reset(std::size_t count) {
  words = (count + 63) / 64;
  bits.assign(count * words, 0);
}

void Shortener::EdgeSet::flip(Place a, Place b) {
  bits[a * words + b / 64] ^= std::uint64_t{1} << (b % 64);
  bits[b * words + a / 64] ^= std::uint64_t{1} << (a % 64);
}

Shortener::Shortener(const AnchoredGraph& graph, const PrimeField& field, const CellValues& values)
    : graph_(graph), field_(field), values_(values), marks_(graph.vertex_map<Mark>()) {}

void Shortener::pass(std::vector<WalkTerm>& cycle, std::size_t kept, unsigned turn, std::size_t guests,
                     std::size_t most_vertices) {
  vertices_.clear();
  for (const WalkTerm& term : cycle) {
    for (const Vertex vertex : term.walk) admit(vertex);
  }
  if (const std::size_t own_count = vertices_.size(); own_count <= most_vertices) {
    if (guests > 0) invite_guests(guests);
    list_edges(cycle);
    Walk first_cell = local(cycle[0].walk);
    std::rotate(first_cell.begin(), first_cell.begin() + turn % 4, first_cell.end());
    if (first_cell[0] == first_cell[3]) std::rotate(first_cell.begin(), first_cell.begin() + 1, first_cell.end());
    grow_tree(first_cell, own_count);
    std::vector<WalkTerm> rebuilt = rebuild(cycle, kept, settle_edges(first_cell, kept == 1));
    if (!rebuilt.empty() && rebuilt.size() <= cycle.size()) cycle = std::move(rebuilt);
  }
  for (const Vertex vertex : vertices_) marks_[vertex].place = none;
  marks_.forget();
}

void Shortener::admit(Vertex vertex) {
  if (marks_[vertex].place != none) return;
  marks_[vertex].place = static_cast<Place>(vertices_.size());
  vertices_.push_back(vertex);
  __builtin_prefetch(graph_.neighbours(vertex).data());
}

void Shortener::invite_guests(std::size_t count) {
  std::vector<Vertex> near;
  for (const Vertex vertex : vertices_) {
    const auto list = graph_.neighbours(vertex);
    for (const Vertex other : list.first(std::min(list.size(), neighbours_looked_at))) {
      if (marks_[other].place == none && marks_[other].neighbours_in_cycle++ == 0) near.push_back(other);
    }
  }
  std::vector<std::uint64_t> best_first;
  for (const Vertex other : near) {
    if (marks_[other].neighbours_in_cycle > 1)
      best_first.push_back(std::uint64_t{~marks_[other].neighbours_in_cycle} << 32 | other);
    marks_[other].neighbours_in_cycle = 0;
  }
  count = std::min(count, best_first.size());
  std::ranges::partial_sort(best_first, best_first.begin() + static_cast<std::ptrdiff_t>(count));
  for (std::size_t i = 0; i < count; ++i) admit(static_cast<Vertex>(best_first[i]));
}

void Shortener::list_edges(const std::vector<WalkTerm>& cycle) {
  const std::size_t count = vertices_.size();
  for (EdgeSet* set : {&in_cycle_, &open_, &extended_}) set->reset(count);
  index_.resize(std::max(index_.size(), count * count));
  known_.assign(1, {});
  by_area_.fill({});
  for (Place a = 0; a < count; ++a) {
    index_[a * count + a] = 0;
    for (const Vertex other : graph_.earlier(vertices_[a])) {
      if (marks_[other].place != none) open_.flip(a, marks_[other].place);
    }
  }
  for (const WalkTerm& term : cycle) {
    const Walk cell = local(term.walk);
    for (std::size_t i = 0; i < 4; ++i) {
      const Place next = cell[(i + 1) % 4];
      if (!in_cycle_.has(cell[i], next)) in_cycle_.flip(cell[i], next);
    }
  }
}

/// The tree has three sides of the first cell, and keeps to the cycle's edges, since another might be a loop that no
/// cell fills. Guests are leaves.
void Shortener::grow_tree(const Walk& first_cell, std::size_t own_count) {
  is_reached_.assign(vertices_.size(), 0);
  is_reached_[first_cell[0]] = 1;
  reached_.assign(1, first_cell[0]);
  closed_count_ = 0;
  const auto reach = [&](Place from, Place to) {
    if (is_reached_[to] != 0) return;
    is_reached_[to] = 1;
    if (to < own_count) reached_.push_back(to);
    make_known({.way = {from, none, none, to}});
  };
  for (std::size_t i = 1; i < 4; ++i) reach(first_cell[i - 1], first_cell[i]);
  for (std::size_t next = 0; next < reached_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
    const Place from = reached_[next];
    for_each_in_both(open_.of(from), in_cycle_.of(from), open_.words, [&](Place to) { reach(from, to); });
    for (auto guest = static_cast<Place>(own_count); guest < vertices_.size(); ++guest) {
      if (open_.has(from, guest)) reach(from, guest);
    }
  }
}

bool Shortener::settle_edges(const Walk& first_cell, bool may_stop_early) {
  do {  // NOLINT(cppcoreguidelines-avoid-do-while)
    for (Queue& queue : by_area_) {
      for (; queue.first != none; queue.first = known_[queue.first].next) {
        extend(known_[queue.first].way[0], known_[queue.first].way[3]);
        if (may_stop_early && !open_.has(first_cell[0], first_cell[3]) &&
            known(first_cell[0], first_cell[3]).loops == 0)
          return true;
      }
    }
  } while (set_aside());
  return false;
}

bool Shortener::set_aside() {
  for (; closed_count_ < reached_.size(); ++closed_count_) {
    const Place from = reached_[closed_count_];
    Place to = none;
    for_each_in_both(open_.of(from), in_cycle_.of(from), open_.words, [&](Place other) { to = other; });
    if (to == none) continue;
    make_known({.way = {from, none, none, to}, .loops = mix(known_.size())});
    return true;
  }
  return false;
}

/// Offers the ways of two or three steps that take this edge and extended ones, and that an open edge closes.
void Shortener::extend(Place a, Place b) {
  const std::size_t words = open_.words;
  for_each_in_both(extended_.of(b), open_.of(a), words, [&](Place x) { offer({a, b, b, x}); });
  for_each_in_both(extended_.of(a), open_.of(b), words, [&](Place x) { offer({b, a, a, x}); });
  for_each_in_both(extended_.of(b), extended_.of(b), words, [&](Place x) {
    for_each_in_both(extended_.of(x), open_.of(a), words, [&](Place y) { offer({a, b, x, y}); });
  });
  for_each_in_both(extended_.of(a), extended_.of(a), words, [&](Place x) {
    for_each_in_both(extended_.of(x), open_.of(b), words, [&](Place y) { offer({b, a, x, y}); });
    for_each_in_both(extended_.of(b), open_.of(x), words, [&](Place y) { offer({x, a, b, y}); });
  });
  extended_.flip(a, b);
}

void Shortener::offer(const Walk& way) {
  if (!values_.is_zero(in_graph(way))) return;
  KnownEdge edge{.way = way, .area = 1};
  for (std::size_t i = 0; i < 3; ++i) {
    edge.area += known(way[i], way[i + 1]).area;
    edge.loops += loops_of(way[i], way[i + 1]);
  }
  edge.area = std::min(edge.area, static_cast<std::uint32_t>(by_area_.size() - 1));
  make_known(edge);
}

void Shortener::make_known(const KnownEdge& edge) {
  const auto index = static_cast<std::uint32_t>(known_.size());
  known_.push_back(edge);
  const Place a = edge.way[0];
  const Place b = edge.way[3];
  index_[a * vertices_.size() + b] = index_[b * vertices_.size() + a] = index;
  open_.flip(a, b);
  Queue& queue = by_area_[edge.area];
  (queue.first == none ? queue.first : known_[queue.last].next) = index;
  queue.last = index;
}

std::vector<WalkTerm> Shortener::rebuild(const std::vector<WalkTerm>& cycle, std::size_t kept,
                                         bool first_cell_suffices) {
  std::vector<WalkTerm> rebuilt;
  for (const WalkTerm& term : std::span(cycle).first(first_cell_suffices ? 1 : cycle.size())) {
    const Walk cell = local(term.walk);
    const bool must_stay = rebuilt.size() < kept;
    if (is_reached_[cell[0]] == 0 && must_stay) return {};
    if (is_reached_[cell[0]] == 0) continue;
    std::uint64_t loops = 0;
    for (std::size_t i = 0; i < 4; ++i) loops += loops_of(cell[i], cell[(i + 1) % 4]);
    if (loops == 0 && !must_stay) continue;
    rebuilt.push_back(term);
    for (std::size_t i = 0; i < 4; ++i) add_step(cell[i], cell[(i + 1) % 4], term.coefficient);
  }
  for (std::size_t index = known_.size(); index-- > 1;) {
    const KnownEdge& edge = known_[index];
    if (edge.coefficient == 0) continue;
    if (edge.area == 0) return {};
    rebuilt.push_back({in_graph(edge.way), edge.coefficient});
    for (std::size_t i = 0; i < 3; ++i) add_step(edge.way[i], edge.way[i + 1], edge.coefficient);
  }
  return rebuilt;
}

std::uint64_t Shortener::loops_of(Place from, Place to) {
  const KnownEdge& edge = known(from, to);
  return edge.way[0] == from ? edge.loops : 0 - edge.loops;
}

void Shortener::add_step(Place from, Place to, Scalar coefficient) {
  KnownEdge& edge = known(from, to);
  edge.coefficient = field_.add(edge.coefficient, edge.way[0] == from ? coefficient : field_.negate(coefficient));
}

Walk Shortener::local(const Walk& cell) {
  return {marks_[cell[0]].place, marks_[cell[1]].place, marks_[cell[2]].place, marks_[cell[3]].place};
}

Walk Shortener::in_graph(const Walk& cell) const {
  return {vertices_[cell[0]], vertices_[cell[1]], vertices_[cell[2]], vertices_[cell[3]]};
}

}  // namespace dhom::detail
