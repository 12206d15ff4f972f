#pragma once

#include <cstdint>
#include <string>

#include "cluster/cluster.hpp"
#include "dhom/method.hpp"

namespace dhom::detail {

/// What a default run on a graph would involve, found from counts and a sample of the anchors.
struct Estimate {
  std::uint64_t triangles = 0;
  std::uint64_t squares = 0;
  double counting_seconds = 0;  ///< to order the vertices and count those cells
  std::uint64_t core_vertices = 0;
  std::uint64_t core_edges = 0;
  std::string schedule;  ///< the one that the run would choose

  /// What every rank needs, with what it shares with its host; and what is divided among the ranks.
  std::uint64_t replicated_bytes = 0;
  std::uint64_t divided_bytes = 0;
  /// Of the replicated bytes, those measured in this process: what its libraries weigh beyond the usual.
  std::uint64_t library_bytes = 0;
  /// A clause on what cannot be foreseen, or empty. The figures leave that out, so the truth may lie far above them.
  std::string unknown;
  /// The time on one rank should lie between these.
  double least_seconds = 0;
  double most_seconds = 0;
  /// Past this many ranks, the job is too small to gain much.
  std::uint64_t useful_ranks = 1;

  /// The largest rank should need at most this, and at least a third of it.
  [[nodiscard]] std::uint64_t bytes_per_rank(std::uint64_t ranks) const;
  /// The fewest ranks that each stay under the limit, or 0 if no number does.
  [[nodiscard]] std::uint64_t ranks_to_fit(std::uint64_t limit) const;
};

/// What the program and its libraries take before any input. Collective.
std::uint64_t idle_bytes(Cluster& cluster);

/// The most ranks that a job keeps half busy, if a share of its `seconds` on one core is not divided among them.
std::uint64_t useful_ranks(double seconds, double serial_share);

/// Collective. It refuses a degree that the run would refuse.
Estimate estimate_run(Cluster& cluster, const Graph& graph, const Method& method);

}  // namespace dhom::detail
