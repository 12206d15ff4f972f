#include "cellular/embeddings.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/error.hpp"

// Where a kernel names vertices by digits, they are those of the shape's layout in shapes/three_shapes.hpp.
namespace dhom::detail {

bool EmbeddingKernels::for_each(const Link& link, Copies copies, const Visit& visit, std::uint64_t most_steps) {
  if (link.fans().empty()) return true;
  visit_ = &visit;
  steps_ = 0;
  most_steps_ = std::min(most_steps, std::uint64_t{1} << 62);
  index_link(link);
  if (copies == Copies::all) with_anchor_as_pole(link);
  for (std::uint32_t spoke = 0; spoke < spokes_.size() && !is_stopped(); ++spoke) {
    for (std::uint32_t other = spoke + 1; other < spokes_.size(); ++other) with_anchor_between(spoke, other, copies);
  }
  for (std::uint32_t spoke = 0; spoke < spokes_.size() && !is_stopped(); ++spoke) {
    if (squares(spoke).empty()) continue;
    prisms(spoke);
    pinched_at_anchor(spoke);
    pinched_beside_anchor(spoke);
    if (squares(spoke).size() < 2) continue;
    pinched_opposite_anchor(spoke);
    cubes(spoke);
  }
  return !is_stopped();
}

void EmbeddingKernels::index_link(const Link& link) {
  anchor_ = link.anchor();
  spokes_ = link.spokes();
  const std::size_t count = spokes_.size();
  const auto for_each_square = [&](auto&& use) {
    for (const Link::Fan& fan : link.fans()) {
      members_.clear();
      for_each_bit(link.mask(fan), [&](std::uint32_t spoke) {
        if (spoke != fan.slot) members_.push_back(spoke);
      });
      if (link.is_spoke(fan)) triangles_[fan.slot] = members_;
      for (const std::uint32_t spoke : members_) {
        for (const std::uint32_t other : members_) {
          if (spoke != other) use(spoke * count + other, Square{other, fan.far});
        }
      }
    }
  };
  if (triangles_.size() < count) triangles_.resize(count);
  for (std::size_t spoke = 0; spoke < count; ++spoke) triangles_[spoke].clear();
  starts_.assign(count * count + 1, 0);
  for_each_square([&](std::size_t pair, Square /*square*/) { ++starts_[pair]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  squares_.resize(starts_.back());
  for_each_square([&](std::size_t pair, Square square) { squares_[--starts_[pair]] = square; });
}

void EmbeddingKernels::offer(const Embedding& embedding) {
  ++steps_;
  if (!is_stopped() && embedding.is_injective() && !(*visit_)(embedding)) steps_ = most_steps_ + 1;
}

void EmbeddingKernels::clear_marks(std::size_t room) {
  if (room >= (1U << 31)) fail(ExitStatus::too_large, "an anchor has too many embeddings to list");
  floor_ += std::exchange(mark_count_, 0);
  head_.forget();
  if (marks_.size() < room) marks_.resize(room);
  if (floor_ < (1U << 30)) return;
  head_.reset();
  floor_ = 1;
}

inline void EmbeddingKernels::mark(Vertex vertex, Square square) {
  marks_[mark_count_] = {square, head_[vertex]};
  head_[vertex] = floor_ + mark_count_++;
}

template <class Use>
void EmbeddingKernels::for_each_mark(Vertex vertex, Use&& use) const {
  for (std::uint32_t at = head_[vertex]; at >= floor_; at = marks_[at - floor_].next) use(marks_[at - floor_].square);
}

void EmbeddingKernels::with_anchor_as_pole(const Link& link) {
  for (const Link::Fan& fan : link.fans()) {
    common_.clear();
    for_each_bit(link.mask(fan), [&](std::uint32_t spoke) { common_.push_back(spokes_[spoke]); });
    for (std::size_t i = 0; i < common_.size() && !is_stopped(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        for (std::size_t k = 0; k < j; ++k)
          offer(between_poles(anchor_, fan.far, {common_[i], common_[j], common_[k]}));
      }
    }
  }
}

/// Modulo earlier anchors' columns, the diamonds span a pair's K₂,₃s, and so do the K₂,₃s through any one square.
void EmbeddingKernels::with_anchor_between(std::uint32_t first, std::uint32_t second, Copies copies) {
  const auto between = squares(first, second);
  if (between.empty()) return;
  const Vertex x = spokes_[first];
  const Vertex y = spokes_[second];
  const bool has_chord = graph_.near(x, y);
  for (std::size_t i = 0; i < between.size() && !is_stopped(); ++i) {
    if (has_chord) offer({BasicShape::diamond, {x, y, anchor_, between[i].far}});
    const std::size_t partners = copies == Copies::all ? i : std::min<std::size_t>(i, has_chord ? 0 : 1);
    for (std::size_t j = 0; j < partners; ++j)
      offer({BasicShape::k23, {x, y, anchor_, between[i].far, between[j].far}});
  }
}

/// The anchor is 0 and the spoke is 1, which comes before 2.
void EmbeddingKernels::prisms(std::uint32_t spoke) {
  for (const std::uint32_t two : triangles_[spoke]) {
    if (two < spoke) continue;
    for (const auto [three, four] : squares(spoke)) {
      if (is_stopped()) return;
      steps_ += 1 + squares(two, three).size();
      for (const Square& five : squares(two, three)) {
        if (graph_.near(four, five.far))
          offer({BasicShape::prism, {anchor_, spokes_[spoke], spokes_[two], spokes_[three], four, five.far}});
      }
    }
  }
}

/// The anchor is 0 and the spoke is 1, the first of 1, 2, 3 and 4.
void EmbeddingKernels::pinched_at_anchor(std::uint32_t spoke) {
  for (const std::uint32_t two : triangles_[spoke]) {
    if (two < spoke) continue;
    for (const auto [three, five] : squares(spoke, spoke + 1, spokes_.size())) {
      for (const std::uint32_t four : triangles_[three]) {
        if (is_stopped()) return;
        if (four <= spoke) continue;
        steps_ += 1 + squares(two, four).size();
        for (const Square& six : squares(two, four)) {
          if (!graph_.near(five, six.far)) continue;
          offer({BasicShape::pinched_cube,
                 {anchor_, spokes_[spoke], spokes_[two], spokes_[three], spokes_[four], five, six.far}});
        }
      }
    }
  }
}

/// The anchor is 1 and the spoke is 0.
void EmbeddingKernels::pinched_beside_anchor(std::uint32_t spoke) {
  if (triangles_[spoke].empty()) return;
  const Vertex zero = spokes_[spoke];
  for (const auto [five, three] : squares(spoke)) {
    bool has_fours = false;
    for (const std::uint32_t two : triangles_[spoke]) {
      if (is_stopped()) return;
      if (squares(two, five).empty()) continue;
      if (!std::exchange(has_fours, true)) {
        common_.clear();
        steps_ += graph_.append_common(zero, three, anchor_, common_);
        std::erase_if(common_, [zero, three = three](Vertex four) { return four == zero || four == three; });
      }
      steps_ += squares(two, five).size() * common_.size();
      for (const Vertex four : common_) {
        for (const Square& six : squares(two, five)) {
          if (graph_.near(four, six.far))
            offer({BasicShape::pinched_cube, {zero, anchor_, spokes_[two], three, four, spokes_[five], six.far}});
        }
      }
    }
  }
}

/// The anchor is 5 and the spoke is 1, which comes before 3. The vertices 0 and 2 lie across squares from the anchor,
/// and are adjacent.
void EmbeddingKernels::pinched_opposite_anchor(std::uint32_t spoke) {
  clear_marks(squares(spoke).size());
  for (const Square& square : squares(spoke)) mark(square.far, square);
  for (const Square& square : squares(spoke, spoke + 1, spokes_.size())) {
    const std::uint32_t three = square.other;
    const Vertex zero = square.far;
    common_.clear();
    steps_ += graph_.append_common(zero, spokes_[spoke], anchor_, common_);
    for (const Vertex two : common_) {
      if (is_stopped()) return;
      if (two == zero) continue;
      for_each_mark(two, [&](const Square& six) {
        steps_ += 1 + squares(three, six.other).size();
        for (const Square& four : squares(three, six.other)) {
          if (!graph_.near(zero, four.far)) continue;
          offer({BasicShape::pinched_cube,
                 {zero, spokes_[spoke], two, spokes_[three], four.far, anchor_, spokes_[six.other]}});
        }
      });
    }
  }
}

/// The anchor is 0 and the spoke is 1, the first of 1, 3 and 4. Each square at the spoke marks the neighbours of its
/// far vertex; two squares that meet there, at 6, need only the third square.
void EmbeddingKernels::cubes(std::uint32_t spoke) {
  const Vertex one = spokes_[spoke];
  const auto later = squares(spoke, spoke + 1, spokes_.size());
  std::size_t room = 1;
  for (const Square& square : later) room += graph_.degree(square.far);
  steps_ += room;
  if (is_stopped()) return;
  clear_marks(room);
  if (meetings_.size() < room) meetings_.resize(room);
  // Meetings are listed before they are looked at, which keeps this loop free of branches that cannot be predicted.
  std::size_t meeting_count = 0;
  for (const Square& square : later) {
    const Vertex other = spokes_[square.other];
    for (const Vertex six : graph_.neighbours_before(square.far, anchor_)) {
      meetings_[meeting_count] = {mark_count_, six};
      meeting_count += static_cast<unsigned>(head_[six] >= floor_) & static_cast<unsigned>(six != one) &
                       static_cast<unsigned>(six != other);
      mark(six, square);
    }
  }
  for (const auto& [place, six] : std::span(meetings_).first(meeting_count)) {
    const Square second = marks_[place].square;
    for (std::uint32_t at = marks_[place].next; at >= floor_ && !is_stopped(); at = marks_[at - floor_].next) {
      const Square first = marks_[at - floor_].square;
      if (first.far == second.far) continue;
      const auto thirds = squares(second.other, first.other);
      steps_ += 1 + thirds.size();
      for (const Square& seven : thirds) {
        if (!graph_.near(six, seven.far)) continue;
        offer({BasicShape::cube,
               {anchor_, one, first.far, spokes_[first.other], spokes_[second.other], second.far, six, seven.far}});
      }
    }
  }
}

}  // namespace dhom::detail
