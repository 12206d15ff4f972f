#pragma once

#include <functional>
#include <string>

#include "persistence/clouds/near_search.hpp"

namespace dhom::detail::barcodes {

/// The sparse filtration of Cavanna, Jahanseir and Sheehy (arXiv:1506.03797), up to `threshold`, with its retirements.
/// Its bars are those of all pairs, but for a factor of at most 1 + `epsilon`: docs/theory/large-clouds.md has the
/// proof. A matrix is refused if it breaks a triangle inequality that the proof uses; `option` and `name_of` word that.
Filtration sparse_filtration(Context& context, const NearSearch& search, double epsilon, double threshold,
                             const std::string& option, const std::function<std::string(Vertex)>& name_of);

}  // namespace dhom::detail::barcodes
