#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace dhom::detail {

enum class Phase {
  read,
  receive,
  order,
  count,
  dominate,
  enumerate,
  search,
  sparse,
  dense,
  generators,
  checkpoint,
  other
};
inline constexpr std::array<std::string_view, 12> phase_names = {"read",     "receive",    "order",      "count",
                                                                 "dominate", "enumerate",  "search",     "sparse",
                                                                 "dense",    "generators", "checkpoint", "other"};

struct PhaseCost {
  double seconds = 0;       ///< on the wall clock
  double work_seconds = 0;  ///< CPU time outside MPI
  std::uint64_t bytes_sent = 0;
  std::uint64_t bytes_received = 0;
  std::uint64_t collectives = 0;
};
using PhaseCosts = std::array<PhaseCost, phase_names.size()>;

namespace meter {

double wall_seconds();
/// Of this thread.
double cpu_seconds();
std::uint64_t peak_memory_bytes();

}  // namespace meter

/// What a rank has spent in each phase.
class Meter {
 public:
  /// Returns the phase that ends.
  Phase switch_to(Phase next);
  [[nodiscard]] Phase phase() const { return phase_; }
  PhaseCosts costs();
  /// Takes in the CPU time of another thread of this rank.
  void add_work(const PhaseCosts& of_thread);
  void record_collective(std::uint64_t bytes_sent, std::uint64_t bytes_received, double cpu_seconds_inside);

 private:
  PhaseCost& current() { return costs_.at(static_cast<std::size_t>(phase_)); }

  PhaseCosts costs_{};
  Phase phase_ = Phase::other;
  double wall_mark_ = meter::wall_seconds();
  double cpu_mark_ = meter::cpu_seconds();
};

}  // namespace dhom::detail
