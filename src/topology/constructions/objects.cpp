#include "topology/constructions/objects.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <unordered_map>

#include "graph/families_builder.hpp"
#include "graph/subgraph.hpp"
#include "support/random.hpp"

namespace dhom::detail::families {
namespace {

using Meet = std::function<void(const Object&)>;

struct ObjectHash {
  std::size_t operator()(const Object& object) const {
    std::uint64_t sum = object.size();
    for (const Vertex part : object) sum = mix(sum + part);
    return static_cast<std::size_t>(sum);
  }
};

/// Refuses a graph that is known to be too large, before any work.
void require_room(Context& context, double objects, double parts_each, double degree) {
  if (!(objects < no_vertex))
    fail(ExitStatus::too_large, "the graph would have {:.3g} vertices, and the most is {}", objects, no_vertex - 1);
  const double bytes = objects * (128 + 8 * parts_each + 12 * degree);
  context.memory.require(static_cast<std::uint64_t>(std::min(bytes, 0x1p62)), "the generated graph", 0);
}

double binomial(std::uint64_t n, std::uint64_t k) {
  if (k > n) return 0;
  double value = 1;
  for (std::uint64_t i = 0; i < std::min(k, n - k) && value < 1e300; ++i) value *= real(n - i) / real(i + 1);
  return value;
}

/// All that can be reached from the starts. An edge need be named from only one of its ends.
ObjectGraph explore(Context& context, const std::vector<Object>& starts,
                    const std::function<void(Object, const Meet&)>& neighbours) {
  std::unordered_map<Object, Vertex, ObjectHash> numbers;
  std::vector<const Object*> found;
  const auto number_of = [&](const Object& object) {
    const auto [place, is_new] = numbers.try_emplace(object, static_cast<Vertex>(found.size()));
    if (is_new) found.push_back(&place->first);
    return place->second;
  };
  for (const Object& start : starts) number_of(start);
  std::vector<Edge> edges;
  for (Vertex v = 0; v < found.size(); ++v) {
    if (v % 256 == 255) context.poll();
    if (v % 65536 == 65535) require_room(context, real(found.size()), real(found[v]->size()), real(edges.size()) / v);
    neighbours(*found[v], [&](const Object& other) { edges.push_back({v, number_of(other)}); });
  }

  std::vector<Vertex> order(found.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Vertex a, Vertex b) { return *found[a] < *found[b]; });
  const std::vector<Vertex> position = positions_in(order, static_cast<Vertex>(order.size()));
  for (Edge& edge : edges) edge = {position[edge.first], position[edge.second]};
  ObjectGraph result{.graph = Graph::from_edges(static_cast<Vertex>(order.size()), edges)};
  for (const Vertex v : order) result.objects.push_back(*found[v]);
  return result;
}

Object first_numbers(std::uint64_t count) {
  Object numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

void for_each_subset(const Object& elements, std::size_t size, const Meet& meet) {
  if (size > elements.size()) return;
  Object places = first_numbers(size);
  Object subset(size);
  while (true) {
    for (std::size_t i = 0; i < size; ++i) subset[i] = elements[places[i]];
    meet(subset);
    std::size_t last = size;
    while (last > 0 && places[last - 1] == elements.size() - size + last - 1) --last;
    if (last == 0) return;
    std::iota(places.data() + last - 1, places.data() + size, places[last - 1] + 1);
  }
}

Object complement_of(const Object& subset, std::uint64_t elements) {
  Object rest = first_numbers(elements);
  std::erase_if(rest, [&](Vertex element) { return std::binary_search(subset.begin(), subset.end(), element); });
  return rest;
}

void check_subsets(std::uint64_t elements, std::uint64_t size) {
  if (size == 0 || size > elements)
    fail(ExitStatus::bad_input, "the subsets of {} elements must have from 1 to that many, not {}", elements, size);
}

/// Meets each triangulation that one flip gives.
void flip_diagonals(const Object& diagonals, const Meet& meet) {
  const auto corners = static_cast<Vertex>(diagonals.size() / 2 + 3);
  std::vector<Edge> inner;
  for (std::size_t i = 0; i < diagonals.size(); i += 2) inner.push_back({diagonals[i], diagonals[i + 1]});
  const auto is_joined = [&](Vertex a, Vertex b) {
    const Edge edge{std::min(a, b), std::max(a, b)};
    const Vertex gap = edge.second - edge.first;
    return gap == 1 || gap == corners - 1 || std::binary_search(inner.begin(), inner.end(), edge);
  };
  for (std::size_t i = 0; i < inner.size(); ++i) {
    Object tips;
    for (Vertex corner = 0; corner < corners; ++corner) {
      if (is_joined(corner, inner[i].first) && is_joined(corner, inner[i].second)) tips.push_back(corner);
    }
    std::vector<Edge> flipped = inner;
    flipped[i] = {tips[0], tips[1]};
    std::sort(flipped.begin(), flipped.end());
    Object other;
    for (const auto [a, b] : flipped) other.insert(other.end(), {a, b});
    meet(other);
  }
}

}  // namespace

ObjectGraph kneser(Context& context, std::uint64_t elements, std::uint64_t size) {
  check_subsets(elements, size);
  require_room(context, binomial(elements, size), real(size), binomial(elements - size, size));
  std::vector<Object> subsets;
  for_each_subset(first_numbers(elements), size, [&](const Object& subset) { subsets.push_back(subset); });
  return explore(context, subsets, [&](const Object& subset, const Meet& meet) {
    for_each_subset(complement_of(subset, elements), size, meet);
  });
}

ObjectGraph johnson(Context& context, std::uint64_t elements, std::uint64_t size) {
  check_subsets(elements, size);
  require_room(context, binomial(elements, size), real(size), real(size) * real(elements - size));
  return explore(context, {first_numbers(size)}, [&](const Object& subset, const Meet& meet) {
    for (const Vertex element : complement_of(subset, elements)) {
      for (std::size_t i = 0; i < size && subset[i] < element; ++i) {
        Object other = subset;
        other[i] = element;
        std::sort(other.begin(), other.end());
        meet(other);
      }
    }
  });
}

ObjectGraph folded_cube(Context& context, std::uint64_t dimension) {
  if (dimension == 0) fail(ExitStatus::bad_input, "a folded cube has dimension at least 1, not 0");
  require_room(context, std::exp2(real(dimension - 1)), real(dimension), real(dimension));
  return explore(context, {Object(dimension)}, [&](Object corner, const Meet& meet) {
    for (std::size_t i = 1; i < dimension; ++i) {
      corner[i] ^= 1U;
      meet(corner);
      corner[i] ^= 1U;
    }
    for (std::size_t i = 1; i < dimension; ++i) corner[i] ^= 1U;
    meet(corner);
  });
}

ObjectGraph cayley(Context& context, std::vector<Object> generators) {
  std::size_t letters = 1;
  for (const Object& generator : generators) letters = std::max(letters, generator.size());
  const Object identity = first_numbers(letters);
  for (std::size_t i = 0; i < generators.size(); ++i) {
    generators[i].insert(generators[i].end(), identity.begin() + std::ssize(generators[i]), identity.end());
    Object sorted = generators[i];
    std::sort(sorted.begin(), sorted.end());
    if (sorted != identity)
      fail(ExitStatus::bad_input, "generator {} of {} is no permutation", i + 1, generators.size());
  }
  return explore(context, {identity}, [&](const Object& element, const Meet& meet) {
    for (Object product : generators) {
      for (Vertex& image : product) image = element[image];
      meet(product);
    }
  });
}

ObjectGraph permutahedron(Context& context, std::uint64_t letters) {
  if (letters == 0) fail(ExitStatus::bad_input, "a permutahedron has at least 1 letter, not 0");
  require_room(context, std::tgamma(real(letters) + 1), real(letters), real(letters));
  std::vector<Object> swaps(letters - 1, first_numbers(letters));
  for (std::size_t i = 0; i < swaps.size(); ++i) std::swap(swaps[i][i], swaps[i][i + 1]);
  return cayley(context, std::move(swaps));
}

ObjectGraph associahedron(Context& context, std::uint64_t dimension) {
  const std::uint64_t triangles = std::min<std::uint64_t>(dimension, 400) + 1;
  require_room(context, binomial(2 * triangles, triangles) / real(triangles + 1), 2 * real(dimension), real(dimension));
  Object fan;
  for (Vertex corner = 2; corner < dimension + 2; ++corner) fan.insert(fan.end(), {0, corner});
  return explore(context, {fan}, flip_diagonals);
}

ObjectGraph grid_boundary(Context& context, std::span<const std::uint64_t> sides) {
  if (sides.empty()) fail(ExitStatus::bad_input, "a grid has at least one side");
  double all = 1;
  double inner = 1;
  for (const std::uint64_t side : sides) {
    if (side < 2 || side > no_vertex) fail(ExitStatus::bad_input, "the side of a grid cannot have {} points", side);
    all *= real(side);
    inner *= real(side - 2);
  }
  require_room(context, all - inner, real(sides.size()), real(sides.size()));
  Object last;
  for (const std::uint64_t side : sides) last.push_back(static_cast<Vertex>(side - 1));
  return explore(context, {Object(sides.size()), last}, [&](Object point, const Meet& meet) {
    const auto is_outer = [&](std::size_t axis) { return point[axis] == 0 || point[axis] == last[axis] ? 1 : 0; };
    int outer = 0;
    for (std::size_t axis = 0; axis < sides.size(); ++axis) outer += is_outer(axis);
    for (std::size_t axis = 0; axis < sides.size(); ++axis) {
      if (point[axis] == last[axis] || outer == is_outer(axis)) continue;
      ++point[axis];
      meet(point);
      --point[axis];
    }
  });
}

ObjectGraph face_poset(Context& context, std::vector<Object> facets) {
  std::erase_if(facets, [](const Object& facet) { return facet.empty(); });
  std::size_t largest = 0;
  for (Object& facet : facets) {
    std::sort(facet.begin(), facet.end());
    facet.erase(std::unique(facet.begin(), facet.end()), facet.end());
    largest = std::max(largest, facet.size());
  }
  require_room(context, std::exp2(real(largest)), real(largest) / 2, real(largest) / 2);
  return explore(context, facets, [](const Object& face, const Meet& meet) {
    for (std::ptrdiff_t i = 0; face.size() > 1 && i < std::ssize(face); ++i) {
      Object smaller = face;
      smaller.erase(smaller.begin() + i);
      meet(smaller);
    }
  });
}

}  // namespace dhom::detail::families
