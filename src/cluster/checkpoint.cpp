#include "cluster/checkpoint.hpp"

#include <algorithm>
#include <cmath>

namespace dhom::detail {

Checkpoint::Checkpoint(Cluster& cluster, Workspace workspace, std::uint64_t identity)
    : cluster_(cluster),
      workspace_(std::move(workspace)),
      identity_(identity),
      started_(meter::wall_seconds()),
      last_saved_(started_) {
  if (!is_enabled()) return;
  const PhaseScope phase(cluster_.context(), Phase::checkpoint);
  load();
  if (cluster_.is_root()) workspace_.states->remove_all_but(generation_);
  cluster_.barrier();
}

void Checkpoint::load() {
  Manifest manifest;
  if (cluster_.is_root() && workspace_.states->has_manifest()) {
    std::optional<Manifest> found = workspace_.states->read_manifest();
    if (found && found->identity == identity_) {
      manifest = std::move(*found);
    } else {
      cluster_.context().log.warning("{}: the checkpoint {}, so it is not used", workspace_.name,
                                     found ? "is for another graph or other options" : "is damaged");
    }
  }
  const std::uint64_t generation = cluster_.max(manifest.generation);
  if (generation == 0) return;
  manifest.generation = generation;
  cluster_.broadcast(manifest.pieces);
  const double seconds = static_cast<double>(cluster_.max(manifest.milliseconds)) / 1000;
  earlier_.emplace(cluster_, workspace_, std::move(manifest));
  if (cluster_.any(!earlier_->own_share_is_intact())) {
    cluster_.context().log.warning("{}: the checkpoint is damaged, so it is not used", workspace_.name);
    earlier_.reset();
    return;
  }
  generation_ = generation;
  resume_from(seconds);
}

void Checkpoint::resume_from(double seconds) {
  if (resumed_seconds_ == 0)
    cluster_.context().log.info("resuming from {}, which holds {:.3g} s of work", workspace_.name, seconds);
  resumed_seconds_ = std::max({resumed_seconds_, seconds, 0.001});
}

double Checkpoint::run_seconds() const { return resumed_seconds_ + meter::wall_seconds() - started_; }

const StateReader* Checkpoint::earlier(const std::string& name) const {
  return earlier_ && earlier_->has(name) ? &*earlier_ : nullptr;
}

/// The last fifth of the interval is left for the step in hand, and for writing.
bool Checkpoint::is_due() const {
  return workspace_.checkpoint_every_seconds > 0 &&
         meter::wall_seconds() - last_saved_ >= 0.8 * workspace_.checkpoint_every_seconds;
}

Checkpoint::Wish Checkpoint::agreed_wish() {
  if (!is_enabled()) return Wish::go_on;
  const Wish routine = cluster_.is_root() && is_due() ? Wish::save_and_go_on : Wish::go_on;
  return static_cast<Wish>(
      cluster_.max(static_cast<std::uint64_t>(is_asked_to_stop() ? Wish::save_and_stop : routine)));
}

bool Checkpoint::should_pause(double start) const {
  if (!is_enabled()) return false;
  return is_asked_to_stop() || (is_due() && meter::wall_seconds() > start + 1);
}

void Checkpoint::offer() {
  const Wish wish = agreed_wish();
  if (wish == Wish::go_on) return;
  save();
  if (wish == Wish::save_and_stop) {
    fail(ExitStatus::suspended, "{}: stopped on a signal, with the work saved; run the same command to resume",
         workspace_.name);
  }
}

void Checkpoint::save() {
  const PhaseScope phase(cluster_.context(), Phase::checkpoint);
  const double start = meter::wall_seconds();
  earlier_.reset();
  ++generation_;
  StateWriter writer(cluster_, *workspace_.states, generation_);
  for (const auto& save_part : parts_) save_part(writer);
  std::vector<Piece> pieces = cluster_.all_gather(writer.finish()).values;
  // The previous generation stays whole until the manifest names this one.
  if (cluster_.is_root()) {
    workspace_.states->write_manifest(
        {identity_, generation_, static_cast<std::uint64_t>(std::ceil(run_seconds() * 1000)), std::move(pieces)});
    workspace_.states->remove_all_but(generation_);
  }
  cluster_.barrier();
  last_saved_ = meter::wall_seconds();
  cluster_.context().log.debug("saved a checkpoint in {:.3f} s", last_saved_ - start);
}

Checkpoint::Part::Part(Checkpoint* checkpoint, std::function<void(StateWriter&)> save) : checkpoint_(checkpoint) {
  if (checkpoint_ != nullptr) checkpoint_->parts_.push_back(std::move(save));
}

Checkpoint::Part::~Part() {
  if (checkpoint_ != nullptr) checkpoint_->parts_.pop_back();
}

bool has_checkpoint(Cluster& cluster, const Workspace& workspace, std::uint64_t identity) {
  const StateStorage* const states = workspace.states;
  const std::optional<Manifest> saved =
      cluster.is_root() && states != nullptr && states->has_manifest() ? states->read_manifest() : std::nullopt;
  return cluster.any(saved && saved->identity == identity);
}

}  // namespace dhom::detail
