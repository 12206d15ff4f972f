#include "store/result.hpp"

#include <algorithm>
#include <charconv>
#include <ctime>
#include <numeric>

#include "store/certificate.hpp"
#include "store/hdf5_rows.hpp"
#include "store/null_result.hpp"
#include "store/torsion.hpp"
#include "support/version.hpp"

namespace dhom::detail {
namespace {

/// Strings cost HDF5 about a microsecond each, which is much beside a whole run on a large sparse graph.
constexpr std::uint64_t most_numbers_as_text = 10'000;

std::string time_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  gmtime_r(&now, &parts);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", &parts)};
}

/// The counts of cells are in /counts, where /edges cannot be taken for a graph's list of edges.
std::string path_of(const AnswerNumber& number) {
  const bool at_root =
      number.member == &Answer::field || number.member == &Answer::nullity_d2 || number.member == &Answer::rank_d3;
  return (at_root ? "" : "counts/") + std::string(number.name);
}

void write_columns_by_shape(hdf5::Group& root, const std::vector<ShapeCount>& shapes) {
  std::vector<std::string> names;
  std::vector<std::uint64_t> counts;
  for (const auto& [shape, columns] : shapes) {
    names.push_back(shape);
    counts.push_back(columns);
  }
  hdf5::Group group = root.create_group("columns", "The columns of d3 that were written, by shape");
  group.write_strings("shape", names, "The name of each shape");
  group.write("count", counts, "The number of columns of each shape");
}

void write_part(hdf5::Group& root, const GraphPart& part) {
  hdf5::Group group = root.create_group("relative", "The subgraph: the homology is that of the pair");
  std::vector<Vertex> ends;
  for (const auto [u, v] : part.edges) ends.insert(ends.end(), {u, v});
  group.write_scalar("vertices", std::uint64_t{part.vertices.size()}, "The number of its vertices");
  group.write_scalar("edges", std::uint64_t{part.edges.size()}, "The number of its edges");
  group.write("members", part.vertices, "Its vertices, as indices into /labels");
  group.write("ends", ends, "One of its edges a row, as indices into /labels", 2);
}

GraphPart read_stored_part(const hdf5::Group& root, std::uint64_t vertex_count) {
  const hdf5::Group group = root.open_group("relative");
  const std::vector<Vertex> ends = group.read<Vertex>("ends");
  std::vector<Edge> edges;
  for (std::size_t at = 0; at + 1 < ends.size(); at += 2) edges.push_back({ends[at], ends[at + 1]});
  GraphPart part = GraphPart::of(group.read<Vertex>("members"), edges);
  const bool fits = (part.vertices.empty() || part.vertices.back() < vertex_count) &&
                    group.read<std::uint64_t>("vertices") == std::vector<std::uint64_t>{part.vertices.size()} &&
                    group.read<std::uint64_t>("edges") == std::vector<std::uint64_t>{part.edges.size()};
  root.check(fits ? 0 : -1, "match the counts and the lists in", "relative");
  return part;
}

}  // namespace

std::string hash_text(std::uint64_t hash) { return fmt::format("{:016x}", hash); }

void write_provenance(hdf5::Group& root, const std::string& kind, const Provenance& provenance) {
  root.set_attribute("format_version", result_format_version);
  root.set_text_attribute(
      "description",
      "Discrete (cubical) homology, computed by dhom-mpi. The Betti numbers are in /betti for one "
      "graph, and in /graphs/betti for a collection; a barcode is in /diagrams. Every dataset has a description.");
  root.set_text_attribute("kind", kind);
  root.set_text_attribute("method", provenance.method);
  root.set_text_attribute("model", provenance.model);
  root.set_text_attribute("version", version());
  root.set_text_attribute("command", provenance.command);
  root.set_text_attribute("created", time_now());
  root.set_attribute("seed", provenance.seed);
  if (provenance.threads != 0) root.set_attribute("threads", provenance.threads);
}

void write_costs(hdf5::Group& root, const std::vector<RankCosts>& costs) {
  hdf5::Group group = root.create_group(
      "ranks", "A row for each MPI rank. The tables have a column for each phase, in the order of /phases/name");
  const auto by_rank = [&](const char* name, std::uint64_t RankCosts::*member, const char* description) {
    std::vector<std::uint64_t> values(costs.size());
    std::ranges::transform(costs, values.begin(), member);
    group.write(name, values, description);
  };
  by_rank("columns", &RankCosts::columns, "Columns that the rank wrote");
  by_rank("pivots", &RankCosts::pivots, "Pivots that the rank took");
  by_rank("peak_memory_bytes", &RankCosts::peak_memory_bytes, "The rank's largest resident size");

  const auto by_phase = [&]<class T>(const char* name, T PhaseCost::*member, const char* description) {
    std::vector<T> values;
    for (const RankCosts& of_rank : costs) std::ranges::transform(of_rank.phases, std::back_inserter(values), member);
    group.write(name, values, description, phase_names.size());
  };
  by_phase("seconds", &PhaseCost::seconds, "Time on the wall clock, waiting included");
  by_phase("work_seconds", &PhaseCost::work_seconds, "CPU time, less that in MPI's start-up and collectives");
  by_phase("bytes_sent", &PhaseCost::bytes_sent, "Bytes given to MPI");
  by_phase("bytes_received", &PhaseCost::bytes_received, "Bytes taken from MPI");
  by_phase("collectives", &PhaseCost::collectives, "Collective operations");

  std::vector<double> longest(phase_names.size());
  for (const RankCosts& of_rank : costs) {
    for (std::size_t i = 0; i < longest.size(); ++i) longest[i] = std::max(longest[i], of_rank.phases.at(i).seconds);
  }
  hdf5::Group phases = root.create_group("phases", "The phases of a run");
  phases.write_strings("name", std::vector<std::string>(phase_names.begin(), phase_names.end()), "Each phase's name");
  phases.write("seconds", longest, "The longest time that a rank spent in each phase");
}

