#include "formats/input.hpp"

#include <filesystem>

#include "formats/isolation/isolation.hpp"
#include "formats/readers.hpp"

namespace dhom::detail {
namespace formats {
namespace {

class GraphsAtHand : public GraphStream {
 public:
  explicit GraphsAtHand(std::vector<InputGraph> graphs) : graphs_(std::move(graphs)) {}

  std::optional<InputGraph> next() override {
    return next_ < graphs_.size() ? std::optional(std::move(graphs_[next_++])) : std::nullopt;
  }
  [[nodiscard]] std::uint64_t bytes_read() const override { return ~std::uint64_t{0}; }

 private:
  std::vector<InputGraph> graphs_;
  std::size_t next_ = 0;
};

/// Where the readers' messages meet their face.
class WordedGraphs : public GraphStream {
 public:
  WordedGraphs(const std::string& path, ReadOptions options) : file_(shown_name(path)), options_(std::move(options)) {
    with_errors_worded(options_.audience, [&] {
      Source source(path, options_);
      Opener* const open = recognise(source);
      graphs_ = open(std::move(source));
    });
  }

  std::optional<InputGraph> next() override {
    std::optional<InputGraph> graph = with_errors_worded(options_.audience, [&] { return graphs_->next(); });
    if (graph && !graph->error.empty()) graph->error = worded(graph->error, options_.audience);
    if (graph && !graph->warnings.empty()) graph->error = settle_warnings(graph->warnings, file_, options_);
    return graph;
  }

  [[nodiscard]] std::uint64_t bytes_read() const override { return graphs_->bytes_read(); }

 private:
  std::string file_;
  ReadOptions options_;
  std::unique_ptr<GraphStream> graphs_;
};

}  // namespace

std::unique_ptr<GraphStream> stream_of(InputGraph graph) {
  std::vector<InputGraph> graphs;
  graphs.push_back(std::move(graph));
  return std::make_unique<GraphsAtHand>(std::move(graphs));
}

std::unique_ptr<GraphStream> open_table(Source source) { return stream_of(read_table(source)); }

std::unique_ptr<GraphStream> open_workbook(Source source) {
  return stream_of(draft_of_grid(sheet_of(source), source).finish());
}

std::unique_ptr<GraphStream> open_dot(Source source) {
  return std::make_unique<GraphsAtHand>(read_isolated(source, Wanted::graphs).graphs);
}

std::unique_ptr<GraphStream> open_arrays(Source source) {
  const bool may_crash = source.content() == Content::hdf5 || source.content() == Content::matlab;
  return std::make_unique<GraphsAtHand>(may_crash ? read_isolated(source, Wanted::graphs).graphs : read_arrays(source));
}

}  // namespace formats

std::string ListedEdges::place_of(std::size_t edge) const {
  const bool has_line = edge < lines.size() && lines[edge] != 0;
  return has_line ? fmt::format("line {}", lines[edge]) : fmt::format("entry {}", edge + 1);
}

std::string input_name(const std::string& path) {
  if (path == "-") return "stdin";
  std::error_code missing;
  if (formats::is_folder(path)) return as_utf8(std::filesystem::canonical(path, missing).filename().string());
  const std::string_view name = formats::unpacked_name(path);
  const std::size_t dot = name.rfind('.');
  return as_utf8(dot == 0 ? name : name.substr(0, dot));
}

std::unique_ptr<GraphStream> open_graphs(const std::string& path, const ReadOptions& options) {
  return std::make_unique<formats::WordedGraphs>(path, options);
}

InputGraph read_graph(const std::string& path, const ReadOptions& options) {
  const auto stream = open_graphs(path, options);
  std::optional<InputGraph> first = stream->next();
  if (first && !first->error.empty()) throw Error(ExitStatus::bad_input, first->error);
  if (!first || stream->next()) {
    fail(ExitStatus::bad_input, "{}: holds several graphs, where one is needed", formats::shown_name(path));
  }
  return std::move(*first);
}

}  // namespace dhom::detail
