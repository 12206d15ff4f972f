#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/number_table.hpp"
#include "formats/parse/arrays/candidates.hpp"
#include "formats/parse/draft.hpp"

namespace dhom::detail::formats {

/// Makes a graph of the chosen dataset or group.
class ArrayReader {
 public:
  ArrayReader(const Source& source, const Catalogue& catalogue) : source_(source), catalogue_(catalogue) {}
  InputGraph read() &&;

 private:
  using Numbers = std::vector<std::int64_t>;
  struct Ends;

  [[noreturn]] void refuse(std::string_view cause) const;
  void set_format(std::string_view form);
  /// Beside the graph or, if that is a group, in it.
  [[nodiscard]] const Dataset* companion(std::initializer_list<std::string_view> names) const;
  [[nodiscard]] std::uint64_t as_count(double value) const;
  [[nodiscard]] std::optional<std::uint64_t> declared_vertex_count() const;
  [[nodiscard]] Vertex index(std::int64_t value, std::int64_t base = 0) const;
  /// In machine learning, "labels" are classes, and so repeat.
  void read_labels();

  // edge_arrays.cpp
  void set_weights(std::vector<double> weights, std::string name);
  /// From a list beside the edges, if there is one.
  void read_weights();
  void add_edges(const Ends& from, const Ends& to, std::optional<std::uint64_t> vertex_count);
  /// The labels of all the vertices, from a list or a count beside the edges, if that has each of `ends`.
  [[nodiscard]] Numbers listed_vertices(const Numbers& ends);
  void add_labelled_edges(const Ends& from, const Ends& to);
  void add_named_edges(const Ends& from, const Ends& to, std::optional<std::uint64_t> vertex_count);

  [[nodiscard]] std::size_t position(const std::string& choice, std::size_t fallback, std::size_t width) const;

  void read_array(const Dataset& array);
  /// The other columns are weights, which need not be whole.
  [[nodiscard]] Numbers whole_ends(const Dataset& array, std::size_t count, std::initializer_list<std::size_t> firsts,
                                   std::size_t stride) const;
  void read_records(const Dataset& records);
  void read_two_lists();

  // matrices.cpp
  /// Of a sparse matrix.
  [[nodiscard]] std::optional<std::uint64_t> declared_size() const;
  void read_compressed();
  void drop_stored_zeros();
  void read_dense(const Dataset& matrix);

  const Source& source_;
  const Catalogue& catalogue_;
  Candidate graph_{};
  Draft draft_;
};

/// One graph, or a batch of them.
std::vector<InputGraph> graphs_in(const Catalogue& catalogue, const Source& source);
/// A list or a matrix of numbers. A list is one row.
NumberTable numbers_of_dataset(const Catalogue& catalogue, const Dataset& dataset);

}  // namespace dhom::detail::formats