void write_labels(hdf5::Group& root, const Labels& labels, std::uint64_t count, bool has_chains) {
  const std::string description = "What the input calls each vertex, in the order of the vertices' indices";
  if (!labels.names.empty()) return root.write_strings("labels", labels.names, description);
  if (has_chains || count <= most_numbers_as_text) {
    std::vector<std::string> names(count);
    for (Vertex v = 0; v < count; ++v) names[v] = labels[v];
    return root.write_strings("labels", names, description);
  }
  if (!std::ranges::all_of(labels.numbers, [](std::int64_t number) { return std::in_range<std::uint32_t>(number); })) {
    return root.write("labels", labels.numbers, description);
  }
  std::vector<std::uint32_t> short_numbers(labels.numbers.begin(), labels.numbers.end());
  if (short_numbers.empty()) {
    short_numbers.resize(count);
    std::iota(short_numbers.begin(), short_numbers.end(), 0);
  }
  root.write("labels", short_numbers, description);
}

Labels read_labels(const hdf5::Group& root) {
  if (hdf5::holds_text(root, "labels")) return {.names = root.read_strings("labels")};
  return {.numbers = root.read<std::int64_t>("labels")};
}

void write_graph_result(hdf5::Group& root, const Record& record, const Report& report, const Labels& labels) {
  root.set_text_attribute("name", record.name);
  if (!record.graph_class.empty()) root.set_text_attribute("class", record.graph_class);
  write_warnings(root, record.warnings);
  root.set_text_attribute("graph_hash", hash_text(record.graph_hash));
  root.set_text_attribute("schedule", report.schedule);
  root.set_attribute("seconds", record.seconds);
  root.set_attribute("resumed_seconds", record.resumed_seconds);
  root.write("betti", record.answer.betti,
             "b0, b1, ...: the dimensions of the homology groups over F_p, for p in /field; or their ranks over Z");
  if (record.answer.field == the_integers) write_torsion(root, record.answer.torsion);
  hdf5::Group counts = root.create_group("counts", "The size of the graph");
  for (const AnswerNumber& number : answer_numbers) {
    root.write_scalar(path_of(number), record.answer.*number.member, number.description);
  }
  if (record.answer.third) {
    for (const ThirdNumber& number : third_numbers)
      root.write_scalar(number.name, *record.answer.third.*number.member, number.description);
  }
  counts.write_scalar("core_vertices", report.core_vertices, "Vertices left after removals that keep the homology");
  counts.write_scalar("core_edges", report.core_edges, "Edges left after removals that keep the homology");
  write_columns_by_shape(root, report.columns_by_shape);
  if (record.relative) write_part(root, *record.relative);
  if (record.null) write_null(root, *record.null, "the Betti number");
  write_labels(root, labels, report.vertices, report.generators.has_value());
  if (report.generators && !has_generators(root)) GeneratorWriter(root, report.field).finish(*report.generators);
}

hdf5::File open_result(const std::filesystem::path& path) {
  hdf5::File file = hdf5::File::open(path);
  if (!file.has_attribute("format_version") || !file.has_attribute("kind")) {
    fail(ExitStatus::bad_input, "{}: not a result file of dhom-mpi", path.string());
  }
  if (const auto found = file.attribute<std::uint64_t>("format_version"); found != result_format_version) {
    fail(ExitStatus::bad_input, "{}: its format_version is {}, and this program reads {}", path.string(), found,
         result_format_version);
  }
  return file;
}

std::uint64_t read_graph_hash(const hdf5::Group& root) {
  const std::string text = root.text_attribute("graph_hash");
  std::uint64_t hash = 0;
  std::from_chars(text.data(), text.data() + text.size(), hash, 16);
  return hash;
}

Record read_graph_record(const hdf5::Group& root) {
  Record record{.name = root.text_attribute("name"),
                .answer = {.betti = root.read<std::uint64_t>("betti")},
                .seconds = root.attribute<double>("seconds"),
                .resumed_seconds = root.attribute<double>("resumed_seconds"),
                .warnings = read_warnings(root)};
  record.graph_hash = read_graph_hash(root);
  for (const AnswerNumber& number : answer_numbers) record.answer.*number.member = read_single(root, path_of(number));
  if (root.has(third_numbers[0].name)) {
    ThirdRanks& ranks = record.answer.third.emplace();
    for (const ThirdNumber& number : third_numbers) ranks.*number.member = read_single(root, number.name);
  }
  if (record.answer.field == the_integers) record.answer.torsion = read_torsion(root, record.answer.betti.size());
  root.check(record.answer.betti.empty() ? -1 : 0, "find a number in", "betti");
  if (root.has_attribute("class")) record.graph_class = root.text_attribute("class");
  if (root.has("relative"))
    record.relative = std::make_shared<const GraphPart>(read_stored_part(root, record.answer.vertices));
  if (std::optional<NullSummary> null = read_null(root))
    record.null = std::make_shared<const NullSummary>(std::move(*null));
  return record;
}

}  // namespace dhom::detail
