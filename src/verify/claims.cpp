#include "verify/claims.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "verify/cubes/cube_certificate.hpp"

namespace dhom::detail::verify {
namespace {

class ClaimCheck {
 public:
  ClaimCheck(Cluster& cluster, const Subject& subject, const Claims& claims, double effort)
      : cluster_(cluster), subject_(subject), claims_(claims), answer_(claims.answer), effort_(effort) {}

  Verdict run() {
    verdict_.checked = {"vertices", "edges", "graph_hash"};
    const std::uint64_t polygons = check_counts();
    check_cycles();
    check_groups();
    check_second_ranks(polygons);
    if (answer_.third) check_third_ranks(*answer_.third, polygons);
    return std::move(verdict_);
  }

 private:
  void require(std::string_view name, std::uint64_t claimed, std::uint64_t found, std::string_view why) const {
    if (claimed != found) subject_.refute(fmt::format("it claims {} = {}, but {} {}", name, claimed, why, found));
  }
  /// Returns the number of 2-cells outside the part.
  std::uint64_t check_counts() {
    const PolygonCounts all = count_polygons(cluster_, subject_.graph);
    require("triangles", answer_.triangles, all.triangles, "the graph has");
    require("squares", answer_.squares, all.squares, "the graph has");
    verdict_.note("triangles", true);
    verdict_.note("squares", true);
    if (claims_.part == nullptr) return all.triangles + all.squares;
    for (const auto [u, v] : claims_.part->edges.edges()) {
      if (!subject_.graph.adjacent(u, v))
        subject_.refute(
            fmt::format("its subgraph has {}, which is no edge of the graph", subject_.text(std::array{u, v})));
    }
    if (claims_.generators.size() > 1) subject_.refute("a pair has no cycles");
    verdict_.note("relative", true);
    const PolygonCounts inside = count_polygons(cluster_, claims_.part->edges);
    return all.triangles + all.squares - inside.triangles - inside.squares;
  }

  void check_cycles() {
    verdict_.findings.resize(answer_.betti.size());
    for (std::size_t degree = 1; degree < claims_.generators.size(); ++degree) {
      const auto check = degree > 3 ? check_cube_certificate : check_certificate;
      const Finding& finding = verdict_.findings[degree] =
          check(cluster_, subject_, static_cast<int>(degree), claims_.generators[degree]);
      if (finding.classes > answer_.betti[degree]) {
        subject_.refute(fmt::format("it claims b{0} = {1}, but b{0} is at least {2}", degree, answer_.betti[degree],
                                    finding.classes));
      }
      if (!finding.orders.empty() &&
          std::ranges::mismatch(finding.orders, answer_.torsion.at(degree)).in1 != finding.orders.end()) {
        subject_.refute(
            fmt::format("the orders of the cycles of degree {0} are not those that /torsion/{0} claims", degree));
      }
      verdict_.note(fmt::format("cycles/{}", degree), true);
      verdict_.note(fmt::format("cocycles/{}", degree), true);
    }
  }

  void check_groups() {
    const bool has_torsion = subject_.field == the_integers;
    const std::vector<ExactGroup> groups = exact_homology(cluster_, subject_.graph, claims_.part, subject_.field,
                                                          static_cast<unsigned>(answer_.betti.size() - 1), effort_);
    verdict_.exact_degrees = groups.size();
    for (std::size_t degree = 0; degree < answer_.betti.size(); ++degree) {
      verdict_.note(fmt::format("betti/{}", degree), degree < groups.size());
      if (has_torsion) verdict_.note(fmt::format("torsion/{}", degree), degree < groups.size());
      if (degree >= groups.size()) continue;
      const ExactGroup& group = groups[degree];
      require(fmt::format("b{}", degree), answer_.betti[degree], group.rank, fmt::format("b{} is", degree));
      if (has_torsion && answer_.torsion.at(degree) != group.torsion) {
        subject_.refute(fmt::format("/torsion/{0} claims [{1}], but the invariant factors of H{0} are [{2}]", degree,
                                    comma_list(answer_.torsion[degree]), comma_list(group.torsion)));
      }
      if (degree == 0 || claims_.generators.size() == 1)
        verdict_.findings[degree] = {.classes = group.rank, .orders = group.torsion};
    }
  }

  /// Of ∂ₖ, given the numbers of cells in degrees 2 to k and the Betti numbers.
  [[nodiscard]] std::uint64_t nullity_with(std::initializer_list<std::uint64_t> higher_cells) const {
    const Part* const part = claims_.part;
    std::uint64_t boundaries = answer_.vertices - (part != nullptr ? part->vertices.size() : 0) - answer_.betti[0];
    std::uint64_t cycles = answer_.edges - (part != nullptr ? part->edges.edge_count() : 0) - boundaries;
    std::size_t degree = 1;
    for (const std::uint64_t cells : higher_cells) {
      boundaries = cycles - answer_.betti[degree++];
      cycles = cells - boundaries;
    }
    return cycles;
  }

  /// They follow from the counts and the Betti numbers, and so are as sure as those.
  void check_second_ranks(std::uint64_t polygons) {
    constexpr const char* why = "the counts of cells and its Betti numbers give";
    const std::size_t degrees = answer_.betti.size();
    if (degrees <= 1 || claims_.is_cellular)
      require("nullity_d2", answer_.nullity_d2, degrees > 1 ? nullity_with({polygons}) : 0, why);
    require("rank_d3", answer_.rank_d3, degrees > 2 ? answer_.nullity_d2 - answer_.betti[2] : 0, why);
    if (degrees > 1) verdict_.note("nullity_d2", claims_.is_cellular && verdict_.exact_degrees > 1);
    if (degrees > 2) verdict_.note("rank_d3", claims_.is_cellular && verdict_.exact_degrees > 2);
  }

  void check_third_ranks(const ThirdRanks& ranks, std::uint64_t polygons) {
    if (answer_.betti.size() < 4) subject_.refute("/betti must hold b0 to b3");
    require("rank_d4", ranks.rank_d4, ranks.nullity_d3 - answer_.betti[3], "its nullity_d3 and its b3 give");
    const bool can_follow = ranks.is_reduced == 0 && claims_.part == nullptr && verdict_.exact_degrees > 2;
    const std::optional<std::uint64_t> solids =
        can_follow ? count_solids(cluster_, subject_.graph, effort_) : std::nullopt;
    if (solids) require("nullity_d3", ranks.nullity_d3, nullity_with({polygons, *solids}), "the graph's cells give");
    verdict_.note("nullity_d3", solids.has_value());
    verdict_.note("rank_d4", solids && verdict_.exact_degrees > 3);
  }

  Cluster& cluster_;
  const Subject& subject_;
  const Claims& claims_;
  const Answer& answer_;
  double effort_;
  Verdict verdict_;
};

}  // namespace

Verdict judge(Cluster& cluster, const Subject& subject, const Claims& claims, double effort) {
  return ClaimCheck(cluster, subject, claims, effort).run();
}

}  // namespace dhom::detail::verify
