#include "formats/draft.hpp"
#include "formats/readers.hpp"
#include "store/hdf5.hpp"

namespace dhom::formats {

InputGraph read_hdf5(Source& source) {
  const auto file = hdf5::File::open(source.path());
  const auto dimensions = file.dimensions("edges");
  if (dimensions.size() != 2 || dimensions[1] != 2) source.file().refuse("/edges is not an m x 2 table");
  const auto ends = file.read<std::int64_t>("edges");
  Draft draft{{"HDF5 /edges"}};
  if (file.has_attribute("vertex_count")) {
    draft.vertex_count = checked_vertex_count(file.attribute<std::uint64_t>("vertex_count"), source.file());
    for (const std::int64_t end : ends) {
      if (static_cast<std::uint64_t>(end) >= draft.vertex_count) source.file().refuse("{} is not a vertex", end);
    }
    for (std::size_t i = 0; i < ends.size(); i += 2) {
      draft.edges.push_back({static_cast<Vertex>(ends[i]), static_cast<Vertex>(ends[i + 1])});
    }
  } else {
    for (Vertex i = 0; i < ends.size(); i += 2) draft.edges.push_back({i, i + 1});
    number_by_value(draft, ends);
  }
  return std::move(draft).finish(source);
}

}  // namespace dhom::formats
