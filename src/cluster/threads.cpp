#include "cluster/threads.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <exception>
#include <future>
#include <thread>

#include "cluster/thread_transport.hpp"
#include "support/tuning.hpp"
#include "system/cores.hpp"

namespace dhom::detail {
namespace {

/// Nothing if it is not set, or empty.
std::optional<unsigned> threads_in_variable(const char* name) {
  const char* const value = std::getenv(name);
  const std::string_view text = value == nullptr ? "" : value;
  if (text.empty()) return std::nullopt;
  std::uint64_t count = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), count).ptr != text.data() + text.size())
    fail(ExitStatus::bad_input, "{}: '{}' is not a whole number", name, text);
  return checked_threads(count, name);
}

/// The threads of one process, for the length of one job.
class Team {
 public:
  Team(Cluster& processes, const std::function<void(Cluster&)>& job)
      : processes_(processes), context_(processes.context()), job_(job) {}
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team() { dismiss(); }

  /// Returns how many there are, which is fewer if the system refuses one. They wait for `run`.
  int recruit(int wanted) {
    costs_.resize(static_cast<std::size_t>(wanted));
    try {
      while (std::ssize(threads_) + 1 < wanted)
        threads_.emplace_back(
            [this, thread = static_cast<int>(threads_.size()) + 1, size = size_] { serve(thread, size.get()); });
    } catch (const std::system_error& error) {
      context_.log.warning("only {} of {} threads could be started: {}", threads_.size() + 1, wanted, error.what());
    }
    return static_cast<int>(threads_.size()) + 1;
  }

  void run(int size) {
    meeting_.emplace(size, [this] { look_for_cancellation(); });
    const unsigned allowed = std::exchange(context_.threads, 1);
    context_.memory.divide_among(size);
    announce(size);
    const std::optional<Error> error = work(context_, 0, size);
    dismiss();
    context_.memory.divide_among(1);
    context_.threads = allowed;
    for (const PhaseCosts& costs : costs_) context_.meter.add_work(costs);
    if (const std::optional<Error> broken = meeting_->failure(); broken && !processes_.is_alone())
      processes_.transport()->abandon(*broken);
    if (callers_exception_) std::rethrow_exception(callers_exception_);
    if (error) throw Error(*error);
  }

 private:
  void announce(int size) {
    if (!std::exchange(is_announced_, true)) announcement_.set_value(size);
  }
  void dismiss() {
    announce(0);
    for (std::thread& thread : std::exchange(threads_, {})) thread.join();
  }

  void serve(int thread, int size) {
    if (thread >= size) return;
    // A thread's first exception needs memory, of which there may be none by then.
    [[maybe_unused]] const volatile int in_flight = std::uncaught_exceptions();
    Context own(&context_);
    own.is_cancelled = [this] { return has_failed_.load() ? throw Error(first_failure()) : false; };
    if (context_.attach_thread != nullptr) context_.attach_thread(&own);
    work(own, thread, size);
    if (context_.attach_thread != nullptr) context_.attach_thread(nullptr);
    costs_[static_cast<std::size_t>(thread)] = own.meter.costs();
  }

  std::optional<Error> work(Context& own, int thread, int size) noexcept {
    try {
      const auto transport = thread_transport(
          *meeting_, thread, processes_.is_alone() ? nullptr : processes_.transport());  // NOLINT(*-optional-access)
      Cluster workers(own, *transport, size);
      workers.set_chunk_bytes(processes_.chunk_bytes());
      workers.may_share_memory = processes_.may_share_memory;
      try {
        job_(workers);
        workers.barrier();
        return std::nullopt;
      } catch (...) {
        note_failure(thread == 0);
        return workers.agree_on(current_error());
      }
    } catch (...) {
      meeting_->break_up(current_error());  // NOLINT(*-optional-access)
      return current_error();
    }
  }

  /// Inside a handler. The other threads stop as they next poll. What the caller's own functions throw is kept whole.
  void note_failure(bool is_callers_thread) {
    const std::scoped_lock lock(mutex_);
    if (!first_failure_) first_failure_ = current_error();
    has_failed_ = true;
    try {
      throw;
    } catch (const Error&) {
    } catch (const std::bad_alloc&) {
    } catch (...) {
      if (is_callers_thread) callers_exception_ = std::current_exception();
    }
  }
  Error first_failure() {
    const std::scoped_lock lock(mutex_);
    return first_failure_.value();  // NOLINT(*-optional-access)
  }

  /// Only the caller's thread may ask the caller, and it may wait long for the others.
  void look_for_cancellation() {
    try {
      if (!has_failed_) context_.poll();
    } catch (...) {
      note_failure(true);
    }
  }

  Cluster& processes_;
  Context& context_;
  const std::function<void(Cluster&)>& job_;
  std::promise<int> announcement_;
  std::shared_future<int> size_ = announcement_.get_future();
  bool is_announced_ = false;
  std::optional<Meeting> meeting_;
  std::vector<std::thread> threads_;
  std::vector<PhaseCosts> costs_;
  std::mutex mutex_;
  std::atomic<bool> has_failed_ = false;
  std::optional<Error> first_failure_;
  std::exception_ptr callers_exception_;
};

}  // namespace

unsigned checked_threads(std::uint64_t count, std::string_view origin) {
  constexpr unsigned most = 4096;
  if (count == 0 || count > most) fail(ExitStatus::bad_input, "{}: {} is not from 1 to {}", origin, count, most);
  return static_cast<unsigned>(count);
}

unsigned default_threads(const Cluster& cluster) {
  if (const auto chosen = threads_in_variable("DHOM_THREADS")) return *chosen;
  if (cluster.transport() != nullptr) return threads_in_variable("SLURM_CPUS_PER_TASK").value_or(1);
  return system::usable_cores();
}

void with_threads(Cluster& cluster, double seconds, const std::function<void(Cluster&)>& job) {
  Context& context = cluster.context();
  if (cluster.process().size > 1) return job(cluster);
  constexpr std::uint64_t plenty = 1 << 30;
  const double repaid = seconds / std::max(context.tuning->workers.least_seconds_per_thread, 1e-300);
  const auto own_worth = static_cast<std::uint64_t>(std::clamp<double>(repaid, 0, plenty));
  if (cluster.is_alone() && own_worth < 2) return job(cluster);
  if (context.threads == 0) context.threads = default_threads(cluster);
  const Tally most = cluster.tallied_roll_call({}, {own_worth, plenty - context.threads}).maxima;
  const std::uint64_t wanted = std::min(most[0] / static_cast<std::uint64_t>(cluster.size()), plenty - most[1]);
  if (wanted < 2) return job(cluster);
  Team team(cluster, job);
  const auto started = static_cast<std::uint64_t>(team.recruit(static_cast<int>(wanted)));
  team.run(static_cast<int>(plenty - cluster.max(plenty - started)));
}

void run_on_threads(Context& context, int threads, const std::function<void(Cluster&)>& job) {
  Cluster alone(context);
  Team team(alone, job);
  team.run(team.recruit(threads));
}

}  // namespace dhom::detail
