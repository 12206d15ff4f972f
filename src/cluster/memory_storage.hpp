#pragma once

#include <map>
#include <mutex>
#include <utility>

#include "cluster/storage.hpp"

/// Storage in memory. Only the threads of one process see it.
namespace dhom::detail {

class MemoryBlocks final : public BlockStorage {
 public:
  void write(BlockKey key, const BlockHeader& header, Boundaries boundaries) override;
  [[nodiscard]] Boundaries read(BlockKey key, std::optional<unsigned> degree) const override;
  [[nodiscard]] std::optional<BlockHeader> inspect(BlockKey key) const override;
  [[nodiscard]] std::vector<BlockKey> list() const override;
  void remove(BlockKey key) override;
  void write_tables(const BlockTables& written) override { tables = written; }

  BlockTables tables;

 private:
  mutable std::mutex mutex_;
  std::map<BlockKey, std::pair<BlockHeader, Boundaries>> blocks_;
};

class MemoryStates final : public StateStorage {
 public:
  std::unique_ptr<Sink> begin(std::uint64_t generation, std::uint64_t mpi_rank) override;
  [[nodiscard]] bool read(std::uint64_t generation, const Piece& piece, std::span<std::byte> into) const override;

  void write_manifest(const Manifest& manifest) override { manifest_ = manifest; }
  [[nodiscard]] bool has_manifest() const override { return manifest_.has_value(); }
  [[nodiscard]] std::optional<Manifest> read_manifest() const override { return manifest_; }
  void remove_all_but(std::uint64_t generation) override;

 private:
  mutable std::mutex mutex_;
  std::map<std::pair<std::uint64_t, std::uint64_t>, std::vector<std::byte>> bytes_;  ///< by generation and rank
  std::optional<Manifest> manifest_;
};

}  // namespace dhom::detail
