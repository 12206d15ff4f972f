#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "verify/claims.hpp"
#include "verify/exact/presented_module.hpp"

/// The claims of `local`, `group` and `map`. Each comes down to the exact homology of some graph or pair, as
/// docs/theory/certificates.md shows. All are collective, and throw ExitStatus::refuted if a claim is false.
namespace dhom::detail::verify {

/// `claimed` gives a vertex's groups, in `degrees` degrees.
Verdict judge_local(Cluster& cluster, const Subject& subject, std::size_t degrees,
                    const std::function<std::vector<ExactGroup>(Vertex)>& claimed, double effort);

/// A presentation of one component, with its generators numbered from 1.
struct GroupClaims {
  Vertex base = 0;
  std::uint64_t vertices = 0;
  std::vector<std::vector<Vertex>> loops;
  std::vector<std::vector<std::int32_t>> relators;
};

/// There must be one presentation, or one for each component.
Verdict judge_groups(Cluster& cluster, const Subject& subject, const std::vector<GroupClaims>& groups, double effort);

/// What a graph map does in one degree.
struct MapClaims {
  ExactGroup source;
  ExactGroup target;
  std::uint64_t rank = 0;
  /// Of its matrix, without the rows of finite order; or nothing if an entry is too large for a relation.
  std::optional<std::vector<Relation>> columns;
  std::uint32_t rows = 0;
};

/// The subject is the source, and `images` is a graph map.
Verdict judge_map(Cluster& cluster, const Subject& subject, const Graph& target, std::span<const Vertex> images,
                  const std::vector<MapClaims>& by_degree, double effort);

}  // namespace dhom::detail::verify
