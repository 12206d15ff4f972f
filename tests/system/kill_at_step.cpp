// Preloaded into the program, this kills it just before its Nth change to a name in the file system.
// N is DHOM_KILL_AT_STEP, and counts from 1.
#include <dlfcn.h>

#include <csignal>
#include <cstdlib>

namespace {

void count_step() {
  static const char* const setting = std::getenv("DHOM_KILL_AT_STEP");
  static long steps_left = setting != nullptr ? std::strtol(setting, nullptr, 10) : 0;
  if (--steps_left == 0) std::raise(SIGKILL);
}

template <class... Arguments>
int step(const char* function, Arguments... arguments) {
  count_step();
  return reinterpret_cast<int (*)(Arguments...)>(dlsym(RTLD_NEXT, function))(arguments...);
}

}  // namespace

// The labels replace the C library's functions without redeclaring them.
int counted_unlink(const char* path) asm("unlink");
int counted_remove(const char* path) asm("remove");
int counted_rmdir(const char* path) asm("rmdir");
int counted_rename(const char* from, const char* to) asm("rename");

int counted_unlink(const char* path) { return step("unlink", path); }
int counted_remove(const char* path) { return step("remove", path); }
int counted_rmdir(const char* path) { return step("rmdir", path); }
int counted_rename(const char* from, const char* to) { return step("rename", from, to); }
