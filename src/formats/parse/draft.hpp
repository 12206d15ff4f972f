#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/account.hpp"
#include "formats/source.hpp"

namespace dhom::detail::formats {

inline constexpr double no_weight = std::numeric_limits<double>::quiet_NaN();

/// A graph as a file gives it, with loops, repeats and directions.
struct Draft {
  Account account;
  std::uint64_t vertex_count = 0;
  std::vector<Edge> edges;
  Labels labels;
  std::string name;                    ///< empty to take the file's
  std::vector<double> weights;         ///< of the first edges, or `no_weight`; the others have none
  std::vector<std::uint64_t> lines;    ///< likewise
  std::string weight_name;             ///< of the column or attribute
  bool zero_may_mean_no_edge = false;  ///< as in a table, and not in a format that declares each edge
  bool has_two_sides = false;
  std::vector<VertexAttribute> attributes;

  /// Notes the weight and the line of the last edge, if the caller of the readers needs them.
  void weigh_last_edge(double weight, std::uint64_t line, const ReadOptions& options);
  /// Makes the edges' first ends and their second ends two sets of vertices, L… and R….
  void separate_sides(const Place& place);
  /// The vertices are called 1, 2, … Call it when the edges are in, since it checks the limits first.
  void number_from_one(const Place& place);
  /// Applies the threshold, if there is one.
  InputGraph finish(const Source& source) &&;
};

/// Gives `input`, which has its graph, the one line and the warnings. The file gave `entries` pairs, of which `loops`
/// were loops.
void report(Account account, const Source& source, std::uint64_t entries, std::uint64_t loops, InputGraph& input);

/// Refuses a number of vertices that is past the limit.
Vertex checked_vertex_count(std::uint64_t count, const Place& place);
/// Also refuses more vertices than a file with so few edges can stand for.
Vertex checked_vertex_count(std::uint64_t count, std::uint64_t edge_count, const Place& place);
/// The index of the vertex that a file of `count` vertices numbers from 1.
Vertex vertex_from_one(std::string_view word, std::uint64_t count, const Place& place);

/// Numbers labels in the order in which they first appear.
class Names {
 public:
  /// Text that is not UTF-8 is read as Windows-1252.
  Vertex add(std::string_view name, const Place& place);
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;
  [[nodiscard]] std::size_t size() const { return names_.size(); }
  [[nodiscard]] const std::string& operator[](Vertex v) const { return names_[v]; }
  /// Makes these the draft's vertices, in this order.
  void move_to(Draft& draft) &&;

 private:
  [[nodiscard]] std::size_t slot_of(std::string_view name) const;

  std::vector<std::string> names_;
  std::vector<Vertex> slots_ = std::vector<Vertex>(16, no_vertex);
  bool guessed_code_page_ = false;
};

/// Makes the distinct numbers the draft's vertices, in ascending order. Its edges index `numbers` before the call.
void number_by_value(Draft& draft, const std::vector<std::int64_t>& numbers);
/// If every label spells a whole number, so that 33 and 3.3e+01 are one vertex, applies `number_by_value`.
void merge_numeric_labels(Draft& draft, const Place& place);
/// Replaces the draft's labels by `captions`, if these tell all its vertices apart.
bool prefer_captions(Draft& draft, std::vector<std::string> captions);
inline constexpr std::string_view indistinct_labels = "labels that do not tell the vertices apart";

}  // namespace dhom::detail::formats
