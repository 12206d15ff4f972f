#include "persistence/estimate.hpp"

#include <algorithm>
#include <limits>

#include "persistence/clouds/all_pairs.hpp"

namespace dhom::detail {

BarcodeEstimate estimate_barcode(Context& context, const Filtration& filtration, const BarcodeOptions& options) {
  const barcodes::AllPairs pairs(filtration);
  const double threshold = std::min(options.threshold, std::numeric_limits<double>::max());
  const bool is_listed = !barcodes::AllPairs::suits(filtration) && !filtration.distances_below;
  double edges = is_listed ? 0 : pairs.pair_count();
  double distinct_share = 1;
  for (const ValuedEdge& edge : filtration.edges) edges += edge.value <= threshold ? 1 : 0;
  if (barcodes::AllPairs::suits(filtration)) {
    const std::size_t count = std::clamp<std::size_t>(8 * std::size_t{pairs.size()}, 1 << 14, 1 << 20);
    edges *= barcodes::share_up_to(pairs.sample(context, count), threshold);
    const auto distinct = barcodes::distinct_vertices(barcodes::first_copies(context, pairs)).size();
    distinct_share = static_cast<double>(distinct) / std::max(1U, pairs.size());
  }
  edges *= distinct_share * distinct_share;
  const double vertices = filtration.vertex_count * distinct_share;
  const auto given = static_cast<double>(filtration.distances.size() * 8 + filtration.edges.size() * 16);
  // The list ends with the first vertex that is joined to all, and up to degree 1 a cloud may need only short pairs.
  const bool may_have_star = edges + 1 >= vertices && !is_listed;
  const double least_edges = !may_have_star ? std::min(edges, vertices) : options.max_degree < 2 ? vertices : edges / 8;
  const bool holds_all = !is_listed && options.max_degree == 2 && edges > pairs.pair_count() / 2;

  BarcodeEstimate estimate{.edges = static_cast<std::uint64_t>(edges), .least_seconds = 2e-8 * least_edges};
  estimate.least_bytes = static_cast<std::uint64_t>(std::max(given, holds_all ? 8 * edges : 0));
  if (options.max_degree == 0) {
    estimate.most_seconds = 0.1 + 4e-6 * vertices + 3e-7 * edges + (is_listed ? 0 : 30 * pairs.seconds_per_pass());
    const double table = is_listed ? 0 : std::min(8 * pairs.pair_count(), 540e6);
    estimate.most_bytes = static_cast<std::uint64_t>(given + table + 48 * edges + 600 * vertices);
  } else {
    estimate.unknown =
        "the cost depends on how many classes there are and how long they live, which only the run shows";
  }
  return estimate;
}

}  // namespace dhom::detail
