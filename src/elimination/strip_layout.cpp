#include "elimination/strip_layout.hpp"

#include <algorithm>
#include <functional>

namespace dhom::detail {

StripLayout::StripLayout(Cluster& cluster, std::size_t strip_count, bool share)
    : owners_(strip_count), host_of_(strip_count) {
  for (const std::vector<int>& ranks : cluster.hosts()) {
    if (share) hosts_.push_back({ranks});
    for (std::size_t i = 0; !share && i < ranks.size(); ++i) hosts_.push_back({{ranks[i]}});
  }
  // Neighbouring strips go to different hosts.
  std::vector<std::pair<std::size_t, std::size_t>> turns;  // a rank on its host, and the host
  for (std::size_t host = 0; host < hosts_.size(); ++host) {
    for (std::size_t on_host = 0; on_host < hosts_[host].ranks.size(); ++on_host) {
      turns.emplace_back(on_host, on_host % 2 == 0 ? host : hosts_.size() - 1 - host);
      if (hosts_[host].ranks[on_host] != cluster.rank()) continue;
      own_host_ = host;
      rank_on_host_ = on_host;
    }
  }
  std::ranges::sort(turns);
  for (std::size_t strip = 0; strip < strip_count; ++strip) {
    const std::size_t turn = (strip_count - 1 - strip) % (2 * turns.size());
    const auto [on_host, key] = turns[turn < turns.size() ? turn : 2 * turns.size() - 1 - turn];
    const std::size_t host = on_host % 2 == 0 ? key : hosts_.size() - 1 - key;
    owners_[strip] = hosts_[host].ranks[on_host];
    host_of_[strip] = host;
    hosts_[host].end = strip + 1;
    if (host == own_host_) here_.push_back(strip);
  }
}

int StripLayout::owner_on_host(std::size_t strip) const {
  const std::vector<int>& ranks = hosts_[host_of_[strip]].ranks;
  return static_cast<int>(std::ranges::find(ranks, owners_[strip]) - ranks.begin());
}

std::size_t StripLayout::place_of(std::size_t strip) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(here_, strip) - here_.begin());
}

void StripLayout::pass_on(Cluster& cluster, std::size_t strip, std::span<std::byte> bytes) const {
  if (hosts_.size() == 1) return;
  const std::vector<int>& senders = hosts_[host_of_[strip]].ranks;
  const auto plan = [&](Deliveries& deliveries) {
    for (std::size_t host = 0; host < hosts_.size(); ++host) {
      const std::vector<int>& ranks = hosts_[host].ranks;
      for (std::size_t on_host = 0; host != host_of_[strip] && hosts_[host].end > strip && on_host < ranks.size();
           ++on_host) {
        const Share share = even_share(bytes.size(), static_cast<int>(on_host), static_cast<int>(ranks.size()));
        const std::span slice = bytes.subspan(share.first, share.last - share.first);
        const int sender = senders[(on_host + host) % senders.size()];
        if (sender == cluster.rank()) deliveries.sent.push_back({ranks[on_host], slice});
        if (host == own_host_ && on_host == rank_on_host_) deliveries.received.push_back({sender, slice});
      }
    }
  };
  cluster.deliver(std::cref(plan));
}

}  // namespace dhom::detail
