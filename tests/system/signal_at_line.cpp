// Preloaded into the program, this sends it the signal DHOM_SIGNAL as it first logs a line with the words
// DHOM_SIGNAL_AT. So a test can stop a job at a chosen point, however briefly the job is there.
#include <dlfcn.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <string_view>
#include <utility>

// The label replaces the C library's function without redeclaring it.
std::size_t watched_fwrite(const void* bytes, std::size_t size, std::size_t count, void* stream) asm("fwrite");

std::size_t watched_fwrite(const void* bytes, std::size_t size, std::size_t count, void* stream) {
  static const auto real = reinterpret_cast<decltype(&watched_fwrite)>(dlsym(RTLD_NEXT, "fwrite"));
  static const char* const words = std::getenv("DHOM_SIGNAL_AT");
  static const char* const number = std::getenv("DHOM_SIGNAL");
  static bool has_signalled = false;
  const std::size_t written = real(bytes, size, count, stream);
  const std::string_view text(static_cast<const char*>(bytes), size * count);
  if (words != nullptr && number != nullptr && std::string_view(program_invocation_short_name) == "dhom-mpi" &&
      text.find(words) != std::string_view::npos && !std::exchange(has_signalled, true))
    std::raise(static_cast<int>(std::strtol(number, nullptr, 10)));
  return written;
}
