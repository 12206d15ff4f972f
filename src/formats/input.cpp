#include "formats/input.hpp"

#include "formats/escape.hpp"
#include "formats/readers.hpp"
#include "formats/words.hpp"

namespace dhom {
namespace formats {
namespace {

class OneGraph : public GraphStream {
 public:
  explicit OneGraph(InputGraph graph) : graph_(std::move(graph)) {}
  std::optional<InputGraph> next() override { return std::exchange(graph_, std::nullopt); }

 private:
  std::optional<InputGraph> graph_;
};

}  // namespace

std::string member_name(const Source& source, std::uint64_t position) {
  return fmt::format("{}#{}", input_name(source.path()), position);
}

std::string in_member(const Error& error, const Source& source, std::uint64_t position) {
  std::string message = error.what();
  return message.insert(std::min(source.file().file.size(), message.size()), fmt::format(": graph {}", position));
}

}  // namespace formats

std::string input_name(const std::string& path) {
  if (path == "-") return "stdin";
  std::string name = path.substr(path.rfind('/') + 1);
  if (name.size() > 3 && formats::lower_case(name).ends_with(".gz")) name.resize(name.size() - 3);
  const std::size_t dot = name.rfind('.');
  return as_utf8(dot == 0 ? name : name.substr(0, dot));
}

std::unique_ptr<GraphStream> open_graphs(const std::string& path, const ReadOptions& options) {
  formats::Source source(path, options);
  if (source.is_hdf5()) return std::make_unique<formats::OneGraph>(read_hdf5(source));
  std::string_view head = source.head();
  if (formats::is_graph6_line(formats::take_line(head))) return open_graph6(std::move(source));
  return std::make_unique<formats::OneGraph>(read_table(source));
}

InputGraph read_graph(const std::string& path, const ReadOptions& options) {
  const auto stream = open_graphs(path, options);
  std::optional<InputGraph> first = stream->next();
  if (first && !first->error.empty()) throw Error(ExitStatus::bad_input, first->error);
  if (!first || stream->next()) {
    fail(ExitStatus::bad_input, "{}: holds several graphs, where one is needed",
         path == "-" ? "stdin" : terminal_text(path));
  }
  return std::move(*first);
}

}  // namespace dhom
