#pragma once

#include <string>

#include "formats/source.hpp"
#include "formats/unpack/archive.hpp"

namespace dhom::detail::formats {

/// Some formats are zip archives. `Content::text` stands for an archive of ordinary files.
Content content_of_archive(const Archive& archive);

struct GraphMember {
  std::size_t index;
  bool was_named;  ///< by `wanted`
  std::string warning;
};

/// The member that `wanted` names, or the only one that is neither notes nor data on the vertices.
GraphMember graph_member_of(const Archive& archive, const std::string& wanted);

}  // namespace dhom::detail::formats
