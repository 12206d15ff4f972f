#include "export/output.hpp"

#include <algorithm>
#include <array>

#include "export/writers.hpp"
#include "formats/source.hpp"
#include "support/error.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail {
namespace {

struct Writer {
  std::string_view format;
  std::string_view extensions;
  void (*write_text)(formats::Sink&, const Graph&, const Labels&);
};

constexpr std::array writers = {
    Writer{"hdf5", "h5 hdf5 hdf", nullptr},
    Writer{"edgelist", "txt edges edgelist el", formats::write_edge_list},
    Writer{"csv", "csv", formats::write_csv},
    Writer{"graph6", "g6 graph6", formats::write_graph6},
    Writer{"sparse6", "s6 sparse6", formats::write_sparse6},
    Writer{"mtx", "mtx mm", formats::write_matrix_market},
    Writer{"graphml", "graphml", formats::write_graphml},
};

const Writer& writer_for(const std::string& path, const std::string& format) {
  const std::string extension = path == "-" ? "txt" : formats::extension_of(path);
  for (const Writer& writer : writers) {
    const auto extensions = words_of(writer.extensions);
    if (format.empty() ? std::ranges::count(extensions, extension) > 0 : format == writer.format) return writer;
  }
  fail(ExitStatus::bad_input,
       "{}: {} is not a format that can be written; use .h5, .txt, .csv, .g6, .s6, .mtx or .graphml",
       terminal_text(path), cited(format.empty() ? '.' + extension : format));
}

}  // namespace

std::vector<std::string> output_formats() {
  std::vector<std::string> names;
  names.reserve(writers.size());
  for (const Writer& writer : writers) names.emplace_back(writer.format);
  return names;
}

std::string output_format(const std::string& path, const std::string& format) {
  const Writer& writer = writer_for(path, format);
  if (writer.write_text == nullptr && (path == "-" || lower_case(path).ends_with(".gz"))) {
    fail(ExitStatus::bad_input, "{}: HDF5 can be written only to a plain file", terminal_text(path));
  }
  return std::string(writer.format);
}

void write_graph(const std::string& path, const std::string& format, const Graph& graph, const Labels& labels) {
  const Writer& writer = writer_for(path, output_format(path, format));
  if (writer.write_text == nullptr) {
    formats::replace_file(path, [&](const std::string& scratch) { formats::write_hdf5(scratch, graph, labels); });
  } else {
    formats::write_text(path, [&](formats::Sink& sink) { writer.write_text(sink, graph, labels); });
  }
}

}  // namespace dhom::detail
