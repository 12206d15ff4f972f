#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <string_view>

#include "support/log.hpp"
#include "support/memory.hpp"
#include "support/meter.hpp"

namespace dhom::detail {

struct Tuning;
extern const Tuning default_tuning;

/// For a task whose length is not known.
inline constexpr double unknown_share = std::numeric_limits<double>::quiet_NaN();
/// Withdraws the bound on a Betti number, when the run turns to another graph.
inline constexpr std::uint64_t no_bound = ~std::uint64_t{0};

/// Is told where a run stands, as often as the algorithms like, and decides what to show.
class ProgressObserver {
 public:
  virtual ~ProgressObserver() = default;
  virtual void advance(std::string_view task, double share_done) = 0;
  virtual void bound_betti(unsigned /*degree*/, std::uint64_t /*upper_bound*/) {}
};

/// All that a computation knows of its caller. It belongs to one thread, and by default is silent and has no limit.
struct Context {
  Context() : memory(own_memory_) {}
  /// For another thread of the same rank. It has the rank's account, tuning and signals, and is silent.
  explicit Context(Context* of_rank);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  /// Reports progress, and polls.
  void advance(std::string_view task, double share_done);
  void bound_betti(unsigned degree, std::uint64_t upper_bound) const;
  /// Throws if the caller has cancelled, or the memory limit is passed. A long loop calls it several times a second.
  void poll();
  /// Local; the ranks must agree before they act on it.
  [[nodiscard]] bool suspension_requested() const { return wants_suspension && wants_suspension(); }

  Log log;
  Meter meter;
  MemoryAccount& memory;
  /// How many a job may use, where it is large enough. 0 leaves it to `default_threads`.
  unsigned threads = 1;
  /// Resident as the program began, which is mostly its libraries. 0 in a process that belongs to someone else.
  std::uint64_t loaded_bytes = 0;
  const Tuning* tuning = &default_tuning;
  ProgressObserver* observer = nullptr;
  /// To stop and lose the work.
  std::function<bool()> is_cancelled;
  /// To save the work and then stop.
  std::function<bool()> wants_suspension;
  /// Is called on each further thread with its context as it starts, and with null as it ends.
  void (*attach_thread)(Context*) = nullptr;

 private:
  MemoryAccount own_memory_;
};

/// Charges a scope to a phase. An inner scope suspends the outer one.
class PhaseScope {
 public:
  PhaseScope(Context& context, Phase phase) : meter_(context.meter), outer_(meter_.switch_to(phase)) {}
  PhaseScope(const PhaseScope&) = delete;
  PhaseScope& operator=(const PhaseScope&) = delete;
  ~PhaseScope() { meter_.switch_to(outer_); }

 private:
  Meter& meter_;
  Phase outer_;
};

}  // namespace dhom::detail
