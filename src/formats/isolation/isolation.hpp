#pragma once

#include <cstdint>
#include <vector>

#include "formats/number_table.hpp"
#include "formats/source.hpp"
#include "support/memory.hpp"
#include "system/child_processes.hpp"

/// HDF5, matio and cgraph trust their files, and one wrong byte can make them crash or loop. So they read in a
/// process of their own, which sends back the result or the error.
namespace dhom::detail::formats {

enum class Wanted { graphs, numbers };
struct IsolatedReading {
  std::vector<InputGraph> graphs;
  NumberTable numbers;
};

/// Takes the rest of the source. If the process dies, the file is refused as damaged.
IsolatedReading read_isolated(Source& source, Wanted wanted);

/// A small process that starts the reading processes, for a program that must not fork once it is under way: some
/// networks' drivers abort a process that forks after MPI_Init. Make it first of all, and name it in `ReadOptions`.
class ReadingHelper {
 public:
  /// Without `is_needed`, or if the system refuses a process, files are read in the caller's own process.
  /// A reader gets the limit that `memory` has when it starts.
  ReadingHelper(bool is_needed, MemoryAccount& memory);
  ReadingHelper(const ReadingHelper&) = delete;
  ReadingHelper& operator=(const ReadingHelper&) = delete;
  ~ReadingHelper();

  /// Has a reader serve the socket. False if there is no helper.
  [[nodiscard]] bool start_reader(int socket) const;
  /// Of the reader that was started last.
  [[nodiscard]] system::Ending wait_for_reader() const;

 private:
  const MemoryAccount& memory_;
  int control_ = -1;
  std::int64_t process_ = -1;
};

/// Ends a reading process if a library spends far more CPU time in this scope than `values` values can need.
class Watchdog {
 public:
  explicit Watchdog(std::uint64_t values = 0) { feed(values); }
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog() { system::set_cpu_timer(0); }

  /// Starts the time afresh.
  static void feed(std::uint64_t values = 0) {
    constexpr std::uint64_t fewest_values_a_second = 20'000;
    system::set_cpu_timer(1 + values / fewest_values_a_second);
  }
};

}  // namespace dhom::detail::formats
