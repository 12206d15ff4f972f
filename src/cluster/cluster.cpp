#include "cluster/cluster.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "cluster/transport.hpp"
#include "support/checksum.hpp"
#include "support/copy.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

constexpr std::uint64_t has_failed = ~std::uint64_t{0};

/// Meters the scope as one collective, so that its waiting is not counted as work.
class CollectiveScope {
 public:
  CollectiveScope(Context& context, std::uint64_t sent, std::uint64_t received)
      : meter_(context.meter), sent_(sent), received_(received) {}
  CollectiveScope(const CollectiveScope&) = delete;
  CollectiveScope& operator=(const CollectiveScope&) = delete;
  ~CollectiveScope() { meter_.record_collective(sent_, received_, meter::cpu_seconds() - start_); }

 private:
  Meter& meter_;
  std::uint64_t sent_;
  std::uint64_t received_;
  double start_ = meter::cpu_seconds();
};

template <class T, class Visit>
void for_each_chunk(std::span<T> values, std::size_t chunk_bytes, Visit&& visit) {
  const std::size_t step = std::max<std::size_t>(1, chunk_bytes / sizeof(T));
  for (std::size_t at = 0; at < values.size(); at += step) {
    visit(values.subspan(at, std::min(step, values.size() - at)));
  }
}

}  // namespace

Share even_share(std::size_t count, int part, int parts) {
  const auto all = static_cast<std::size_t>(parts);
  const auto start = [&](std::size_t index) { return count / all * index + count % all * index / all; };
  return {start(static_cast<std::size_t>(part)), start(static_cast<std::size_t>(part) + 1)};
}

Cluster::Cluster(Context& context, Transport& transport, int threads)
    : context_(&context), transport_(&transport), rank_(transport.rank()), size_(transport.size()), threads_(threads) {}

const std::vector<std::vector<int>>& Cluster::hosts() {
  if (!hosts_.empty()) return hosts_;
  if (is_alone()) return hosts_ = {{0}};
  const int per_host = context_->tuning->workers.per_host;
  const std::vector<std::uint64_t> names = roll_call(per_host > 0 ? static_cast<std::uint64_t>(rank_ / per_host)
                                                                  : checksum_of(transport_->host_name()) >> 1);
  std::map<std::uint64_t, std::size_t> numbers;
  for (int rank = 0; rank < size_; ++rank) {
    const auto [named, is_new] = numbers.emplace(names[static_cast<std::size_t>(rank)], hosts_.size());
    if (is_new) hosts_.emplace_back();
    hosts_[named->second].push_back(rank);
  }
  const std::vector<int>& own = hosts_[numbers[names[static_cast<std::size_t>(rank_)]]];
  host_ = {static_cast<int>(std::ranges::find(own, rank_) - own.begin()), static_cast<int>(own.size()), own.front()};
  return hosts_;
}

Sharers Cluster::host() {
  hosts();
  return host_;
}

void Cluster::set_chunk_bytes(std::size_t bytes) {
  chunk_bytes_ = std::clamp<std::size_t>(bytes, 1, std::size_t{1} << 30);
}

std::vector<std::uint64_t> Cluster::roll_call(std::uint64_t value) {
  return tallied_roll_call(std::vector(static_cast<std::size_t>(size_), value)).values;
}

Roll Cluster::tallied_roll_call(std::span<const std::uint64_t> values, const Tally& tally) {
  if (is_alone()) return {{values.empty() ? 0 : values[0]}, tally, tally};
  if (agreed_error_) throw Error(*agreed_error_);
  constexpr std::size_t words = 1 + std::tuple_size_v<Tally>;
  const auto ranks = static_cast<std::size_t>(size_);
  std::vector<std::uint64_t> said(words * ranks);
  std::vector<std::uint64_t> heard(words * ranks);
  Roll roll{std::vector<std::uint64_t>(ranks)};
  for (std::size_t peer = 0; peer < ranks; ++peer) {
    said[words * peer] = values.empty() ? 0 : values[peer];
    copy_plain(tally, &said[words * peer + 1]);
  }
  {
    const CollectiveScope scope(*context_, 8 * said.size(), 8 * said.size());
    transport_->all_to_all(said, heard);
  }
  for (std::size_t peer = 0; peer < ranks; ++peer) {
    roll.values[peer] = heard[words * peer];
    for (std::size_t i = 0; i < tally.size(); ++i) {
      roll.sums[i] += heard[words * peer + 1 + i];
      roll.maxima[i] = std::max(roll.maxima[i], heard[words * peer + 1 + i]);
    }
  }
  const auto failed = std::ranges::find(roll.values, has_failed);
  if (failed == roll.values.end()) return roll;

  const auto speaker = static_cast<int>(failed - roll.values.begin());
  std::array<char, 4096> report{};  // the status, then the message
  if (rank_ == speaker) {
    report[0] = static_cast<char>(own_error_->status());
    std::string_view(own_error_->what()).copy(&report[1], report.size() - 2);
  }
  transport_->broadcast(std::as_writable_bytes(std::span(report)), speaker);
  agreed_error_ = Error(static_cast<ExitStatus>(static_cast<unsigned char>(report[0])), &report[1]);
  throw Error(*agreed_error_);
}

Error Cluster::agree_on(const Error& error) {
  if (is_alone()) return error;
  own_error_ = error;
  try {
    roll_call(has_failed);
  } catch (const Error& agreed) {
    agreed_error_.reset();
    return agreed;
  }
  return error;
}

