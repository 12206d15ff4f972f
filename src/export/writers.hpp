#pragma once

#include <string>

#include "export/sink.hpp"
#include "graph/graph.hpp"
#include "graph/labels.hpp"

/// A writer for each format. What one writes, the format's reader reads back as the same graph.
namespace dhom::detail::formats {

void write_hdf5(const std::string& path, const Graph& graph, const Labels& labels);
void write_edge_list(Sink& sink, const Graph& graph, const Labels& labels);
void write_csv(Sink& sink, const Graph& graph, const Labels& labels);
void write_graph6(Sink& sink, const Graph& graph, const Labels& labels);
void write_sparse6(Sink& sink, const Graph& graph, const Labels& labels);
void write_matrix_market(Sink& sink, const Graph& graph, const Labels& labels);
void write_graphml(Sink& sink, const Graph& graph, const Labels& labels);

}  // namespace dhom::detail::formats
