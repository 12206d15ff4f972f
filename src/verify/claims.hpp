#pragma once

#include <string>
#include <vector>

#include "graph/report.hpp"
#include "verify/exact/exact.hpp"
#include "verify/verify.hpp"

namespace dhom::detail::verify {

/// What a result says of a graph.
struct Claims {
  const Answer& answer;
  bool is_cellular;              ///< the nullities and ranks are of the cellular complex
  const Generators& generators;  ///< of no degree above 0, if it has none
  const Part* part = nullptr;
};

struct Verdict {
  /// The groups of so many degrees, from 0, are proved to be those claimed.
  std::size_t exact_degrees = 0;
  /// By degree, what its cycles show. Without any cycles, what `exact_degrees` does.
  std::vector<Finding> findings{};
  /// The claims, by their names in the result file.
  std::vector<std::string> checked{};
  std::vector<std::string> unchecked{};

  void note(std::string claim, bool is_checked) { (is_checked ? checked : unchecked).push_back(std::move(claim)); }
};

/// Throws ExitStatus::refuted if a claim is false. `effort` is as for `exact_homology`. Collective.
Verdict judge(Cluster& cluster, const Subject& subject, const Claims& claims, double effort);

}  // namespace dhom::detail::verify