void Cluster::abandon(const Error& error) {
  if (transport_ != nullptr) transport_->abandon(error);
  throw Error(error);
}

std::uint64_t Cluster::sum(std::uint64_t value) { return is_alone() ? value : sums({value})[0]; }

std::uint64_t Cluster::max(std::uint64_t value) {
  return is_alone() ? value : tallied_roll_call({}, {value}).maxima[0];
}

std::vector<std::uint64_t> Cluster::prefix_sums(const std::vector<std::uint64_t>& counts) {
  std::vector<std::uint64_t> sums(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), sums.begin() + 1);
  return sums;
}

template <class T>
void Cluster::reduce_each(std::span<T> values, Reduction reduction) {
  if (is_alone()) return;
  barrier();
  for_each_chunk(values, chunk_bytes_, [&](std::span<T> chunk) {
    const std::uint64_t bytes = 2 * chunk.size_bytes();  // reduce-scatter, then gather
    const CollectiveScope scope(*context_, bytes, bytes);
    transport_->all_reduce(std::as_writable_bytes(chunk), reduction);
  });
}

void Cluster::sum_each(std::span<std::uint16_t> values) { reduce_each(values, Reduction::sum_16); }
void Cluster::sum_each(std::span<std::uint32_t> values) { reduce_each(values, Reduction::sum_32); }
void Cluster::sum_each(std::span<std::uint64_t> values) { reduce_each(values, Reduction::sum_64); }
void Cluster::min_each(std::span<std::uint32_t> values) { reduce_each(values, Reduction::min_32); }

void Cluster::broadcast_bytes(std::span<std::byte> bytes, int root) {
  for_each_chunk(bytes, chunk_bytes_, [&](std::span<std::byte> chunk) {
    const CollectiveScope scope(*context_, rank_ == root ? chunk.size() : 0, rank_ == root ? 0 : chunk.size());
    transport_->broadcast(chunk, root);
  });
}

void Cluster::all_gather_bytes(std::span<const std::byte> own, std::span<std::byte> all,
                               std::span<const std::uint64_t> offsets, std::size_t unit) {
  const auto ranks = static_cast<std::size_t>(size_);
  copy_plain(own, all.data() + offsets[static_cast<std::size_t>(rank_)] * unit);
  std::vector<int> counts;
  std::vector<int> starts;
  allocate([&] { starts = counts = std::vector<int>(ranks); });
  // Each step fills one window of the result, from the ranks whose parts overlap it.
  for_each_chunk(all, chunk_bytes_, [&](std::span<std::byte> window) {
    const auto first = static_cast<std::uint64_t>(window.data() - all.data());
    const auto clip = [&](std::size_t part) {
      return static_cast<int>(std::clamp(offsets[part] * unit, first, first + window.size()) - first);
    };
    for (std::size_t part = 0; part < ranks; ++part) {
      starts[part] = clip(part);
      counts[part] = clip(part + 1) - starts[part];
    }
    const auto sent = static_cast<std::uint64_t>(counts[static_cast<std::size_t>(rank_)]);
    const CollectiveScope scope(*context_, sent, window.size() - sent);
    transport_->all_gather_in_place(window, starts, counts);
  });
}

void Cluster::deliver(const std::function<void(Deliveries&)>& plan) {
  Deliveries chunks;
  std::uint64_t sent = 0;
  std::uint64_t received = 0;
  allocate([&] {
    Deliveries whole;
    plan(whole);
    // Silent pairs cost nothing.
    for (const Message<const std::byte>& message : whole.sent) {
      for_each_chunk(message.bytes, chunk_bytes_, [&](auto chunk) { chunks.sent.push_back({message.peer, chunk}); });
      sent += message.bytes.size();
    }
    for (const Message<std::byte>& room : whole.received) {
      for_each_chunk(room.bytes, chunk_bytes_, [&](auto chunk) { chunks.received.push_back({room.peer, chunk}); });
      received += room.bytes.size();
    }
  });
  const CollectiveScope scope(*context_, sent, received);
  transport_->exchange(chunks.sent, chunks.received);
}

void Cluster::exchange_bytes(std::span<const std::span<const std::byte>> parts, std::size_t unit, Tally* tally,
                             std::vector<std::uint64_t>& offsets, const std::function<std::byte*()>& make_room) {
  std::vector<std::uint64_t> counts;
  for (const auto& part : parts) counts.push_back(part.size() / unit);
  const Roll roll = tallied_roll_call(counts, tally != nullptr ? *tally : Tally{});
  if (tally != nullptr) *tally = roll.sums;
  const auto plan = [&](Deliveries& deliveries) {
    offsets = prefix_sums(roll.values);
    std::byte* const room = make_room();
    const auto own = static_cast<std::size_t>(rank_);
    copy_plain(parts[own], room + offsets[own] * unit);
    for (int step = 1; step < size_; ++step) {
      const int peer = (rank_ + step) % size_;
      const auto at = static_cast<std::size_t>(peer);
      deliveries.received.push_back({peer, {room + offsets[at] * unit, roll.values[at] * unit}});
      deliveries.sent.push_back({peer, parts[at]});
    }
  };
  deliver(std::cref(plan));  // a reference, since a copy might allocate
}

}  // namespace dhom::detail
