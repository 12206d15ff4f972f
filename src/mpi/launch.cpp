#include "mpi/launch.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "mpi/mpi_transport.hpp"
#include "system/signals.hpp"

namespace dhom::detail {
namespace {

[[noreturn]] void end_job(const Error& error) {
  std::fprintf(stderr, "dhom-mpi: %s\n", error.what());
  remove_doomed_paths();
  // MPICH's launcher drops what it has not yet passed on when the job ends.
  std::this_thread::sleep_for(std::chrono::milliseconds(200));
  MPI_Abort(MPI_COMM_WORLD, static_cast<int>(error.status()));
  std::_Exit(static_cast<int>(error.status()));
}

}  // namespace

bool has_launcher() {
  constexpr std::array variables = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK",  "PMI_RANK", "PMI_SIZE",
                                    "PALS_RANKID",          "ALPS_APP_PE"};
  if (std::ranges::any_of(variables, [](const char* name) { return std::getenv(name) != nullptr; })) return true;
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return tasks != nullptr && std::string_view(tasks) != "1";
}

bool may_be_first_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (const char* rank = std::getenv(name)) return std::string_view(rank) == "0";
  }
  return true;
}

Launch::Launch(Context& context) {
  // Starting MPI without a launcher costs a large part of a second and gains nothing.
  if (!has_launcher()) {
    cluster_.emplace(context);
    return;
  }
  int granted = 0;  // the thread that renews a lock never calls MPI
  if (MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted) != MPI_SUCCESS)
    end_job({ExitStatus::failure, "MPI failed to start"});
  transport_ = mpi_transport(MPI_COMM_WORLD, end_job);
  cluster_.emplace(context, *transport_);
}

Launch::~Launch() {
  if (!transport_) return;
  transport_.reset();
  if (MPI_Finalize() != MPI_SUCCESS) end_job({ExitStatus::failure, "MPI failed to end"});
}

}  // namespace dhom::detail
