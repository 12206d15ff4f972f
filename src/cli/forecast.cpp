#include "cli/forecast.hpp"

#include "cli/quantities.hpp"
#include "dhom/remedies.hpp"
#include "jobs/estimate.hpp"
#include "support/memory.hpp"

namespace dhom::detail::cli {

namespace {

/// Empty if that cannot be told, or is no more than there is.
std::string whole_run(Cluster& cluster, const Graph& graph, const Method& method) {
  if (method.cubical || method.pipeline.shapes || method.pipeline.schedule != Schedule::automatic) return {};
  Estimate found;
  try {
    found = estimate_run(cluster, graph, method);
    cluster.barrier();
  } catch (...) {
    cluster.agree_on(current_error());
    return {};
  }
  const std::uint64_t limit = cluster.context().memory.limit();
  const auto ranks = static_cast<std::uint64_t>(cluster.size());
  if (limit == 0 || found.bytes_per_rank(ranks) <= limit) return {};
  std::string text = fmt::format(". The whole run needs about {} for each rank on {}",
                                 memory::in_words(found.bytes_per_rank(ranks)), amount_of(ranks, "rank"));
  if (const std::uint64_t enough = found.ranks_to_fit(limit))
    text += fmt::format(", or {} ranks at this limit", enough);
  return text + (found.unknown.empty() ? "" : ", and perhaps more");
}

}  // namespace

Error with_forecast(Cluster& cluster, const Error& error, const Graph& graph, const Method& method) {
  if (!is_about_memory(error)) return error;
  const Error told(error.status(), error.what() + whole_run(cluster, graph, method));
  return with_remedies(told, method, Caller::program, cluster);
}

}  // namespace dhom::detail::cli
