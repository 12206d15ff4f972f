#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// What people call the columns of an edge table. HDF5 and JSON use the same names.
namespace dhom::detail::formats {

/// The two columns that hold an edge's ends.
struct EndColumns {
  enum class Evidence {
    standard,   ///< source and target, or from and to
    roles,      ///< such as sender and recipient, or src_id and dst_id
    numbered,   ///< such as node1 and node2, or gene_a and gene_b
    qualified,  ///< such as "BioGRID ID Interactor A" and its B
    weak        ///< such as u and v, or any word numbered 1 and 2
  };
  std::size_t source;
  std::size_t target;
  Evidence evidence;
};

/// All whose names could be those of the ends, the likeliest first.
std::vector<EndColumns> paired_columns_among(std::span<const std::string_view> names);
/// The likeliest.
std::optional<EndColumns> end_columns_among(std::span<const std::string_view> names);
/// What the names of the two end columns say of the vertices in them.
enum class VertexKinds {
  one,      ///< or they say nothing
  unknown,  ///< two different kinds of id, such as page_id and link_id
  two       ///< such as userId and movieId
};
VertexKinds kinds_named_by(std::string_view one, std::string_view other);
bool names_row_numbers(std::string_view name);
/// Such as n, n_nodes or numVertices.
bool names_vertex_count(std::string_view name);
/// For a count that is called just n, which may count anything, and adds isolated vertices.
inline constexpr std::string_view doubt_about_n =
    "n was read as the number of vertices, so some are isolated; call it num_nodes if it is, and otherwise remove it";
/// Such as t, date or "Time (s)".
bool names_time(std::string_view name);
/// As "point_id" and "SampleID" do, and "lipid" does not.
bool names_ids(std::string_view name);
bool names_classes(std::string_view name);
/// Such as x, y and z, or PC1 and PC2.
bool names_coordinates(const std::vector<std::string>& names);
bool names_similarity(std::string_view column);
bool names_totals(std::string_view name);
bool names_weights(std::string_view name);
/// Weights, times and the like.
bool names_edge_data(std::string_view name);

}  // namespace dhom::detail::formats
