#include "store/block_files.hpp"

#include <algorithm>
#include <array>
#include <cinttypes>
#include <cstdio>
#include <mutex>

#include "graph/graph.hpp"
#include "store/hdf5.hpp"
#include "store/work_files.hpp"
#include "support/atomic_write.hpp"
#include "support/checksum.hpp"

namespace dhom::detail {
namespace {

constexpr std::int32_t block_format_version = 1;

/// HDF5 is not built for threads everywhere, so they take turns.
std::mutex hdf5_turn;

std::string map_name(unsigned degree) { return fmt::format("d{}", degree); }
std::string next_rows_name(unsigned degree) { return fmt::format("d{}_rows", degree + 1); }
std::string vertices_name(unsigned degree) { return degree <= 2 ? "cells" : "embeddings"; }
/// Every block has these groups, even if they are empty.
bool is_always_stored(unsigned degree) { return degree == 2 || degree == 3; }

/// Rows are stored as signed integers, which SciPy expects; they are below 2⁶³.
std::span<const std::int64_t> as_signed(std::span<const std::uint64_t> values) {
  return {reinterpret_cast<const std::int64_t*>(values.data()), values.size()};
}

std::vector<std::int64_t> padded_with_minus_one(std::span<const Vertex> vertices) {
  std::vector<std::int64_t> table;
  table.reserve(vertices.size());
  for (const Vertex vertex : vertices) table.push_back(vertex == no_vertex ? -1 : std::int64_t{vertex});
  return table;
}

std::uint64_t columns_checksum(const BlockHeader& header, const Columns& columns) {
  const std::array<std::uint64_t, 4> fields = {header.identity, header.first_anchor, header.last_anchor, header.field};
  return checksum_of(columns.data, checksum_of(columns.indices, checksum_of(columns.indptr, checksum_of(fields))));
}

template <class Stored>
std::uint64_t write_shapes(hdf5::Group& group, const BoundaryColumns& map, std::uint64_t sum) {
  const std::vector<Stored> shapes(map.shapes.begin(), map.shapes.end());
  group.write("shapes", shapes);
  return checksum_of(shapes, sum);
}

template <class Stored>
std::uint64_t read_shapes(const hdf5::Group& group, BoundaryColumns& map, std::uint64_t sum) {
  const std::vector<Stored> shapes = group.read<Stored>("shapes");
  map.shapes.assign(shapes.begin(), shapes.end());
  return checksum_of(shapes, sum);
}

void write_map(hdf5::Group& group, const BlockHeader& header, unsigned degree, const BoundaryColumns& map) {
  group.set_attribute("first_anchor", header.first_anchor);
  group.set_attribute("last_anchor", header.last_anchor);
  group.set_attribute("mpi_rank", header.mpi_rank);
  group.write("indptr", as_signed(map.columns.indptr));
  group.write("indices", as_signed(map.columns.indices));
  if (header.field != 2) group.write("data", map.columns.data);
  std::uint64_t sum = columns_checksum(header, map.columns);
  if (degree == 2 || !map.next_rows.empty()) {
    group.write(next_rows_name(degree), as_signed(map.next_rows));
    sum = checksum_of(map.next_rows, sum);
  }
  if (degree == 3 || !map.shapes.empty())
    sum = degree <= 3 ? write_shapes<std::uint8_t>(group, map, sum) : write_shapes<std::uint32_t>(group, map, sum);
  group.set_attribute("checksum", sum);
}

/// False if the group fails its checksum.
bool read_map(const hdf5::Group& group, const BlockHeader& header, unsigned degree, BoundaryColumns& map) {
  map.columns = {group.read<std::uint64_t>("indptr"), group.read<std::uint64_t>("indices"),
                 header.field == 2 ? std::vector<Scalar>() : group.read<Scalar>("data")};
  std::uint64_t sum = columns_checksum(header, map.columns);
  if (group.has(next_rows_name(degree))) {
    map.next_rows = group.read<RowId>(next_rows_name(degree));
    sum = checksum_of(map.next_rows, sum);
  }
  if (group.has("shapes"))
    sum = degree <= 3 ? read_shapes<std::uint8_t>(group, map, sum) : read_shapes<std::uint32_t>(group, map, sum);
  return group.attribute<std::uint64_t>("checksum") == sum;
}

template <class Fill>
void write_block_file(const std::filesystem::path& path, Fill&& fill) {
  const std::scoped_lock lock(hdf5_turn);
  hdf5::File file = hdf5::File::create(partial_path(path));
  file.set_attribute("format_version", block_format_version);
  fill(file);
  file.close();
  put_in_place(partial_path(path), path, Durability::scratch);
}

/// A damaged link would make a group look absent, so the groups beyond the usual two are listed in an attribute too.
std::vector<unsigned> stored_degrees(const hdf5::File& file) {
  std::vector<unsigned> degrees;
  for (unsigned degree = Boundaries::first_degree; degree <= Boundaries::last_degree; ++degree) {
    const std::string name = map_name(degree);
    if (is_always_stored(degree) || file.has(name) || file.has_attribute("has_" + name)) degrees.push_back(degree);
  }
  return degrees;
}

std::pair<BlockHeader, Boundaries> read_and_check(const std::filesystem::path& path, const hdf5::File& file,
                                                  std::optional<unsigned> only_degree) {
  const hdf5::Group d3 = file.open_group("d3");
  const BlockHeader header{file.attribute<std::uint64_t>("identity"),
                           d3.attribute<std::uint32_t>("first_anchor"),
                           d3.attribute<std::uint32_t>("last_anchor"),
                           d3.attribute<std::int32_t>("mpi_rank"),
                           file.attribute<Scalar>("field"),
                           file.attribute<double>("run_seconds")};
  Boundaries block;
  bool is_sound = file.attribute<std::int32_t>("format_version") == block_format_version;
  for (const unsigned degree : stored_degrees(file)) {
    if (only_degree.value_or(degree) != degree) continue;
    is_sound = is_sound && read_map(file.open_group(map_name(degree)), header, degree, block[degree]);
  }
  if (!is_sound) {
    fail(ExitStatus::failure, "{}: the block is damaged; run the same command again to recompute it", path.string());
  }
  return {header, std::move(block)};
}

}  // namespace

std::filesystem::path BlockFiles::path_of(BlockKey key) const { return folder_ / block_file_name(key.round, key.part); }

void BlockFiles::write(BlockKey key, const BlockHeader& header, Boundaries boundaries) {
  write_block_file(path_of(key), [&](hdf5::Group& file) {
    file.set_attribute("identity", header.identity);
    file.set_attribute("field", header.field);
    file.set_attribute("run_seconds", header.run_seconds);
    std::uint64_t tables_sum = 0;
    for (unsigned degree = Boundaries::first_degree; degree <= Boundaries::last_degree; ++degree) {
      if (!is_always_stored(degree) && boundaries[degree].columns.size() == 0) continue;
      if (!is_always_stored(degree)) file.set_attribute("has_" + map_name(degree), std::int32_t{1});
      hdf5::Group group = file.create_group(map_name(degree));
      write_map(group, header, degree, boundaries[degree]);
      if (!header.has_tables) continue;
      const std::vector<std::int64_t> table = padded_with_minus_one(boundaries[degree].vertices);
      group.write(vertices_name(degree), table,
                  degree <= 2
                      ? "Each column's cell: indices into the tables' labels, in cyclic order; a triangle ends in -1"
                      : "The image of each vertex of each column's shape, padded with -1",
                  std::size_t{1} << degree);
      tables_sum = checksum_of(table, tables_sum);
    }
    if (header.has_tables) file.set_attribute("tables_checksum", tables_sum);
  });
}

Boundaries BlockFiles::read(BlockKey key, std::optional<unsigned> degree) const {
  const std::scoped_lock lock(hdf5_turn);
  return read_and_check(path_of(key), hdf5::File::open(path_of(key), ExitStatus::failure), degree).second;
}

std::optional<BlockHeader> BlockFiles::inspect(BlockKey key) const {
  const std::scoped_lock lock(hdf5_turn);
  try {
    const hdf5::File file = hdf5::File::open(path_of(key), ExitStatus::failure);
    BlockHeader header = read_and_check(path_of(key), file, {}).first;
    header.has_tables = file.has_attribute("tables_checksum");
    if (!header.has_tables) return header;
    std::uint64_t sum = 0;
    for (const unsigned degree : stored_degrees(file))
      sum = checksum_of(file.read<std::int64_t>(map_name(degree) + "/" + vertices_name(degree)), sum);
    return sum == file.attribute<std::uint64_t>("tables_checksum") ? std::optional(header) : std::nullopt;
  } catch (const Error& error) {
    if (error.status() == ExitStatus::too_large) throw;
    return std::nullopt;
  }
}

std::vector<BlockKey> BlockFiles::list() const {
  std::vector<BlockKey> keys;
  for (const std::filesystem::path& path : list_files(folder_, is_block_file)) {
    BlockKey key;
    const int found = std::sscanf(path.filename().c_str(), "dhom-block-%" SCNu64 "-%" SCNu64, &key.round, &key.part);
    if (found == 2 && path == path_of(key)) keys.push_back(key);
  }
  std::ranges::sort(keys);
  return keys;
}

void BlockFiles::write_tables(const BlockTables& tables) {
  write_block_file(folder_ / tables_file_name, [&](hdf5::Group& file) {
    std::vector<std::int64_t> ends;
    for (const auto [earlier, later] : tables.edges) ends.insert(ends.end(), {earlier, later});
    file.write_strings("labels", tables.labels, "The label of each vertex, in the order of the anchors");
    file.write(
        "edges", ends,
        "Each edge, directed from the first vertex to the second; line i is row i of d2, unless edge_rows is there", 2);
    if (!tables.edge_rows.empty()) file.write("edge_rows", as_signed(tables.edge_rows), "The row of d2 of each edge");
    file.write_strings("shape_names", tables.shape_names, "What the numbers in d3/shapes stand for");
  });
}

}  // namespace dhom::detail
