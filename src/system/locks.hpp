#pragma once

namespace dhom::detail::system {

/// On Linux and macOS: locks an open file until it is closed. False only if another holds it, so true also where the
/// file system has no locks.
bool try_to_lock(int descriptor);

}  // namespace dhom::detail::system
