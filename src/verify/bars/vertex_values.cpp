// The claims that need no replay, and the way from vertex values to a filtration whose values rise.
#include <algorithm>
#include <cmath>
#include <map>

#include "support/error.hpp"
#include "verify/bars/bars.hpp"

namespace dhom::detail::verify {
namespace {

constexpr double no_end = std::numeric_limits<double>::infinity();
constexpr unsigned ordinary_kind = 0;
constexpr unsigned relative_kind = 1;
constexpr unsigned rising_kind = 2;

/// Visits each bar, with a function that refutes it.
using Refute = std::function<void(std::string_view cause)>;
void for_each_claim(BarClaims& claims,
                    const std::function<void(ClaimedBar&, std::size_t degree, const Refute&)>& visit) {
  for (std::size_t degree = 0; degree < claims.diagrams.size(); ++degree) {
    for (std::size_t i = 0; i < claims.diagrams[degree].size(); ++i) {
      ClaimedBar& bar = claims.diagrams[degree][i];
      const auto shown = [&](double end) { return claims.value_at ? claims.value_at(end) : end; };
      visit(bar, degree, [&](std::string_view cause) {
        fail(ExitStatus::refuted, "{}: bar {} of degree {}, [{}, {}), {}", claims.file_name, i, degree,
             shown(bar.birth), shown(bar.death), cause);
      });
    }
  }
}

void check_choice_of_cycles(BarClaims& claims) {
  std::vector<std::uint64_t> counts(claims.diagrams.size(), 0);
  std::vector<double> shortest(claims.diagrams.size(), no_end);
  for_each_claim(claims, [&](ClaimedBar& bar, std::size_t degree, const Refute& refute) {
    if (bar.cycle.empty()) return;
    if (bar.kind == relative_kind) refute("is relative, but has a cycle");
    if (++counts[degree] > claims.longest && claims.longest > 0) refute("has one cycle more than was asked for");
    shortest[degree] = std::min(shortest[degree], std::abs(bar.death - bar.birth));
  });
  for_each_claim(claims, [&](ClaimedBar& bar, std::size_t degree, const Refute& refute) {
    if (!bar.cycle.empty() || bar.kind == relative_kind) return;
    if (counts[degree] < claims.longest || claims.longest == 0 || std::abs(bar.death - bar.birth) > shortest[degree])
      refute("lacks its cycle");
  });
}

/// `births` is empty if all are 0. On the way down, an edge enters with its lower end.
void check_pairs(BarClaims& claims, const std::vector<TimedEdge>& edges, const std::vector<double>& births) {
  const auto ordered = [](Edge edge) {
    return Edge{std::min(edge.first, edge.second), std::max(edge.first, edge.second)};
  };
  std::map<Edge, double> values;
  for_each_claim(claims, [&](ClaimedBar& bar, std::size_t, const Refute&) {
    values[ordered(bar.birth_edge)] = values[ordered(bar.death_edge)] = std::nan("");
  });
  for (const auto& [edge, value] : edges) {
    if (const auto found = values.find(ordered(edge)); found != values.end()) found->second = value;
  }
  const auto enters_at = [&](Edge edge, double value, bool is_vertex, bool goes_down) -> bool {
    if (edge.first == no_vertex) return std::isinf(value);
    if (edge.second == no_vertex) return (is_vertex || goes_down) && value == (births.empty() ? 0 : births[edge.first]);
    const double up = values[ordered(edge)];
    return !is_vertex &&
           (goes_down ? !std::isnan(up) && value == std::min(births[edge.first], births[edge.second]) : value == up);
  };
  for_each_claim(claims, [&](ClaimedBar& bar, std::size_t degree, const Refute& refute) {
    if (!enters_at(bar.birth_edge, bar.birth, degree == 0, bar.kind == relative_kind))
      refute("is paired with something that does not enter at its birth");
    if (!enters_at(bar.death_edge, bar.death, false, bar.kind != ordinary_kind))
      refute("is paired with something that does not enter at its death");
  });
}

/// Drops what is beyond the threshold, and turns a superlevel filtration upside down.
void make_values_rise(GrowingInput& input, std::vector<double>& births, BarClaims& claims) {
  const double sign = input.superlevel ? -1 : 1;
  const double last = std::isinf(input.threshold) ? no_end : sign * input.threshold;
  for (double& birth : births) birth = sign * birth <= last ? sign * birth : no_end;
  for (auto& [edge, value] : input.edges)
    value = std::max({births[edge.first], births[edge.second], input.has_weights ? sign * value : -no_end});
  std::erase_if(input.edges, [&](const TimedEdge& edge) { return edge.value > last || edge.value == no_end; });
  for_each_claim(claims, [&](ClaimedBar& bar, std::size_t, const Refute&) {
    bar.birth *= sign;
    bar.death *= sign;
  });
  claims.value_at = [sign](double end) { return sign * end + 0.0; };
}

/// Of L distinct values, number k is met at the time k − L on the way up, and at L − k on the way down. Each vertex
/// gets a copy then, which is joined to it, to the copies of its neighbours, and to an apex that is older than all.
void grow_cone_downwards(GrowingInput& input, std::vector<double>& births, BarClaims& claims) {
  std::vector<double> levels = births;
  std::sort(levels.begin(), levels.end());
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  const auto time_up = [&](double value) {
    return static_cast<double>(std::lower_bound(levels.begin(), levels.end(), value) - levels.end());
  };
  const Vertex n = input.vertex_count;
  const Vertex apex = 2 * n;
  for_each_claim(claims, [&](ClaimedBar& bar, std::size_t degree, const Refute& refute) {
    for (const double end : {bar.birth, bar.death}) {
      if (!std::binary_search(levels.begin(), levels.end(), end)) refute("has an end that is no vertex's value");
    }
    if ((bar.birth < bar.death) != (bar.kind == ordinary_kind || bar.kind == rising_kind)) refute("is not of its kind");
    bar.birth = bar.kind == relative_kind ? -time_up(bar.birth) : time_up(bar.birth);
    bar.death = bar.kind == ordinary_kind ? time_up(bar.death) : -time_up(bar.death);
    if (degree == 0 && bar.cycle.size() == 1) bar.cycle.add({apex}, claims.field - bar.cycle[0].coefficient);
  });
  for (double& birth : births) birth = time_up(birth);
  for (Vertex v = 0; v < n; ++v) births.push_back(-births[v]);
  births.push_back(-no_end);
  claims.diagrams[0].push_back({-no_end, no_end, {}});
  std::vector<TimedEdge> edges;
  for (const TimedEdge& old : input.edges) {
    const auto [u, v] = old.edge;
    edges.push_back({{u, v}, std::max(births[u], births[v])});
    edges.push_back({{n + u, n + v}, std::max(births[n + u], births[n + v])});
  }
  for (Vertex v = 0; v < n; ++v)
    edges.insert(edges.end(), {{{v, n + v}, births[n + v]}, {{n + v, apex}, births[n + v]}});
  input.edges = std::move(edges);
  input.vertex_count = apex + 1;
  claims.value_at = [levels, outer = claims.value_at](double time) {
    return std::isinf(time) ? time : outer(levels[levels.size() - static_cast<std::size_t>(std::abs(time))]);
  };
}

}  // namespace

void check_bars(Context& context, GrowingInput input, BarClaims claims) {
  std::vector<double> births;
  if (input.vertex_values) {
    births = std::move(*input.vertex_values);
    make_values_rise(input, births, claims);
  }
  if (claims.has_cycles) check_choice_of_cycles(claims);
  if (claims.has_pairs) check_pairs(claims, input.edges, births);
  if (claims.is_extended) grow_cone_downwards(input, births, claims);
  replay_bars(context, input.vertex_count, std::move(input.edges), births, claims);
}

}  // namespace dhom::detail::verify
