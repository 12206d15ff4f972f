#include "formats/distances/filtration_input.hpp"

#include <array>
#include <deque>

#include "formats/distances/reading.hpp"
#include "system/files.hpp"

namespace dhom::detail {
namespace formats {
namespace {

/// By a format that holds nothing else, or by a header like source and target.
bool is_surely_a_graph(const FiltrationReading& reading) {
  Source source(reading.path(), reading.general_options());
  Opener* const format = recognise(source);
  if (format != open_table) return !has(std::array{open_arrays, open_workbook, open_json, open_printed}, format);
  return reading.format() != "sparse" && any_of(first_lines(source.head(), 4), [](std::string_view line) {
           return any_of(std::string_view(",;\t "), [&](char separator) {
             return name_the_ends(split_line(line, separator).fields, Evidence::standard);
           });
         });
}

bool names_measurements(std::string_view format) {
  return is_one_of(format, {"series", "point-cloud", "point-columns"});
}

/// An input is a file of graphs, or of tables of numbers, or is read in one go.
class Filtrations : public FiltrationStream {
 public:
  Filtrations(const std::string& path, const FiltrationOptions& options) : reading_(path, options) {
    with_errors_worded(options.read.audience, [&] { open(); });
  }

  std::optional<InputFiltration> next() override {
    auto input = with_errors_worded(reading_.options().read.audience, [&] { return next_member(); });
    if (input && input->error.empty())
      input->error = settle_warnings(input->warnings, reading_.file().file, reading_.options().read);
    if (input && !input->error.empty() && is_single()) throw Error(ExitStatus::bad_input, input->error);
    return input;
  }

  [[nodiscard]] bool is_single() const { return position_ == 1 && !graph_ && tables_.empty(); }

  InputMeasurements measurements() {
    InputMeasurements found = with_errors_worded(reading_.options().read.audience, [&] {
      if (tables_.size() != 1) reading_.file().refuse("it is not one table of points or of series");
      NumberCase open{tables_[0], reading_.options()};
      kind_rules.apply(open);
      if (!names_measurements(open.format)) reading_.file().refuse("it is not one table of points or of series");
      return measurements_of(open, reading_);
    });
    const std::string error = settle_warnings(found.about.warnings, reading_.file().file, reading_.options().read);
    if (!error.empty()) throw Error(ExitStatus::bad_input, error);
    return found;
  }

 private:
  void open_as_graphs(bool is_table_of_edges = false) {
    ReadOptions options = reading_.general_options();
    options.keeps_entries = options.keeps_missing_weights = true;
    // The reader of graphs takes an array with a column of weights only if it is named.
    if (is_table_of_edges && Source(reading_.path(), options).content() == Content::numpy) options.dataset = "/array";
    Source source(reading_.path(), options);
    Opener* const format = recognise(source);
    graphs_ = format(std::move(source));
    graph_ = graphs_->next();
  }

  /// For a file that is no table of numbers, as `refusal` says.
  void open_as_graphs_instead(const Error& refusal) {
    try {
      open_as_graphs();
    } catch (const Error& other) {
      if (other.status() != ExitStatus::bad_input || std::string_view(other.what()) == refusal.what()) throw;
      fail(ExitStatus::bad_input, "{}\nNor is it a table of points or distances: {}", other.what(), refusal.what());
    }
    if (!graph_ || !graph_->entries) return;
    // Labels like 0.37 are the coordinates of a table that has a fault, and no vertices.
    if (most_of(graph_->labels.names, is_fraction)) throw Error(refusal);
    if (graph_->entries->weights.empty() && !graph_->entries->edges.empty() && !reading_.options().allows_no_weights) {
      reading_.file().refuse("as a graph it has no weights, unless --weight names them, and as a table it fails: {}",
                             refusal.what());
    }
  }

