#pragma once

#include <filesystem>
#include <optional>
#include <utility>

#include "cluster/storage.hpp"

namespace dhom::detail {

/// Checkpoints in a folder: for each rank a file of raw arrays, and a manifest that lists them with their checksums.
class StateFiles final : public StateStorage {
 public:
  explicit StateFiles(std::filesystem::path folder) : folder_(std::move(folder)) {}

  std::unique_ptr<Sink> begin(std::uint64_t generation, std::uint64_t mpi_rank) override;
  [[nodiscard]] bool read(std::uint64_t generation, const Piece& piece, std::span<std::byte> into) const override;

  void write_manifest(const Manifest& manifest) override;
  [[nodiscard]] bool has_manifest() const override;
  [[nodiscard]] std::optional<Manifest> read_manifest() const override;
  void remove_all_but(std::uint64_t generation) override;

 private:
  std::filesystem::path folder_;
};

}  // namespace dhom::detail
