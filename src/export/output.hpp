#pragma once

#include <string>
#include <vector>

#include "graph/graph.hpp"
#include "graph/labels.hpp"

namespace dhom::detail {

/// hdf5, edgelist, csv, graph6, sparse6, mtx and graphml.
std::vector<std::string> output_formats();

/// `format`, or if that is empty the one that the extension of `path` stands for. Throws if there is none.
std::string output_format(const std::string& path, const std::string& format);

/// An empty `format` is taken from the extension. "-" is standard output, for a text format, and a final ".gz" packs
/// the text. The file appears whole or not at all, and a failure leaves an earlier file untouched.
void write_graph(const std::string& path, const std::string& format, const Graph& graph, const Labels& labels);

}  // namespace dhom::detail
