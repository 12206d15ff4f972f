#include "cluster/memory_storage.hpp"

#include <algorithm>

namespace dhom::detail {

void MemoryBlocks::write(BlockKey key, const BlockHeader& header, Boundaries boundaries) {
  const std::scoped_lock lock(mutex_);
  blocks_[key] = {header, std::move(boundaries)};
}

Boundaries MemoryBlocks::read(BlockKey key, std::optional<unsigned> degree) const {
  const std::scoped_lock lock(mutex_);
  const Boundaries& whole = blocks_.at(key).second;
  if (!degree) return whole;
  Boundaries part;
  part[*degree] = whole[*degree];
  return part;
}

std::optional<BlockHeader> MemoryBlocks::inspect(BlockKey key) const {
  const std::scoped_lock lock(mutex_);
  const auto found = blocks_.find(key);
  return found == blocks_.end() ? std::nullopt : std::optional(found->second.first);
}

std::vector<BlockKey> MemoryBlocks::list() const {
  const std::scoped_lock lock(mutex_);
  std::vector<BlockKey> keys;
  keys.reserve(blocks_.size());
  for (const auto& block : blocks_) keys.push_back(block.first);
  return keys;
}

void MemoryBlocks::remove(BlockKey key) {
  const std::scoped_lock lock(mutex_);
  blocks_.erase(key);
}

std::unique_ptr<StateStorage::Sink> MemoryStates::begin(std::uint64_t generation, std::uint64_t mpi_rank) {
  struct VectorSink final : Sink {
    explicit VectorSink(std::vector<std::byte>& own) : all(own) { all.clear(); }
    void append(std::span<const std::byte> bytes) override { all.insert(all.end(), bytes.begin(), bytes.end()); }
    void end() override {}
    std::vector<std::byte>& all;
  };
  const std::scoped_lock lock(mutex_);
  return std::make_unique<VectorSink>(bytes_[{generation, mpi_rank}]);
}

bool MemoryStates::read(std::uint64_t generation, const Piece& piece, std::span<std::byte> into) const {
  const std::scoped_lock lock(mutex_);
  const auto found = bytes_.find({generation, piece.mpi_rank});
  if (found == bytes_.end() || piece.offset + into.size() > found->second.size()) return false;
  std::copy_n(found->second.data() + piece.offset, into.size(), into.data());
  return true;
}

void MemoryStates::remove_all_but(std::uint64_t generation) {
  if (generation == 0) manifest_.reset();
  const std::scoped_lock lock(mutex_);
  std::erase_if(bytes_, [&](const auto& saved) { return saved.first.first != generation; });
}

}  // namespace dhom::detail
