#include "support/context.hpp"

#include "support/error.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {

constinit const Tuning default_tuning;

Context::Context(Context* of_rank)
    : memory(of_rank->memory),
      loaded_bytes(of_rank->loaded_bytes),
      tuning(of_rank->tuning),
      wants_suspension(of_rank->wants_suspension) {}

void Context::advance(std::string_view task, double share_done) {
  if (observer != nullptr) observer->advance(task, share_done);
  poll();
}

void Context::bound_betti(unsigned degree, std::uint64_t upper_bound) const {
  if (observer != nullptr) observer->bound_betti(degree, upper_bound);
}

void Context::poll() {
  if (is_cancelled && is_cancelled()) fail(ExitStatus::cancelled, "the computation was cancelled");
  memory.look(meter.phase());
}

}  // namespace dhom::detail
