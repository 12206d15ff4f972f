#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/distances/reading.hpp"
#include "formats/table/column_names.hpp"
#include "formats/table/column_values.hpp"
#include "persistence/values/points.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

bool names_time(const std::string& name) {
  const std::string lower = lower_case(name);
  const std::string_view word = std::string_view(lower).substr(0, lower.find_first_of(" _([."));
  return is_one_of(word, {"time", "times", "timestamp", "datetime", "date"}) ||
         is_one_of(lower, {"t", "year", "month", "day", "hour", "seconds", "epoch", "step", "frame"});
}

/// As "point_id" and "SampleID" do, and "lipid" does not.
bool names_ids(const std::string& name) {
  const std::string lower = lower_case(name);
  const std::string_view word = std::string_view(lower).substr(lower.find_last_of(" _.") + 1);
  return word == "id" || name.ends_with("ID") || name.ends_with("Id") ||
         is_one_of(lower, {"index", "idx", "unnamed: 0", "level_0"});
}

bool names_classes(const std::string& name) {
  return is_one_of(lower_case(name),
                   {"label", "labels", "class", "cluster", "group", "category", "target", "species", "batch"});
}

/// The part of a table that is measurements: not its index, what the user ignores, or the points with gaps.
class Measurements {
 public:
  Measurements(NumberTable table, bool are_series, const FiltrationReading& reading)
      : table_(std::move(table)), reading_(reading), are_series_(are_series), columns_(width_of(table_)) {
    std::iota(columns_.begin(), columns_.end(), 0);
    rows_.resize(table_.row_count());
    std::iota(rows_.begin(), rows_.end(), 0);
    for (std::string_view list = reading.options().ignore; !list.empty();) {
      const std::size_t comma = std::min(list.find(','), list.size());
      ignore(std::string(trimmed(list.substr(0, comma))));
      list.remove_prefix(std::min(comma + 1, list.size()));
    }
    if (columns_.size() > 1 && columns_[0] == 0) drop_index_column();
    drop_totals();
    drop_empty_columns();
    doubt_columns();
    if (columns_.empty()) reading.file().refuse("no column of measurements is left");
  }

  static InputMeasurements read(const std::shared_ptr<Measurements>& self) {
    const FiltrationReading& reading = self->reading_;
    const bool are_series = self->are_series_;
    const std::string& chosen = reading.options().metric;
    const std::string name = !chosen.empty() ? chosen : are_series ? "correlation" : "euclidean";
    const Metric metric = metric_named(name);
    const ValueRules rules = reading.rules();
    if (rules.skips_missing && !metric.is_correlation()) self->drop_rows_with_gaps();
    if (rules.combine != Combine::refuse) reading.file().refuse("--combine is for a graph or a matrix");
    if (!are_series && self->rows_.size() > 2 && looks_like_distances(self->table_))
      self->warn(
          "it is symmetric with a constant diagonal, but was read as points; for distances, give --format distance");
    InputMeasurements found{{.name = input_name(reading.path()), .labels = self->labels()},
                            self->take_values(),
                            self->rows_.size(),
                            self->columns_.size(),
                            are_series};
    found.about.dimension = are_series ? found.rows : found.width;
    found.about.how_read =
        are_series ? fmt::format("{} series of {}", found.width, counted(found.rows, "value"))
                   : fmt::format("{} of {}", counted(found.rows, "point"), counted(found.width, "coordinate"));
    found.about.how_read += fmt::format(", by the {} metric", name);
    add_account(found.about, self->table_);
    found.filtration_of = [self, metric, rules, about = found.about](std::vector<double> values,
                                                                     std::size_t first_row) {
      InputFiltration made = self->reading_.checked([&] {
        return filtration_of_measurements(std::move(values), self->columns_.size(),
                                          self->are_series_ ? Vertices::columns : Vertices::rows, metric,
                                          self->worded(rules, first_row));
      });
      InputFiltration input = about;
      input.filtration = std::move(made.filtration);
      input.warnings.insert(input.warnings.end(), made.warnings.begin(), made.warnings.end());
      return input;
    };
    return found;
  }

 private:
  void warn(std::string_view doubt) { table_.warnings.emplace_back(doubt); }

