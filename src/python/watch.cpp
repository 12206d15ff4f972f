#include "python/watch.hpp"

#include <array>
#include <atomic>
#include <chrono>
#include <cstdio>
#include <future>
#include <mutex>
#include <system_error>
#include <thread>

#include "cluster/threads.hpp"
#include "cluster/transport.hpp"
#include "dhom/access.hpp"
#include "system/memory.hpp"
#ifdef DHOM_PYTHON_MPI
#include "mpi/mpi_transport.hpp"
#endif

namespace dhom::detail::python {
namespace {

constexpr std::chrono::milliseconds between_looks{50};
constexpr std::chrono::milliseconds patience_after_interrupt{400};

/// While Python shuts down, it unwinds a daemon thread that asks for the GIL, which would abort the process from
/// inside a destructor. Such a thread sleeps instead.
[[gnu::noinline]] void retake_gil(PyThreadState* state) {
  struct Sleeper {
    bool is_unwinding = true;
    ~Sleeper() {
      while (is_unwinding) std::this_thread::sleep_for(std::chrono::hours(1));  // NOLINT(bugprone-infinite-loop)
    }
  } sleeper;
  PyEval_RestoreThread(state);
  sleeper.is_unwinding = false;
}

/// What the job's thread and the caller's share.
class Bulletin {
 public:
  void post(std::string_view task, double share_done) {
    const std::lock_guard lock(mutex_);
    latest_.first = task;
    latest_.second = share_done;
  }
  std::pair<std::string, double> latest() {
    const std::lock_guard lock(mutex_);
    return latest_;
  }

  std::atomic<bool> is_cancelled = false;

 private:
  std::mutex mutex_;
  std::pair<std::string, double> latest_{"starting", unknown_share};
};

#ifdef DHOM_PYTHON_MPI
std::unique_ptr<Transport> transport_of(int handle) {
  MPI_Comm communicator = MPI_Comm_f2c(handle);
  // mpi4py's error handler just returns. An exception on this rank alone would leave the others waiting for ever.
  return mpi_transport(communicator, [=](const Error& error) {
    std::fprintf(stderr, "dhom: %s; the other ranks cannot be told, so the job ends\n", error.what());
    MPI_Abort(communicator, static_cast<int>(error.status()));
  });
}

bool mpi_allows_another_thread() {
  int level = MPI_THREAD_SINGLE;
  return MPI_Query_thread(&level) == MPI_SUCCESS && level >= MPI_THREAD_SERIALIZED;
}

py::object mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  return text_of(text.data());
}
#else
std::unique_ptr<Transport> transport_of(int /*handle*/) { throw std::invalid_argument("dhom was built without MPI"); }
bool mpi_allows_another_thread() { return false; }
py::object mpi_library() { return py::none(); }
#endif

std::packaged_task<void()> task_of(const Watch& watch, std::function<void(Cluster&)> job,
                                   const std::shared_ptr<Bulletin>& bulletin) {
  Control control{.is_cancelled = [bulletin] { return bulletin->is_cancelled.load(); },
                  .memory_limit = watch.memory_limit};
  if (!watch.progress.is_none())
    control.progress = [bulletin](std::string_view task, double share_done) { bulletin->post(task, share_done); };
  return std::packaged_task<void()>([control, job = std::move(job), threads = watch.threads, on = watch.communicator] {
    // A thread's first exception needs memory, of which there may be none by then.
    [[maybe_unused]] const volatile int in_flight = std::uncaught_exceptions();
    const std::unique_ptr<Transport> transport = on ? transport_of(*on) : nullptr;
    run_controlled(control, transport.get(), job, static_cast<unsigned>(threads));
  });
}

bool ends_within(const std::future<void>& end, std::chrono::milliseconds time) {
  const WithoutGil released;
  return end.wait_for(time) == std::future_status::ready;
}

}  // namespace

WithoutGil::~WithoutGil() { retake_gil(state_); }

void run_watched(const Watch& watch, std::function<void(Cluster&)> job) {
  const auto bulletin = std::make_shared<Bulletin>();
  std::packaged_task<void()> task = task_of(watch, std::move(job), bulletin);
  std::future<void> end = task.get_future();
  if (watch.communicator && !mpi_allows_another_thread()) {
    const WithoutGil released;
    task();
    return end.get();
  }
  try {
    std::thread(std::move(task)).detach();
  } catch (const std::system_error& error) {
    throw TooLarge(std::string("cannot start a thread: ") + error.what());
  }
  try {
    while (!ends_within(end, between_looks)) {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      if (!watch.progress.is_none()) watch.progress(*py::cast(bulletin->latest()));
    }
  } catch (const std::exception&) {
    bulletin->is_cancelled = true;
    // The caller must not use MPI while the job still does.
    while (!ends_within(end, patience_after_interrupt) && watch.communicator) {
    }
    throw;
  }
  end.get();
}

void bind_watch(py::module_& module) {
  py::class_<Watch>(module, "Watch").def(py::init<py::object, std::uint64_t, int, std::optional<int>>());
  module.def("mpi_library", mpi_library);
  module.def("usable_cores", [] {
    Context context;
    return default_threads(Cluster(context));
  });
  module.def("available_bytes", system::available_bytes);
}

}  // namespace dhom::detail::python
