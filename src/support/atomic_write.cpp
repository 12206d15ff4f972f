#include "support/atomic_write.hpp"

#include <cerrno>
#include <cstring>

#include "support/error.hpp"
#include "support/file_descriptor.hpp"
#include "system/files.hpp"

namespace dhom::detail {

void put_in_place(const std::filesystem::path& partial, const std::filesystem::path& target, Durability durability) {
  if (durability == Durability::on_disk) FileDescriptor(partial, Opening::write, target.string()).sync();
  if (!system::rename_over(partial, target)) {
    const char* const cause = std::strerror(errno);
    fail(ExitStatus::failure, "{}: cannot write: {}", target.string(), cause);
  }
  if (durability == Durability::on_disk) system::sync_folder(target.has_parent_path() ? target.parent_path() : ".");
}

}  // namespace dhom::detail
