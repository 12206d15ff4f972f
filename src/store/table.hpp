#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "store/hdf5_rows.hpp"
#include "store/record.hpp"
#include "store/torsion.hpp"
#include "store/warnings.hpp"

/// The table of a collection's result file: /graphs, with a row for each record, and /errors.
namespace dhom::detail {

inline constexpr std::size_t most_betti_numbers = 1024;

/// The members whose position, less one, is `index` modulo `count`.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;

  [[nodiscard]] bool holds(std::uint64_t position) const { return (position - 1) % count == index; }
};

/// The input that a table answers. Shards of one input differ only in their index.
struct Coverage {
  Shard shard;
  std::uint64_t members = 0;     ///< of the whole input, bad ones included
  std::uint64_t input_hash = 0;  ///< of all their graphs, in order
};

inline bool are_shards_of_one_input(const Coverage& one, const Coverage& other) {
  return one.shard.count > 1 && one.shard.count == other.shard.count && one.members == other.members &&
         one.input_hash == other.input_hash;
}

/// Appends rows in memory that does not grow. It must be gone before the file is closed.
class TableWriter {
 public:
  TableWriter(hdf5::File& file, std::size_t betti_count, bool with_torsion);
  TableWriter(const TableWriter&) = delete;
  TableWriter& operator=(const TableWriter&) = delete;

  void add(const Record& record);
  void add(const Failure& failure);
  void finish(const Coverage& coverage);

 private:
  using Numbers = hdf5::GrowingDataset<std::uint64_t>;

  hdf5::File& file_;
  hdf5::Group graphs_;
  hdf5::Group errors_;
  Numbers positions_;
  hdf5::GrowingDataset<std::string> names_;
  Numbers hashes_;
  Numbers betti_;
  std::vector<Numbers> numbers_;
  std::vector<Numbers> third_numbers_;  // made with the first row: all rows have them, or none
  hdf5::GrowingDataset<double> seconds_;
  hdf5::GrowingDataset<double> resumed_seconds_;
  Numbers error_positions_;
  hdf5::GrowingDataset<std::string> error_messages_;
  std::uint64_t rows_ = 0;
  std::optional<hdf5::GrowingDataset<std::string>> classes_;  // made when a row first has one
  std::optional<TorsionTableWriter> torsion_;
  std::optional<WarningTableWriter> warnings_;
};

/// Reads a result of either kind as a table, in order. The file is open only during a call, so that thousands of
/// readers can live at once.
class TableReader {
 public:
  explicit TableReader(std::filesystem::path path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const Coverage& coverage() const { return coverage_; }
  [[nodiscard]] const std::string& method() const { return method_; }
  [[nodiscard]] const std::string& model() const { return model_; }
  [[nodiscard]] std::size_t betti_count() const { return betti_count_; }
  /// Whether some row may be over the integers.
  [[nodiscard]] bool has_torsion() const { return has_torsion_; }

  /// So many positions make a call of `read_until` worth its while, and take little memory.
  static constexpr std::uint64_t usual_step = 1 << 15;

  /// Appends the rows, not yet read, whose positions are at most `last`.
  void read_until(std::uint64_t last, std::vector<Record>& records, std::vector<Failure>& failures);

 private:
  std::uint64_t rows_until(const hdf5::Group& group, std::uint64_t first_row, std::uint64_t last) const;

  std::filesystem::path path_;
  bool is_single_ = false;
  bool has_torsion_ = false;
  Coverage coverage_;
  std::string method_;
  std::string model_;
  std::size_t betti_count_ = 0;
  std::uint64_t last_position_ = 0;
  std::uint64_t records_read_ = 0;
  std::uint64_t failures_read_ = 0;
  std::uint64_t torsion_read_ = 0;
  std::uint64_t warnings_read_ = 0;
};

}  // namespace dhom::detail
