#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>

#include "support/meter.hpp"

namespace dhom::detail {

/// A rank's memory limit. Two figures guard it. The count of allocated bytes covers memory that is not touched yet,
/// and is kept only if the owner of the process routes operator new through `admit`. The resident size covers what the
/// count misses: MPI's and HDF5's buffers, code, and holes in the heap. It is read only now and then.
/// The threads of a rank share its account.
class MemoryAccount {
 public:
  /// For as long as that many threads work side by side, each with a part of whatever is divided.
  void divide_among(int threads) { threads_ = threads; }

  /// Refuses, with ExitStatus::too_large and the figures, unless this rank has room for `bytes` more. Call it before a
  /// large allocation. `ranks_sharing` is the number of workers among which `what` is divided, `bytes` being one's
  /// part; it is 0 if more ranks would not help.
  void require(std::uint64_t bytes, std::string_view what, int ranks_sharing);
  /// The bytes that one worker may still allocate. With no limit, what the machine's memory leaves.
  [[nodiscard]] std::uint64_t available() const;

  /// On the whole process. `origin` says who chose it, as in "--memory-limit". Refuses a limit that is passed already.
  void set_limit(std::uint64_t bytes, std::string_view origin);
  /// On the growth of a process that belongs to someone else. `look` enforces it.
  void set_limit_on_growth(std::uint64_t bytes, std::string_view origin);
  /// 0 if there is none.
  [[nodiscard]] std::uint64_t limit() const { return static_cast<std::uint64_t>(limit_); }
  void look(Phase phase);

  /// Throws if `bytes` more would pass the limit.
  void admit(std::size_t bytes, Phase phase);
  void release(std::size_t bytes) noexcept;
  /// For pages that `ranks` ranks map together, each of which is charged its part.
  void admit_shared(std::size_t bytes, int ranks, Phase phase);
  void release_shared(std::size_t bytes, int ranks) noexcept;

 private:
  static constexpr std::int64_t never = std::int64_t{1} << 62;

  [[nodiscard]] std::int64_t reserve() const;
  [[nodiscard]] std::int64_t ceiling() const;
  [[nodiscard]] std::int64_t in_use() const { return allocated_ + overhead_ + reserve(); }
  [[nodiscard]] std::int64_t own_resident() const;
  [[nodiscard]] std::string describe_ceiling() const;
  bool has_room_for(std::int64_t bytes);
  void check_limit(std::int64_t bytes, Phase phase);

  mutable std::recursive_mutex mutex_;  ///< a refusal allocates its message
  int threads_ = 1;
  std::int64_t limit_ = 0;
  std::int64_t allocated_ = 0;    ///< admitted, and not yet released
  std::int64_t overhead_ = 0;     ///< resident beyond that, when last read
  std::int64_t credit_ = never;   ///< may be allocated before the next look
  std::int64_t baseline_ = 0;     ///< resident before a limit on growth was set
  std::int64_t shared_ = 0;       ///< mapped together with other ranks
  std::int64_t shared_part_ = 0;  ///< this rank's part of that
  double next_look_ = 0;
  std::array<char, 64> origin_{};
};

namespace memory {

/// As in "1.5 GB", in powers of 1024.
std::string in_words(std::uint64_t bytes);

}  // namespace memory
}  // namespace dhom::detail
