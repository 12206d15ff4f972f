#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "store/hdf5.hpp"
#include "store/hdf5_rows.hpp"

/// Doubts about how the input was read, as a result file keeps them.
namespace dhom::detail {

struct Record;

/// The root's attribute `warnings`, a list of strings. It is left out if there are none.
void write_warnings(hdf5::Group& root, const std::vector<std::string>& warnings);
std::vector<std::string> read_warnings(const hdf5::Group& root);

/// A collection's table /warnings, with a row for each graph that has any. The attribute gets the distinct ones.
class WarningTableWriter {
 public:
  explicit WarningTableWriter(hdf5::File& file);

  void add(const Record& record);
  void finish();

 private:
  hdf5::File& file_;
  hdf5::Group group_;
  hdf5::GrowingDataset<std::uint64_t> positions_;
  hdf5::GrowingDataset<std::string> texts_;
  std::vector<std::string> distinct_;
};

/// Gives `count` rows of the table, from row `first`, to the records at their positions, which ascend.
void read_warning_rows(const hdf5::Group& table, std::uint64_t first, std::uint64_t count, std::span<Record> records);

}  // namespace dhom::detail
