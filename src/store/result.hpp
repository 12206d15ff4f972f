#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "graph/labels.hpp"
#include "store/hdf5.hpp"
#include "store/record.hpp"
#include "store/warnings.hpp"
#include "support/meter.hpp"

/// The result file, which docs/reference/result-files.md describes field by field.
namespace dhom::detail {

inline constexpr std::uint64_t result_format_version = 1;

/// What the numbers in a result file mean, and the run that wrote it.
struct Provenance {
  std::string method;
  std::string model;
  std::string command;
  std::uint64_t seed = 0;
  std::uint64_t threads = 0;  ///< that each rank was allowed; 0 if that is not known
};

/// What one MPI rank did.
struct RankCosts {
  PhaseCosts phases{};
  std::uint64_t peak_memory_bytes = 0;
  std::uint64_t columns = 0;
  std::uint64_t pivots = 0;
};

/// `kind` is "graph", "collection", "barcode", "barcodes", "local", "group" or "map".
void write_provenance(hdf5::Group& root, const std::string& kind, const Provenance& provenance);
void write_costs(hdf5::Group& root, const std::vector<RankCosts>& costs);
/// Many labels that are whole numbers are stored as numbers, unless chains refer to them.
void write_labels(hdf5::Group& root, const Labels& labels, std::uint64_t count, bool has_chains);
Labels read_labels(const hdf5::Group& root);
/// All that is known of a single graph, its generators included.
void write_graph_result(hdf5::Group& root, const Record& record, const Report& report, const Labels& labels);

/// A dataset of one value.
template <class T = std::uint64_t>
T read_single(const hdf5::Group& root, const std::string& name) {
  const std::vector<T> values = root.read<T>(name);
  root.check(values.size() == 1 ? 0 : -1, "read a single value from", name);
  return values[0];
}

/// Refuses a file that is not a result, or that a later version wrote.
hdf5::File open_result(const std::filesystem::path& path);
std::uint64_t read_graph_hash(const hdf5::Group& root);
/// The record of a result whose kind is "graph".
Record read_graph_record(const hdf5::Group& root);

/// Sixteen hexadecimal digits.
std::string hash_text(std::uint64_t hash);

}  // namespace dhom::detail
