#include "cellular/waves/corner_table.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "support/narrow.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace dhom::detail {
namespace {

/// Bit i of the result is set if byte i is 255, and not if it is 0.
std::uint64_t packed_bytes(const std::uint8_t* bytes) {
  std::uint64_t word = 0;
#ifdef __SSE2__
  for (std::size_t at = 0; at < 64; at += 16) {
    const int bits = _mm_movemask_epi8(_mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + at)));
    word |= static_cast<std::uint64_t>(bits) << at;
  }
#else
  for (std::size_t at = 0; at < 64; ++at) word |= std::uint64_t{bytes[at] & 1U} << at;
#endif
  return word;
}

}  // namespace

bool CornerTable::build(const Link& link, std::span<const Link::Fan> fans, std::int64_t& steps_left,
                        std::size_t most_words) {
  const std::uint64_t length = choose_hubs(fans);
  if (std::cmp_greater(length, steps_left)) return false;
  steps_left -= static_cast<std::int64_t>(length);
  find_corners(link, fans, length);
  if (block_count() * fans.size() * block_words > most_words) return false;
  set_bits(fans);
  return true;
}

std::uint32_t CornerTable::take_marks(std::size_t count) {
  if (next_mark_ + count + 64 > std::numeric_limits<std::uint32_t>::max()) {
    marks_.reset();
    next_mark_ = 1;
  }
  marks_.forget();
  return std::exchange(next_mark_, narrow<std::uint32_t>(next_mark_ + count));
}

std::uint64_t CornerTable::choose_hubs(std::span<const Link::Fan> fans) {
  lists_.clear();
  std::uint64_t length = fans.size();
  std::array<std::pair<std::size_t, std::size_t>, 2> longest{};  // lengths and indices
  for (const Link::Fan& fan : fans) {
    const auto list = graph_.neighbours(fan.far);
    __builtin_prefetch(list.data());
    __builtin_prefetch(list.data() + std::min<std::size_t>(list.size(), 16));
    __builtin_prefetch(list.data() + std::min<std::size_t>(list.size(), 32));
    length += list.size();
    longest[1] = std::max(longest[1], {list.size(), lists_.size()});
    if (longest[1] > longest[0]) std::swap(longest[0], longest[1]);
    lists_.push_back(list);
  }
  // Without two of the lists, all that the others reach may be corners; without one, only what they reach twice.
  const std::uint64_t rest = length - longest[0].first - longest[1].first;
  const std::size_t count = longest[1].first > 4 * rest ? 2 : (2 * longest[0].first > length ? 1 : 0);
  hubs_.clear();
  for (const auto& [size, index] : std::span(longest).first(count)) {
    hubs_.push_back(index);
    lists_[index] = {};
    length -= size;
  }
  return length;
}

void CornerTable::find_corners(const Link& link, std::span<const Link::Fan> fans, std::uint64_t length) {
  const Vertex anchor = link.anchor();
  if (const std::size_t room = std::min<std::uint64_t>(length, anchor) + 2; corners_.size() < room)
    corners_.resize(room);
  // A mark counts the lists that have its vertex. Those of the spokes start past the count that makes a corner.
  const std::uint32_t floor = take_marks(fans.size() + 4);
  const std::uint32_t enough = floor + 3 - static_cast<std::uint32_t>(hubs_.size());
  marks_.with([&, floor, enough, anchor](auto marks) {
    Vertex* const corners = corners_.data();
    std::size_t count = 0;
    const auto meet = [&](Vertex vertex) {
      std::uint32_t& stored = marks[vertex];
      const std::uint32_t mark = stored = std::max(stored, floor) + 1;
      corners[count] = vertex;
      count += mark == enough ? 1U : 0U;
    };
    for (const Vertex spoke : link.spokes()) marks[spoke] = enough;
    for (std::size_t index = 0; index < fans.size(); ++index) {
      const std::span<const Vertex> list = lists_[index];
      if (list.empty()) continue;
      meet(fans[index].far);
      const Vertex* at = list.data();
      for (const Vertex* const end = at + list.size(); at != end && *at < anchor; ++at) meet(*at);
      lists_[index] = {list.data(), at};
    }
    corner_count_ = count;
  });
}

void CornerTable::set_bits(std::span<const Link::Fan> fans) {
  const std::size_t fan_count = fans.size();
  bits_.assign(block_count() * fan_count, {});
  if (corner_count_ == 0) return;
  const std::uint32_t floor = take_marks(corner_count_);
  for (std::uint32_t corner = 0; corner < corner_count_; ++corner) marks_[corners_[corner]] = floor + corner;
  const std::size_t words = (corner_count_ + 63) / 64;
  const auto other = static_cast<std::uint32_t>(64 * words);
  if (is_near_.size() <= other) is_near_.resize(other + 1);
  std::uint8_t* const is_near = is_near_.data();
  for (std::size_t index = 0; index < fan_count; ++index) {
    const Vertex far = fans[index].far;
    if (std::ranges::find(hubs_, index) == hubs_.end()) {
      marks_.with([=, list = lists_[index]](auto marks) {
        is_near[std::min(marks[far] - floor, other)] = 255;
        for (const Vertex vertex : list) is_near[std::min(marks[vertex] - floor, other)] = 255;
      });
    } else {
      for (std::size_t corner = 0; corner < corner_count_; ++corner)
        is_near[corner] = graph_.near(far, corners_[corner]) ? 255 : 0;
    }
    for (std::size_t word = 0; word < words; ++word) {
      bits_[word / block_words * fan_count + index][word % block_words] = packed_bytes(is_near + 64 * word);
      std::fill_n(is_near + 64 * word, 64, 0);
    }
  }
  is_near[other] = 0;
}

void CornerTable::mark(std::span<const Link::Fan> fans) {
  first_fan_mark_ = take_marks(fans.size());
  adjacent_.resize(fans.size() + 1);
  for (std::uint32_t index = 0; index < fans.size(); ++index) {
    marks_[fans[index].far] = first_fan_mark_ + index;
    __builtin_prefetch(graph_.earlier(fans[index].far).data());
  }
}

std::span<const std::uint32_t> CornerTable::adjacent_fans(Vertex far) {
  const std::uint32_t floor = first_fan_mark_;
  std::uint32_t* const adjacent = adjacent_.data();
  std::size_t count = 0;
  marks_.with([&](auto marks) {
    for (const Vertex other : graph_.earlier(far)) {
      const std::uint32_t mark = marks[other];
      adjacent[count] = mark - floor;
      count += mark >= floor ? 1U : 0U;
    }
  });
  return {adjacent, count};
}

}  // namespace dhom::detail
