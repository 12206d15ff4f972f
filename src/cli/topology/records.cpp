#include "cli/topology/records.hpp"

#include "cli/quantities.hpp"
#include "cli/record_text.hpp"
#include "cli/text_file.hpp"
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
  root.set_attribute("ranks", ranks);
  root.set_attribute("threads", threads);
  write_warnings(root, warnings);
  hdf5::Group counts = root.create_group("counts", "The size of the graph");
  counts.write_scalar("vertices", graph.vertices, "Vertices of the input graph");
  counts.write_scalar("edges", graph.edges, "Edges of the input graph, without loops or repeats");
  write_answer(root);
}

void TopologyRecord::read(const hdf5::Group& root, const std::string& path) {
  graph = {root.text_attribute("name"), stored_number(root, "counts/vertices"), stored_number(root, "counts/edges")};
  warnings = read_warnings(root);
  seconds = root.attribute<double>("seconds");
  ranks = root.attribute<std::uint64_t>("ranks");
  threads = root.attribute<std::uint64_t>("threads");
  if (!read_answer(root)) fail(ExitStatus::bad_input, "{}: it is damaged: its datasets do not fit together", path);
}

void TopologyRecord::print(bool as_json) const {
  if (!as_json) return write_text_file("-", graph.text() + "\n" + summary() + warning_lines(warnings));
  std::string line;
  JsonWriter json(line);
  json.begin_object().member("name", graph.name).member("vertices", graph.vertices).member("edges", graph.edges);
  add_members(json);
  json.member("seconds", seconds).member("ranks", ranks).member("threads", threads);
  if (!warnings.empty()) json.member("warnings", warnings);
  json.end_object();
  write_text_file("-", line += '\n');
}

std::string ring_words(std::uint64_t field) {
  return field == the_integers ? "over Z" : fmt::format("over F_{}", field);
}

std::string abelian_words(std::uint64_t rank, const std::vector<std::string>& factors) {
  std::string text = rank == 0 ? "" : rank == 1 ? "Z" : fmt::format("Z^{}", rank);
  for (const std::string& factor : factors) text += (text.empty() ? "Z/" : " + Z/") + factor;
  return text.empty() ? "0" : text;
}

std::uint64_t stored_number(const hdf5::Group& root, const std::string& name) {
  const std::vector<std::uint64_t> values = root.read<std::uint64_t>(name);
  root.check(values.size() == 1 ? 0 : -1, "read a single value from", name);
  return values[0];
}

void write_stored_labels(hdf5::Group& root, const Labels& labels, std::uint64_t count) {
  const std::string description = "What the input calls each vertex, in the order of the vertices' indices";
  root.set_text_attribute("labels_are", labels.names.empty() ? "numbers" : "text");
  if (!labels.names.empty()) return root.write_strings("labels", labels.names, description);
  std::vector<std::int64_t> numbers = labels.numbers;
  while (numbers.size() < count) numbers.push_back(std::ssize(numbers));
  root.write("labels", numbers, description);
}

bool read_stored_labels(const hdf5::Group& root, std::uint64_t count, Labels& labels) {
  if (root.text_attribute("labels_are") == "text") return (labels.names = root.read_strings("labels")).size() == count;
  return (labels.numbers = root.read<std::int64_t>("labels")).size() == count;
}

}  // namespace dhom::detail::cli
