#include "persistence/values/metrics.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "support/error.hpp"
#include "support/vector_clones.hpp"
#include "support/words.hpp"

namespace dhom::detail {
namespace {

/// Few enough that their sums stay in the first cache while the coordinates stream by.
constexpr std::size_t points_at_once = 512;

/// One point beside a run of others.
struct Comparison {
  const PointColumns& points;
  Vertex vertex;
  std::size_t first;

  /// Folds the pairs of coordinates into one number for each of the others, starting from 0.
  template <class Step>
  [[gnu::always_inline]] void fold(std::span<double> totals, Step step) const {
    std::fill(totals.begin(), totals.end(), 0.0);
    for (std::size_t k = 0; k < points.dimension; ++k) {
      const double* const others = points.values.data() + k * points.count + first;
      const double own = points.values[k * points.count + vertex];
      for (std::size_t i = 0; i < totals.size(); ++i) totals[i] = step(totals[i], own, others[i]);
    }
  }

  /// The quotient of two sums, with 0 / 0 as 0.
  template <class Above, class Below>
  void divide(std::span<double> row, Above above, Below below) const {
    std::array<double, points_at_once> divisors{};
    fold(row, [&](double total, double a, double b) { return total + above(a, b); });
    fold(std::span(divisors).first(row.size()), [&](double total, double a, double b) { return total + below(a, b); });
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = row[i] == 0 ? 0 : row[i] / divisors[i];
  }
};

/// Compilers do not vectorise std::sqrt, since it may set errno.
void take_roots(std::span<double> values) {
  std::size_t i = 0;
#ifdef __SSE2__
  for (; i + 2 <= values.size(); i += 2) _mm_storeu_pd(&values[i], _mm_sqrt_pd(_mm_loadu_pd(&values[i])));
#endif
  for (; i < values.size(); ++i) values[i] = std::sqrt(values[i]);
}

DHOM_VECTOR_CLONES void sum_squared_gaps(const Comparison& with, std::span<double> row) {
  with.fold(row, [](double total, double a, double b) {
    const double square = (a - b) * (a - b);  // on its own, or some machines would fuse it with the sum
    return total + square;
  });
}

void compare_by_squares(const Comparison& with, Metric metric, std::span<double> row) {
  sum_squared_gaps(with, row);
  if (metric.kind == Metric::Kind::euclidean) return take_roots(row);
  if (metric.kind == Metric::Kind::sqeuclidean) return;
  for (double& value : row) value = distance_of_total(metric, value);
}

void compare_run(const Comparison& with, Metric metric, std::span<double> row) {
  const auto gap = [](double a, double b) { return std::abs(a - b); };
  switch (metric.kind) {
    case Metric::Kind::manhattan:
      return with.fold(row, [&](double total, double a, double b) { return total + gap(a, b); });
    case Metric::Kind::chebyshev:
      return with.fold(row, [&](double total, double a, double b) { return std::max(total, gap(a, b)); });
    case Metric::Kind::minkowski:
      with.fold(row, [&](double total, double a, double b) { return total + std::pow(gap(a, b), metric.exponent); });
      for (double& value : row) value = distance_of_total(metric, value);
      return;
    case Metric::Kind::hamming:
      with.fold(row, [](double total, double a, double b) { return total + (a != b ? 1 : 0); });
      for (double& value : row) value /= static_cast<double>(with.points.dimension);
      return;
    case Metric::Kind::jaccard:
      return with.divide(
          row, [](double a, double b) { return (a != 0) != (b != 0) ? 1.0 : 0.0; },
          [](double a, double b) { return a != 0 || b != 0 ? 1.0 : 0.0; });
    case Metric::Kind::canberra:
      return with.fold(row, [&](double total, double a, double b) {
        return a == b ? total : total + gap(a, b) / (std::abs(a) + std::abs(b));
      });
    case Metric::Kind::braycurtis:
      return with.divide(row, gap, [](double a, double b) { return std::abs(a + b); });
    default:
      return compare_by_squares(with, metric, row);
  }
}

}  // namespace

double distance_of_total(Metric metric, double total) {
  if (metric.kind == Metric::Kind::euclidean) return std::sqrt(total);
  if (metric.kind == Metric::Kind::minkowski) return std::pow(total, 1 / metric.exponent);
  if (metric.kind == Metric::Kind::angular) return 2 * std::asin(std::min(std::sqrt(total) / 2, 1.0));
  // On the sphere, 1 − cos is half the square of the chord. In that form it is never negative, and exact near 0.
  return metric.is_on_sphere() ? total / 2 : total;
}

double total_above(Metric metric, double distance) {
  constexpr double room_for_rounding = 1 + 1e-9;
  double total = distance * room_for_rounding;
  if (metric.kind == Metric::Kind::euclidean) {
    total *= total;
  } else if (metric.kind == Metric::Kind::minkowski) {
    total = std::pow(total, metric.exponent);
  } else if (metric.kind == Metric::Kind::angular) {
    total = total < 3 ? 4 * std::sin(total / 2) * std::sin(total / 2) : 5;
  } else if (metric.is_on_sphere()) {
    total *= 2;
  }
  return total * room_for_rounding + std::numeric_limits<double>::min();
}

bool is_true_metric(Metric metric) {
  if (metric.kind == Metric::Kind::minkowski) return metric.exponent >= 1;
  if (metric.is_on_sphere()) return metric.kind == Metric::Kind::angular;
  return metric.kind != Metric::Kind::sqeuclidean && metric.kind != Metric::Kind::braycurtis;
}

std::vector<std::string> metric_names() {
  return {"euclidean",   "sqeuclidean", "manhattan", "chebyshev", "minkowski:P", "cosine",    "angular",
          "correlation", "spearman",    "hamming",   "jaccard",   "canberra",    "braycurtis"};
}

Metric metric_named(std::string_view name) {
  const std::string word = lower_case(name);
  if (is_one_of(word, {"l2", "minkowski", "minkowski:2"})) return {};
  if (is_one_of(word, {"l1", "cityblock", "taxicab", "minkowski:1"})) return {Metric::Kind::manhattan};
  if (is_one_of(word, {"linf", "maximum", "infinity", "minkowski:inf"})) return {Metric::Kind::chebyshev};
  if (word == "pearson") return {Metric::Kind::correlation};
  if (word.starts_with("minkowski:")) {
    const double exponent = real_number(std::string_view(word).substr(word.find(':') + 1)).value_or(0);
    if (exponent > 0) return {Metric::Kind::minkowski, exponent};
    fail(ExitStatus::bad_input, "the metric {} needs a positive exponent, as in minkowski:3", cited(name));
  }
  const std::vector<std::string> names = metric_names();
  const auto found = std::find(names.begin(), names.end(), word);
  if (found != names.end()) return {static_cast<Metric::Kind>(found - names.begin())};
  std::string list;
  for (const std::string& known : names) list += (list.empty() ? "" : ", ") + known;
  fail(ExitStatus::bad_input, "the metric {} is none of {}", cited(name), list);
}

void distances_from(const PointColumns& points, Metric metric, Vertex vertex, std::span<double> row,
                    std::size_t first) {
  for (std::size_t done = 0; done < row.size(); done += points_at_once)
    compare_run({points, vertex, first + done}, metric, row.subspan(done, std::min(points_at_once, row.size() - done)));
}

}  // namespace dhom::detail
