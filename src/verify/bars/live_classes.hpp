#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "algebra/field.hpp"
#include "verify/bars/vertex_sets.hpp"

namespace dhom::detail::verify {

/// A homology class, as its coefficients on a basis whose members are numbered in order of birth. They are in that
/// order, and none is zero.
using ClassSum = std::vector<std::pair<std::uint32_t, Scalar>>;

/// `sum` + `factor` × `term`, over F_p.
void add_multiple(ClassSum& sum, const ClassSum& term, Scalar factor, Scalar p);
/// The factor by which `relation` must be added to cancel `coefficient` times its youngest class.
Scalar cancelling_factor(Scalar coefficient, const ClassSum& relation, Scalar p);

struct Lifetime {
  double birth;
  double death;
};

/// The classes of one degree that are alive, and their dual cocycles as a value on each walk a, x, b. Reversing a walk
/// negates its value, and a walk with a pause has that of its edge.
class LiveClasses {
 public:
  LiveClasses(Vertex vertex_count, Scalar p) : p_(p), valued_ends_(vertex_count) {}

  [[nodiscard]] bool any_alive() const { return alive_ > 0; }
  /// The vertices b to which some walk from `a` has a value.
  [[nodiscard]] const StoredSet& valued_ends(Vertex a) const { return valued_ends_[a]; }
  /// Adds `factor` times the walk's value to `sum`.
  void accumulate(ClassSum& sum, Scalar factor, Vertex a, Vertex x, Vertex b) const;
  /// The walk must be new.
  void set(Vertex a, Vertex x, Vertex b, const ClassSum& value);

  ClassSum create(double now);
  /// Makes `relation` zero, at the cost of its youngest class. False if it is zero already.
  bool impose(const ClassSum& relation, double now);
  /// Of every class so far, with infinity for those alive.
  [[nodiscard]] const std::vector<Lifetime>& lifetimes() const { return lifetimes_; }

 private:
  using Walk = std::array<Vertex, 3>;
  struct WalkHash {
    std::size_t operator()(const Walk& walk) const;
  };

  void change(const Walk& walk, const ClassSum& term, Scalar factor);

  Scalar p_;
  std::unordered_map<Walk, ClassSum, WalkHash> values_;        ///< from the lesser end; none is zero
  std::unordered_map<std::uint64_t, std::uint32_t> walks_of_;  ///< how many of those join a pair of ends
  std::vector<StoredSet> valued_ends_;
  std::vector<std::vector<Walk>> supports_;  ///< by class: at least the walks whose values have it
  std::vector<Lifetime> lifetimes_;
  std::size_t alive_ = 0;
};

}  // namespace dhom::detail::verify
