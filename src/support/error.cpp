#include "support/error.hpp"

#include <new>

#include "support/narrow.hpp"

namespace dhom::detail {

void refuse_narrowing() { fail(ExitStatus::too_large, "a size is too large for the type that must hold it"); }

Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const MemoryRefused& refusal) {
    return refusal.error();
  } catch (const std::bad_alloc&) {
    return {ExitStatus::too_large, "out of memory: use more ranks, or give each rank more memory"};
  } catch (const std::exception& error) {
    return {ExitStatus::failure, error.what()};
  } catch (...) {
    return {ExitStatus::failure, "an unknown internal error"};
  }
}

}  // namespace dhom::detail
