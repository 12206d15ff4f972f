#include "verify/cocycles.hpp"

#include <algorithm>
#include <cstdlib>

#include "cluster/threads.hpp"
#include "support/narrow.hpp"
#include "verify/copy_search.hpp"
#include "verify/cube_check.hpp"

// The graph is reflexive here: a step may stay put. So the singular cubes include every embedding of every shape.

namespace dhom::detail::verify {
namespace {

/// A 1-cochain vanishes on the singular squares whose first vertex is `start` when all walks of two steps from it, over
/// no earlier vertex, agree if they have the same end. In the order of falling degree, that costs as much as counting
/// the squares.
class SquareCheck {
 public:
  SquareCheck(const Subject& subject, const Neighbourhoods& graph, Cochains& cochains)
      : subject_(subject),
        graph_(graph),
        cochains_(cochains),
        value_of_step_(graph.first_step(graph.count())),
        first_(graph.count()) {
    for (std::size_t number = 0; number < cochains.support().size(); ++number) {
      const Cell edge = cochains.support()[number];
      for (const auto& [from, to] : {std::pair(edge[0], edge[1]), std::pair(edge[1], edge[0])}) {
        const auto list = graph.of(graph.number(from));
        const auto place = narrow<std::size_t>(std::ranges::lower_bound(list, graph.number(to)) - list.begin());
        value_of_step_[graph.first_step(graph.number(from)) + place] = narrow<std::uint32_t>(values_.size());
        values_.push_back(cochains.on_step(from, to));
      }
    }
  }

  void check_from(Vertex start) {
    const auto middles = graph_.of(start);
    for (std::size_t i = middles.size(); i-- > 0 && middles[i] >= start;) {
      const std::uint32_t out = value_of_step_[graph_.first_step(start) + i];
      const auto ends = graph_.of(middles[i]);
      const std::uint32_t* const onward = &value_of_step_[graph_.first_step(middles[i])];
      for (std::size_t j = ends.size(); j-- > 0 && ends[j] > start;) {
        const Walk walk{start, middles[i], out, onward[j]};
        Walk& first = first_[ends[j]];
        if (first.start != start) {
          first = walk;
        } else if ((walk.out | walk.on | first.out | first.on) != 0) {
          compare(walk, first, ends[j]);
        }
      }
    }
  }

 private:
  /// Its values are indices into `values_`.
  struct Walk {
    Vertex start = no_vertex;
    Vertex middle = no_vertex;
    std::uint32_t out = 0;
    std::uint32_t on = 0;
  };

  void compare(const Walk& walk, const Walk& other, Vertex end) {
    const auto cocycle =
        cochains_.nonzero_in_sum({values_[walk.out], values_[walk.on], -values_[other.out], -values_[other.on]});
    if (!cocycle) return;
    std::array round = {walk.start, walk.middle, end, other.middle};
    for (Vertex& vertex : round) vertex = graph_.original(vertex);
    subject_.refute(
        fmt::format("cocycle {} of degree 1 is not zero round the closed walk {}", *cocycle, subject_.text(round)));
  }

  const Subject& subject_;
  const Neighbourhoods& graph_;
  Cochains& cochains_;
  std::vector<Cochains::Value> values_{1};  // the first is zero
  std::vector<std::uint32_t> value_of_step_;
  std::vector<Walk> first_;  // by its end
};

bool vanishes_on_copy(const Subject& subject, Cochains& cochains, const Pattern& shape, const Placement& map) {
  std::vector<Cochains::Value> values;
  for (const std::vector<PatternFace>& column : shape.columns) {
    values.clear();
    for (const PatternFace& face : column) {
      const Cochains::Value value = cochains.on_cell(corners(face.image(map)));
      values.insert(values.end(), static_cast<std::size_t>(std::abs(face.coefficient)),
                    face.coefficient < 0 ? -value : value);
    }
    if (const auto cocycle = cochains.nonzero_in_sum(values)) {
      subject.refute(fmt::format("cocycle {} of degree 3 is not a cocycle: it is not zero on the 4-shape {} at {}",
                                 *cocycle, shape.name, subject.text(std::span(map).first(shape.vertex_count))));
    }
  }
  return true;
}

template <class Check>
void deal(Cluster& cluster, std::size_t count, Check&& check) {
  for (std::size_t i = 0; i < count; ++i) {
    if (i % 16 == 0)
      cluster.context().advance("checking cocycles", static_cast<double>(i) / static_cast<double>(count));
    if (cluster.is_dealt(i)) check(i);
  }
  cluster.barrier();
}

}  // namespace

void check_cocycles(Cluster& cluster, const Subject& subject, int degree, const Cochains& cochains) {
  const CellTable& support = cochains.support();
  if (support.size() == 0) return;
  const Patterns* const shapes = degree == 3 ? &Patterns::of_degree(3) : nullptr;
  const double seconds = degree == 1 ? 1e-6 * static_cast<double>(subject.graph.edge_count())
                                     : (degree == 2 ? 1e-5 : 1e-3) * support.size();
  with_threads(cluster, seconds, [&](Cluster& workers) {
    Cochains own = cochains;
    if (shapes != nullptr) {
      // Only a copy with a face in the support can fail.
      CopySearch search(workers.context(), subject.graph, *shapes);
      const CopySearch::Visit check = [&](const Pattern& shape, const Placement& map) {
        return vanishes_on_copy(subject, own, shape, map);
      };
      return deal(workers, support.size(),
                  [&](std::size_t index) { search.through(support[index], shapes->on_any_face, no_vertex, check); });
    }
    const Neighbourhoods graph(subject.graph);
    if (degree == 1) {
      SquareCheck squares(subject, graph, own);
      return deal(workers, graph.count(), [&](std::size_t start) { squares.check_from(static_cast<Vertex>(start)); });
    }
    CubeCheck cubes(subject, graph, own);
    deal(workers, support.size(), [&](std::size_t index) { cubes.check_on(padded<Polygon>(support[index])); });
  });
}

}  // namespace dhom::detail::verify