  void open() {
    const std::string& format = reading_.format();
    const ReadOptions general = reading_.general_options();
    const std::string head(reading_.open()->peek(16).substr(0, 16));
    if (format == "dipha" || (format.empty() && starts_like_dipha(head))) whole_ = read_dipha(reading_);
    if (format.starts_with("binary")) whole_ = read_binary_triangle(reading_);
    if (whole_) return;
    const bool may_be_graph =
        is_one_of(format, {"", "sparse", "csv", "tsv", "hdf5", "json", "xlsx", "npy", "npz", "mat"});
    const bool names_columns = !(general.source + general.target + general.weight).empty() || general.bipartite;
    if (may_be_graph ? names_columns : !general.format.empty()) return open_as_graphs();
    if (names_columns)
      reading_.file().refuse("--source, --target, --weight and --bipartite do not go with --format {}", format);
    if ((format.empty() || format == "distance") && (whole_ = stream_plain_square(reading_))) return;
    std::optional<NumberTable> table = read_plain_table(reading_);
    if (!table && read_stated_tables(reading_.path(), general, tables_)) return;
    if (!table && may_be_graph && is_surely_a_graph(reading_)) return open_as_graphs();
    try {
      if (!table) table = read_number_table(reading_.path(), reading_.options().read);
      if (table->values.empty()) reading_.file().refuse("it holds no numbers");
      add_layers(std::move(*table));
    } catch (const Error& refusal) {
      if (refusal.status() != ExitStatus::bad_input || !may_be_graph) throw;
      open_as_graphs_instead(refusal);
    }
  }

  void add_layers(NumberTable table) {
    if (table.layers == 1) return tables_.push_back(std::move(table));
    const std::vector<double> values = std::exchange(table.values, {});
    const std::size_t size = values.size() / table.layers;
    table.row_starts.resize(table.row_count() / table.layers + 1);
    for (std::size_t first = 0; first < values.size(); first += size)
      tables_.emplace_back(table).values.assign(values.data() + first, values.data() + first + size);
  }

  InputFiltration of_table(NumberTable table) {
    NumberCase open{table, reading_.options()};
    kind_rules.apply(open);
    if (open.format == "sparse") return read_triplets(open, reading_);
    if (names_measurements(open.format)) {
      InputMeasurements found = measurements_of(open, reading_);
      return found.filtration_of(std::move(found.values), 0);
    }
    if (open.format != "edgelist") return read_distances(open, reading_);
    if (!is_single()) reading_.file().refuse("a batch holds matrices, points or series; say which with --format");
    table.values = std::vector<double>();
    open_as_graphs(true);
    InputFiltration input = of_graph();
    for (const Doubt& doubt : open.account.doubts) input.warnings.push_back(doubt.text);
    if (input.account) input.account->merge({.doubts = open.account.doubts, .rules = open.account.rules});
    return input;
  }

  InputFiltration of_graph() {
    InputGraph graph = std::exchange(graph_, std::nullopt).value_or(InputGraph{});
    graph_ = graphs_->next();
    if (!graph.error.empty()) return {.name = std::move(graph.name), .error = std::move(graph.error)};
    return read_edges(std::move(graph), reading_);
  }

  std::optional<InputFiltration> next_member() {
    if (!whole_ && !graph_ && tables_.empty()) return std::nullopt;
    ++position_;
    if (whole_) return std::exchange(whole_, std::nullopt);
    try {
      if (graph_) return of_graph();
      NumberTable table = std::move(tables_.front());
      tables_.pop_front();
      InputFiltration input = of_table(std::move(table));
      if (!is_single()) input.name += fmt::format("#{}", position_);
      return input;
    } catch (const Error& error) {
      if (error.status() != ExitStatus::bad_input || is_single()) throw;
      return InputFiltration{
          .name = fmt::format("{}#{}", input_name(reading_.path()), position_),
          .error = worded(fmt::format("{} (member {})", error.what(), position_), reading_.options().read.audience)};
    }
  }

