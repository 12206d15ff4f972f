#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "elimination/integers/integer_matrix.hpp"
#include "graph/labels.hpp"
#include "store/hdf5.hpp"
#include "support/json_writer.hpp"
#include "topology/group/group.hpp"
#include "topology/local/local.hpp"

/// The answers of `local`, `group` and `map`. Each can be written to a result file, read back and printed.
/// docs/reference/topology.md describes the files.
namespace dhom::detail::cli {

struct GraphFacts {
  std::string name;
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;

  /// "name: 10 vertices, 16 edges".
  [[nodiscard]] std::string text() const;
};

struct TopologyRecord {
  GraphFacts graph;
  std::vector<std::string> warnings;
  double seconds = 0;
  std::uint64_t mpi_ranks = 1;
  std::uint64_t threads = 1;

  TopologyRecord() = default;
  TopologyRecord(const TopologyRecord&) = delete;
  TopologyRecord& operator=(const TopologyRecord&) = delete;
  virtual ~TopologyRecord() = default;

  void write(hdf5::Group& root) const;
  /// A file that does not hang together is refused under the name `path`.
  void read(const hdf5::Group& root, const std::string& path);
  /// One line of JSON, or a summary for a person.
  void print(bool as_json) const;

 private:
  virtual void write_answer(hdf5::Group& root) const = 0;
  /// False if the file is damaged.
  virtual bool read_answer(const hdf5::Group& root) = 0;
  virtual void add_members(JsonWriter& json) const = 0;
  [[nodiscard]] virtual std::string summary() const = 0;
};

struct LocalRecord final : TopologyRecord {
  Labels labels;
  std::uint64_t field = 2;
  topology::LocalTable table;

  /// Over the integers, for each vertex, such as "Z^2 + Z/2".
  [[nodiscard]] std::vector<std::string> groups(unsigned degree) const;
  /// For each vertex that has any, its invariant factors by degree.
  [[nodiscard]] std::map<Vertex, std::vector<std::vector<std::string>>> factors_by_vertex() const;

 private:
  void write_answer(hdf5::Group& root) const override;
  bool read_answer(const hdf5::Group& root) override;
  void add_members(JsonWriter& json) const override;
  [[nodiscard]] std::string summary() const override;
};

struct GroupRecord final : TopologyRecord {
  Labels labels;
  topology::Presentation group;
  bool prints_all = false;

 private:
  void write_answer(hdf5::Group& root) const override;
  bool read_answer(const hdf5::Group& root) override;
  void add_members(JsonWriter& json) const override;
  [[nodiscard]] std::string summary() const override;
};

struct MapRecord final : TopologyRecord {
  GraphFacts target;
  std::uint64_t field = 2;
  std::vector<std::uint64_t> map_ranks;
  std::vector<IntegerMatrix> matrices;
  /// Over the integers, by degree: the order of each generator, or 0.
  std::vector<std::vector<Integer>> source_orders;
  std::vector<std::vector<Integer>> target_orders;

 private:
  void write_answer(hdf5::Group& root) const override;
  bool read_answer(const hdf5::Group& root) override;
  void add_members(JsonWriter& json) const override;
  [[nodiscard]] std::string summary() const override;
};

}  // namespace dhom::detail::cli
