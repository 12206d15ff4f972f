#pragma once

#include <string>

/// What this folder needs, and POSIX leaves to each system.
namespace dhom::detail::system {

/// A file in no folder, which this process can open again as `name`. -1 if there is none.
int open_nameless_file(std::string& name);
/// Has this process killed when its parent ends, if the system can.
void end_with_parent();
/// False if the system has no quick way.
bool close_all_from(int first);

}  // namespace dhom::detail::system
