#include <gtest/gtest.h>

#include <limits>
#include <vector>

#include "support/error.hpp"
#include "support/json_writer.hpp"
#include "support/narrow.hpp"
#include "support/words.hpp"

namespace dhom::detail {
namespace {

TEST(JsonWriter, NestsEscapesAndTellsRealsFromIntegers) {
  std::string text;
  JsonWriter json(text);
  json.begin_object().member("a \"b\"", "line\nbreak").member("lists", std::vector<std::vector<int>>{{}, {-1, 2}});
  json.member("reals", std::vector{2.0, 0.1, std::numeric_limits<double>::infinity()});
  json.member("absent", std::optional<int>())
      .key("empty")
      .begin_object()
      .end_object()
      .member("true", true)
      .end_object();
  EXPECT_EQ(text, R"({"a \"b\"": "line\u000abreak", "lists": [[], [-1, 2]], "reals": [2.0, 0.1, null], )"
                  R"("absent": null, "empty": {}, "true": true})");
}

TEST(JsonWriter, IndentsOnlyInsideWhatIsIndented) {
  std::string text;
  JsonWriter json(text);
  json.begin_object(JsonLayout::a_line_each).key("tall").begin_list(JsonLayout::a_line_each).value(1).value(2);
  json.end_list().key("flat").begin_list().begin_list(JsonLayout::a_line_each).value(3).value(4);
  json.end_list().end_list().end_object();
  EXPECT_EQ(text, "{\n  \"tall\": [\n    1,\n    2\n  ],\n  \"flat\": [[3, 4]]\n}");
}

TEST(RealNumber, OutOfRangeIsInfiniteOrTinyByItsMagnitude) {
  using Limits = std::numeric_limits<double>;
  const std::string zeros(400, '0');
  for (const std::string& text : std::vector<std::string>{"1e999", "10.5e999", "0.5e999", "1" + zeros + "e-1"})
    EXPECT_EQ(real_number(text), Limits::infinity()) << text;
  for (const std::string& text :
       std::vector<std::string>{"1e-999", "10,5e-999", "." + zeros + "1", "0." + zeros + "1e5"})
    EXPECT_EQ(real_number(text), Limits::denorm_min()) << text;
  EXPECT_EQ(real_number("-0.5e999"), -Limits::infinity());
}

TEST(Narrow, KeepsWhatFitsAndRefusesTheRest) {
  EXPECT_EQ(narrow<std::uint8_t>(255), 255);
  EXPECT_THROW(narrow<std::uint8_t>(256), Error);
  EXPECT_THROW(narrow<std::uint64_t>(-1), Error);
}

}  // namespace
}  // namespace dhom::detail
