#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cluster/boundaries.hpp"

/// The two kinds of storage behind a Workspace. No operation is collective, and threads may share one.
namespace dhom::detail {

/// Names a block among all ranks' blocks.
struct BlockKey {
  std::uint64_t round = 0;
  std::uint64_t part = 0;
  friend auto operator<=>(const BlockKey&, const BlockKey&) = default;  // NOLINT(modernize-use-nullptr): Clang 14 errs
};

struct BlockHeader {
  std::uint64_t identity = 0;  ///< of the graph and of the options that change the matrix
  std::uint32_t first_anchor = 0;
  std::uint32_t last_anchor = 0;  ///< one past the end
  std::int32_t mpi_rank = 0;
  Scalar field = 2;
  double run_seconds = 0;  ///< how long the run had taken when the block was written
  bool has_tables = false;
};

/// What a reader of kept blocks needs to name their rows and vertices.
struct BlockTables {
  std::vector<std::string> labels;                  ///< by anchor
  std::vector<std::array<std::uint32_t, 2>> edges;  ///< by edge number, from the earlier end to the later
  std::vector<RowId> edge_rows;                     ///< likewise; empty if the row is the edge's number
  std::vector<std::string> shape_names;
};

class BlockStorage {
 public:
  virtual ~BlockStorage() = default;

  /// Atomic.
  virtual void write(BlockKey key, const BlockHeader& header, Boundaries boundaries) = 0;
  /// The columns of one degree, or of all. Their `vertices` may be left out. Throws if the block is damaged.
  [[nodiscard]] virtual Boundaries read(BlockKey key, std::optional<unsigned> degree) const = 0;
  /// Nothing unless the whole block can be read and is sound.
  [[nodiscard]] virtual std::optional<BlockHeader> inspect(BlockKey key) const = 0;
  /// In ascending order.
  [[nodiscard]] virtual std::vector<BlockKey> list() const = 0;
  virtual void remove(BlockKey key) = 0;
  virtual void write_tables(const BlockTables& tables) = 0;
};

/// One saved array.
struct Piece {
  std::uint64_t name;  ///< a hash
  std::uint64_t index;
  std::uint64_t mpi_rank;
  std::uint64_t offset;
  std::uint64_t bytes;
  std::uint64_t checksum;
};

struct Manifest {
  std::uint64_t identity = 0;  ///< of the graph and of the options that change the matrix
  std::uint64_t generation = 0;
  std::uint64_t milliseconds = 0;  ///< the run time that the state stands for
  std::vector<Piece> pieces;
};

/// A checkpoint is a generation of bytes from each rank, and a manifest that lists the arrays among them.
class StateStorage {
 public:
  virtual ~StateStorage() = default;

  /// Takes one worker's bytes of a generation.
  class Sink {
   public:
    virtual ~Sink() = default;
    virtual void append(std::span<const std::byte> bytes) = 0;
    /// Returns once the bytes are safe.
    virtual void end() = 0;
  };

  virtual std::unique_ptr<Sink> begin(std::uint64_t generation, std::uint64_t mpi_rank) = 0;
  /// False if the bytes are missing.
  [[nodiscard]] virtual bool read(std::uint64_t generation, const Piece& piece, std::span<std::byte> into) const = 0;

  /// Atomic: there is either the old manifest or the new one.
  virtual void write_manifest(const Manifest& manifest) = 0;
  [[nodiscard]] virtual bool has_manifest() const = 0;
  /// Nothing if it is missing, damaged or of an unknown version.
  [[nodiscard]] virtual std::optional<Manifest> read_manifest() const = 0;
  /// With generation 0, the manifest goes too.
  virtual void remove_all_but(std::uint64_t generation) = 0;
};

}  // namespace dhom::detail