  [[nodiscard]] std::string name_of(std::size_t column) const {
    const bool has_name = column < table_.column_names.size() && !table_.column_names[column].empty();
    return has_name ? terminal_text(table_.column_names[column]) : std::to_string(table_.number_of(column));
  }

  void ignore(const std::string& choice) {
    const std::vector<std::string>& names = table_.column_names;
    auto column = static_cast<std::size_t>(std::find(names.begin(), names.end(), choice) - names.begin());
    if (column == names.size()) {
      const std::size_t width = table_.row(0).size();
      for (column = 0; column < width && count_in(choice) != table_.number_of(column);) ++column;
      if (column == width) {
        reading_.file().refuse(
            "--ignore: no column of numbers is called or numbered {}; those of text are left out anyway",
            cited(choice));
      }
    }
    std::erase(columns_, column);
  }

  [[nodiscard]] std::string header_of(std::size_t column) const {
    return column < table_.column_names.size() ? table_.column_names[column] : "?";
  }

  [[nodiscard]] bool is_whole(std::size_t column) const {
    return std::ranges::all_of(
        rows_, [&](std::size_t row) { return table_.row(row)[column] == std::floor(table_.row(row)[column]); });
  }

  /// Whether `holds` for the step from each row to the next.
  template <class Test>
  [[nodiscard]] bool all_steps(std::size_t column, Test holds) const {
    for (std::size_t row = 1; row < rows_.size(); ++row) {
      if (!holds(table_.row(row)[column] - table_.row(row - 1)[column])) return false;
    }
    return true;
  }

  [[nodiscard]] bool rises(std::size_t column) const {
    return all_steps(column, [](double step) { return step > 0; });
  }

  /// A column that numbers the rows would pass for a coordinate, or for a series with a trend.
  void drop_index_column() {
    const std::string name = header_of(0);
    if (!is_one_of(lower_case(name), {"", "id", "index", "unnamed: 0", "row", "sample"}) &&
        !(names_ids(name) && is_whole(0) && rises(0)) && !(are_series_ && names_time(name) && rises(0))) {
      return;
    }
    columns_.erase(columns_.begin());
    table_.how_read += fmt::format(", column {} taken for the rows' names", name_of(0));
    for (const std::size_t row : rows_) index_.push_back(fmt::format("{}", table_.row(row)[0]));
  }

  /// A clock ticks evenly. The index of a data frame counts the rows, though filtering leaves gaps and sorting mixes
  /// it.
  [[nodiscard]] bool runs_like_index(std::size_t column) const {
    const double first = table_.row(0)[column];
    const double tick = table_.row(1)[column] - first;
    const bool is_even =
        tick > 0 && all_steps(column, [&](double step) { return std::abs(step - tick) < 1e-3 * tick; });
    if (is_even && (are_series_ || (column == 0 && tick == 1 && (first == 0 || first == 1)))) return true;
    // A few ranks or counts may be all different by chance.
    constexpr std::size_t fewest_rows = 8;
    if ((column > 0 && (rows_.size() < fewest_rows || column >= table_.column_names.size())) || columns_.size() < 3 ||
        is_one_of(lower_case(header_of(column)), {"x", "y", "z"}) || !is_whole(column) ||
        is_whole(columns_[column == 0 ? 1 : 0]))
      return false;
    std::vector<double> values;
    for (const std::size_t row : rows_) values.push_back(table_.row(row)[column]);
    std::ranges::sort(values);
    const bool is_mixed = std::ranges::adjacent_find(values) == values.end() &&
                          values.back() - values.front() < static_cast<double>(values.size());
    return values[0] >= 0 && (is_mixed || (column == 0 && rises(0)));
  }

  /// What a column seems to be, if not a measurement.
  [[nodiscard]] std::string_view other_role_of(std::size_t column) const {
    const std::string name = header_of(column);
    if (names_classes(name) && is_whole(column)) return "the classes";
    const bool is_time = names_time(name) && (rises(column) || (are_series_ && is_whole(column)));
    return is_time || (names_ids(name) && is_whole(column)) || runs_like_index(column) ? "an index" : "";
  }

