#include "cubes/checks/cube_checks.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <map>
#include <string>
#include <utility>

#include "cubes/checks/rigid_image.hpp"

namespace dhom::detail::cubes {
namespace {

/// Asks whether a symmetry of the cube turns every completion of a word into an earlier one. It chooses the new origin,
/// and then one axis after another, for as long as the turned word agrees with the given one.
class EarlierTurn {
 public:
  EarlierTurn(std::span<const std::uint8_t> word, unsigned degree) : word_(word), degree_(degree) {}

  bool exists() {
    for (unsigned origin = 0; origin < word_.size(); ++origin) {
      corners_[0] = origin;
      classes_[0] = word_[origin];
      names_[classes_[0]] = 0;
      if (extends(1, 0, 1)) return true;
    }
    return false;
  }

 private:
  bool extends(unsigned size, unsigned used_axes, unsigned class_count) {
    for (unsigned axis = 1; axis < 1U << degree_; axis *= 2) {
      if ((used_axes & axis) != 0) continue;
      unsigned count = class_count;
      unsigned at = size;
      for (; at < 2 * size && at < word_.size(); ++at) {
        corners_[at] = corners_[at - size] ^ axis;
        if (corners_[at] >= word_.size()) break;
        const unsigned old = word_[corners_[at]];
        if (names_[old] >= count || classes_[names_[old]] != old) classes_[names_[old] = count++] = old;
        if (names_[old] < word_[at]) return true;
        if (names_[old] > word_[at]) break;
      }
      if (at == 2 * size && extends(at, used_axes | axis, count)) return true;
    }
    return false;
  }

  std::span<const std::uint8_t> word_;
  unsigned degree_;
  std::array<unsigned, 32> corners_{};  // that the symmetry brings to each place
  std::array<unsigned, 32> names_{};    // the new name of a class, if `classes_` agrees
  std::array<unsigned, 32> classes_{};
};

/// Whether a corner whose neighbours are all placed can move to an earlier class, along edges of the image.
bool has_earlier_move(const RigidImage& map, unsigned degree) {
  const unsigned last = map.size() - 1;
  for (unsigned corner = 0; corner <= last; ++corner) {
    Bits targets = bit_of(map.word()[corner]) - 1;
    for (unsigned axis = 1; axis < 1U << degree && targets != 0; axis *= 2)
      targets = (corner ^ axis) <= last ? targets & map.near(corner ^ axis) : 0;
    if (targets != 0) return true;
  }
  return false;
}

/// A depth-first search through the maps from a cube to square-rigid graphs, which the ranks share.
class MapSearch {
 public:
  using Test = std::function<bool()>;

  MapSearch(Cluster& cluster, std::string task, unsigned degree)
      : cluster_(cluster), task_(std::move(task)), corner_count_(1U << degree) {}

  RigidImage map;

  /// Calls `visit` on each completion of the map, all of whose beginnings pass `is_kept`.
  void complete(const Test& is_kept, const std::function<void()>& visit) {
    if (++steps_ % 65536 == 0) cluster_.context().advance(task_, unknown_share);
    if (map.size() == corner_count_ * 3 / 4 && !cluster_.is_dealt(branches_++)) return;
    if (map.size() == corner_count_) return visit();
    const Bits behind = corners_behind(map.size());
    for (unsigned name = 0; name <= map.class_count(); ++name) {
      if (!map.push(behind, name)) continue;
      if (is_kept()) complete(is_kept, visit);
      map.pop();
    }
  }

  void record(bool holds) {
    ++outcome_.cases;
    if (!holds && outcome_.failures++ == 0) outcome_.example.assign(map.word().begin(), map.word().end());
  }
  void record_model() {
    const auto [known, is_new] = models_.try_emplace(model_of(map));
    if (is_new) known->second = is_contractible(known->first);
    record(known->second);
  }

