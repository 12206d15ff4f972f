#include "cellular/generators/chain_collector.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace dhom::detail {

void ChainList::append(Chain chain) const {
  if (sink_ != nullptr) sink_->add(degree_, kind_, std::exchange(chain, {}), bases_.codes);
  (kind_ == ChainKind::cycle ? bases_.cycles : bases_.cocycles).push_back(std::move(chain));
}

Scalar TravellingCodes::encode(const Integer& value) {
  const Scalar code = own_.encode(value);
  if (value.bits() > small_code_bits) large_.push_back(value);
  return code;
}

void TravellingCodes::gather(Cluster& cluster) {
  const std::string text = large_.empty() ? std::string() : text_of(std::exchange(large_, {}));
  own_ = {};
  const Gathered<char> texts = cluster.gather(std::vector(text.begin(), text.end()));
  ranks_.clear();
  for (int rank = 0; cluster.is_root() && rank < cluster.size(); ++rank) {
    std::optional<IntegerCodes>& theirs = ranks_.emplace_back();
    if (texts.from(rank).empty()) continue;
    IntegerCodes& codes = theirs.emplace();
    for (const Integer& value : integers_in({texts.from(rank).data(), texts.from(rank).size()})) codes.encode(value);
  }
}

void TravellingCodes::append(int rank, const Chain& chain, IntegerCodes& codes, Chain& out) const {
  const std::optional<IntegerCodes>& theirs = ranks_[static_cast<std::size_t>(rank)];
  for (const auto [cell, code] : chain) out.add(cell, theirs ? codes.encode(theirs->decode(code)) : code);
}

Scalar ChainCollector::own_code(const Integer& value) {
  return cluster_.is_alone() ? list_.codes().encode(value) : codes_.encode(value);
}

void ChainCollector::add(Chain chain) {
  if (cluster_.is_alone()) return list_.append(std::move(chain));
  chain.pack(words_);
  if (++waiting_ == share_) deliver();
}

void ChainCollector::finish() {
  while (!cluster_.is_alone() && delivered_ < count_) deliver();
  // Until rank 0 has written them, no other thread may turn to its files.
  cluster_.barrier();
}

void ChainCollector::deliver() {
  constexpr std::size_t usual_words = 1 << 20;
  constexpr std::size_t most_chains = 1 << 14;
  const auto ranks = static_cast<std::size_t>(cluster_.size());
  const std::size_t count = std::min(count_ - delivered_, share_ * ranks);
  const std::uint64_t words = cluster_.sum(words_.size());
  const Gathered<std::uint32_t> all = cluster_.gather(std::exchange(words_, {}));
  codes_.gather(cluster_);
  std::vector<std::span<const std::uint32_t>> unread;
  for (int rank = 0; cluster_.is_root() && rank < cluster_.size(); ++rank) unread.push_back(all.from(rank));
  for (std::size_t index = 0; cluster_.is_root() && index < count; ++index) {
    Chain chain;
    codes_.append(cluster_.dealt_to(index), Chain::unpack(unread[index % ranks]), list_.codes(), chain);
    list_.append(std::move(chain));
  }
  delivered_ += count;
  waiting_ = 0;
  share_ = std::clamp<std::size_t>(share_ * usual_words / words, 1, std::min(4 * share_, most_chains / ranks + 1));
}

}  // namespace dhom::detail
