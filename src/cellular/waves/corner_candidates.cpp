#include "cellular/waves/corner_candidates.hpp"

#include <algorithm>

namespace dhom::detail {
namespace {

/// Appends those of `from` that pass `test`, without a branch on it. `from` may be the end of `to` from `first` on.
template <class Test>
void copy_passing(std::span<const Vertex> from, std::vector<Vertex>& to, std::size_t first, Test&& test) {
  if (to.size() < first + from.size()) to.resize(first + from.size());
  for (const Vertex vertex : from) {
    to[first] = vertex;
    first += test(vertex) ? 1U : 0U;
  }
  to.resize(first);
}

}  // namespace

void CornerCandidates::focus(Vertex corner, std::span<const Vertex> alternatives, Vertex end) {
  for (const Vertex member : members_) is_member_[member] = 0;
  is_member_.forget();
  members_.clear();
  is_listed_ = false;
  corner_ = corner;
  end_ = end;
  rivals_.clear();
  copy_passing(alternatives, rivals_, 0, [corner](Vertex other) { return other < corner; });
  // Leaving a rival out only lets more cubes through.
  rivals_.resize(std::min<std::size_t>(rivals_.size(), 24));
}

std::size_t CornerCandidates::sift(std::vector<Vertex>& vertices, std::size_t first) const {
  std::size_t steps = 0;
  for (const Vertex rival : rivals_) {
    const auto left = std::span(vertices).subspan(first);
    if (left.empty()) break;
    steps += left.size();
    if (const std::uint64_t* row = graph_.bit_row(rival)) {
      copy_passing(left, vertices, first, [row](Vertex vertex) { return !AnchoredGraph::has_bit(row, vertex); });
    } else {
      copy_passing(left, vertices, first, [&](Vertex vertex) { return !graph_.near(rival, vertex); });
    }
  }
  return steps;
}

std::size_t CornerCandidates::list() {
  const auto around = graph_.neighbours_before(corner_, end_);
  members_.push_back(corner_);
  members_.insert(members_.end(), around.begin(), around.end());
  const std::size_t steps = around.size() + sift(members_, 0);
  for (const Vertex member : members_) is_member_[member] = 1;
  is_listed_ = true;
  return steps;
}

std::size_t CornerCandidates::append_near(Vertex vertex, std::vector<Vertex>& out) const {
  const std::size_t first = out.size();
  if (!is_listed_) {
    const std::size_t steps = graph_.append_common(vertex, corner_, end_, out);
    return steps + sift(out, first);
  }
  if (members_.size() < graph_.degree(vertex)) {
    if (const std::uint64_t* row = graph_.bit_row(vertex)) {
      copy_passing(members_, out, first, [row](Vertex member) { return AnchoredGraph::has_bit(row, member); });
      return members_.size();
    }
    if (8 * members_.size() < graph_.degree(vertex)) {
      copy_passing(members_, out, first, [&](Vertex member) { return graph_.near(vertex, member); });
      return 8 * members_.size();
    }
  }
  is_member_.with([&](auto is_member) {
    copy_passing(graph_.neighbours(vertex), out, first, [is_member](Vertex other) { return is_member[other] != 0; });
  });
  if (is_member_[vertex] != 0) out.push_back(vertex);
  return graph_.degree(vertex);
}

}  // namespace dhom::detail
