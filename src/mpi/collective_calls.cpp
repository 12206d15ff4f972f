#include "dhom/homology_on.hpp"
#include "dhom/method.hpp"
#include "dhom/persistence_on.hpp"
#include "dhom/topology_on.hpp"
#include "mpi/mpi.hpp"
#include "mpi/mpi_transport.hpp"

namespace dhom {
namespace {

void run_on(MPI_Comm communicator, const Control& control, unsigned threads,
            const std::function<void(detail::Cluster&)>& job) {
  int has_started = 0;
  if (MPI_Initialized(&has_started) != MPI_SUCCESS || has_started == 0)
    throw std::invalid_argument("MPI has not been initialised");
  if (communicator == MPI_COMM_NULL) throw std::invalid_argument("the communicator is null");
  const auto transport = detail::mpi_transport(
      communicator, [&](const detail::Error& /*error*/) { MPI_Comm_call_errhandler(communicator, MPI_ERR_OTHER); });
  detail::run_controlled(control, transport.get(), job, threads);
}

/// Rank 0's graph, on every rank. Ranks that set out on different computations would wait for each other for ever.
detail::Graph agreed_graph(detail::Cluster& cluster, const Graph& graph, const Options& options) {
  const std::vector<std::uint64_t> own = {options.max_degree,
                                          options.field,
                                          options.generators ? 1U : 0U,
                                          static_cast<std::uint64_t>(options.method),
                                          options.seed,
                                          options.relative ? 1U : 0U,
                                          options.null};
  std::vector<std::uint64_t> of_root = own;
  cluster.broadcast(of_root);
  if (cluster.any(of_root != own))
    detail::fail(detail::ExitStatus::bad_input, "the ranks were given different options");
  detail::Graph lists = cluster.is_root() ? detail::Access::lists_of(graph) : detail::Graph();
  detail::broadcast_graph(cluster, lists);
  return lists;
}

}  // namespace

Homology homology(MPI_Comm communicator, const Graph& graph, const Options& options) {
  Homology result;
  run_on(communicator, options.control, options.threads, [&](detail::Cluster& cluster) {
    result = detail::homology_on(cluster, agreed_graph(cluster, graph, options), options);
  });
  return result;
}

LocalHomology local_homology(MPI_Comm communicator, const Graph& graph, const Options& options) {
  LocalHomology result;
  run_on(communicator, options.control, options.threads, [&](detail::Cluster& cluster) {
    result = detail::local_homology_on(cluster, agreed_graph(cluster, graph, options), options);
  });
  return result;
}

Persistence persistence(MPI_Comm communicator, Filtration filtration, const PersistenceOptions& options) {
  Persistence result;
  run_on(communicator, options.control, options.threads,
         [&](detail::Cluster& cluster) { result = detail::persistence_on(cluster, std::move(filtration), options); });
  return result;
}

}  // namespace dhom
