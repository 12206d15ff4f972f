#include "support/meter.hpp"

#include <chrono>
#include <utility>

#include "system/cores.hpp"
#include "system/memory.hpp"

namespace dhom::detail {

Phase Meter::switch_to(Phase next) {
  const double wall = meter::wall_seconds();
  const double cpu = meter::cpu_seconds();
  current().seconds += wall - std::exchange(wall_mark_, wall);
  current().work_seconds += cpu - std::exchange(cpu_mark_, cpu);
  return std::exchange(phase_, next);
}

PhaseCosts Meter::costs() {
  switch_to(phase_);
  return costs_;
}

void Meter::add_work(const PhaseCosts& of_thread) {
  for (std::size_t phase = 0; phase < costs_.size(); ++phase)
    costs_[phase].work_seconds += of_thread[phase].work_seconds;
}

double meter::wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

double meter::cpu_seconds() { return system::thread_cpu_seconds(); }

std::uint64_t meter::peak_memory_bytes() { return system::peak_resident_bytes(); }

void Meter::record_collective(std::uint64_t bytes_sent, std::uint64_t bytes_received, double cpu_seconds_inside) {
  PhaseCost& cost = current();
  cost.bytes_sent += bytes_sent;
  cost.bytes_received += bytes_received;
  cost.work_seconds -= cpu_seconds_inside;
  ++cost.collectives;
}

}  // namespace dhom::detail
