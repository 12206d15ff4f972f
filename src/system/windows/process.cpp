#ifdef _WIN32
#include "system/process.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "system/child_processes.hpp"
#include "system/cores.hpp"
#include "system/libraries.hpp"
#include "system/windows/api.hpp"

namespace dhom::detail::system {

std::int64_t process_id() { return GetCurrentProcessId(); }

/// A mask covers one group of up to 64 cores. A process that may use its whole group may use the others too.
unsigned usable_cores() {
  DWORD_PTR own = 0;
  DWORD_PTR all = 0;
  if (GetProcessAffinityMask(GetCurrentProcess(), &own, &all) != 0 && own != 0 && own != all)
    return static_cast<unsigned>(std::popcount(own));
  return std::max(1U, static_cast<unsigned>(GetActiveProcessorCount(ALL_PROCESSOR_GROUPS)));
}

double thread_cpu_seconds() {
  FILETIME start{};
  FILETIME end{};
  FILETIME kernel{};
  FILETIME user{};
  GetThreadTimes(GetCurrentThread(), &start, &end, &kernel, &user);
  const auto seconds = [](FILETIME time) { return (time.dwHighDateTime * 0x1p32 + time.dwLowDateTime) * 1e-7; };
  return seconds(kernel) + seconds(user);
}

void* load_library(const std::string& path, std::string& error) {
  HMODULE library = nullptr;
  if (path.empty()) {
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, reinterpret_cast<LPCWSTR>(&function_in), &library);
  } else {
    const std::filesystem::path file = std::filesystem::path(path).make_preferred();
    library = LoadLibraryExW(file.c_str(), nullptr, file.is_absolute() ? LOAD_WITH_ALTERED_SEARCH_PATH : 0);
  }
  if (library == nullptr) error = std::system_category().message(static_cast<int>(GetLastError()));
  return library;
}

void* function_in(void* library, const char* name) {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name));
}

// There is no fork, so no pair of sockets opens, and the rest is never reached.

SocketPair::SocketPair() = default;
void close_socket(int /*socket*/) {}
std::size_t send_some(int /*socket*/, const void* /*bytes*/, std::size_t /*size*/) { return 0; }
std::size_t receive_some(int /*socket*/, void* /*bytes*/, std::size_t /*size*/) { return 0; }
bool send_socket(int /*control*/, int /*socket*/, std::uint64_t /*note*/) { return false; }
int receive_socket(int /*control*/, std::uint64_t& /*note*/) { return -1; }
std::int64_t fork_child() { return -1; }
int leave_parent(int socket) { return socket; }
void end_child(bool has_succeeded) { std::_Exit(has_succeeded ? 0 : 1); }
void set_cpu_timer(std::uint64_t /*seconds*/) {}
Ending wait_for_child(std::int64_t /*child*/) { return Ending::done; }
void kill_child(std::int64_t /*child*/) {}

}  // namespace dhom::detail::system
#endif
