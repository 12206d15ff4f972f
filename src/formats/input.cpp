#include "formats/input.hpp"

#include <filesystem>

#include "formats/isolation/isolation.hpp"
#include "formats/parse/collection.hpp"
#include "formats/parse/workbook.hpp"
#include "formats/readers.hpp"
#include "support/escape.hpp"

namespace dhom::detail {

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

std::unique_ptr<GraphStream> formats::open_as(Format format, Source source) {
  switch (format) {
    using enum Format;
    case table:
      return stream_of(read_table(source));
    case adjacency_lists:
      return stream_of(read_adjacency_lists(source));
    case matrix_market:
      return stream_of(read_matrix_market(source));
    case metis:
      return stream_of(read_metis(source));
    case dimacs:
      return stream_of(read_dimacs(source));
    case gml:
      return open_gml(std::move(source));
    case xml:
      return open_xml(std::move(source));
    case pajek:
      return open_pajek(std::move(source));
    case graph6:
      return open_graph6(std::move(source));
    case json:
      return open_json(std::move(source));
    case multiline_lists:
      return stream_of(read_multiline_lists(source));
    case blocks:
      return open_blocks(std::move(source));
    case sif:
      return stream_of(read_sif(source));
    case lgl:
      return stream_of(read_lgl(source));
    case tgf:
      return stream_of(read_tgf(source));
    case flagser:
      return stream_of(read_flagser(source));
    case julia:
      return open_julia(std::move(source));
    case octave:
      return stream_of(read_octave(source));
    case printed:
      return stream_of(read_printed(source));
    case data_set:
      return open_data_set(std::move(source));
    case workbook:
      return stream_of(read_grid(sheet_of(source), source));
    case arrays:
      if (source.content() != Content::hdf5 && source.content() != Content::matlab) {
        return stream_of(read_arrays(source));
      }
      break;
    case dot:
      break;
  }
  return stream_of(read_isolated(source, Wanted::graphs).graphs);
}

namespace {

/// Where the readers' messages meet their face.
class WordedGraphs : public GraphStream {
 public:
  WordedGraphs(const std::string& path, ReadOptions options)
      : file_(formats::shown_name(path)), options_(std::move(options)) {
    formats::with_errors_worded(options_.audience, [&] {
      formats::Source source(path, options_);
      const formats::Format format = recognise(source);
      graphs_ = open_as(format, std::move(source));
    });
  }

  std::optional<InputGraph> next() override {
    std::optional<InputGraph> graph;
    formats::with_errors_worded(options_.audience, [&] { graph = graphs_->next(); });
    if (graph && !graph->error.empty()) graph->error = formats::worded(graph->error, options_.audience);
    if (graph && !graph->warnings.empty()) graph->error = formats::settle_warnings(graph->warnings, file_, options_);
    return graph;
  }

  [[nodiscard]] std::uint64_t bytes_read() const override { return graphs_->bytes_read(); }

 private:
  std::string file_;
  ReadOptions options_;
  std::unique_ptr<GraphStream> graphs_;
};

}  // namespace

std::unique_ptr<GraphStream> open_graphs(const std::string& path, const ReadOptions& options) {
  return std::make_unique<WordedGraphs>(path, options);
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
