// Preloaded into the program, this stands in for the faults of a cluster. Each is switched on by a variable:
//   DHOM_FAIL_MPI=FUNCTION:N  the Nth call of that MPI function on rank 1 does its work, and then reports a failure
//   DHOM_LOCAL_LOCKS=HOST     every lock succeeds, and this machine is called HOST
//   DHOM_TRACE_CALLS=1        calls that matter to a cluster are listed on standard error
#include <dlfcn.h>
#include <fcntl.h>
#include <mpi.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace {

template <class... Arguments>
int pass_on(const char* function, Arguments... arguments) {
  return reinterpret_cast<int (*)(Arguments...)>(dlsym(RTLD_NEXT, function))(arguments...);
}

void trace(const char* function, const char* detail = "") {
  if (std::getenv("DHOM_TRACE_CALLS") != nullptr) std::fprintf(stderr, "call: %s %s\n", function, detail);
}

template <class... Arguments>
int call_mpi(const std::string& function, Arguments... arguments) {
  const int status = pass_on(function.c_str(), arguments...);
  const char* const setting = std::getenv("DHOM_FAIL_MPI");
  if (setting == nullptr || !std::string(setting).starts_with(function + ":")) return status;
  static long calls_left = std::strtol(setting + function.size() + 1, nullptr, 10);
  int rank = 0;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank != 1 || --calls_left != 0) return status;
  std::fputs("the stand-in has failed a call\n", stderr);
  return MPI_ERR_OTHER;
}

const char* pretended_host() { return std::getenv("DHOM_LOCAL_LOCKS"); }

}  // namespace

// The labels replace the libraries' functions without redeclaring them.
int stand_in_flock(int file, int operation) asm("flock");
int stand_in_fcntl(int file, int command, void* argument) asm("fcntl");
int stand_in_gethostname(char* name, std::size_t size) asm("gethostname");
int stand_in_fsync(int file) asm("fsync");
int stand_in_rename(const char* from, const char* to) asm("rename");
int stand_in_fork() asm("fork");

int stand_in_flock(int file, int operation) {
  return pretended_host() != nullptr ? 0 : pass_on("flock", file, operation);
}

int stand_in_fcntl(int file, int command, void* argument) {
  return pretended_host() != nullptr && command == F_OFD_SETLK ? 0 : pass_on("fcntl", file, command, argument);
}

int stand_in_gethostname(char* name, std::size_t size) {
  if (pretended_host() == nullptr) return pass_on("gethostname", name, size);
  std::snprintf(name, size, "%s", pretended_host());
  return 0;
}

int stand_in_fsync(int file) {
  std::array<char, 4096> path{};
  if (readlink(("/proc/self/fd/" + std::to_string(file)).c_str(), path.data(), path.size() - 1) > 0)
    trace("fsync", path.data());
  return pass_on("fsync", file);
}

int stand_in_rename(const char* from, const char* to) {
  trace("rename", from);
  return pass_on("rename", from, to);
}

int stand_in_fork() {
  int has_started = 0;
  PMPI_Initialized(&has_started);
  trace("fork", has_started != 0 ? "after MPI_Init" : "before MPI_Init");
  return pass_on("fork");
}

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
int MPI_Allgatherv(const void* a, int b, MPI_Datatype c, void* d, const int* e, const int* f, MPI_Datatype g,
                   MPI_Comm h) {
  return call_mpi("MPI_Allgatherv", a, b, c, d, e, f, g, h);
}
int MPI_Allreduce(const void* a, void* b, int c, MPI_Datatype d, MPI_Op e, MPI_Comm f) {
  return call_mpi("MPI_Allreduce", a, b, c, d, e, f);
}
int MPI_Alltoall(const void* a, int b, MPI_Datatype c, void* d, int e, MPI_Datatype f, MPI_Comm g) {
  return call_mpi("MPI_Alltoall", a, b, c, d, e, f, g);
}
int MPI_Bcast(void* a, int b, MPI_Datatype c, int d, MPI_Comm e) { return call_mpi("MPI_Bcast", a, b, c, d, e); }
int MPI_Isend(const void* a, int b, MPI_Datatype c, int d, int e, MPI_Comm f, MPI_Request* g) {
  return call_mpi("MPI_Isend", a, b, c, d, e, f, g);
}
int MPI_Irecv(void* a, int b, MPI_Datatype c, int d, int e, MPI_Comm f, MPI_Request* g) {
  return call_mpi("MPI_Irecv", a, b, c, d, e, f, g);
}
int MPI_Waitall(int a, MPI_Request* b, MPI_Status* c) { return call_mpi("MPI_Waitall", a, b, c); }
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
