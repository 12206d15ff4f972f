#include "cli/topology/records.hpp"

#include "cli/quantities.hpp"
#include "cli/record_text.hpp"
#include "cli/text_file.hpp"
#include "store/result.hpp"
#include "store/warnings.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {

std::string GraphFacts::text() const {
  return fmt::format("{}: {}, {}", terminal_text(name), amount_of(vertices, "vertex", "vertices"),
                     amount_of(edges, "edge"));
}

void TopologyRecord::write(hdf5::Group& root) const {
  root.set_text_attribute("name", graph.name);
  root.set_attribute("seconds", seconds);
  root.set_attribute("ranks", mpi_ranks);
  root.set_attribute("threads", threads);
  write_warnings(root, warnings);
  hdf5::Group counts = root.create_group("counts", "The size of the graph");
  counts.write_scalar("vertices", graph.vertices, "Vertices of the input graph");
  counts.write_scalar("edges", graph.edges, "Edges of the input graph, without loops or repeats");
  write_answer(root);
}

void TopologyRecord::read(const hdf5::Group& root, const std::string& path) {
  graph = {root.text_attribute("name"), read_single(root, "counts/vertices"), read_single(root, "counts/edges")};
  warnings = read_warnings(root);
  seconds = root.attribute<double>("seconds");
  mpi_ranks = root.attribute<std::uint64_t>("ranks");
  threads = root.attribute<std::uint64_t>("threads");
  if (!read_answer(root)) fail(ExitStatus::bad_input, "{}: it is damaged: its datasets do not fit together", path);
}

void TopologyRecord::print(bool as_json) const {
  if (!as_json) return write_text_file("-", graph.text() + "\n" + summary() + warning_lines(warnings));
  std::string line;
  JsonWriter json(line);
  json.begin_object().member("name", graph.name).member("vertices", graph.vertices).member("edges", graph.edges);
  add_members(json);
  json.member("seconds", seconds).member("ranks", mpi_ranks).member("threads", threads);
  if (!warnings.empty()) json.member("warnings", warnings);
  json.end_object();
  write_text_file("-", line += '\n');
}

}  // namespace dhom::detail::cli
