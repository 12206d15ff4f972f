#pragma once

#include <string>
#include <vector>

#include "cluster/cluster.hpp"
#include "formats/input.hpp"
#include "store/hdf5.hpp"
#include "store/record.hpp"

/// What `verify` does with collections, and with the results of `local`, `group` and `map`. All are collective.
namespace dhom::detail::cli {

struct VerifyOptions {
  std::vector<std::string> inputs;  ///< as the run had them
  std::string result;
  std::string relative;
  ReadOptions read;
  double effort = 1;
  bool json = false;
};

/// The first input, in the numbering of the result's labels, on every rank. It must be the graph of the record.
Graph graph_of_labels(Cluster& cluster, const VerifyOptions& options, const Record& record, const Labels& labels);

/// Only rank 0 works, on its threads.
void verify_collection(Cluster& cluster, const VerifyOptions& options);
/// A result of `local`, `group` or `map`.
void verify_topology(Cluster& cluster, const hdf5::File& file, const VerifyOptions& options);

}  // namespace dhom::detail::cli
