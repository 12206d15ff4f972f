#include "store/table.hpp"

#include <algorithm>
#include <utility>

#include "store/barcode_result.hpp"
#include "store/result.hpp"
#include "support/words.hpp"

namespace dhom::detail {
namespace {

std::vector<std::uint64_t> dimensions_of(const hdf5::Group& group, const std::string& name, std::size_t count) {
  std::vector<std::uint64_t> dimensions = group.dimensions(name);
  group.check(dimensions.size() == count ? 0 : -1, "use the shape of", name);
  return dimensions;
}

void read_records(const hdf5::Group& graphs, std::uint64_t first, std::span<Record> records) {
  const auto column = [&]<class T>(const char* name, T /*type*/, auto&& place) {
    std::vector<T> values = hdf5::read_rows<T>(graphs, name, first, records.size());
    for (std::size_t row = 0; row < records.size(); ++row) std::invoke(place, records[row]) = std::move(values.at(row));
  };
  column("position", std::uint64_t{}, &Record::position);
  column("name", std::string{}, &Record::name);
  if (graphs.has("class")) column("class", std::string{}, &Record::graph_class);
  column("graph_hash", std::uint64_t{}, &Record::graph_hash);
  column("seconds", double{}, &Record::seconds);
  column("resumed_seconds", double{}, &Record::resumed_seconds);
  for (const AnswerNumber& number : answer_numbers) {
    column(
        number.name, std::uint64_t{}, [&](Record & record) -> auto& { return record.answer.*number.member; });
  }
  for (const ThirdNumber& number : third_numbers) {
    if (!graphs.has(number.name)) continue;
    column(
        number.name, std::uint64_t{}, [&](Record & record) -> auto& {
          if (!record.answer.third) record.answer.third.emplace();
          return record.answer.third.value().*number.member;
        });
  }
  const auto betti = hdf5::read_rows<std::uint64_t>(graphs, "betti", first, records.size());
  for (std::size_t row = 0; row < records.size(); ++row) {
    const std::size_t width = betti.size() / records.size();
    records[row].answer.betti.assign(betti.data() + row * width, betti.data() + (row + 1) * width);
  }
}

}  // namespace

TableWriter::TableWriter(hdf5::File& file, std::size_t betti_count, bool with_torsion)
    : file_(file),
      graphs_(file.create_group("graphs", "A table with a row for each graph that was answered, in input order")),
      errors_(file.create_group("errors", "A table with a row for each member of the input that was not answered")),
      positions_(graphs_, "position", position_description),
      names_(graphs_, "name", "The graph's name, which need not be unique"),
      hashes_(graphs_, "graph_hash", "A hash of the graph, which depends on the order of its vertices"),
      betti_(graphs_, "betti", "b0, b1, ...: the dimensions of the homology groups over F_p, or their ranks over Z",
             betti_count),
      seconds_(graphs_, "seconds", "Time spent on the graph"),
      resumed_seconds_(graphs_, "resumed_seconds", "Time spent on it by earlier runs, whose saved state was used"),
      error_positions_(errors_, "position", position_description),
      error_messages_(errors_, "message", "The file, the place in it, and the cause") {
  hdf5::fix_cache_size(file);
  for (const AnswerNumber& number : answer_numbers) numbers_.emplace_back(graphs_, number.name, number.description);
  if (with_torsion) torsion_.emplace(file, betti_count);
}

void TableWriter::add(const Record& record) {
  positions_.append(record.position);
  names_.append(record.name);
  if (!classes_ && !record.graph_class.empty()) {
    classes_.emplace(graphs_, "class", "The graph's class in its data set, or nothing");
    for (std::uint64_t row = 0; row < rows_; ++row) classes_->append("");
  }
  if (classes_) classes_->append(record.graph_class);
  ++rows_;
  hashes_.append(record.graph_hash);
  for (const std::uint64_t b : record.answer.betti) betti_.append(b);
  for (std::size_t i = 0; i < numbers_.size(); ++i) numbers_[i].append(record.answer.*answer_numbers.at(i).member);
  for (std::size_t i = 0; record.answer.third && i < third_numbers.size(); ++i) {
    const ThirdNumber& number = third_numbers.at(i);
    if (i == third_numbers_.size()) third_numbers_.emplace_back(graphs_, number.name, number.description);
    third_numbers_[i].append(*record.answer.third.*number.member);
  }
  seconds_.append(record.seconds);
  resumed_seconds_.append(record.resumed_seconds);
  if (torsion_) torsion_->add(record);
  if (!record.warnings.empty()) (warnings_ ? *warnings_ : warnings_.emplace(file_)).add(record);
}

void TableWriter::add(const Failure& failure) {
  error_positions_.append(failure.position);
  error_messages_.append(failure.message);
}

void TableWriter::finish(const Coverage& coverage) {
  for (Numbers* column : {&positions_, &hashes_, &betti_, &error_positions_}) column->flush();
  for (Numbers& column : numbers_) column.flush();
  for (Numbers& column : third_numbers_) column.flush();
  names_.flush();
  if (classes_) classes_->flush();
  seconds_.flush();
  resumed_seconds_.flush();
  error_messages_.flush();
  if (torsion_) torsion_->flush();
  if (warnings_) warnings_->finish();
  file_.set_attribute("members", coverage.members);
  file_.set_attribute("input_hash", coverage.input_hash);
  file_.set_attribute("shard_index", coverage.shard.index);
  file_.set_attribute("shard_count", coverage.shard.count);
}

TableReader::TableReader(std::filesystem::path path) : path_(std::move(path)) {
  const hdf5::File file = open_result(path_);
  if (is_barcode_kind(file.text_attribute("kind")))
    fail(ExitStatus::bad_input, "{}: it holds a barcode, which has no place in a table of graphs", path_.string());
  if (const std::string kind = file.text_attribute("kind"); kind != "graph" && kind != "collection")
    fail(ExitStatus::bad_input, "{}: its kind is {}, which has no place in a table of graphs", path_.string(),
         cited(kind));
  method_ = file.text_attribute("method");
  model_ = file.text_attribute("model");
  is_single_ = file.text_attribute("kind") == "graph";
  has_torsion_ = file.has("torsion");
  if (is_single_) {
    const Record record = read_graph_record(file);
    if (record.relative)
      fail(ExitStatus::bad_input, "{}: it answers a pair, which has no place in a table of graphs", path_.string());
    coverage_ = {.members = 1, .input_hash = record.graph_hash};
    betti_count_ = record.answer.betti.size();
  } else {
    const auto number = [&](const char* name) { return file.attribute<std::uint64_t>(name); };
    coverage_ = {{number("shard_index"), number("shard_count")}, number("members"), number("input_hash")};
    betti_count_ = dimensions_of(file, "graphs/betti", 2)[1];
    const auto [index, count] = coverage_.shard;
    const std::uint64_t rows =
        dimensions_of(file, "graphs/position", 1)[0] + dimensions_of(file, "errors/position", 1)[0];
    if (index >= count || rows != coverage_.members / count + (index < coverage_.members % count ? 1 : 0)) {
      fail(ExitStatus::bad_input, "{}: its tables do not have a row for each member", path_.string());
    }
  }
  file.check(betti_count_ > 0 && betti_count_ <= most_betti_numbers ? 0 : -1, "use the shape of", "betti");
}

std::uint64_t TableReader::rows_until(const hdf5::Group& group, std::uint64_t first_row, std::uint64_t last) const {
  const std::uint64_t most = (last - last_position_) / coverage_.shard.count + 1;
  const std::uint64_t left = dimensions_of(group, "position", 1)[0] - first_row;
  const auto positions = hdf5::read_rows<std::uint64_t>(group, "position", first_row, std::min(most, left));
  return static_cast<std::uint64_t>(std::ranges::upper_bound(positions, last) - positions.begin());
}

void TableReader::read_until(std::uint64_t last, std::vector<Record>& records, std::vector<Failure>& failures) {
  const hdf5::File file = open_result(path_);
  if (is_single_) {
    if (records_read_++ == 0) records.emplace_back(read_graph_record(file)).null.reset();
    return;
  }
  const hdf5::Group graphs = file.open_group("graphs");
  const std::uint64_t count = rows_until(graphs, records_read_, last);
  records.resize(records.size() + count);
  read_records(graphs, records_read_, std::span(records).last(count));
  records_read_ += count;
  if (has_torsion_) {
    const hdf5::Group torsion = file.open_group("torsion");
    const std::uint64_t rows = rows_until(torsion, torsion_read_, last);
    read_torsion_rows(torsion, std::exchange(torsion_read_, torsion_read_ + rows), rows,
                      std::span(records).last(count));
  }
  if (file.has("warnings")) {
    const hdf5::Group warnings = file.open_group("warnings");
    const std::uint64_t rows = rows_until(warnings, warnings_read_, last);
    read_warning_rows(warnings, warnings_read_, rows, std::span(records).last(count));
    warnings_read_ += rows;
  }

  const hdf5::Group errors = file.open_group("errors");
  const std::uint64_t failed = rows_until(errors, failures_read_, last);
  const auto positions = hdf5::read_rows<std::uint64_t>(errors, "position", failures_read_, failed);
  const auto messages = hdf5::read_rows<std::string>(errors, "message", failures_read_, failed);
  for (std::size_t row = 0; row < failed; ++row) failures.push_back({positions.at(row), messages.at(row)});
  failures_read_ += failed;
  last_position_ = last;
}

}  // namespace dhom::detail
