// Two threads compute two graphs at once, in each way that the library has, and then several threads share one
// job. It is built under ThreadSanitizer.
#include <dhom/dhom.hpp>
#include <future>

namespace {

dhom::Graph torus(dhom::Vertex side) {
  std::vector<dhom::Edge> edges;
  for (dhom::Vertex v = 0; v < side * side; ++v) {
    edges.emplace_back(v, v / side * side + (v + 1) % side);
    edges.emplace_back(v, (v + side) % (side * side));
  }
  return {side * side, edges};
}

/// Dense enough for the waves, and for a dense core.
dhom::Graph scrambled(dhom::Vertex count, std::uint64_t one_in) {
  std::vector<dhom::Edge> edges;
  std::uint64_t state = count;
  for (dhom::Vertex v = 0; v < count; ++v) {
    for (dhom::Vertex u = 0; u < v; ++u) {
      state = state * 6364136223846793005U + 1442695040888963407U;
      if ((state >> 33) % one_in == 0) edges.emplace_back(u, v);
    }
  }
  return {count, edges};
}

std::vector<std::vector<std::uint64_t>> answers(dhom::Vertex side) {
  std::vector<std::vector<std::uint64_t>> all;
  for (const dhom::Graph& graph : {torus(side), scrambled(60 * side, 17), scrambled(20 * side, 4)}) {
    for (const std::uint64_t field : {0U, 2U, 3U}) all.push_back(dhom::homology(graph, {.field = field}).betti);
  }
  all.push_back(dhom::homology(torus(side), {.generators = true}).betti);
  all.push_back(dhom::homology(torus(side), {.max_degree = 3}).betti);
  all.push_back(dhom::homology(torus(side), {.method = dhom::Method::cubical}).betti);
  return all;
}

std::vector<std::vector<std::uint64_t>> shared_answers(unsigned threads) {
  std::vector<std::vector<std::uint64_t>> all;
  for (const dhom::Graph& graph : {torus(200), scrambled(1200, 30), scrambled(600, 8)}) {
    all.push_back(dhom::homology(graph, {.threads = threads}).betti);
    all.push_back(dhom::homology(graph, {.max_degree = 1, .field = 0, .generators = true, .threads = threads}).betti);
  }
  all.push_back(dhom::homology(scrambled(100, 8), {.max_degree = 3, .generators = true, .threads = threads}).betti);
  all.push_back(dhom::homology(scrambled(100, 20), {.method = dhom::Method::cubical, .threads = threads}).betti);
  std::vector<double> points;
  for (std::uint64_t i = 0; i < 1500; ++i) points.push_back(static_cast<double>(i * i * i % 1009));
  all.emplace_back();
  const auto barcode = dhom::persistence(dhom::Filtration::from_points(points, 3), {.threads = threads});
  for (const auto& bars : barcode.diagrams) all.back().push_back(bars.size());
  return all;
}

}  // namespace

int main() {
  if (shared_answers(3) != shared_answers(1)) return 1;
  auto other = std::async(std::launch::async, answers, 6);
  const auto own = answers(5);
  return other.get() == answers(6) && own == answers(5) && own[0] == std::vector<std::uint64_t>{1, 2, 1} ? 0 : 1;
}
