#include "verify/cubes/cube_certificate.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <optional>
#include <utility>

#include "graph/report.hpp"
#include "verify/cubes/rigid_retract.hpp"

namespace dhom::detail::verify {
namespace {

using Corners = std::vector<Vertex>;

/// An immersed cube up to symmetry. In a square-rigid graph, one corner and its neighbours fix all the others.
struct CubeKey {
  Corners frame;  ///< the least of those lists, with the neighbours ascending
  int sign = 1;
  bool is_own_negative = false;
};

CubeKey key_of(Cell cube) {
  CubeKey key;
  const Vertex least = *std::min_element(cube.begin(), cube.end());
  for (std::size_t corner = 0; corner < cube.size(); ++corner) {
    if (cube[corner] != least) continue;
    Corners frame = {least};
    int sign = std::popcount(corner) % 2 == 0 ? 1 : -1;
    for (std::size_t bit = 1; bit < cube.size(); bit *= 2) {
      for (const Vertex earlier : frame) sign = earlier > cube[corner ^ bit] ? -sign : sign;
      frame.push_back(cube[corner ^ bit]);
    }
    std::sort(frame.begin(), frame.end());
    if (frame == key.frame && sign != key.sign) key.is_own_negative = true;
    if (key.frame.empty() || frame < key.frame) key = {std::move(frame), sign, false};
  }
  return key;
}

/// Each with its sign in the boundary.
std::vector<CubeKey> face_keys_of(Cell cube) {
  std::vector<CubeKey> keys;
  int sign = 1;
  for (std::size_t bit = 1; bit < cube.size(); bit *= 2, sign = -sign) {
    for (const std::size_t side : {bit, std::size_t{0}}) {
      Corners face;
      for (std::size_t corner = 0; corner < cube.size(); ++corner) {
        if ((corner & bit) == side) face.push_back(cube[corner]);
      }
      keys.push_back(key_of(face));
      keys.back().sign *= side == 0 ? -sign : sign;
    }
  }
  return keys;
}

bool is_immersed_cube(Cell cube, int degree, const Graph& graph) {
  if (cube.size() != std::size_t{1} << degree) return false;
  for (std::size_t corner = 0; corner < cube.size(); ++corner) {
    for (std::size_t bit = 1; bit < cube.size(); bit *= 2) {
      if (!graph.adjacent(cube[corner], cube[corner ^ bit])) return false;
      for (std::size_t other = 1; other < bit; other *= 2) {
        if (cube[corner ^ bit] == cube[corner ^ other]) return false;
      }
    }
  }
  return true;
}

/// The immersed cube that has `cube` as its first half, and `start` next, if there is one.
std::optional<Corners> swept_along(Cell cube, Vertex start, const Graph& graph) {
  const std::size_t half = cube.size();
  Corners whole(cube.begin(), cube.end());
  whole.push_back(start);
  for (std::size_t corner = 1; corner < half; ++corner) {
    const std::size_t behind = corner & (corner - 1);
    Vertex a = cube[corner];
    Vertex b = whole[half + behind];
    if (graph.degree(a) > graph.degree(b)) std::swap(a, b);
    const Cell around = graph.neighbours(a);
    const auto fourth =
        std::find_if(around.begin(), around.end(), [&](Vertex x) { return x != cube[behind] && graph.adjacent(x, b); });
    if (fourth == around.end()) return std::nullopt;
    whole.push_back(*fourth);
  }
  if (!is_immersed_cube(whole, std::countr_zero(whole.size()), graph)) return std::nullopt;
  return whole;
}

class CubeCertificate {
 public:
  CubeCertificate(const Subject& subject, int degree, const DualBases& bases)
      : subject_(subject), degree_(degree), bases_(bases), is_used_(subject.graph.vertex_count()) {
    check_cells("cycle", bases.cycles);
    check_cells("cocycle", bases.cocycles);
    for (std::size_t index = 0; index < bases.cocycles.size(); ++index) {
      for (const ChainTerm& term : bases.cocycles[index]) {
        CubeKey key = key_of(term.cell);
        Support& cube = support_[std::move(key.frame)];
        cube.corners = term.cell;
        cube.values[index] = cube.values[index] + key.sign * value_of(term);
      }
    }
  }

  [[nodiscard]] const std::vector<bool>& used_vertices() const { return is_used_; }

