#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "cluster/cluster.hpp"
#include "cluster/saved_state.hpp"

namespace dhom::detail {

/// Saves a run's state at intervals and on request, and finds the state that an earlier run left.
class Checkpoint {
 public:
  /// Collective. In a workspace without states it does nothing. State that is damaged, or has another `identity`, is
  /// removed.
  Checkpoint(Cluster& cluster, Workspace workspace, std::uint64_t identity);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;

  /// While it lives, every checkpoint includes what `save` writes. Parts nest like the computations that they belong
  /// to.
  class Part {
   public:
    /// `checkpoint` may be null.
    Part(Checkpoint* checkpoint, std::function<void(StateWriter&)> save);
    Part(const Part&) = delete;
    Part& operator=(const Part&) = delete;
    ~Part();

   private:
    Checkpoint* checkpoint_;
  };

  /// Collective. Call it where every part is consistent. After saving on request, it throws ExitStatus::suspended.
  void offer();
  /// Collective. Whether an offer would be taken now.
  bool is_wanted() { return agreed_wish() != Wish::go_on; }
  /// Local: if no rank says so, an offer would not be taken. It spares a collective where this can ride on another.
  [[nodiscard]] bool may_be_wanted() const { return is_asked_to_stop() || (is_enabled() && is_due()); }
  /// Local: whether a long stretch of work, begun at `start` on the wall clock, should pause for an offer.
  [[nodiscard]] bool should_pause(double start) const;
  [[nodiscard]] bool is_enabled() const { return workspace_.states != nullptr; }
  /// Local: whether the run is to save its work and stop.
  [[nodiscard]] bool is_asked_to_stop() const { return is_enabled() && cluster_.context().suspension_requested(); }
  /// The earlier run's state if it has `name`, or null. It is gone after the next save.
  [[nodiscard]] const StateReader* earlier(const std::string& name) const;

  /// Notes that saved work from a run of this length is being used.
  void resume_from(double seconds);
  [[nodiscard]] double resumed_seconds() const { return resumed_seconds_; }
  /// Including the resumed time.
  [[nodiscard]] double run_seconds() const;

 private:
  enum class Wish { go_on, save_and_go_on, save_and_stop };

  [[nodiscard]] bool is_due() const;
  Wish agreed_wish();
  void load();
  void save();

  Cluster& cluster_;
  Workspace workspace_;
  std::uint64_t identity_;
  double started_;
  double last_saved_;
  double resumed_seconds_ = 0;
  std::uint64_t generation_ = 0;
  std::optional<StateReader> earlier_;
  std::vector<std::function<void(StateWriter&)>> parts_;
};

/// Collective. Whether the workspace's manifest has this identity. It removes nothing.
bool has_checkpoint(Cluster& cluster, const Workspace& workspace, std::uint64_t identity);

}  // namespace dhom::detail
