// The program's readers and writers.
#include <mutex>

#include "export/output.hpp"
#include "formats/distances/filtration_input.hpp"
#include "formats/parse/arrays/reader.hpp"
#include "formats/table/column_names.hpp"
#include "python/h5py_catalogue.hpp"
#include "python/watch.hpp"

namespace dhom::detail::python {
namespace {

template <class T>
void take_option(const py::dict& options, const char* name, T& value) {
  if (options.contains(name) && !options[name].is_none()) value = options[name].cast<T>();
}

ReadOptions read_options_of(const py::dict& given) {
  ReadOptions options;
  take_option(given, "format", options.format);
  take_option(given, "header", options.header);
  take_option(given, "source", options.source);
  take_option(given, "target", options.target);
  take_option(given, "dataset", options.dataset);
  take_option(given, "encoding", options.encoding);
  take_option(given, "weight", options.weight);
  take_option(given, "bipartite", options.bipartite);
  for (const char* side : {"above", "below"}) {
    std::optional<double> threshold;
    take_option(given, side, threshold);
    if (threshold) options.threshold = Threshold{*threshold, side == std::string_view("above")};
  }
  if (given.contains("held")) options.held = std::make_shared<const std::string>(given["held"].cast<std::string>());
  return options;
}

py::tuple tuple_of(InputGraph input) {
  return py::make_tuple(std::move(input.graph), labels_of(input.labels), text_of(input.name), text_of(input.how_read),
                        texts_of(input.warnings), text_of(input.error));
}

/// The graphs of a file, some at a time.
class OpenFile {
 public:
  OpenFile(std::string path, const py::dict& options)
      : state_(std::make_shared<State>(std::move(path), read_options_of(options))) {}

  /// Empty at the end.
  [[nodiscard]] py::list next(std::size_t most, const Watch& watch) const {
    py::list members;
    for (InputGraph& member : watched(watch, [state = state_, most](Cluster&) { return state->next(most); }))
      members.append(tuple_of(std::move(member)));
    return members;
  }

 private:
  class State {
   public:
    State(std::string path, ReadOptions options) : path_(std::move(path)), options_(std::move(options)) {}

    std::vector<InputGraph> next(std::size_t most) {
      constexpr std::uint64_t most_edges = 1 << 20;
      const std::lock_guard lock(mutex_);
      if (!stream_) stream_ = open_graphs(path_, options_);
      std::vector<InputGraph> members;
      // Damage is reported in its turn, after the members before it.
      for (std::uint64_t edges = 0; !damage_ && members.size() < most && edges < most_edges;) {
        try {
          std::optional<InputGraph> member = stream_->next();
          if (!member) break;
          edges += member->graph.edge_count();
          members.push_back(std::move(*member));
        } catch (const Error& error) {
          damage_ = error;
        }
      }
      if (damage_ && members.empty()) throw Error(*damage_);
      return members;
    }

   private:
    std::mutex mutex_;
    std::string path_;
    ReadOptions options_;
    std::unique_ptr<GraphStream> stream_;
    std::optional<Error> damage_;
  };

  std::shared_ptr<State> state_;
};

py::tuple read_h5py_graph(const std::string& path, const py::dict& options, py::object datasets) {
  const formats::Source source(path, read_options_of(options));
  const H5pyCatalogue catalogue(std::move(datasets), source.file());
  return tuple_of(formats::ArrayReader(source, catalogue).read());
}

py::tuple read_filtration_file(const std::string& path, const py::dict& given, const Watch& watch) {
  FiltrationOptions options{.read = read_options_of(given)};
  options.read.format = full_format_name(options.read.format);
  take_option(given, "weights", options.weights);
  take_option(given, "metric", options.metric);
  take_option(given, "combine", options.combine);
  take_option(given, "missing", options.missing);
  take_option(given, "diagonal", options.diagonal);
  take_option(given, "ignore", options.ignore);
  InputFiltration input = watched(watch, [path, options](Cluster&) { return read_filtration(path, options); });
  return py::make_tuple(CheckedFiltration{std::move(input.filtration), std::move(input.warnings)},
                        labels_of(input.labels), text_of(input.name), text_of(input.how_read),
                        input.is_single_precision);
}

void write_graph_file(const std::string& path, const std::string& format, const Graph& graph, const py::buffer& numbers,
                      std::vector<std::string> names) {
  const Labels labels{copy_of<std::int64_t>(numbers), std::move(names)};
  const WithoutGil released;
  write_graph(path, format, graph, labels);
}

/// The places of the two columns whose names are those of an edge's ends, and whether that is certain.
py::object end_columns(const std::vector<std::string_view>& names) {
  const std::optional<formats::EndColumns> ends = formats::end_columns_among(names);
  if (!ends) return py::none();
  return py::make_tuple(ends->source, ends->target, ends->evidence != formats::EndColumns::Evidence::weak);
}

}  // namespace

void bind_files(py::module_& module) {
  py::class_<OpenFile>(module, "OpenFile").def(py::init<std::string, const py::dict&>()).def("next", &OpenFile::next);
  py::list packers;
#ifdef DHOM_WITH_ZLIB
  packers.append("gzip");
#endif
#ifdef DHOM_WITH_LIBARCHIVE
  packers.append("bz2");
  packers.append("lzma");
#endif
  module.attr("packers") = packers;
  module.def("read_h5py_graph", read_h5py_graph);
  module.def("read_filtration", read_filtration_file);
  module.def("input_formats", input_formats);
  module.def("filtration_formats", filtration_formats);
  module.def("output_format", output_format);
  module.def("write_graph", write_graph_file);
  module.def("end_columns", end_columns);
  module.def("names_edge_data", formats::names_edge_data);
  module.def("names_row_numbers", formats::names_row_numbers);
  module.def("names_weights", formats::names_weights);
  module.def("names_two_kinds", [](std::string_view one, std::string_view other) {
    return formats::kinds_named_by(one, other) == formats::VertexKinds::two;
  });
}

}  // namespace dhom::detail::python
