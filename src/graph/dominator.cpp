#include "graph/dominator.hpp"

#include <algorithm>
#include <cstring>

namespace dhom::detail {
namespace {

/// The first vertex of two sorted lists that passes `test`, or `no_vertex`.
template <class Test>
Vertex find_common(std::span<const Vertex> shorter, std::span<const Vertex> longer, Test&& test) {
  if (shorter.size() > longer.size()) std::swap(shorter, longer);
  auto at = longer.begin();
  for (const Vertex x : shorter) {
    at = longer.size() > 8 * shorter.size() ? std::lower_bound(at, longer.end(), x)
                                            : std::find_if(at, longer.end(), [x](Vertex y) { return y >= x; });
    if (at != longer.end() && *at == x && test(x)) return x;
  }
  return no_vertex;
}

}  // namespace

Vertex DominatorSearch::witness_against(Vertex v, Vertex w) const {
  // Late vertices have few neighbours, so they are the likeliest witnesses.
  const auto around = graph_.neighbours(v);
  const auto others = graph_.neighbours(w);
  const auto is_left = [&](Vertex x) { return removed_[x] == 0 && x != w; };
  const std::size_t probes =
      others.size() > 8 * around.size() ? around.size() : std::min<std::size_t>(around.size(), 4);
  for (std::size_t i = around.size(); i-- > around.size() - probes;) {
    if (is_left(around[i]) && !graph_.adjacent(w, around[i])) return around[i];
  }
  // The lists are much alike, then, so they are merged, and equal stretches are passed over.
  constexpr std::size_t stretch = 32;
  for (std::size_t i = around.size() - probes, j = others.size(); i > 0;) {
    if (std::min(i, j) >= stretch && around[i - stretch] == others[j - stretch] &&
        std::memcmp(&around[i - stretch], &others[j - stretch], stretch * sizeof(Vertex)) == 0) {
      i -= stretch;
      j -= stretch;
      continue;
    }
    const Vertex x = around[--i];
    while (j > 0 && others[j - 1] > x) --j;
    if (j > 0 && others[j - 1] == x) {
      --j;
    } else if (is_left(x)) {
      return x;
    }
  }
  return no_vertex;
}

Vertex DominatorSearch::dominator_of(Vertex v) {
  const auto around = graph_.neighbours(v);
  const auto last = std::find_if(around.rbegin(), around.rend(), [&](Vertex x) { return removed_[x] == 0; });
  if (last == around.rend()) return no_vertex;

  // A dominator is that neighbour, or adjacent to it.
  candidates_.clear();
  find_common(std::span(around.begin(), last.base()), graph_.neighbours(*last), [&](Vertex x) {
    if (removed_[x] == 0) candidates_.push_back(x);
    return false;
  });
  candidates_.push_back(*last);

  // In a graph that is nearly complete a witness refutes few others, and to ask them all would cost the most.
  bool is_worth_sifting = true;
  for (auto next = candidates_.begin(), end = candidates_.end(); next != end;) {
    const Vertex witness = witness_against(v, *next);
    if (witness == no_vertex) return *next;
    const auto count = end - ++next;
    if (!is_worth_sifting) continue;
    end = std::remove_if(next, end, [&](Vertex w) { return w != witness && !graph_.adjacent(w, witness); });
    is_worth_sifting = 32 * (end - next) <= 31 * count;
  }
  return no_vertex;
}

Vertex DominatorSearch::fold_of(Vertex v) const {
  const auto around = graph_.neighbours(v);
  const auto is_left = [&](Vertex x) { return removed_[x] == 0; };
  const auto last = std::find_if(around.rbegin(), around.rend(), is_left);
  if (last == around.rend()) return no_vertex;
  const auto second = std::find_if(last + 1, around.rend(), is_left);
  if (second == around.rend()) return *last;

  // It is one of those two neighbours, or adjacent to both. The last witness is likely to refute the next one too.
  Vertex witness = *last;
  const auto takes_v = [&](Vertex w) {
    if (w == v || !is_left(w) || (w != witness && !graph_.adjacent(witness, w))) return false;
    witness = witness_against(v, w);
    return witness == no_vertex;
  };
  const Vertex common = find_common(graph_.neighbours(*last), graph_.neighbours(*second), takes_v);
  return common != no_vertex ? common : takes_v(*second) ? *second : takes_v(*last) ? *last : no_vertex;
}

}  // namespace dhom::detail
