#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/parse/draft.hpp"

/// Where an edge's weight is, and what it does to the graph.
namespace dhom::detail::formats {

/// A number, infinity or a truth value. A missing value, such as NA or nothing at all, is `no_weight`.
std::optional<double> numeric_value(std::string_view text);

/// How sure it is that a column or attribute of this name holds the weights: 0 for not at all.
int standing_as_weight(std::string_view name, const ReadOptions& options);

/// Picks each edge's weight from among its named attributes.
class WeightAttributes {
 public:
  explicit WeightAttributes(const ReadOptions& options) : options_(&options) {}

  /// False if it is no weight.
  bool offer(std::string_view name, std::string_view value);
  /// Each entry of a dictionary as Python prints it: {'weight': 2, 'colour': 'red'}.
  void offer_dictionary(std::string_view text);
  /// The weight among the attributes offered since the last call, or `no_weight`. If weights are wanted, it refuses
  /// to choose between two attributes, and refuses a value that is not a number.
  double take(const Place& place);
  [[nodiscard]] bool has_offer() const { return standing_ > 0; }
  /// Of the attribute that the weights came from.
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  const ReadOptions* options_;
  std::string name_;
  int standing_ = 0;
  std::string best_name_;
  std::string best_value_;
  std::string rival_name_;
};

/// The weight in a field, which must be a number or missing if weights are wanted.
double weight_in(std::string_view field, const ReadOptions& options, const Place& place);

/// Whether so many rows can name every pair of so many vertices, as a matrix does that was melted into a list.
bool may_list_every_pair(std::uint64_t rows, std::uint64_t vertices);
/// The warning about a list that has weights of zero, and does not name every pair.
inline constexpr std::string_view zero_weights_warning =
    "some weights are 0, and they were read as edges; if 0 means no edge, give --threshold T --above, with T the least "
    "weight of an edge";

/// Drops the edges that the threshold, or a weight of zero, rules out. Refuses a draft that lacks weights it needs.
void apply_weights(Draft& draft, const Source& source);

}  // namespace dhom::detail::formats
