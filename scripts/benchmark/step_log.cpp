// Preloaded into each rank of dhom-mpi, this writes STEP_LOG.RANK for critical_path.py.
//
// All that the ranks do together begins with a roll call, which is an MPI_Alltoall. So the time between two of those is
// a *step*, and the log has two doubles for each: the CPU seconds outside MPI, and the bytes that arrived.
#include <mpi.h>

#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <numeric>
#include <string>
#include <vector>

namespace {

struct Step {
  double seconds = 0;
  double bytes = 0;
};

std::vector<Step> steps(1);
std::clock_t last_return = 0;

/// Lasts as long as an MPI call.
struct Call {
  explicit Call(double count = 0, MPI_Datatype type = MPI_BYTE) {
    int size = 0;
    PMPI_Type_size(type, &size);
    steps.back().seconds += static_cast<double>(std::clock() - last_return) / CLOCKS_PER_SEC;
    steps.back().bytes += count * size;
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() { last_return = std::clock(); }
};

int world(int (*ask)(MPI_Comm, int*)) {
  int answer = 0;
  ask(MPI_COMM_WORLD, &answer);
  return answer;
}

}  // namespace

// NOLINTBEGIN(readability-*)
int MPI_Comm_dup(MPI_Comm ranks, MPI_Comm* copy) {
  const Call call;
  steps.assign(1, {});  // the work begins here
  return PMPI_Comm_dup(ranks, copy);
}

int MPI_Alltoall(const void* sent, int count, MPI_Datatype type, void* received, int room, MPI_Datatype room_type,
                 MPI_Comm ranks) {
  const Call call(room * world(PMPI_Comm_size), room_type);
  steps.emplace_back();
  return PMPI_Alltoall(sent, count, type, received, room, room_type, ranks);
}

int MPI_Allgatherv(const void* sent, int count, MPI_Datatype type, void* received, const int* counts, const int* starts,
                   MPI_Datatype room_type, MPI_Comm ranks) {
  const Call call(std::accumulate(counts, counts + world(PMPI_Comm_size), 0.0), room_type);
  return PMPI_Allgatherv(sent, count, type, received, counts, starts, room_type, ranks);
}

int MPI_Allreduce(const void* sent, void* received, int count, MPI_Datatype type, MPI_Op operation, MPI_Comm ranks) {
  const Call call(2.0 * count, type);
  return PMPI_Allreduce(sent, received, count, type, operation, ranks);
}

int MPI_Bcast(void* values, int count, MPI_Datatype type, int root, MPI_Comm ranks) {
  const Call call(count, type);
  return PMPI_Bcast(values, count, type, root, ranks);
}

int MPI_Irecv(void* room, int count, MPI_Datatype type, int peer, int tag, MPI_Comm ranks, MPI_Request* request) {
  const Call call(count, type);
  return PMPI_Irecv(room, count, type, peer, tag, ranks, request);
}

int MPI_Isend(const void* sent, int count, MPI_Datatype type, int peer, int tag, MPI_Comm ranks, MPI_Request* request) {
  const Call call;
  return PMPI_Isend(sent, count, type, peer, tag, ranks, request);
}

int MPI_Waitall(int count, MPI_Request* requests, MPI_Status* statuses) {
  const Call call;
  return PMPI_Waitall(count, requests, statuses);
}

int MPI_Get_processor_name(char* name, int* length) {
  *length = std::snprintf(name, MPI_MAX_PROCESSOR_NAME, "%d",
                          world(PMPI_Comm_rank) / std::atoi(std::getenv("STEP_HOST_RANKS")));
  return MPI_SUCCESS;
}

int MPI_Finalize() {
  const Call call;
  const std::string path = std::getenv("STEP_LOG") + ("." + std::to_string(world(PMPI_Comm_rank)));
  std::FILE* const log = std::fopen(path.c_str(), "wb");
  if (log == nullptr || std::fwrite(steps.data(), sizeof(Step), steps.size(), log) != steps.size() ||
      std::fclose(log) != 0)
    return MPI_ERR_IO;
  return PMPI_Finalize();
}
// NOLINTEND(readability-*)