  /// Collective.
  CheckOutcome outcome() {
    const Tally sums = cluster_.sums({outcome_.cases, outcome_.failures, 0});
    const Gathered<std::uint8_t> examples = cluster_.all_gather(outcome_.example);
    CheckOutcome all{sums[0], sums[1], {}};
    for (int rank = 0; rank < cluster_.size(); ++rank) {
      const std::vector<std::uint8_t> example(examples.from(rank).begin(), examples.from(rank).end());
      if (!example.empty() && (all.example.empty() || std::ranges::lexicographical_compare(example, all.example)))
        all.example = example;
    }
    return all;
  }

 private:
  Cluster& cluster_;
  std::string task_;
  unsigned corner_count_;
  std::uint64_t steps_ = 0;
  std::uint64_t branches_ = 0;
  CheckOutcome outcome_;
  std::map<BitGraph, bool> models_;
};

/// Adds a face, if it is immersed, to a sum of corners: each is a vertex, and its neighbours as a set. An immersed cube
/// is fixed by any of its corners, so a sum of such cubes is zero if the sum of their corners is.
void add_corners(std::span<const std::uint8_t> cube, unsigned across, unsigned side, int sign,
                 std::vector<std::pair<std::pair<unsigned, Bits>, int>>& corners) {
  const std::size_t before = corners.size();
  for (unsigned corner = 0; corner < cube.size(); ++corner) {
    if ((corner & across) != side) continue;
    Bits around = 0;
    int flips = std::popcount(corner ^ side);
    for (unsigned axis = 1; axis < cube.size(); axis *= 2) {
      if (axis == across) continue;
      const unsigned next = cube[corner ^ axis];
      if (next == cube[corner] || (around & bit_of(next)) != 0) return corners.resize(before);
      flips += std::popcount(around >> next);
      around |= bit_of(next);
    }
    corners.push_back({{cube[corner], around}, flips % 2 == 0 ? sign : -sign});
  }
}

bool immersed_faces_cancel(std::span<const std::uint8_t> cube) {
  std::vector<std::pair<std::pair<unsigned, Bits>, int>> corners;
  int sign = 1;
  for (unsigned across = 1; across < cube.size(); across *= 2, sign = -sign) {
    add_corners(cube, across, 0, -sign, corners);
    add_corners(cube, across, across, sign, corners);
  }
  std::sort(corners.begin(), corners.end());
  int sum = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    sum += corners[i].second;
    if (sum != 0 && (i + 1 == corners.size() || corners[i + 1].first != corners[i].first)) return false;
  }
  return true;
}

}  // namespace

CheckOutcome check_cancelling_faces(Cluster& cluster, unsigned n) {
  MapSearch search(cluster, fmt::format("check E in degree {}", n), n + 1);
  const unsigned half = 1U << n;
  for (unsigned corner = 0; corner < half; ++corner) search.map.push(corners_behind(corner), corner);
  // After a symmetry, the corner across from the origin has the class of the origin or of its first neighbour.
  search.complete([&] { return search.map.word()[half] <= 1; },
                  [&] { search.record(immersed_faces_cancel(search.map.word())); });
  return search.outcome();
}

CheckOutcome check_doubled_faces(Cluster& cluster, unsigned n) {
  MapSearch search(cluster, fmt::format("check F in degree {}", n), n - 1);
  RigidImage& map = search.map;
  const auto double_each_corner = [&] {
    for (unsigned corner = 0; corner < 1U << (n - 1); ++corner) {
      Bits around = 0;
      for (unsigned axis = 0; axis + 1 < n; ++axis) around |= bit_of(corner ^ 1U << axis);
      for (unsigned name = 0; name <= map.class_count(); ++name) {
        if (!map.push(around, name)) continue;
        search.record_model();
        map.pop();
      }
    }
  };
  search.complete([&] { return !EarlierTurn(map.word(), n - 1).exists(); }, double_each_corner);
  return search.outcome();
}

CheckOutcome check_unmoved_cubes(Cluster& cluster, unsigned n) {
  MapSearch search(cluster, fmt::format("check G in degree {}", n), n);
  search.complete([&] { return !has_earlier_move(search.map, n) && !EarlierTurn(search.map.word(), n).exists(); },
                  [&] { search.record_model(); });
  return search.outcome();
}

}  // namespace dhom::detail::cubes
