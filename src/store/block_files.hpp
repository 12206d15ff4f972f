#pragma once

#include <filesystem>
#include <utility>

#include "cluster/storage.hpp"

namespace dhom::detail {

/// Column blocks as HDF5 files in a folder. docs/reference/column-blocks.md describes them.
class BlockFiles final : public BlockStorage {
 public:
  explicit BlockFiles(std::filesystem::path folder) : folder_(std::move(folder)) {}

  void write(BlockKey key, const BlockHeader& header, Boundaries boundaries) override;
  [[nodiscard]] Boundaries read(BlockKey key, std::optional<unsigned> degree) const override;
  [[nodiscard]] std::optional<BlockHeader> inspect(BlockKey key) const override;
  [[nodiscard]] std::vector<BlockKey> list() const override;
  void remove(BlockKey key) override { std::filesystem::remove(path_of(key)); }
  void write_tables(const BlockTables& tables) override;

 private:
  [[nodiscard]] std::filesystem::path path_of(BlockKey key) const;

  std::filesystem::path folder_;
};

}  // namespace dhom::detail
