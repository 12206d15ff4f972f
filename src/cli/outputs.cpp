#include "cli/outputs.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "cli/log.hpp"
#include "cli/quantities.hpp"
#include "cli/text_file.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {
namespace {

void print(const std::string& text) {
  if (text.empty()) return;
  log::make_way();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    fail(ExitStatus::failure, "cannot write to standard output: {}", std::strerror(errno));
  }
}

}  // namespace

Outputs::Outputs(OutputOptions options, const std::vector<std::string>& inputs) : options_(std::move(options)) {
  const bool has_csv_file = is_file_name(options_.csv);
  std::vector paths = {options_.result};
  if (has_csv_file) paths.emplace_back(options_.csv);
  refuse_result_on_standard_output(options_.result);
  if (options_.json && options_.csv == "-") fail(ExitStatus::bad_input, "--json and --csv - both need standard output");
  refuse_overlap(inputs, paths);
  staged_result_.emplace(options_.result);
  if (has_csv_file) staged_csv_.emplace(options_.csv);
}

hdf5::File& Outputs::file() {
  if (!file_) file_ = hdf5::File::create(staged_result_.value().path());
  return *file_;
}

void Outputs::add_single(const Record& record, const Provenance& provenance, const RunDetails& details) {
  write_provenance(file(), "graph", provenance);
  if (options_.json) append_json(printed_, record, provenance, &details);
  if (prints_for_people()) printed_ = summary_text(record, provenance, details);
  if (options_.csv.empty()) return;
  append_csv_header(csv_, record.answer.betti.size(), record.answer.field == the_integers);
  append_csv(csv_, record, record.answer.field == the_integers);
}

void Outputs::begin_table(const Provenance& provenance, std::size_t betti_count, bool with_torsion) {
  if (with_torsion) nonzero_torsion_ = 0;
  provenance_ = provenance;
  write_provenance(file(), "collection", provenance);
  table_.emplace(file(), betti_count, with_torsion);
  nonzero_betti_.resize(betti_count);
  if (!options_.csv.empty()) append_csv_header(csv_, betti_count, with_torsion);
}

void Outputs::add(const Record& record) {
  table_.value().add(record);
  if (options_.json) append_json(printed_, record, provenance_);
  if (!options_.csv.empty()) append_csv(csv_, record, nonzero_torsion_.has_value());
  if (prints_for_people() && options_.print_table) {
    if (records_ == 0) append_table_header(printed_, nonzero_betti_.size());
    append_table_row(printed_, record);
  }
  ++records_;
  if (nonzero_torsion_ && has_torsion(record.answer)) ++*nonzero_torsion_;
  for (std::size_t degree = 0; degree < nonzero_betti_.size(); ++degree) {
    if (record.answer.betti.at(degree) > 0) ++nonzero_betti_[degree];
  }
  if (printed_.size() + csv_.size() > (1U << 18)) flush();
}

void Outputs::flush() {
  if (staged_csv_) staged_csv_->file().write(csv_);
  print(options_.csv == "-" ? csv_ : printed_);
  csv_.clear();
  printed_.clear();
}

void Outputs::end_table(const Coverage& coverage) {
  table_.value().finish(coverage);
  table_.reset();
  flush();
  std::string tally = amount_of(records_, "graph");
  for (std::size_t degree = 1; degree < nonzero_betti_.size(); ++degree) {
    tally += fmt::format(", {} with b{} > 0", grouped(nonzero_betti_[degree]), degree);
  }
  if (nonzero_torsion_) tally += fmt::format(", {} with torsion", grouped(*nonzero_torsion_));
  tally += fmt::format("; the table is in {}", terminal_text(options_.result.string()));
  if (prints_for_people()) {
    printed_ = tally + "\n";
  } else {
    log::info("{}", tally);
  }
}

void Outputs::commit() {
  file().close();
  flush();
  if (staged_csv_) staged_csv_->commit();
  staged_result_.value().commit();
}

}  // namespace dhom::detail::cli
