#include "topology/local/near_lists.hpp"

#include <numeric>
#include <utility>

namespace dhom::detail::topology {

void NearLists::gather(std::span<const Vertex> centres, std::size_t leading, std::uint32_t least, Vertex excluded) {
  for (const Vertex v : met_) slot_of_[v] = 0;
  slot_of_.forget();
  met_.assign(1, excluded);
  slot_of_[excluded] = 1;
  hit_count_ = 0;
  ends_.clear();
  for (const Vertex centre : centres) {
    const std::size_t room = hit_count_ + graph_.degree(centre) + 1;
    if (hits_.size() < room) hits_.resize(2 * room);
    ends_.size() < leading ? meet_all(centre) : meet_known(centre);
    ends_.push_back(hit_count_);
  }
  make_lists(least, centres.size());
}

void NearLists::meet_all(Vertex centre) {
  std::uint32_t* hit = hits_.data() + hit_count_;
  slot_of_.with([&](auto slot_of) {
    const auto meet = [&](Vertex v) {
      std::uint32_t& slot = slot_of[v];
      if (slot == 0) {
        met_.push_back(v);
        slot = static_cast<std::uint32_t>(met_.size());
      }
      *hit++ = slot;
    };
    meet(centre);
    for (const Vertex v : graph_.neighbours(centre)) meet(v);
  });
  hit_count_ += graph_.degree(centre) + 1;
}

void NearLists::meet_known(Vertex centre) {
  std::uint32_t* hit = hits_.data() + hit_count_;
  slot_of_.with([&](auto slot_of) {
    const auto meet = [&](Vertex v) {
      *hit = slot_of[v];
      hit += *hit != 0 ? 1 : 0;
    };
    meet(centre);
    if (graph_.degree(centre) / 16 > met_.size()) {
      for (const Vertex v : met_) {
        if (graph_.adjacent(v, centre)) meet(v);
      }
    } else {
      for (const Vertex v : graph_.neighbours(centre)) meet(v);
    }
  });
  hit_count_ = static_cast<std::size_t>(hit - hits_.data());
}

void NearLists::make_lists(std::uint32_t least, std::size_t centre_count) {
  counts_.assign(met_.size() + 1, 0);
  for (std::size_t i = 0; i < hit_count_; ++i) ++counts_[hits_[i]];
  counts_[1] = 0;

  next_of_size_.assign(centre_count + 1, 0);
  for (const std::uint32_t count : counts_) ++next_of_size_[count];
  std::uint32_t lists = 0;
  for (std::size_t size = centre_count; size >= least; --size) lists += std::exchange(next_of_size_[size], lists);
  vertices_.resize(lists);
  starts_.assign(std::size_t{lists} + 2, 0);
  list_of_slot_.assign(met_.size() + 1, none);
  for (std::size_t slot = 1; slot <= met_.size(); ++slot) {
    if (counts_[slot] < least) continue;
    const std::uint32_t list = list_of_slot_[slot] = next_of_size_[counts_[slot]]++;
    vertices_[list] = met_[slot - 1];
    starts_[list + 2] = counts_[slot];
  }

  // Filling a list moves its start to its end, which is why they are kept one place on.
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  if (members_.size() < starts_.back()) members_.resize(starts_.back());
  std::size_t hit = 0;
  for (std::uint32_t centre = 0; centre < centre_count; ++centre) {
    for (; hit < ends_[centre]; ++hit) {
      if (const std::uint32_t list = list_of_slot_[hits_[hit]]; list != none) members_[starts_[list + 1]++] = centre;
    }
  }
}

}  // namespace dhom::detail::topology
