#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/parse/weights.hpp"

namespace dhom::detail::formats {

/// Builds a graph whose file declares its vertices by id, before or after the edges that use them.
class DeclaredGraph {
 public:
  DeclaredGraph(std::string format, const ReadOptions& options)
      : draft_{{std::move(format)}}, options_(&options), attributes_(options) {}

  /// `caption` is the label that the file shows, if it has one beside the id. False if the id is already declared.
  bool add_vertex(std::string_view id, std::string_view caption, const Place& place);
  /// Like `add_vertex`, but refuses an id that is already declared.
  void add_new_vertex(std::string_view id, std::string_view caption, const Place& place);
  /// An attribute of the vertex that was declared last. Only numbers are kept.
  void offer_vertex_attribute(std::string_view name, std::string_view value);

  /// An attribute of the edge that will be added next.
  void offer_attribute(std::string_view name, std::string_view value);
  /// The edge has an attribute that is not offered.
  void pass_over_attribute() { draft_.account.drop_quietly("the other attributes of the edges"); }
  /// `weight` counts if no attribute gives one.
  void add_edge(std::string_view source, std::string_view target, const Place& place, double weight = no_weight);
  /// The weight of the edges for which the file gives none, if it gives one for others.
  void set_default_weight(double weight) { default_weight_ = weight; }
  /// Says that the file is a mere list, in which a weight of zero may stand for no edge.
  void doubt_zeros() { draft_.zero_may_mean_no_edge = true; }
  Account& account() { return draft_.account; }
  [[nodiscard]] const std::string& name() const { return draft_.name; }
  void set_name(std::string_view name) { draft_.name = name; }

  /// If the file declares any vertex, it must declare all that its edges use.
  InputGraph finish(const Source& source) &&;

 private:
  struct Entry {
    std::string caption;
    std::uint64_t first_line;
    bool declared = false;
  };
  Vertex mention(std::string_view id, const Place& place);
  void order_as_declared();

  Draft draft_;
  const ReadOptions* options_;
  WeightAttributes attributes_;
  double default_weight_ = no_weight;
  std::vector<bool> has_weight_;  ///< of each edge: whether the file gives one, even if that is NaN
  Names attribute_names_;
  Names ids_;
  std::vector<Entry> entries_;
  std::vector<Vertex> declared_;
};

}  // namespace dhom::detail::formats
