#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/parse/fields.hpp"

/// What people call columns, datasets and sheets.
namespace dhom::detail::formats {

enum class Evidence {
  standard,   ///< source and target, or from and to
  roles,      ///< such as sender and recipient, or src_id and dst_id
  numbered,   ///< such as node1 and node2, or gene_a and gene_b
  qualified,  ///< such as "BioGRID ID Interactor A" and its B
  weak        ///< such as u and v, or any word numbered 1 and 2
};

struct EndColumns {
  std::size_t source;
  std::size_t target;
  Evidence evidence;

  [[nodiscard]] bool is_weak() const { return evidence == Evidence::weak; }
};

/// All whose names could be those of the ends, the likeliest first.
std::vector<EndColumns> paired_columns_among(std::span<const std::string_view> names);
/// The likeliest.
std::optional<EndColumns> end_columns_among(std::span<const std::string_view> names);
/// Whether the likeliest have at least so much evidence.
bool name_the_ends(std::span<const std::string_view> names, Evidence least = Evidence::qualified);
/// What the names of the two end columns say of the vertices in them.
enum class VertexKinds {
  one,      ///< or they say nothing
  unknown,  ///< two different kinds of id, such as page_id and link_id
  two       ///< such as userId and movieId
};
VertexKinds kinds_named_by(std::string_view one, std::string_view other);

/// Whether a name says that its column or dataset holds such a thing.
using NameTest = bool(std::string_view name);
NameTest names_row_numbers, names_vertex_count, names_time, names_ids, names_classes, names_similarity, names_totals,
    names_weights, names_edge_data, names_edges, names_adjacency;
/// Such as x, y and z, or PC1 and PC2.
bool names_coordinates(const std::vector<std::string>& names);
/// For a count that is called just n, which may count anything, and adds isolated vertices.
inline constexpr const char* doubt_about_n =
    "n was read as the number of vertices, so some are isolated; call it num_nodes if it is, and otherwise remove it";

/// Among all the `sheets` of a workbook.
bool may_hold_the_data(std::string_view sheet, const std::vector<std::string>& sheets);
/// Empty unless there is one beside a sheet of edges.
std::string_view sheet_of_vertices(const std::vector<std::string>& sheets);

}  // namespace dhom::detail::formats
