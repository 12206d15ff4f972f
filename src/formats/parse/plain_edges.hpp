#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "formats/parse/draft.hpp"
#include "support/flat_map.hpp"

/// The fast path for long edge lists of integers. It declines anything out of the ordinary, and the general reader of
/// tables then decides; what it accepts, it reads exactly as that reader would.
namespace dhom::detail::formats {

/// Every row is two ids below 2³² and then `extra_columns` numbers.
struct PlainRows {
  std::uint64_t offset = 0;  ///< of the first row
  char separator = ' ';
  std::size_t extra_columns = 0;
  std::size_t weight_column = 0;  ///< from 0, if a zero there may mean no edge; 0 for none
};

struct ScannedRows {
  std::vector<Edge> pairs;
  bool has_zero_weight = false;  ///< in a row that is not a loop
};

struct PlainLayout {
  PlainRows rows;
  Account account;
  /// The numbers on the line above the rows, which are either sizes or an edge.
  std::vector<std::uint64_t> sizes;
  bool sizes_fit_an_edge = false;
  bool that_edge_weighs_zero = false;
  std::uint64_t declared_edge_lines = 0;
  double bytes_per_row = 1;
  std::uint64_t first_line = 0;
};

/// How much of a file `plain_layout` wants to see.
inline constexpr std::size_t plain_head_bytes = std::size_t{1} << 17;
std::optional<PlainLayout> plain_layout(std::string_view head, const Source& source);

/// Appends the rows of `text`, which ends in a line feed. False if one of them is not plain.
bool scan_rows(std::string_view text, const PlainRows& rows, ScannedRows& scanned);
/// Likewise for the lines that start within the next `count` bytes.
bool scan_rows(ByteStream& bytes, std::uint64_t count, const PlainRows& rows, ScannedRows& scanned);

/// What the line above the rows is, as far as their number tells.
enum class FirstLine { absent, edge, sizes_if_labels_match, doubtful };
FirstLine judge_first_line(const PlainLayout& layout, std::uint64_t row_count);
Edge first_line_as_edge(const PlainLayout& layout);
/// Completes the layout's account. False if the line is not sizes after all.
bool confirm_sizes(PlainLayout& layout, std::uint64_t row_count, std::uint64_t label_count);

/// Completes the layout's account. False if the rows may be a melted matrix, whose zeros are no edges.
bool confirm_zero_weights(PlainLayout& layout, std::uint64_t row_count, std::uint64_t label_count);

/// `scanned` are all the rows.
std::optional<InputGraph> plain_graph(PlainLayout layout, ScannedRows scanned, const Source& source);

/// The distinct ids at the first ends of `pairs`, or at both, in ascending order.
std::vector<Vertex> distinct_ids(std::span<const Edge> pairs, bool both_ends);

/// Maps ascending ids to 0, 1, …, by the cheapest means that their density allows.
class Numbering {
 public:
  explicit Numbering(std::span<const Vertex> ids);

  /// Both ends must be among the ids.
  void apply(std::span<Edge> pairs) const;

 private:
  /// Which of 32 ids in a row are present, and how many come before them.
  struct Block {
    std::uint32_t present = 0;
    Vertex before = 0;
  };

  Vertex least_ = 0;
  std::vector<Block> blocks_;  ///< empty if the ids have no gap, or if they are in `sparse_`
  FlatMap<Vertex> sparse_;
};

}  // namespace dhom::detail::formats