  FiltrationReading reading_;
  std::optional<InputFiltration> whole_;
  std::unique_ptr<GraphStream> graphs_;
  std::optional<InputGraph> graph_;  ///< the next
  std::deque<NumberTable> tables_;
  std::uint64_t position_ = 0;
};

}  // namespace

FiltrationReading::FiltrationReading(const std::string& path, FiltrationOptions options)
    : path_(path), file_(shown_name(path)), options_(std::move(options)) {
  if (options_.read.held || (path != "-" && system::regular_file_size(path)) || is_folder(path)) return;
  options_.read.held = std::make_shared<const std::string>(file_bytes(path)->take_all());
}

ReadOptions FiltrationReading::general_options() const {
  ReadOptions general = options_.read;
  if (has(filtration_formats(), general.format)) general.format.clear();
  if (format() == "series") general.source = general.target = general.weight = "";
  return general;
}

std::uint64_t FiltrationReading::stored_bytes() const {
  return options_.read.held ? options_.read.held->size() : system::regular_file_size(path_).value_or(0);
}

ValueRules FiltrationReading::rules() const {
  ValueRules rules;
  if (!options_.weights.empty()) rules.weights = weights_named(options_.weights);
  if (!options_.combine.empty()) rules.combine = combine_named(options_.combine);
  rules.allows_negative = options_.allows_negative;
  rules.keeps_diagonal = options_.read.keeps_attributes;
  rules.skips_missing = options_.missing == "skip";
  rules.wording.option = [](std::string_view name, std::string_view value) {
    return fmt::format("--{} {}", name, value);
  };
  rules.wording.cell = [](std::size_t row, std::size_t column) {
    return fmt::format("row {}, column {}", row + 1, column + 1);
  };
  rules.wording.entry = [](std::size_t index) { return fmt::format("value {}", index + 1); };
  return rules;
}

InputFiltration FiltrationReading::checked(const std::function<CheckedFiltration()>& step) const {
  try {
    CheckedFiltration made = step();
    InputFiltration input{
        .name = input_name(path_), .filtration = std::move(made.filtration), .warnings = std::move(made.warnings)};
    if (!made.diagonal.empty()) input.attributes.push_back({"diagonal", std::move(made.diagonal)});
    return input;
  } catch (const Error& error) {
    if (error.status() != ExitStatus::bad_input || std::string_view(error.what()).starts_with(file_ + ": ")) throw;
    file().refuse_with(error.what());
  }
}

void FiltrationReading::refuse_unused(std::string_view what, bool is_measurements, bool is_triangle) const {
  const std::string_view option = options_.ignore.empty() ? "--metric" : "--ignore";
  if (!is_measurements && !(options_.metric + options_.ignore).empty())
    file().refuse("it is read as {}, but {} is for --format point-cloud or --format series", what, option);
  if (!is_triangle && options_.diagonal)
    file().refuse("it is read as {}, but --diagonal and --no-diagonal are for a triangle of distances", what);
}

}  // namespace formats

std::vector<std::string> filtration_formats() {
  return {"distance", "lower-distance", "upper-distance", "covariance", "point-cloud", "point-columns",
          "series",   "sparse",         "dipha",          "binary",     "binary64"};
}

std::string full_format_name(const std::string& name) {
  if (name.starts_with("lower")) return "lower-distance";
  if (name.starts_with("upper")) return "upper-distance";
  if (name.starts_with("dist")) return "distance";
  return name.starts_with("point") && name != "point-columns" ? "point-cloud" : name;
}

std::unique_ptr<FiltrationStream> open_filtrations(const std::string& path, const FiltrationOptions& options) {
  return std::make_unique<formats::Filtrations>(path, options);
}

InputFiltration read_filtration(const std::string& path, const FiltrationOptions& options) {
  formats::Filtrations stream(path, options);
  std::optional<InputFiltration> first = stream.next();
  if (!first || !stream.is_single())
    fail(ExitStatus::bad_input, "{}: holds several filtrations, where one is needed", formats::shown_name(path));
  return std::move(*first);
}

InputMeasurements read_measurements(const std::string& path, const FiltrationOptions& options) {
  return formats::Filtrations(path, options).measurements();
}

}  // namespace dhom::detail
