// The program's readers and writers.
#include <mutex>

#include "export/output.hpp"
#include "formats/distances/filtration_input.hpp"
#include "formats/inspection.hpp"
#include "formats/options.hpp"
#include "formats/parse/arrays.hpp"
#include "python/files.hpp"
#include "python/h5py_catalogue.hpp"
#include "python/watch.hpp"
#include "support/words.hpp"

namespace dhom::detail::python {
namespace {

py::dict attributes_of(const std::vector<VertexAttribute>& attributes) {
  py::dict named;
  for (const VertexAttribute& attribute : attributes) named[text_of(attribute.name)] = bytes_of(attribute.values);
  return named;
}

/// The graphs of a file, some at a time.
class OpenFile {
 public:
  OpenFile(std::string path, const py::dict& options)
      : state_(std::make_shared<State>(std::move(path), options_of(options).read)) {}

  /// Empty at the end.
  [[nodiscard]] py::list next(std::size_t most, const Watch& watch) const {
    py::list members;
    for (InputGraph& member : watched(watch, [state = state_, most](Cluster&) { return state->next(most); }))
      members.append(member_of(std::move(member)));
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

py::list read_h5py_graphs(const std::string& path, const py::dict& options, py::object datasets) {
  const formats::Source source(path, options_of(options).read);
  const H5pyCatalogue catalogue(std::move(datasets), source.file());
  py::list members;
  formats::with_errors_worded(source.options().audience, [&] {
    for (InputGraph& graph : graphs_in(catalogue, source)) {
      graph.error = formats::settle_warnings(graph.warnings, source.file().file, source.options());
      members.append(member_of(std::move(graph)));
    }
  });
  return members;
}

/// The filtrations of a file, one at a time.
class OpenFiltrations {
 public:
  OpenFiltrations(std::string path, const py::dict& options) : state_(std::make_shared<State>()) {
    state_->path = std::move(path);
    state_->options = options_of(options);
  }

  /// None at the end.
  [[nodiscard]] py::object next(const Watch& watch) const {
    std::optional<InputFiltration> input = watched(watch, [state = state_](Cluster&) {
      const std::lock_guard lock(state->mutex);
      if (!state->stream) state->stream = open_filtrations(state->path, state->options);
      return state->stream->next();
    });
    if (!input) return py::none();
    return py::make_tuple(CheckedFiltration{std::move(input->filtration), std::move(input->warnings)},
                          labels_of(input->labels), text_of(input->name), text_of(input->how_read),
                          input->is_single_precision, text_of(input->error), attributes_of(input->attributes),
                          text_of(input->graph_class), input->has_weights, input->dimension);
  }

 private:
  struct State {
    std::mutex mutex;
    std::string path;
    FiltrationOptions options;
    std::unique_ptr<FiltrationStream> stream;
  };
  std::shared_ptr<State> state_;
};

/// As JSON, and as text.
py::tuple inspect_path(const std::string& path, const py::dict& given, bool as_filtration, const Watch& watch) {
  const FiltrationOptions options = options_of(given);
  const Inspection found = watched(watch, [=](Cluster&) { return inspect_file(path, options, as_filtration); });
  return py::make_tuple(text_of(inspection_json(found, options.read.audience)),
                        text_of(inspection_text(found, options.read.audience)));
}

void write_graph_file(const std::string& path, const std::string& format, const Graph& graph, const py::buffer& numbers,
                      std::vector<std::string> names) {
  const Labels labels{copy_of<std::int64_t>(numbers), std::move(names)};
  const WithoutGil released;
  write_graph(path, format, graph, labels);
}

}  // namespace

FiltrationOptions options_of(const py::dict& given) {
  FiltrationOptions options;
  ReadOptions& read = options.read;
  read.audience.kind = Audience::Kind::python_file;
  for (const auto& [key, value] : given) {
    auto name = key.cast<std::string>();
    if (value.is_none()) continue;
    if (name == "held") {
      read.held = std::make_shared<const std::string>(value.cast<std::string>());
    } else if (name == "above" || name == "below") {
      read.threshold = Threshold{value.cast<double>(), name == "above"};
    } else if (name == "audience") {
      read.audience.kind =
          value.cast<std::string>() == "graph" ? Audience::Kind::python_graph : Audience::Kind::python_filtration;
    } else if (name == "columns") {
      read.audience.columns = value.cast<std::vector<std::string>>();
    } else if (is_one_of(name, {"strict", "attributes", "account"})) {
      (name == "strict"    ? read.strict
       : name == "account" ? read.keeps_account
                           : read.keeps_attributes) = value.cast<bool>();
    } else if (name == "for_vertex_values") {
      options.allows_negative = options.allows_no_weights = read.keeps_attributes = value.cast<bool>();
    } else {
      std::replace(name.begin(), name.end(), '_', '-');
      set_option(options, name,
                 py::isinstance<py::bool_>(value) ? (value.cast<bool>() ? "true" : "false")
                                                  : py::str(value).cast<std::string>());
    }
  }
  return options;
}

py::tuple member_of(InputGraph input) {
  return py::make_tuple(std::move(input.graph), labels_of(input.labels), text_of(input.name), text_of(input.how_read),
                        texts_of(input.warnings), text_of(input.error), attributes_of(input.attributes),
                        text_of(input.graph_class));
}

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
  py::class_<OpenFiltrations>(module, "OpenFiltrations")
      .def(py::init<std::string, const py::dict&>())
      .def("next", &OpenFiltrations::next);
  module.def("read_h5py_graphs", read_h5py_graphs);
  module.def("input_formats", input_formats);
  module.def("filtration_formats", filtration_formats);
  module.def("output_format", output_format);
  module.def("write_graph", write_graph_file);
  module.def("inspect_file", inspect_path);
  bind_objects(module);
}

}  // namespace dhom::detail::python
