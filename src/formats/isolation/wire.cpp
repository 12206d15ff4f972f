#include "formats/isolation/wire.hpp"
#include "formats/account.hpp"
#include "system/child_processes.hpp"

#include <algorithm>
#include <cstring>
#include <type_traits>

namespace dhom::detail::formats {
namespace {

class Wire {
 public:
  Wire(int socket, Direction direction) : socket_(socket), sends_(direction == Direction::send) {}

  template <class... Parts>
  void operator()(Parts&... parts) {
    (carry(parts), ...);
  }
  [[nodiscard]] bool finish() {
    if (sends_) move_all(buffer_.data(), buffer_.size());
    return intact_;
  }

 private:
  static constexpr std::size_t buffer_bytes = std::size_t{1} << 16;

  /// Sends or receives at least `least` of `size` bytes, and returns how many.
  std::size_t move_some(char* bytes, std::size_t least, std::size_t size) {
    std::size_t moved = 0;
    while (intact_ && moved < least) {
      const std::size_t count = sends_ ? system::send_some(socket_, bytes + moved, size - moved)
                                       : system::receive_some(socket_, bytes + moved, size - moved);
      intact_ = count > 0;
      moved += count;
    }
    return moved;
  }
  void move_all(char* bytes, std::size_t size) { move_some(bytes, size, size); }

  void carry_bytes(void* data, std::size_t size) {
    char* const bytes = static_cast<char*>(data);
    if (size == 0) return;
    if (sends_ && buffer_.size() + size <= buffer_bytes) return static_cast<void>(buffer_.append(bytes, size));
    if (sends_) {
      move_all(buffer_.data(), buffer_.size());
      buffer_.clear();
      return move_all(bytes, size);
    }
    const std::size_t held = buffer_.copy(bytes, size, used_);
    used_ += held;
    if (size - held >= buffer_bytes || held == size) return move_all(bytes + held, size - held);
    buffer_.resize(buffer_bytes);
    buffer_.resize(move_some(buffer_.data(), size - held, buffer_bytes));
    used_ = buffer_.copy(bytes + held, size - held);
  }

  template <class T>
  requires std::is_trivially_copyable_v<T>
  void carry(T& value) { carry_bytes(&value, sizeof value); }

  /// A string or a vector.
  template <class List>
  requires requires(List list) { list.resize(0); }
  void carry(List& list) {
    std::uint64_t count = list.size();
    carry(count);
    if (!intact_) return;
    list.resize(count);
    if constexpr (std::is_trivially_copyable_v<typename List::value_type>) {
      carry_bytes(list.data(), count * sizeof list[0]);
    } else {
      for (auto& item : list) carry(item);
    }
  }

  void carry(Doubt& doubt) { (*this)(doubt.text, doubt.rule); }
  void carry(ColumnRole& column) { (*this)(column.name, column.role); }
  void carry(VertexAttribute& attribute) { (*this)(attribute.name, attribute.values); }
  void carry(Dropped& entry) {
    (*this)(entry.what, entry.ground, entry.first_line, entry.last_line, entry.column, entry.doubt, entry.is_minor);
  }
  void carry(Account& account) {
    (*this)(account.format, account.dropped, account.remarks, account.doubts, account.pins, account.rules,
            account.columns);
  }
  void carry(ListedEdges& entries) {
    (*this)(entries.edges, entries.weights, entries.lines, entries.weight_name, entries.is_matrix);
  }

  template <class T>
  void carry(std::shared_ptr<T>& part) {
    bool is_there = part != nullptr;
    carry(is_there);
    if (!intact_ || !is_there) return;
    if (!sends_) part = std::make_shared<T>();
    carry(*part);
  }

  void carry(InputGraph& input) {
    std::vector<std::uint64_t> offsets;
    std::vector<Vertex> targets;
    if (sends_) {
      offsets.assign(input.graph.offsets().begin(), input.graph.offsets().end());
      targets.assign(input.graph.targets().begin(), input.graph.targets().end());
    }

    (*this)(input.name, input.how_read, input.error, input.warnings, input.labels.numbers, input.labels.names, offsets,
            targets, input.entries, input.attributes, input.graph_class, input.account);
    if (intact_ && !sends_) input.graph = Graph(std::move(offsets), std::move(targets));
  }

  int socket_;
  bool sends_;
  bool intact_ = true;
  std::string buffer_;
  std::size_t used_ = 0;
};

}  // namespace

bool transfer(int socket, Direction direction, ReadingRequest& request) {
  Wire wire(socket, direction);
  Origin& origin = request.origin;
  ReadOptions& options = request.options;
  wire(request.wanted, request.file_name, request.file_size, request.bytes);
  wire(origin.path, origin.extension, origin.wrapping, origin.content, origin.dropped, origin.warnings,
       origin.location);
  wire(options.format, options.header, options.source, options.target, options.dataset, options.weight,
       options.threshold, options.bipartite, options.keeps_entries, options.keeps_missing_weights,
       options.keeps_attributes, options.keeps_account);
  return wire.finish();
}

bool transfer(int socket, Direction direction, ReadingReply& reply) {
  Wire wire(socket, direction);
  NumberTable& numbers = reply.reading.numbers;
  wire(reply.status, reply.error, reply.reading.graphs);
  wire(numbers.values, numbers.row_starts, numbers.row_names, numbers.account, numbers.layers);
  return wire.finish();
}

}  // namespace dhom::detail::formats
