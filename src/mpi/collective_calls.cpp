#include "dhom/homology_on.hpp"
#include "dhom/method.hpp"
#include "dhom/persistence_on.hpp"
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

/// Ranks that set out on different computations would wait for each other for ever.
void require_alike(detail::Cluster& cluster, std::initializer_list<std::uint64_t> options) {
  std::vector<std::uint64_t> of_root(options);
  cluster.broadcast(of_root);
  if (cluster.any(of_root != std::vector(options)))
    detail::fail(detail::ExitStatus::bad_input, "the ranks were given different options");
}

}  // namespace

Homology homology(MPI_Comm communicator, const Graph& graph, const Options& options) {
  Homology result;
  run_on(communicator, options.control, options.threads, [&](detail::Cluster& cluster) {
    require_alike(cluster,
                  {options.max_degree, options.field, options.generators ? 1U : 0U,
                   static_cast<std::uint64_t>(options.method), options.seed, options.relative ? 1U : 0U, options.null});
    detail::Graph lists = cluster.is_root() ? detail::Access::lists_of(graph) : detail::Graph();
    detail::broadcast_graph(cluster, lists);
    result = detail::homology_on(cluster, lists, options);
  });
  return result;
}

Persistence persistence(MPI_Comm communicator, Filtration filtration, const PersistenceOptions& options) {
  Persistence result;
  run_on(communicator, options.control, options.threads, [&](detail::Cluster& cluster) {
    result = detail::persistence_on(cluster, std::move(filtration), options);
  });
  return result;
}

}  // namespace dhom
