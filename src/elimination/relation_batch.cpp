#include "elimination/relation_batch.hpp"

#include <algorithm>
#include <utility>

#include "cluster/host_gather.hpp"
#include "elimination/held_rows.hpp"

namespace dhom::detail {

RelationBatch::RelationBatch(Cluster& cluster, Request request, std::vector<Role> roles)
    : cluster_(&cluster),
      request_(request),
      roles_(std::move(roles)),
      starts_(starts_of_ranks(cluster, roles_.size())),
      first_(starts_[static_cast<std::size_t>(cluster.rank())]) {}

std::uint64_t RelationBatch::tag_of(std::size_t index) const {
  const bool is_imposed = roles_[index] == Role::kept || roles_[index] == Role::fresh;
  return (first_ + index) | (request_.has_candidates && is_imposed ? goes_first : 0);
}

std::vector<bool> RelationBatch::marked(const std::vector<std::uint64_t>& tags) const {
  std::vector<bool> is_marked(roles_.size());
  std::vector<std::vector<std::uint64_t>> outgoing(starts_.size() - 1);
  for (const std::uint64_t tag : tags) {
    if (index_of(tag) < roles_.size()) {
      is_marked[index_of(tag)] = true;
    } else {
      const auto after = std::ranges::upper_bound(starts_, tag & ~goes_first);
      outgoing[static_cast<std::size_t>(after - starts_.begin() - 1)].push_back(tag);
    }
  }
  for (const std::uint64_t tag : cluster_->exchange(std::move(outgoing)).values) is_marked[index_of(tag)] = true;
  return is_marked;
}

std::vector<std::uint8_t> RelationBatch::fetch_flags(const RowOwners& owners, std::vector<std::uint8_t> own) const {
  std::vector<std::uint8_t> flags(row_of.size());
  if (cluster_->is_alone()) {
    if (row_of.empty()) return own;
    std::ranges::transform(row_of, flags.begin(), [&](Row row) { return own[row]; });
    return flags;
  }
  RowSet wanted(*cluster_, owners.count());
  for (const Row row : row_of) wanted.insert(row);
  const std::vector<std::uint8_t> held = HeldRows(*cluster_, owners, wanted.finish()).fetch<std::uint8_t>(own);
  std::ranges::transform(row_of, flags.begin(), [&](Row row) { return held[wanted.position(row)]; });
  return flags;
}

void RelationBatch::save(StateWriter& writer, const std::string& name) const {
  writer.put_shared_value(name, request_);
  writer.put_whole(name + "/roles", roles_);
  writer.put_whole(name + "/rows", row_of);
}

RelationBatch RelationBatch::restored(Cluster& cluster, const StateReader& reader, const std::string& name) {
  Request request{};
  std::vector<Role> roles;
  reader.get_shared_value(name, request);
  reader.get_own(name + "/roles", roles);
  return {cluster, request, std::move(roles)};
}

}  // namespace dhom::detail