  void doubt_columns() {
    constexpr std::size_t most_doubts = 3;
    if (rows_.size() <= 4 || columns_.size() < 2) return;
    std::size_t doubts = 0;
    for (const std::size_t column : columns_) {
      const std::string_view role = other_role_of(column);
      if (role.empty()) continue;
      const std::string name = name_of(column);
      warn(fmt::format(
          "column {} looks like {} of the rows, but was read as {}; --ignore {} leaves it out", name, role,
          are_series_ ? "a series" : "a coordinate",
          name.find_first_of(" ,([") == std::string::npos ? name : std::to_string(table_.number_of(column))));
      if (++doubts == most_doubts) return;
    }
  }

  /// A spreadsheet may end in rows that sum up the others.
  void drop_totals() {
    while (rows_.size() > 1 && !table_.row_names.empty()) {
      const std::string& name = table_.row_names[rows_.back()];
      if (!names_totals(name) && !is_one_of(lower_case(name), {"mean", "average"})) return;
      warn(fmt::format("the last row is called {}, so it was left out", cited(name)));
      rows_.pop_back();
    }
  }

  void drop_empty_columns() {
    std::erase_if(columns_, [&](std::size_t column) {
      const auto has_value = [&](std::size_t row) { return !std::isnan(table_.row(row)[column]); };
      if (std::any_of(rows_.begin(), rows_.end(), has_value)) return false;
      warn(fmt::format("column {} has no values, and was left out", name_of(column)));
      return true;
    });
  }

  void drop_rows_with_gaps() {
    const std::size_t dropped = std::erase_if(rows_, [&](std::size_t row) {
      return std::any_of(columns_.begin(), columns_.end(),
                         [&](std::size_t k) { return std::isnan(table_.row(row)[k]); });
    });
    if (rows_.empty()) reading_.file().refuse("every row has a missing value; --ignore leaves out a column");
    if (dropped > 0) table_.how_read += fmt::format(", {} with a missing value dropped", counted(dropped, "row"));
  }

  /// Moves the chosen cells to the front of the table's own memory.
  std::vector<double> take_values() {
    std::size_t kept = 0;
    for (const std::size_t row : rows_) {
      for (const std::size_t column : columns_) table_.values[kept++] = table_.values[table_.row_starts[row] + column];
    }
    table_.values.resize(kept);
    return std::move(table_.values);
  }

  [[nodiscard]] ValueRules worded(ValueRules rules, std::size_t first_row) const {
    Wording& wording = rules.wording;
    wording.cell = [this, first_row](std::size_t row, std::size_t k) {
      return table_.place_of(rows_[first_row + row], columns_[k]);
    };
    wording.vertex = [this](Vertex v) {
      return are_series_ ? "in column " + name_of(columns_[v]) : "at " + table_.place_of(rows_[v], columns_[0]);
    };
    wording.leave_out = [this](Vertex v) {
      return are_series_ ? "leave it out with --ignore " + name_of(columns_[v])
                         : std::string("remove it, or choose another --metric");
    };
    wording.leave_out_gaps = "--missing skip leaves out such rows, and --ignore a column";
    return rules;
  }

  [[nodiscard]] Labels labels() const {
    const std::vector<std::size_t>& places = are_series_ ? columns_ : rows_;
    const std::vector<std::string>& all = are_series_                ? table_.column_names
                                          : table_.row_names.empty() ? index_
                                                                     : table_.row_names;
    std::vector<std::string> names;
    for (const std::size_t place : places) {
      if (place < all.size()) names.push_back(all[place]);
    }
    Labels labels = labels_if_distinct(std::move(names), places.size());
    if (labels.names.empty()) labels.numbers.assign(places.begin(), places.end());
    return labels;
  }

  NumberTable table_;
  FiltrationReading reading_;
  bool are_series_;
  std::vector<std::size_t> columns_;
  std::vector<std::size_t> rows_;
  std::vector<std::string> index_;  ///< from a column of numbers that names the rows
};

}  // namespace

InputMeasurements measurements_of(NumberTable table, std::string_view format, const FiltrationReading& reading) {
  const bool are_series = format == "series";
  reading.refuse_unused(are_series ? "series" : "points", true, false);
  // An array with one axis comes as a row, and is points on a line.
  if (!are_series && table.row_count() == 1 && table.lines.empty() && table.column_names.empty()) {
    table.row_starts.resize(table.values.size() + 1);
    std::iota(table.row_starts.begin(), table.row_starts.end(), 0);
  }
  return Measurements::read(std::make_shared<Measurements>(std::move(table), are_series, reading));
}

}  // namespace dhom::detail::formats
