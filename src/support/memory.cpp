#include "support/memory.hpp"

#include <algorithm>
#include <exception>

#include "support/error.hpp"
#include "system/memory.hpp"

namespace dhom::detail {
namespace {

constexpr std::int64_t megabyte = 1 << 20;

std::int64_t signed_bytes(std::uint64_t bytes) {
  return static_cast<std::int64_t>(std::min(bytes, std::uint64_t{1} << 62));
}

std::string size_text(std::int64_t bytes) { return memory::in_words(static_cast<std::uint64_t>(bytes)); }

}  // namespace

/// Left for what grows between two looks without passing through operator new.
std::int64_t MemoryAccount::reserve() const { return std::min(4 * megabyte + limit_ / 64, 256 * megabyte); }

std::int64_t MemoryAccount::ceiling() const { return limit_ != 0 ? limit_ : signed_bytes(system::physical_bytes()); }

std::int64_t MemoryAccount::own_resident() const {
  const std::int64_t touched = shared_ == 0 ? 0 : signed_bytes(system::resident_shared_bytes());
  return signed_bytes(system::resident_bytes()) - baseline_ - std::min(touched, shared_) + shared_part_;
}

/// Before a refusal, hands the heap's free pages back and looks again.
bool MemoryAccount::has_room_for(std::int64_t bytes) {
  if (in_use() + bytes <= ceiling()) return true;
  const std::int64_t before = own_resident();
  system::trim_heap();
  const std::int64_t after = own_resident();
  overhead_ = std::max({baseline_ == 0 ? overhead_ - (before - after) : 0, after - allocated_, std::int64_t{0}});
  return in_use() + bytes <= ceiling();
}

std::string MemoryAccount::describe_ceiling() const {
  if (limit_ == 0) return fmt::format("this machine has {}", size_text(ceiling()));
  return fmt::format("the limit is {} ({})", size_text(limit_), origin_.data());
}

void MemoryAccount::check_limit(std::int64_t bytes, Phase phase) {
  if (limit_ == 0) {
    credit_ = never;
    return;
  }
  overhead_ = std::max(overhead_, own_resident() - allocated_);
  if (std::uncaught_exceptions() == 0 && !has_room_for(bytes)) {
    credit_ = reserve() / 2;  // the message, and the cleaning up that follows, need memory too
    throw MemoryRefused(fmt::format(
        "out of memory in the {} phase: a rank needs at least {}, but {}; give each rank more memory, or use more "
        "ranks (dhom-mpi count GRAPH estimates both)",
        phase_names.at(static_cast<std::size_t>(phase)), size_text(in_use() + bytes), describe_ceiling()));
  }
  // Freed bytes earn no credit, since they may stay resident.
  credit_ = std::max((limit_ - in_use() - bytes) / 2, megabyte / 2);
}

void MemoryAccount::require(std::uint64_t bytes, std::string_view what, int ranks_sharing) {
  const std::scoped_lock lock(mutex_);
  const std::int64_t wanted =
      signed_bytes(std::min(bytes, std::uint64_t{1} << 50)) * (ranks_sharing > 0 ? threads_ : 1);
  if (has_room_for(wanted)) return;
  credit_ = reserve() / 2;
  std::string advice;
  if (const std::int64_t room = ceiling() - in_use(); ranks_sharing > 0 && room > 0) {
    const double ranks = static_cast<double>(wanted) * ranks_sharing / threads_ / static_cast<double>(room);
    advice = fmt::format(", or use at least {} ranks with that much each", static_cast<std::uint64_t>(ranks) + 1);
  }
  fail(ExitStatus::too_large, "not enough memory for {}: a rank needs {}, but {}; give each rank that memory{}", what,
       size_text(in_use() + wanted), describe_ceiling(), advice);
}

std::uint64_t MemoryAccount::available() const {
  const std::scoped_lock lock(mutex_);
  return static_cast<std::uint64_t>(std::max<std::int64_t>(0, ceiling() - in_use()) / threads_);
}

void MemoryAccount::set_limit(std::uint64_t bytes, std::string_view origin) {
  const std::scoped_lock lock(mutex_);
  limit_ = signed_bytes(bytes);
  origin_ = {};
  origin.copy(origin_.data(), origin_.size() - 1);
  credit_ = 0;
  overhead_ = std::max<std::int64_t>(0, own_resident() - allocated_);
  if (bytes == 0 || has_room_for(0)) return;
  credit_ = never;
  fail(ExitStatus::too_large, "not enough memory: a rank needs {} just to start, and more for the graph, but {}",
       size_text(in_use()), describe_ceiling());
}

void MemoryAccount::set_limit_on_growth(std::uint64_t bytes, std::string_view origin) {
  baseline_ = signed_bytes(system::resident_bytes());
  set_limit(bytes, origin);
}

void MemoryAccount::look(Phase phase) {
  if (baseline_ == 0) return;
  const std::scoped_lock lock(mutex_);
  if (meter::wall_seconds() < next_look_) return;
  next_look_ = meter::wall_seconds() + 0.002;
  check_limit(0, phase);
}

void MemoryAccount::admit(std::size_t bytes, Phase phase) {
  const std::scoped_lock lock(mutex_);
  const std::int64_t wanted = signed_bytes(bytes);
  if (wanted > credit_) {
    check_limit(wanted, phase);
  } else {
    credit_ -= wanted;
  }
  allocated_ += wanted;
}

void MemoryAccount::release(std::size_t bytes) noexcept {
  const std::scoped_lock lock(mutex_);
  allocated_ -= signed_bytes(bytes);
}

void MemoryAccount::admit_shared(std::size_t bytes, int ranks, Phase phase) {
  const std::scoped_lock lock(mutex_);
  admit(bytes / static_cast<std::size_t>(ranks), phase);
  shared_ += signed_bytes(bytes);
  shared_part_ += signed_bytes(bytes) / ranks;
}

void MemoryAccount::release_shared(std::size_t bytes, int ranks) noexcept {
  const std::scoped_lock lock(mutex_);
  release(bytes / static_cast<std::size_t>(ranks));
  shared_ -= signed_bytes(bytes);
  shared_part_ -= signed_bytes(bytes) / ranks;
}

std::string memory::in_words(std::uint64_t bytes) {
  constexpr std::array units = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
  auto amount = static_cast<double>(bytes);
  std::size_t unit = 0;
  for (; amount >= 1024; ++unit) amount /= 1024;
  return fmt::format("{:.{}f} {}", amount, unit > 0 && amount < 100 ? 1 : 0, units.at(unit));
}

}  // namespace dhom::detail
