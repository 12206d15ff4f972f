#include "formats/parse/collection.hpp"

#include <algorithm>

namespace dhom::detail::formats {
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

}  // namespace

std::unique_ptr<GraphStream> stream_of(std::vector<InputGraph> graphs) {
  return std::make_unique<GraphsAtHand>(std::move(graphs));
}

std::unique_ptr<GraphStream> stream_of(InputGraph graph) {
  std::vector<InputGraph> graphs;
  graphs.push_back(std::move(graph));
  return stream_of(std::move(graphs));
}

std::optional<InputGraph> Collection::next() {
  if (damage_) throw Error(*damage_);
  std::optional<InputGraph> graph = read_member();
  if (!graph && position_ == 0) source_.file().refuse("there is no graph in it");
  return graph;
}

InputGraph Collection::member(const std::function<InputGraph()>& build) {
  ++position_;
  InputGraph graph;
  try {
    graph = build();
  } catch (const Error& error) {
    if (is_only_member()) throw;
    return bad_member(error, source_, position_);
  }
  const std::string file_name = input_name(source_.path());
  if (is_only_member()) {
    graph.name = file_name;  // the name inside a file of one graph is mostly a program's default, such as "G"
  } else if (graph.name == file_name) {
    graph.name = member_name(source_, position_);
  }
  return graph;
}

bool Collection::is_only_member() {
  try {
    return position_ == 1 && !has_more();
  } catch (const Error& error) {
    damage_ = error;
    return false;
  }
}

std::string member_name(const Source& source, std::uint64_t position) {
  return fmt::format("{}#{}", input_name(source.path()), position);
}

InputGraph bad_member(const Error& error, const Source& source, std::uint64_t position) {
  std::string message = error.what();
  message.insert(std::min(source.file().file.size(), message.size()), fmt::format(": graph {}", position));
  return {.name = member_name(source, position), .error = std::move(message)};
}

}  // namespace dhom::detail::formats
