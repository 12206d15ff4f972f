#pragma once

#include <limits>
#include <utility>
#include <vector>

#include "cluster/threads.hpp"
#include "persistence/persistence.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::testing {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
using Diagram = std::vector<std::pair<double, double>>;
using Diagrams = std::vector<Diagram>;

inline Diagrams diagrams_of(const Barcode& barcode) {
  Diagrams diagrams;
  for (const std::vector<Bar>& bars : barcode.diagrams) {
    diagrams.emplace_back();
    for (const Bar& bar : bars) diagrams.back().emplace_back(bar.birth, bar.death);
  }
  return diagrams;
}

inline Barcode tuned_barcode(const Filtration& filtration, const BarcodeOptions& options, const Tuning& tuning,
                             int ranks) {
  Context context;
  context.tuning = &tuning;
  Barcode barcode;
  run_on_threads(context, ranks, [&](Cluster& cluster) {
    Barcode own = compute_barcode(cluster, cluster.is_root() ? filtration : Filtration{}, options);
    if (cluster.is_root()) barcode = std::move(own);
  });
  return barcode;
}

/// Whether each long bar has a partner of its own among the `others`, with both ends near.
template <class IsLong, class IsNear>
bool have_partners(const Diagram& bars, const Diagram& others, const IsLong& is_long, const IsNear& is_near) {
  std::vector<std::size_t> partner(others.size(), bars.size());
  std::vector<bool> is_seen;
  const auto augment = [&](auto&& self, std::size_t i) -> bool {
    for (std::size_t j = 0; j < others.size(); ++j) {
      if (is_seen[j] || !is_near(bars[i].first, others[j].first) || !is_near(bars[i].second, others[j].second))
        continue;
      is_seen[j] = true;
      if (partner[j] == bars.size() || self(self, partner[j])) return partner[j] = i, true;
    }
    return false;
  };
  for (std::size_t i = 0; i < bars.size(); ++i) {
    is_seen.assign(others.size(), false);
    if (is_long(bars[i].first, bars[i].second) && !augment(augment, i)) return false;
  }
  return true;
}

}  // namespace dhom::detail::testing