  void check_cycle(std::size_t index) const {
    std::map<Corners, Integer> boundary;
    for (const ChainTerm& term : bases_.cycles[index]) {
      for (const CubeKey& face : face_keys_of(term.cell))
        boundary[face.frame] = boundary[face.frame] + face.sign * value_of(term);
    }
    for (const auto& [frame, sum] : boundary) {
      if (least_residue(sum, subject_.field).is_zero()) continue;
      subject_.refute(fmt::format("cycle {} of degree {} is not a cycle: its boundary is {} on the cube spanned by {}",
                                  index, degree_, sum.text(), subject_.text(frame)));
    }
  }

  /// The value of each cocycle on a cycle, where that is not zero.
  [[nodiscard]] std::map<std::size_t, Integer> pairing_of(std::size_t cycle) const {
    Values sums;
    for (const ChainTerm& term : bases_.cycles[cycle]) add_values(key_of(term.cell), value_of(term), sums);
    return reduced(std::move(sums));
  }

  /// A cube of the next degree on which a cocycle is not zero has a face in the support.
  void check_cocycles(Cluster& cluster, const Graph& graph) const {
    std::size_t done = 0;
    for (const auto& [frame, cube] : support_) {
      if (!cluster.is_dealt(done++)) continue;
      cluster.context().advance("checking cocycles", static_cast<double>(done) / static_cast<double>(support_.size()));
      if (const CubeKey key = key_of(cube.corners); key.is_own_negative) check_zero({key, key}, "twice", cube.corners);
      for (const Vertex start : graph.neighbours(cube.corners[0])) {
        if (const std::optional<Corners> larger = swept_along(cube.corners, start, graph))
          check_zero(face_keys_of(*larger), "the boundary of", *larger);
      }
    }
    cluster.barrier();
  }

 private:
  using Values = std::map<std::size_t, Integer>;
  struct Support {
    Cell corners;
    Values values;
  };

  void check_cells(std::string_view kind, const std::vector<Chain>& chains) {
    for (std::size_t index = 0; index < chains.size(); ++index) {
      for (const ChainTerm& term : chains[index]) {
        if (!is_immersed_cube(term.cell, degree_, subject_.graph)) {
          subject_.refute(fmt::format("{} {} of degree {} has the cell {}, which is no immersed cube of the graph",
                                      kind, index, degree_, subject_.text(term.cell)));
        }
        for (const Vertex v : term.cell) is_used_[v] = true;
      }
    }
  }

  [[nodiscard]] Integer value_of(const ChainTerm& term) const {
    return subject_.field == the_integers ? bases_.codes.decode(term.coefficient) : Integer(term.coefficient);
  }

  void add_values(const CubeKey& key, const Integer& factor, Values& sums) const {
    const auto found = support_.find(key.frame);
    if (found == support_.end()) return;
    for (const auto& [index, value] : found->second.values) sums[index] = sums[index] + key.sign * factor * value;
  }

  [[nodiscard]] Values reduced(Values sums) const {
    for (auto& [index, sum] : sums)
      sum = least_residue(sum, subject_.field == the_integers ? bases_.orders[index] : Integer(subject_.field));
    std::erase_if(sums, [](const auto& entry) { return entry.second.is_zero(); });
    return sums;
  }

  void check_zero(const std::vector<CubeKey>& relation, std::string_view what, Cell cube) const {
    Values sums;
    for (const CubeKey& key : relation) add_values(key, 1, sums);
    for (const auto& [index, sum] : reduced(std::move(sums))) {
      subject_.refute(fmt::format("cocycle {} of degree {} is not a cocycle: it is {} on {} the cube {}", index,
                                  degree_, sum.text(), what, subject_.text(cube)));
    }
  }

  const Subject& subject_;
  int degree_;
  const DualBases& bases_;
  std::vector<bool> is_used_;
  std::map<Corners, Support> support_;
};

}  // namespace

Finding check_cube_certificate(Cluster& cluster, const Subject& subject, int degree, const DualBases& bases) {
  const std::size_t count = bases.cycles.size();
  if (bases.cocycles.size() != count || (subject.field == the_integers && bases.orders.size() != count))
    subject.refute(fmt::format("degree {} has {} cycles, but not as many cocycles or orders", degree, count));
  if (degree > 5) subject.refute(fmt::format("cubes prove nothing in degree {}", degree));
  const CubeCertificate certificate(subject, degree, bases);
  const Graph graph = rigid_retract(cluster, subject, degree, certificate.used_vertices());
  for (std::size_t cycle = 0; cycle < count; ++cycle) {
    cluster.context().poll();
    certificate.check_cycle(cycle);
  }

  Finding finding =
      check_pairing(subject, degree, bases, [&](std::size_t cycle) { return certificate.pairing_of(cycle); });
  certificate.check_cocycles(cluster, graph);
  return finding;
}

}  // namespace dhom::detail::verify
