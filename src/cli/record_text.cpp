#include "cli/record_text.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/quantities.hpp"
#include "store/null_result.hpp"
#include "support/escape.hpp"
#include "support/memory.hpp"

namespace dhom::detail::cli {
namespace {

/// A census prints millions of lines, so their formats are compiled, into a buffer that does not allocate.
using Line = fmt::memory_buffer;

double to_the_nanosecond(double seconds) { return std::round(seconds * 1e9) / 1e9; }

void append_seconds(Line& line, double seconds) {
  const auto nanoseconds = static_cast<std::uint64_t>(seconds * 1e9 + 0.5);  // NOLINT(bugprone-incorrect-roundings)
  if (nanoseconds == 0) return line.append(std::string_view("0.0"));
  fmt::format_to(fmt::appender(line), FMT_COMPILE("{}.{:09}"), nanoseconds / 1'000'000'000,
                 nanoseconds % 1'000'000'000);
}

/// The nullity of ∂₂ is found on the way to b₁, and the rank of ∂₃ on the way to b₂. A run may stop short of them.
std::string if_reached(const Answer& answer, std::size_t degree, std::uint64_t value, const char* otherwise) {
  return degree < answer.betti.size() ? std::to_string(value) : otherwise;
}

void write_null_member(JsonWriter& json, const NullSummary& null) {
  json.key("null").begin_object().member("count", null.twins.size());
  for (const auto& [name, part] : null_summary_parts) json.member(name, null.*part);
  json.end_object();
}

std::string betti_text(const std::vector<std::uint64_t>& betti) {
  std::string text;
  for (std::size_t degree = 0; degree < betti.size(); ++degree) {
    text += fmt::format("{}b{} = {}", degree == 0 ? "" : ", ", degree, betti[degree]);
  }
  return text;
}

std::string null_lines(const NullSummary& null) {
  std::string text = fmt::format("  null     {}\n", amount_of(null.twins.size(), "random twin"));
  for (std::size_t degree = 0; degree < null.mean.size(); ++degree) {
    text += fmt::format(
        "           degree {}: mean {:.6g}, deviation {:.3g}; p = {:.3g} for as much, {:.3g} for as little\n", degree,
        null.mean[degree], null.deviation[degree], null.p[degree], null.p_below[degree]);
  }
  return text;
}

void write_details(JsonWriter& json, const RunDetails& details) {
  const Report& report = details.report;
  json.member("schedule", report.schedule).member("core_vertices", report.core_vertices);
  json.member("core_edges", report.core_edges).key("columns").begin_object();
  for (const auto& [shape, columns] : report.columns_by_shape) json.member(shape, columns);
  json.end_object().member("ranks", details.mpi_ranks).member("peak_memory_bytes", details.peak_memory_bytes);
  json.member("total_seconds", to_the_nanosecond(details.total_seconds));
}

}  // namespace

void write_record(JsonWriter& json, const Record& record, const Provenance& provenance) {
  const Answer& answer = record.answer;
  json.member("name", record.name).member("position", record.position);
  if (!record.graph_class.empty()) json.member("class", record.graph_class);
  json.member("vertices", answer.vertices).member("edges", answer.edges);
  json.member("triangles", answer.triangles).member("squares", answer.squares);
  if (record.relative) {
    json.key("relative").begin_object().member("vertices", record.relative->vertices.size());
    json.member("edges", record.relative->edges.size()).end_object();
  }
  json.member("field", answer.field).member("betti", answer.betti);
  if (answer.field == the_integers) json.member("torsion", answer.torsion);
  json.key("nullity_d2").literal(if_reached(answer, 1, answer.nullity_d2, "null"));
  json.key("rank_d3").literal(if_reached(answer, 2, answer.rank_d3, "null"));
  if (answer.third) {
    json.member("nullity_d3", answer.third->nullity_d3).member("rank_d4", answer.third->rank_d4);
    json.member("d3_reduced", answer.third->is_reduced != 0);
  }
  if (record.null) write_null_member(json, *record.null);
  json.member("method", provenance.method).member("model", provenance.model);
  if (provenance.threads != 0) json.member("threads", provenance.threads);
  json.member("graph_hash", hash_text(record.graph_hash));
  json.member("seconds", to_the_nanosecond(record.seconds))
      .member("resumed_seconds", to_the_nanosecond(record.resumed_seconds));
  if (!record.warnings.empty()) json.member("warnings", record.warnings);
}

void append_json(std::string& text, const Record& record, const Provenance& provenance, const RunDetails* details) {
  JsonWriter json(text);
  write_record(json.begin_object(), record, provenance);
  if (details != nullptr) write_details(json, *details);
  json.end_object();
  text.push_back('\n');
}

void append_csv_header(std::string& text, std::size_t betti_count, bool with_groups) {
  text += "position,name,vertices,edges,triangles,squares,field";
  for (std::size_t degree = 0; degree < betti_count; ++degree) text += fmt::format(",b{}", degree);
  text += ",nullity_d2,rank_d3,seconds";
  for (std::size_t degree = 0; with_groups && degree < betti_count; ++degree) text += fmt::format(",H{}", degree);
  text += '\n';
}

void append_csv(std::string& text, const Record& record, bool with_groups) {
  const Answer& answer = record.answer;
  Line line;
  const fmt::appender out(line);
  fmt::format_to(out, FMT_COMPILE("{},{},{},{},{},{},{},"), record.position, csv_field(record.name), answer.vertices,
                 answer.edges, answer.triangles, answer.squares, answer.field);
  for (const std::uint64_t b : answer.betti) fmt::format_to(out, FMT_COMPILE("{},"), b);
  fmt::format_to(out, FMT_COMPILE("{},{},"), if_reached(answer, 1, answer.nullity_d2, ""),
                 if_reached(answer, 2, answer.rank_d3, ""));
  append_seconds(line, record.seconds);
  text.append(line.data(), line.size());
  for (std::size_t degree = 0; with_groups && degree < answer.betti.size(); ++degree)
    text.append(",").append(answer.field == the_integers ? group_text(answer.betti[degree], answer.torsion.at(degree))
                                                         : "");
  text.push_back('\n');
}

void append_table_header(std::string& text, std::size_t betti_count) {
  text += fmt::format("{:>8} {:>9} {:>9}", "position", "vertices", "edges");
  for (std::size_t degree = 0; degree < betti_count; ++degree)
    text += fmt::format(" {:>7}", fmt::format("b{}", degree));
  text += "  name\n";
}

void append_table_row(std::string& text, const Record& record) {
  Line line;
  const fmt::appender out(line);
  fmt::format_to(out, FMT_COMPILE("{:8} {:9} {:9}"), record.position, record.answer.vertices, record.answer.edges);
  for (const std::uint64_t b : record.answer.betti) fmt::format_to(out, FMT_COMPILE(" {:7}"), b);
  text.append(line.data(), line.size()).append("  ").append(terminal_text(record.name));
  if (has_torsion(record.answer)) text.append(": ").append(homology_text(record.answer));
  text.push_back('\n');
}

std::string ring_words(std::uint64_t field) {
  return field == the_integers ? "over Z" : fmt::format("over F_{}", field);
}

std::string group_text(std::uint64_t free_rank, const std::vector<std::string>& factors) {
  std::string text = free_rank == 0 ? "" : free_rank == 1 ? "Z" : fmt::format("Z^{}", free_rank);
  for (auto first = factors.begin(), last = first; first != factors.end(); first = last) {
    last = std::find_if(first, factors.end(), [&](const std::string& factor) { return factor != *first; });
    if (!text.empty()) text += " + ";
    text += last - first == 1 ? "Z/" + *first : fmt::format("(Z/{})^{}", *first, last - first);
  }
  return text.empty() ? "0" : text;
}

std::string homology_text(const Answer& answer) {
  if (answer.field != the_integers) return fmt::format("{} over F_{}", betti_text(answer.betti), answer.field);
  std::string text;
  for (std::size_t degree = 0; degree < answer.betti.size(); ++degree)
    text += fmt::format("{}H{} = {}", degree == 0 ? "" : ", ", degree,
                        group_text(answer.betti[degree], answer.torsion.at(degree)));
  return text;
}

std::string warning_lines(const std::vector<std::string>& warnings) {
  std::string text;
  for (const std::string& warning : warnings) text += fmt::format("  warning  {}\n", terminal_text(warning));
  return text;
}

std::string answer_lines(const Record& record, const Provenance& provenance) {
  const Answer& answer = record.answer;
  std::string text = fmt::format("{}: {}\n", terminal_text(record.name), homology_text(answer));
  text += fmt::format("  graph    {}, {}, {}, {}\n", amount_of(answer.vertices, "vertex", "vertices"),
                      amount_of(answer.edges, "edge"), amount_of(answer.triangles, "triangle"),
                      amount_of(answer.squares, "square"));
  if (!record.graph_class.empty()) text += fmt::format("  class    {}\n", terminal_text(record.graph_class));
  if (record.relative) {
    text += fmt::format("  relative to a subgraph of {} and {}\n",
                        amount_of(record.relative->vertices.size(), "vertex", "vertices"),
                        amount_of(record.relative->edges.size(), "edge"));
  }
  if (answer.betti.size() > 2) {
    text += fmt::format("  complex  {}: nullity d2 = {}, rank d3 = {}\n", provenance.model, grouped(answer.nullity_d2),
                        grouped(answer.rank_d3));
  }
  if (answer.third) {
    text += fmt::format("           {}: nullity d3 = {}, rank d4 = {}\n",
                        answer.third->is_reduced != 0 ? "reduced" : "cellular", grouped(answer.third->nullity_d3),
                        grouped(answer.third->rank_d4));
  }
  return record.null ? text + null_lines(*record.null) : text;
}

std::string summary_text(const Record& record, const Provenance& provenance, const RunDetails& details) {
  std::string text = answer_lines(record, provenance);
  if (const auto& found = details.report.generators; found && found->size() > 1) {
    text += "  cycles   ";
    for (std::size_t degree = 1; degree < found->size(); ++degree) {
      text += fmt::format("{}{} in H{}",
                          degree == 1                   ? ""
                          : degree + 1 == found->size() ? " and "
                                                        : ", ",
                          grouped(found->at(degree).cycles.size()), degree);
    }
    text += "; dhom-mpi show prints them\n";
  }
  const std::string resumed =
      record.resumed_seconds > 0 ? fmt::format(" after {} of saved work", duration_text(record.resumed_seconds)) : "";
  text += fmt::format("  run      {}{}, on {}; {}{} allowed, {} used\n", duration_text(details.total_seconds), resumed,
                      amount_of(details.mpi_ranks, "rank"), details.mpi_ranks == 1 ? "" : "for each, ",
                      amount_of(provenance.threads, "thread"),
                      (details.mpi_ranks == 1 ? "" : "up to ") + memory::in_words(details.peak_memory_bytes));
  text += warning_lines(record.warnings);
  return text + fmt::format("  result   {}\n", terminal_text(details.result_path));
}

}  // namespace dhom::detail::cli
