#include "cli/topology/show.hpp"

#include "cli/topology/records.hpp"
#include "support/words.hpp"

namespace dhom::detail::cli {

bool is_topology_result(const hdf5::Group& file) {
  return is_one_of(file.text_attribute("kind"), {"local", "group", "map"});
}

void show_topology(const hdf5::Group& file, const ShowOptions& options) {
  const std::string kind = file.text_attribute("kind");
  if (options.needs_cycles() || !options.plot.empty())
    fail(ExitStatus::bad_input, "{}: a result of dhom-mpi {} has no cycles or bars to choose from", options.result,
         kind);
  const auto show = [&](TopologyRecord&& record) {
    record.read(file, options.result);
    record.print(options.json);
  };
  if (kind == "local") return show(LocalRecord());
  if (kind == "map") return show(MapRecord());
  GroupRecord record;
  record.prints_all = true;
  show(std::move(record));
}

}  // namespace dhom::detail::cli
