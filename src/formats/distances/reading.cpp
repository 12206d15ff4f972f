#include "formats/distances/reading.hpp"

#include <algorithm>
#include <unordered_set>

#include "formats/source.hpp"
#include "support/escape.hpp"
#include "system/files.hpp"

namespace dhom::detail::formats {
namespace {

std::optional<std::uint64_t> size_if_regular(const std::string& path) {
  return path == "-" ? std::nullopt : system::regular_file_size(path);
}

}  // namespace

FiltrationReading::FiltrationReading(const std::string& path, FiltrationOptions options)
    : path_(path), file_(path == "-" ? "stdin" : terminal_text(path)), options_(std::move(options)) {
  if (options_.read.held || size_if_regular(path) || is_folder(path)) return;
  options_.read.held = std::make_shared<const std::string>(file_bytes(path)->take_all());
}

ReadOptions FiltrationReading::general_options() const {
  ReadOptions general = options_.read;
  const std::vector<std::string> ours = filtration_formats();
  if (std::count(ours.begin(), ours.end(), general.format) > 0) general.format.clear();
  if (format() == "series") general.source = general.target = general.weight = "";
  return general;
}

std::unique_ptr<Bytes> FiltrationReading::open() const { return unpacked_bytes(path_, options_.read); }

std::uint64_t FiltrationReading::stored_bytes() const {
  return options_.read.held ? options_.read.held->size() : size_if_regular(path_).value_or(0);
}

ValueRules FiltrationReading::rules() const {
  ValueRules rules;
  if (!options_.weights.empty()) rules.weights = weights_named(options_.weights);
  if (!options_.combine.empty()) rules.combine = combine_named(options_.combine);
  rules.on_progress = options_.on_progress;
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
  std::string_view option;
  if (!is_measurements && !options_.metric.empty()) option = "--metric";
  if (!is_measurements && !options_.ignore.empty()) option = "--ignore";
  if (!option.empty())
    file().refuse("it is read as {}, but {} is for --format point-cloud or --format series", what, option);
  if (!is_triangle && options_.diagonal)
    file().refuse("it is read as {}, but --diagonal and --no-diagonal are for a triangle of distances", what);
}

}  // namespace dhom::detail::formats
