#include "homology/shared_read.hpp"

namespace dhom {

std::optional<InputGraph> read_on_all_ranks(Cluster& /*cluster*/, const std::string& /*path*/,
                                            const ReadOptions& /*options*/) {
  return std::nullopt;
}

}  // namespace dhom
