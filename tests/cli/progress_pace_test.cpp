#include "cli/progress_pace.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

namespace dhom::detail::cli {
namespace {

/// The share of a course of 100 s at which a time left is given. Each must be within a factor of four.
double share_foretold(const std::function<double(double)>& share_at) {
  Pace pace;
  int given = 0;
  for (int step = 0; step < 1000; ++step) {
    const double time = step / 10.0;
    pace.note(time, share_at(time / 100));
    const std::optional<double> left = pace.seconds_left(time);
    if (!left) continue;
    EXPECT_LE(*left, 4 * (100 - time)) << time;
    EXPECT_GE(*left, (100 - time) / 4) << time;
    ++given;
  }
  return given / 1000.0;
}

TEST(Pace, AnEvenCourseIsForetoldNearlyAllTheTime) {
  EXPECT_GT(share_foretold([](double x) { return x; }), 0.8);
  EXPECT_GT(share_foretold([](double x) { return std::floor(50 * x) / 50; }), 0.6);
}

TEST(Pace, ACourseThatSpeedsUpOrSlowsDownIsNeverForetoldWrongly) {
  share_foretold([](double x) { return x * x * x; });
  share_foretold([](double x) { return std::pow(x, 0.2); });
  share_foretold([](double x) { return std::expm1(8 * x) / std::expm1(8); });
}

TEST(Pace, AStallOrAFreshStartWithdrawsTheTimeLeft) {
  Pace pace;
  for (int step = 0; step <= 100; ++step) pace.note(step / 10.0, step / 400.0);
  EXPECT_NEAR(pace.seconds_left(10).value_or(0), 30, 0.1);
  EXPECT_FALSE(pace.seconds_left(15).has_value());
  pace.note(10.1, 0);
  EXPECT_FALSE(pace.seconds_left(10.1).has_value());
}

TEST(Pace, ASearchOrASparseEliminationHasNoEvenPace) {
  EXPECT_TRUE(has_even_pace("eliminating the dense core"));
  EXPECT_FALSE(has_even_pace("eliminating d3"));
  EXPECT_FALSE(has_even_pace("searching for missing columns"));
}

}  // namespace
}  // namespace dhom::detail::cli
