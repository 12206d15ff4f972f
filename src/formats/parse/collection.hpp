#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "formats/source.hpp"
#include "support/error.hpp"

namespace dhom::detail::formats {

/// What the formats that may hold one graph or many have in common: names, positions and bad members.
class Collection : public GraphStream {
 public:
  explicit Collection(Source source) : source_(std::move(source)) {}
  std::optional<InputGraph> next() final;
  [[nodiscard]] std::uint64_t bytes_read() const final { return source_.bytes_read(); }

 protected:
  Source& source() { return source_; }
  /// The next member, which `build` makes. If it throws, that is a bad member, or a bad file if it is the only one.
  InputGraph member(const std::function<InputGraph()>& build);

 private:
  /// Nothing at the end. It returns its result through `member`.
  virtual std::optional<InputGraph> read_member() = 0;
  /// Whether another member follows the one that was just read.
  virtual bool has_more() = 0;
  bool is_only_member();

  Source source_;
  std::optional<Error> damage_;  ///< met in looking ahead, and reported in its turn
  std::uint64_t position_ = 0;
};

/// A stream of graphs that are all at hand. There is at least one.
std::unique_ptr<GraphStream> stream_of(std::vector<InputGraph> graphs);
std::unique_ptr<GraphStream> stream_of(InputGraph graph);

/// For a member that has no name of its own. Positions count from 1.
std::string member_name(const Source& source, std::uint64_t position);
/// Its message has the position after the file's name.
InputGraph bad_member(const Error& error, const Source& source, std::uint64_t position);

}  // namespace dhom::detail::formats
