#pragma once

#include <string>

#include "store/record.hpp"
#include "store/result.hpp"
#include "support/json_writer.hpp"

/// A record as text. The `append` functions add one line.
namespace dhom::detail::cli {

/// What is known of a run on one graph, beyond its record.
struct RunDetails {
  const Report& report;
  std::size_t mpi_ranks = 1;
  std::uint64_t peak_memory_bytes = 0;  ///< of the largest rank
  double total_seconds = 0;
  std::string result_path;
};

/// The members of a record's object.
void write_record(JsonWriter& json, const Record& record, const Provenance& provenance);
void append_json(std::string& text, const Record& record, const Provenance& provenance,
                 const RunDetails* details = nullptr);

/// `with_groups` adds the columns H0, H1, …, which are empty over a field.
void append_csv_header(std::string& text, std::size_t betti_count, bool with_groups);
void append_csv(std::string& text, const Record& record, bool with_groups);

void append_table_header(std::string& text, std::size_t betti_count);
void append_table_row(std::string& text, const Record& record);

/// Over the integers: "Z^3 + (Z/2)^2 + Z/12".
std::string group_text(std::uint64_t free_rank, const std::vector<std::string>& factors);
/// "over F_2" or "over Z".
std::string ring_words(std::uint64_t field);
/// "b0 = 1, b1 = 1, b2 = 1 over F_2", or "H0 = Z, H1 = Z/2, H2 = 0".
std::string homology_text(const Answer& answer);
/// Several lines, for a person: what a result file keeps of the answer.
std::string answer_lines(const Record& record, const Provenance& provenance);
/// Those, and how the run went.
std::string summary_text(const Record& record, const Provenance& provenance, const RunDetails& details);
/// Indented, as the lines of a summary are.
std::string warning_lines(const std::vector<std::string>& warnings);

}  // namespace dhom::detail::cli
