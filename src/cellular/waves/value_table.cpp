#include "cellular/waves/value_table.hpp"

#include "support/invariant.hpp"
#include "support/narrow.hpp"

namespace dhom::detail {

ValueTable::ValueTable(Cluster& cluster, Vertex vertex_count, std::size_t value_words, std::size_t most_live_anchors)
    : cluster_(cluster),
      stride_(1 + value_words),
      heads_(cluster, vertex_count),
      wards_(heads_.memory().wards(cluster)),
      rank_starts_(static_cast<std::size_t>(cluster.size()) + 1),
      most_live_anchors_(most_live_anchors) {
  wards_.push_back(cluster.rank());
}

void ValueTable::clear() {
  DHOM_INVARIANT(drafts_.empty());
  open({0, 0});
  if (chunks_.size() <= 1 && word_of(end_) == 0) return;
  cluster_.barrier();
  const Share share = heads_.sharers().share_of(heads_.size());
  // Reading first leaves the pages of the anchors that are still to come untouched.
  for (Head& at : heads_.values().subspan(share.first, share.last - share.first)) {
    if (at.place != 0) at = {};
  }
  chunks_.resize(1);  // which is small, and costs the ranks of a host more to make than to keep
  end_ = std::uint64_t{1} << word_bits;
  live_anchors_.clear();
  cluster_.barrier();
}

void ValueTable::open(AnchorRange wave) {
  DHOM_INVARIANT(drafts_.empty());
  if (cluster_.is_alone()) return;
  wave_ = wave;
  draft_heads_.resize(std::max<std::size_t>(draft_heads_.size(), wave.last - wave.first + 1));
}

/// One rank alone has nobody to wait for, so it writes in place.
bool ValueTable::draft(Vertex anchor, std::span<const std::uint64_t> list) {
  if (std::ranges::equal(list, entries(anchor))) return false;
  const std::uint64_t header = (std::uint64_t{anchor} << 32) | narrow<std::uint32_t>(list.size() / stride_);
  const bool is_in_wave = anchor >= wave_.first && anchor < wave_.last;
  if ((is_in_wave || cluster_.is_alone()) && !is_live(anchor)) note_live(anchor);
  if (cluster_.is_alone()) {
    make_room(1 + list.size());
    *at_place(end_) = header;
    std::ranges::copy(list, at_place(end_ + 1));
    set_head(anchor, end_ + 1);
    end_ += 1 + list.size();
    return true;
  }
  drafts_.push_back(header);
  if (is_in_wave) draft_heads_[anchor - wave_.first] = {fars_of(list), draft_chunk << word_bits | drafts_.size()};
  drafts_.insert(drafts_.end(), list.begin(), list.end());
  starts_[draft_chunk] = drafts_.data();
  return true;
}

template <class Use>
void ValueTable::for_each_list(Places places, Use&& use) const {
  for (std::uint64_t place = places.first; place < places.last;) {
    const std::uint64_t header = *at_place(place++);
    use(static_cast<Vertex>(header >> 32), place);
    place += count_in(header) * stride_;
  }
}

void ValueTable::set_head(Vertex anchor, std::uint64_t place) {
  const std::uint64_t* const list = at_place(place);
  heads_[anchor] = {fars_of({list, count_in(list[-1]) * stride_}), place};
}

bool ValueTable::publish(std::initializer_list<ValueTable*> tables) {
  Cluster& cluster = (*tables.begin())->cluster_;
  if (cluster.is_alone()) return false;
  const unsigned bits = tables.size() == 1 ? 62 : 31;
  std::uint64_t own_sizes = 0;
  for (const ValueTable* table : tables) {
    if (table->drafts_.size() >> bits != 0) fail(ExitStatus::too_large, "a wave has too many wedges that are not zero");
    own_sizes = own_sizes << bits | table->drafts_.size();
  }
  const std::vector<std::uint64_t> all_sizes = cluster.roll_call(own_sizes);
  if (std::ranges::max(all_sizes) == 0) return false;
  bool has_grown = false;
  auto shift = static_cast<unsigned>(bits * tables.size());
  for (ValueTable* table : tables) has_grown |= table->prepare(all_sizes, shift -= bits, bits);
  // Each rank must know that all have come this far, before it waits for their messages.
  if (has_grown) cluster.barrier();
  for (ValueTable* table : tables) table->send();
  cluster.barrier();
  for (ValueTable* table : tables) table->finish();
  return true;
}

bool ValueTable::prepare(const std::vector<std::uint64_t>& sizes, unsigned shift, unsigned bits) {
  for (std::size_t rank = 0; rank < sizes.size(); ++rank)
    rank_starts_[rank + 1] = rank_starts_[rank] + (sizes[rank] >> shift & ((std::uint64_t{1} << bits) - 1));
  return make_room(rank_starts_.back());
}

void ValueTable::send() {
  const auto part_of = [&](int rank) {
    const auto at = static_cast<std::size_t>(rank);
    return Places{end_ + rank_starts_[at], end_ + rank_starts_[at + 1]};
  };
  const Places own = part_of(cluster_.rank());
  if (rank_starts_.back() > 0) {
    std::ranges::copy(drafts_, at_place(own.first));
    chunks_.back().memory().mirror(cluster_, rank_starts_, sizeof(std::uint64_t), word_of(end_));
  }
  for (const int ward : wards_)
    for_each_list(part_of(ward), [&](Vertex anchor, std::uint64_t place) { set_head(anchor, place); });
  // A list's place is that of the word after its header.
  own_news_ = {own.first + 1, own.last + 1};
  news_ = {end_ + 1, end_ + rank_starts_.back() + 1};
  end_ += rank_starts_.back();
}

void ValueTable::finish() {
  for_each_list({own_news_.first - 1, own_news_.last - 1}, [&](Vertex anchor, std::uint64_t /*place*/) {
    if (anchor >= wave_.first && anchor < wave_.last) draft_heads_[anchor - wave_.first] = {};
  });
  drafts_.clear();
  if (wave_.last == 0) drafts_.shrink_to_fit();
  if (few_live_anchors() == nullptr) return;
  for_each_list({news_.first - 1, news_.last - 1}, [&](Vertex anchor, std::uint64_t /*place*/) { note_live(anchor); });
  if (few_live_anchors() == nullptr) return;
  std::ranges::sort(live_anchors_);
  live_anchors_.erase(std::unique(live_anchors_.begin(), live_anchors_.end()), live_anchors_.end());
}

std::vector<Vertex> ValueTable::changed_by_others() const {
  std::vector<Vertex> anchors;
  for (const Places part : {Places{news_.first - 1, own_news_.first - 1}, {own_news_.last - 1, news_.last - 1}})
    for_each_list(part, [&](Vertex anchor, std::uint64_t /*place*/) { anchors.push_back(anchor); });
  return anchors;
}

bool ValueTable::make_room(std::size_t words) {
  if (words == 0 || (!chunks_.empty() && word_of(end_) + words <= chunks_.back().size())) return false;
  std::size_t total = 0;
  for (const HostArray<std::uint64_t>& chunk : chunks_) total += chunk.size();
  chunks_.emplace_back(cluster_,
                       std::max({words + words / 2, total / 2, 512 + (cluster_.is_alone() ? 0 : 4 * heads_.size())}));
  DHOM_INVARIANT(chunks_.size() < draft_chunk);
  starts_[chunks_.size()] = chunks_.back().data();
  end_ = std::uint64_t{chunks_.size()} << word_bits;
  return true;
}

bool ValueTable::has_wedge_of(const Walk& walk) const {
  const auto [v, x, w, y] = from_anchor(walk);
  return x != y && (find(v, w, x) != nullptr || find(v, w, y) != nullptr);
}

std::uint64_t ValueTable::fars_of(std::span<const std::uint64_t> list) const {
  std::uint64_t fars = 0;
  for (std::size_t at = 0; at < list.size(); at += stride_) fars |= bit_of(far_of(list[at]));
  return fars;
}

void ValueTable::note_live(Vertex anchor) {
  if (live_anchors_.size() <= most_live_anchors_) live_anchors_.push_back(anchor);
}

}  // namespace dhom::detail
