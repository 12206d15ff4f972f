#include "persistence/clouds/sparse_filtration.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "persistence/clouds/greedy_order.hpp"
#include "support/error.hpp"

namespace dhom::detail::barcodes {
namespace {

/// By this share, rounding may make one side of a triangle longer than the two others together.
constexpr double triangle_allowance = 1e-5;

/// At the value 2α, a point whose insertion radius is λ has a ball of radius min(α, `growth` λ), while α ≤ `life` λ.
struct BallSchedule {
  explicit BallSchedule(double wanted) {
    // A smaller ε is always right. The allowance is paid for here, so that the bound and the folds hold in spite of it.
    const double epsilon = std::min(wanted, 100.0) - 3 * triangle_allowance * (1 + std::min(wanted, 100.0));
    if (epsilon <= 0) return;
    growth = (1 + epsilon) / epsilon;
    life = growth / (1 / (1 + epsilon) - 2 * triangle_allowance);
  }
  [[nodiscard]] bool is_exact() const { return growth == 0; }
  /// When two balls meet, or infinity. `radius` is the lesser of the two insertion radii.
  [[nodiscard]] double meeting(double distance, double radius, double other_radius) const {
    if (distance <= 2 * growth * radius) return distance;
    const double alpha = distance - growth * radius;
    return alpha <= growth * other_radius && alpha <= life * radius ? 2 * alpha
                                                                    : std::numeric_limits<double>::infinity();
  }

  double growth = 0;
  double life = 0;
};

/// Checks every triangle that has one of these `sides`, which come in runs with the same first end.
void check_triangles(Context& context, const AllPairs& pairs, std::span<const ValuedEdge> sides,
                     const std::string& option, const std::function<std::string(Vertex)>& name_of) {
  constexpr std::size_t piece_size = 256;
  const auto check = [&](std::size_t piece) {
    std::vector<double> from_u(pairs.size());
    std::vector<double> from_v(pairs.size());
    for (std::size_t i = piece * piece_size; i < std::min(sides.size(), (piece + 1) * piece_size); ++i) {
      const auto [u, v, side] = sides[i];
      if (i % piece_size == 0 || sides[i - 1].first != u) pairs.write_row(u, 0, from_u);
      pairs.write_row(v, 0, from_v);
      for (Vertex w = 0; w < pairs.size(); ++w) {
        const double detour = side + std::min(from_u[w], from_v[w]);
        const double direct = std::max(from_u[w], from_v[w]);
        if (direct <= detour * (1 + triangle_allowance)) continue;
        const bool is_u_far = from_u[w] > from_v[w];
        fail(ExitStatus::bad_input,
             "{} needs a metric, but the distance from {} to {} is {:g}, and by way of {} only {:g}", option,
             name_of(is_u_far ? u : v), name_of(w), direct, name_of(is_u_far ? v : u), detour);
      }
    }
  };
  const double seconds = 4e-9 * static_cast<double>(sides.size()) * pairs.size();
  UnsavedStep(context, "triangles").for_each_piece((sides.size() + piece_size - 1) / piece_size, seconds, true, check);
}

}  // namespace

Filtration sparse_filtration(Context& context, const NearSearch& search, double epsilon, double threshold,
                             const std::string& option, const std::function<std::string(Vertex)>& name_of) {
  const Vertex count = search.pairs().size();
  std::vector<ValuedEdge> sides;
  const bool is_matrix = search.pairs().points() == nullptr;
  const GreedyOrder order = greedy_order(context, search, count, is_matrix ? &sides : nullptr);
  constexpr Vertex most_for_all_triangles = 500;
  if (is_matrix && count <= most_for_all_triangles) sides = pairs_within(context, search, HUGE_VAL);
  check_triangles(context, search.pairs(), sides, option, name_of);

  const BallSchedule balls(epsilon);
  if (balls.is_exact()) return {.vertex_count = count, .edges = pairs_within(context, search, threshold)};
  Filtration sparse{.vertex_count = count, .retirements = std::vector<double>(count)};
  std::vector<Vertex> turns(count);
  for (Vertex turn = 0; turn < count; ++turn) {
    turns[order.vertices[turn]] = turn;
    sparse.retirements[order.vertices[turn]] = 2 * (balls.life * order.radii[turn]);
  }
  const double last = std::min(threshold, std::numeric_limits<double>::max());
  std::vector<std::vector<ValuedEdge>> lists(search.group_count());
  const auto list_group = [&](std::size_t index) {
    const std::span members = search.group(index);
    BlockValues reach;
    for (std::size_t i = 0; i < members.size(); ++i)
      reach.of[i] = std::min(last, (balls.growth + balls.life) * order.radii[turns[members[i]]]);
    const auto join_to_earlier = [&](std::size_t member, Vertex other, double distance) {
      const Vertex turn = turns[members[member]];
      if (turns[other] > turn) return;
      const double value = balls.meeting(distance, order.radii[turn], order.radii[turns[other]]);
      if (value <= last) lists[index].push_back({members[member], other, value});
    };
    search.around_group(index, reach, NearSearch::Pairs::both_ways, join_to_earlier);
    lists[index].shrink_to_fit();
  };
  UnsavedStep(context, "near pairs").for_each_piece(lists.size(), search.pairs().seconds_per_pass(), false, list_group);
  sparse.edges = joined_edges(context, std::move(lists));
  return sparse;
}

}  // namespace dhom::detail::barcodes
