#pragma once

#include <string>
#include <string_view>

#include "formats/parse/arrays/catalogue.hpp"

namespace dhom::detail::formats {

/// A dataset or a group that may hold a graph.
struct Candidate {
  enum class Form {
    array,       ///< of edges, or an adjacency matrix
    records,     ///< a list of edges with named fields
    compressed,  ///< CSR or CSC: `first` holds the pointers, and `second` the indices
    two_lists    ///< of first ends and of second ends
  };
  Form form;
  std::string path;  ///< empty for the root group
  const Dataset* first = nullptr;
  const Dataset* second = nullptr;
};

/// The one that --dataset names, or the only one. `others` is set to the number that were passed over.
Candidate choose_candidate(const Catalogue& catalogue, const Source& source, std::size_t& others);

std::string parent_of(const std::string& path);
/// In lower case.
std::string last_name_of(const std::string& path);
bool names_edges(const std::string& path);
bool names_adjacency(const std::string& path);

}  // namespace dhom::detail::formats
