#include "cli/read_options.hpp"

#include <cmath>

#include "cli/log.hpp"
#include "jobs/members.hpp"
#include "support/error.hpp"

namespace dhom::detail::cli {
namespace {

const formats::ReadingHelper* reading_helper = nullptr;  // the process has one, from before MPI starts

}  // namespace

void read_through(const formats::ReadingHelper* helper) { reading_helper = helper; }

void log_reading(const std::string& path, const InputGraph& input) { announce(log::as_sink(), path, input); }

void add_read_options(Arguments& arguments, ReadOptions& options, std::vector<std::string> more_formats) {
  options.helper = reading_helper;
  std::vector<std::string> formats = input_formats();
  formats.insert(formats.end(), more_formats.begin(), more_formats.end());
  arguments.choice("--format", options.format, formats, "The input's format (default: recognised from its content)");
  arguments.flag("--header,!--no-header", options.header,
                 "Whether the first row of a table is a header or a line of sizes, and not an edge");
  arguments.option("--source", options.source, "The column of each edge's first vertex: a name, or a number from 1");
  arguments.option("--target", options.target, "The column of each edge's second vertex");
  arguments.option("--weight", options.weight, "The column or attribute of each edge's weight");
  arguments.flag("--bipartite,!--no-bipartite", options.bipartite,
                 "Whether the two columns of a table, or the rows and columns of a matrix, are two sets of vertices");
  arguments.option("--dataset", options.dataset, "The array, sheet, key or archive member that holds the graph");
  arguments.option("--encoding", options.encoding, "The encoding of a text file, as iconv names it");
  arguments.option("--header-rows", options.header_rows,
                   "How many rows of a table stand above its data, titles included");
  arguments.option("--last-line", options.last_line, "The line or row on which a table ends; what follows is left out");
  arguments.choice("--decimal", options.decimal, {"point", "comma"},
                   "The decimal mark; the other one separates thousands");
  arguments.choice("--dates", options.dates, {"day-first", "month-first"}, "How to read a date such as 03/04/2024");
  arguments.flag("--strict", options.strict, "Make any doubt about the input an error");
}

ThresholdOptions::ThresholdOptions(Arguments& arguments) {
  arguments.option("--threshold", value_, "Keep only the edges whose weight is on one side of this value");
  arguments.flag("--above", above_, "Keep the weights that are at least the threshold, as for correlations");
  arguments.flag("--below", below_, "Keep the weights that are at most the threshold, as for distances");
}

std::optional<Threshold> ThresholdOptions::threshold() const {
  if (!value_ && (above_ || below_)) fail(ExitStatus::bad_input, "--above and --below need --threshold");
  if (!value_) return std::nullopt;
  if (std::isnan(*value_)) fail(ExitStatus::bad_input, "--threshold needs a number");
  if (above_ == below_) {
    fail(ExitStatus::bad_input,
         "--threshold needs either --above, which keeps the weights of at least {0}, or --below, which keeps those of "
         "at most {0}",
         *value_);
  }
  return Threshold{*value_, above_};
}

}  // namespace dhom::detail::cli
