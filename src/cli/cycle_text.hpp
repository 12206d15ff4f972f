#pragma once

#include <string>

#include "store/certificate.hpp"
#include "support/json_writer.hpp"

/// A chain as text, in the user's labels. Of a coefficient's values modulo p, people get the one nearest to zero.
namespace dhom::detail::cli {

/// One indented line for each cell.
std::string chain_lines(const Chain& chain, const Certificate& certificate, unsigned degree);

/// A list of objects, each with a `cell` and its `coefficient`, from 1 to p − 1, or an integer.
void write_chain(JsonWriter& json, const Chain& chain, const Certificate& certificate, unsigned degree);

/// The triangles and squares of its cells, for an export.
Chain faces_of(const Chain& chain);

struct Subgraph {
  Graph graph;
  Labels labels;
};

/// The cells' vertices and sides.
Subgraph subgraph_of(const Chain& chain, const Labels& labels);

/// For Graphviz.
std::string dot_text(const Subgraph& subgraph, const std::string& title);

}  // namespace dhom::detail::cli
