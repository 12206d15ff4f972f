#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/unpack/bytes.hpp"

namespace dhom::detail::formats {

/// A parsed JSON text, flat and small: 16 bytes a value, with the scalars' text in one string.
class JsonTree {
 public:
  enum class Kind : std::uint8_t { object, array, key, string, number, boolean, null };
  struct Node {
    std::uint64_t extent;  ///< of a container, the index past its last descendant; of a scalar, its text's offset
    std::uint32_t size;    ///< the number of members, or of bytes of text
    Kind kind;
  };

  /// A value within a tree.
  class Value {
   public:
    Value(const JsonTree& tree, std::size_t index) : tree_(&tree), index_(index) {}

    [[nodiscard]] Kind kind() const { return node().kind; }
    [[nodiscard]] bool is_object() const { return kind() == Kind::object; }
    [[nodiscard]] bool is_array() const { return kind() == Kind::array; }
    [[nodiscard]] bool is_container() const { return is_object() || is_array(); }
    /// The number of members, or 0 for a scalar.
    [[nodiscard]] std::size_t size() const { return is_container() ? node().size : 0; }
    /// Of a scalar.
    [[nodiscard]] std::string_view text() const;
    /// Of an object's member.
    [[nodiscard]] std::string_view key() const { return Value(*tree_, index_ - 1).text(); }
    [[nodiscard]] std::vector<Value> members() const;
    /// Of an object; empty for anything else.
    [[nodiscard]] std::vector<std::string_view> keys() const;
    /// The member under the first of these keys that is present.
    [[nodiscard]] std::optional<Value> find(std::initializer_list<std::string_view> keys) const;

   private:
    [[nodiscard]] const Node& node() const { return tree_->nodes_[index_]; }
    [[nodiscard]] std::size_t after(std::size_t index) const;

    const JsonTree* tree_;
    std::size_t index_;
  };

  /// `start` is where the text begins. Its nesting must already have been checked.
  JsonTree(std::string_view text, const Place& start);
  [[nodiscard]] Value root() const { return {*this, 0}; }

 private:
  class Builder;

  std::vector<Node> nodes_;
  std::string scalars_;
};

}  // namespace dhom::detail::formats
