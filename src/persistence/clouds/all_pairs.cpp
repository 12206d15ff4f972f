#include "persistence/clouds/all_pairs.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "persistence/unsaved_step.hpp"
#include "persistence/values/point_distances.hpp"
#include "persistence/values/weights.hpp"
#include "support/flat_map.hpp"
#include "support/random.hpp"

namespace dhom::detail::barcodes {
namespace {

std::uint64_t bits_of_coordinate(const PointDistances& points, Vertex v, std::size_t k) {
  // Adding 0 takes the sign from a zero.
  return std::bit_cast<std::uint64_t>(points.coordinate(v, k) + 0.0);
}

void find_copies_of_points(UnsavedStep& step, const AllPairs& pairs, std::span<Vertex> firsts) {
  const PointDistances& points = *pairs.points();
  const std::size_t dimension = points.points().dimension;
  std::vector<std::uint64_t> hashes(firsts.size(), 0);
  for (std::size_t k = 0; k < dimension; ++k) {
    for (Vertex v = 0; v < firsts.size(); ++v) hashes[v] = mix(hashes[v] + 1 + bits_of_coordinate(points, v, k));
    step.advance();
  }
  FlatMap<Vertex> first_by_hash(firsts.size());
  for (Vertex v = 0; v < firsts.size(); ++v) {
    step.tick();
    const Vertex first = *first_by_hash.try_emplace(hashes[v] / 2, v).first;
    bool is_copy = first != v;
    for (std::size_t k = 0; is_copy && k < dimension; ++k)
      is_copy = bits_of_coordinate(points, v, k) == bits_of_coordinate(points, first, k);
    if (is_copy && pairs.between(v, first) == 0) firsts[v] = first;
  }
}

void find_copies_in_matrix(const UnsavedStep& step, const AllPairs& pairs, std::span<Vertex> firsts) {
  constexpr int most_tries = 4;
  std::vector<double> row(firsts.size());
  for (Vertex u = 1; u < firsts.size(); ++u) {
    if (u % 64 == 0) step.advance();
    pairs.write_row(u, 0, std::span(row).first(u));
    int tries = 0;
    for (Vertex v = 0; v < u && tries < most_tries && firsts[u] == u; ++v) {
      if (row[v] != 0 || firsts[v] != v) continue;
      ++tries;
      Vertex w = 0;
      while (w < firsts.size() && pairs.between(u, w) == pairs.between(v, w)) ++w;
      if (w == firsts.size()) firsts[u] = v;
    }
  }
}

}  // namespace

double AllPairs::seconds_per_pass() const {
  if (points() == nullptr) return 1e-9 * pair_count();
  const bool is_slow = points()->has_gaps() || points()->metric().kind == Metric::Kind::minkowski;
  return (1e-9 + (is_slow ? 1e-8 : 3e-10) * static_cast<double>(points()->points().dimension)) * pair_count();
}

double AllPairs::between(Vertex u, Vertex v) const {
  if (u == v) return 0;
  if (points() == nullptr) return filtration_.distances[pair_index(std::max(u, v), std::min(u, v))];
  double distance = 0;
  points()->write_row(u, v, {&distance, 1});
  return distance;
}

void AllPairs::write_row(Vertex vertex, Vertex first, std::span<double> row) const {
  if (points() != nullptr) return points()->write_row(vertex, first, row);
  const std::size_t below = std::min<std::size_t>(row.size(), vertex - std::min(vertex, first));
  if (below > 0) std::copy_n(&filtration_.distances[pair_index(vertex, first)], below, row.begin());
  for (std::size_t i = below; i < row.size(); ++i)
    row[i] = first + i == vertex ? 0 : filtration_.distances[pair_index(first + i, vertex)];
}

std::vector<double> AllPairs::sample(Context& context, std::size_t count) const {
  constexpr std::size_t piece_size = 1024;
  std::vector<double> values(size() > 1 ? count : 0);
  const auto draw = [&](std::size_t piece) {
    Random random(1, piece);
    for (std::size_t i = piece * piece_size; i < std::min(values.size(), (piece + 1) * piece_size); ++i) {
      const auto u = static_cast<Vertex>(random.below(size()));
      values[i] = between(u, static_cast<Vertex>((u + 1 + random.below(size() - 1)) % size()));
    }
  };
  UnsavedStep(context, "distances").for_each_piece((values.size() + piece_size - 1) / piece_size, 0, false, draw);
  std::sort(values.begin(), values.end());
  return values;
}

double share_up_to(std::span<const double> sample, double value) {
  const auto count = std::upper_bound(sample.begin(), sample.end(), value) - sample.begin();
  return sample.empty() ? 0 : static_cast<double>(count) / static_cast<double>(sample.size());
}

void hold_distances(Context& context, Filtration& filtration) {
  if (!filtration.distances_below) return;
  const std::size_t n = filtration.vertex_count;
  context.memory.require(n * n / 2 * sizeof(double), "the distances", 0);
  std::vector<double> triangle(pair_index(n, 0));
  const UnsavedStep step(context, "distances");
  if (filtration.points) {
    // The coordinates of a band stay in the cache while a run of later points goes by.
    const std::size_t band = filtration.points->points().dimension > 32 ? 64 : 512;
    const std::size_t run = filtration.points->has_gaps() ? 2 : 64;
    const std::size_t runs = (n + run - 1) / run;
    // A short and a long run make a piece, so that all pieces cost the same.
    const auto compare = [&](std::size_t piece) {
      for (std::size_t first = 0; first < n; first += band) {
        for (std::size_t at = piece; at < runs; at = at == piece && 2 * at + 1 < runs ? runs - 1 - at : runs) {
          for (std::size_t v = std::max(at * run, first + 1); v < std::min(n, (at + 1) * run); ++v) {
            const std::span row = std::span(triangle).subspan(pair_index(v, first), std::min(band, v - first));
            filtration.points->write_row(static_cast<Vertex>(v), static_cast<Vertex>(first), row);
          }
        }
      }
    };
    step.for_each_piece((runs + 1) / 2, AllPairs(filtration).seconds_per_pass(), true, compare);
  } else {
    for (Vertex v = 1; v < n; ++v) {
      step.advance(static_cast<double>(pair_index(v, 0)) / static_cast<double>(triangle.size()));
      filtration.distances_below(v, std::span(triangle).subspan(pair_index(v, 0), v));
    }
  }
  filtration = {.vertex_count = filtration.vertex_count, .distances = std::move(triangle)};
}

void hold_costly_distances(Context& context, Filtration& filtration) {
  constexpr double most_bytes = 400e6;
  constexpr double cheap_seconds = 1.1e-8;
  const AllPairs pairs(filtration);
  if (pairs.seconds_per_pass() > cheap_seconds * pairs.pair_count() && 8 * pairs.pair_count() <= most_bytes)
    hold_distances(context, filtration);
}

Filtration restricted_to(Context& context, const Filtration& filtration, std::span<const Vertex> chosen) {
  if (filtration.points)
    return filtration_of_points(std::make_shared<const PointDistances>(*filtration.points, chosen));
  const AllPairs pairs(filtration);
  Filtration part{.vertex_count = static_cast<Vertex>(chosen.size())};
  context.memory.require(pair_index(chosen.size(), 0) * sizeof(double), "the distances", 0);
  part.distances.reserve(pair_index(chosen.size(), 0));
  const UnsavedStep step(context, "distances");
  for (std::size_t i = 1; i < chosen.size(); ++i) {
    if (i % 64 == 0) step.advance();
    for (const Vertex v : chosen.first(i)) part.distances.push_back(pairs.between(chosen[i], v));
  }
  return part;
}

std::vector<Vertex> first_copies(Context& context, const AllPairs& pairs) {
  std::vector<Vertex> firsts(pairs.size());
  std::iota(firsts.begin(), firsts.end(), 0U);
  UnsavedStep step(context, "repeated points");
  pairs.points() != nullptr ? find_copies_of_points(step, pairs, firsts) : find_copies_in_matrix(step, pairs, firsts);
  return firsts;
}

std::vector<Vertex> distinct_vertices(std::span<const Vertex> firsts) {
  std::vector<Vertex> distinct;
  for (Vertex v = 0; v < firsts.size(); ++v) {
    if (firsts[v] == v) distinct.push_back(v);
  }
  return distinct;
}

}  // namespace dhom::detail::barcodes
