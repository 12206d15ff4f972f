#include "cellular/link.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <utility>

namespace dhom::detail {

void Link::open(Vertex anchor) {
  std::fill_n(masks_.begin(), slot_count_ * words_, 0);
  floor_ += slot_count_;
  marks_.forget();
  if (floor_ > std::numeric_limits<std::uint32_t>::max() - anchor - 1) {
    marks_.reset();
    floor_ = 1;
  }
  anchor_ = anchor;
  end_ = 0;
  spokes_ = graph_.earlier(anchor);
  words_ = (spokes_.size() + 63) / 64;
  fans_.clear();
  std::size_t most_slots = 0;
  for (const Vertex x : spokes_) most_slots += graph_.degree(x);
  room_ = 0;
  make_room(most_slots);
  slot_count_ = 0;
  for (const Vertex x : spokes_) {
    marks_[x] = floor_ + slot_count_;
    far_[slot_count_] = x;
    masks_[slot_count_ * words_ + slot_count_ / 64] = std::uint64_t{1} << (slot_count_ % 64);
    ++slot_count_;
  }
}

void Link::make_room(std::size_t more_slots) {
  room_ = std::min<std::size_t>(room_ + more_slots, anchor_) + 1;
  if (far_.size() < room_) far_.resize(room_);
  if (masks_.size() < room_ * words_) masks_.resize(room_ * words_);
}

void Link::build(Vertex anchor) {
  open(anchor);
  const auto count = static_cast<std::uint32_t>(spokes_.size());
  // A fan has two spokes, so one hub need not be read: the vertices that the others reach are asked instead.
  const bool asks_hub = count > 0 && graph_.graph().is_led_by_hub(spokes_, 1) && graph_.bit_row(spokes_[0]) != nullptr;
  for (std::uint32_t spoke = asks_hub ? 1 : 0; spoke < count; ++spoke)
    read(graph_.neighbours(spokes_[spoke]).data(), anchor, spoke / 64, std::uint64_t{1} << (spoke % 64));
  if (asks_hub) ask(0, 0, slot_count_);
  add_fans(0, count, count);
  end_ = anchor;
}

void Link::extend(Vertex end, std::span<const std::uint64_t> unread, std::span<const Vertex> wanted) {
  const Vertex start = std::exchange(end_, end);
  const std::uint32_t first_slot = slot_count_;
  for (std::uint32_t spoke = 0; spoke < spokes_.size(); ++spoke) {
    if (AnchoredGraph::has_bit(unread.data(), spoke)) continue;
    const auto before =
        start == 0 ? graph_.neighbours(spokes_[spoke]).first(0) : graph_.neighbours_before(spokes_[spoke], start);
    read(before.data() + before.size(), end, spoke / 64, std::uint64_t{1} << (spoke % 64));
  }
  make_room(wanted.size());
  for (const Vertex far : wanted) {
    if (far >= start) read(std::array{far, end}.data(), end, 0, 0);
  }
  const auto spokes_before = [&](Vertex vertex) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(spokes_, vertex) - spokes_.begin());
  };
  const std::uint32_t first_spoke = spokes_before(start);
  const std::uint32_t last_spoke = spokes_before(end);
  for_each_bit(unread, [&](std::uint32_t spoke) {
    ask(spoke, first_spoke, last_spoke);
    ask(spoke, first_slot, slot_count_);
  });
  add_fans(first_spoke, last_spoke, first_slot);
}

void Link::read(const Vertex* list, Vertex end, std::size_t word, std::uint64_t bit) {
  const std::uint32_t floor = floor_;
  const std::size_t words = words_;
  Vertex* const far = far_.data();
  std::uint64_t* const masks = &masks_[word];
  marks_.with([&, floor, words, far, masks, bit, end](auto marks) {
    std::uint32_t count = slot_count_;
    for (const Vertex* at = list; *at < end; ++at) {
      const Vertex vertex = *at;
      std::uint32_t& mark = marks[vertex];
      const std::uint32_t is_new = mark < floor ? 1 : 0;
      const std::uint32_t slot = (count & -is_new) | ((mark - floor) & (is_new - 1));
      mark = floor + slot;
      far[count] = vertex;
      count += is_new;
      masks[slot * words] |= bit;
    }
    slot_count_ = count;
  });
}

void Link::ask(std::uint32_t spoke, std::uint32_t first, std::uint32_t last) {
  const std::size_t words = words_;
  const Vertex* const far = far_.data();
  std::uint64_t* const masks = &masks_[spoke / 64];
  const auto ask_by = [&](auto&& is_near) {
    for (std::uint32_t slot = first; slot < last; ++slot)
      masks[slot * words] |= std::uint64_t{is_near(far[slot])} << (spoke % 64);
  };
  if (const std::uint64_t* const row = graph_.bit_row(spokes_[spoke])) {
    ask_by([row](Vertex vertex) { return AnchoredGraph::has_bit(row, vertex); });
  } else {
    ask_by([&](Vertex vertex) { return graph_.near(spokes_[spoke], vertex); });
  }
}

void Link::add_fans(std::uint32_t first_spoke, std::uint32_t last_spoke, std::uint32_t first_slot) {
  if (unsorted_.size() <= slot_count_) unsorted_.resize(slot_count_ + 1);
  std::size_t count = 0;
  for (const auto& [first, last] : {std::pair(first_spoke, last_spoke), std::pair(first_slot, slot_count_)}) {
    for (std::uint32_t slot = first; slot < last; ++slot) {
      unsorted_[count].slot = Slot(slot);
      count += words_ > 1 || (masks_[slot] & (masks_[slot] - 1)) != 0 ? 1U : 0U;
    }
  }
  starts_.assign(spokes_.size() + 2, 0);
  starts_[0] = static_cast<std::uint32_t>(fans_.size());
  for (Fan& fan : std::span(unsorted_).first(count)) {
    fan.far = far_[fan.slot];
    fan.size = 0;
    for (const std::uint64_t word : mask(fan)) fan.size += count_bits(word);
    ++starts_[spokes_.size() - fan.size + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  fans_.resize(fans_.size() + count);
  for (const Fan& fan : std::span(unsorted_).first(count)) fans_[starts_[spokes_.size() - fan.size]++] = fan;
  while (!fans_.empty() && fans_.back().size < 2) fans_.pop_back();
}

}  // namespace dhom::detail
