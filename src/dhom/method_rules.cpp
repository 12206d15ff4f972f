// Which options go together. The program, the header and Python all ask here.

#include "dhom/method.hpp"

namespace dhom::detail {
namespace {

/// The options, as the user of one face types them.
struct OptionNames {
  const char* max_degree;
  const char* cubical;
  const char* integers;
  const char* generators;
  const char* relative;
  const char* null;
};
constexpr OptionNames in_program{"--max-degree", "--method cubical", "--integers",
                                 "--generators", "--relative",       "--null"};
constexpr OptionNames in_library{"max_degree", "the cubical method", "field 0", "generators", "relative", "null"};

void refuse_together(bool are_given, std::string_view one, std::string_view other, std::string_view reason = {}) {
  if (are_given)
    fail(ExitStatus::bad_input, "{} does not go with {}{}{}", one, other, reason.empty() ? "" : ": ", reason);
}

void check_degree(const Method& method, const OptionNames& names) {
  if (method.cubical && method.max_degree > last_cubical_degree)
    fail(ExitStatus::too_large, "{} {} is out of reach", names.max_degree, method.max_degree);
  if (!method.cubical && method.max_degree > last_degree) {
    fail(ExitStatus::bad_input, "{} runs from 0 to {}; degree {} needs {}", names.max_degree, last_degree,
         method.max_degree, names.cubical);
  }
  if (method.cubical || method.max_degree <= 3) return;
  const std::string degree = fmt::format("{} {}", names.max_degree, method.max_degree);
  const char* const reason = "that degree is found from cubes alone";
  refuse_together(method.pipeline.shapes != nullptr, "--shapes", degree, reason);
  refuse_together(method.pipeline.schedule == Schedule::whole, "--columns all", degree, reason);
  refuse_together(method.pipeline.schedule != Schedule::automatic, "--schedule", degree, reason);
  refuse_together(method.twin_count > 0, names.null, degree,
                  "a random twin may have a triangle or a K2,3, and then that degree is not known");
}

}  // namespace

void Method::check(Caller caller) const {
  const OptionNames& names = caller == Caller::program ? in_program : in_library;
  const bool over_integers = pipeline.field == the_integers;
  check_degree(*this, names);
  refuse_together(cubical && over_integers, names.integers, names.cubical,
                  "its quotient by the cube's symmetries changes the groups over the integers, so it needs a field");
  refuse_together(cubical && pipeline.generators, names.generators, names.cubical);
  refuse_together(pipeline.shapes && over_integers, names.integers, "--shapes", "a list is checked only over a field");
  refuse_together(pipeline.shapes && pipeline.schedule == Schedule::waves, "--schedule waves", "--shapes",
                  "that lists every copy");
  if (twin_count > most_twins)
    fail(ExitStatus::bad_input, "{}: {} is more than the {} twins allowed", names.null, twin_count, most_twins);
  if (!is_relative) return;
  if (max_degree > 3)
    fail(ExitStatus::bad_input, "{} is proved only up to degree 3, not {}", names.relative, max_degree);
  refuse_together(pipeline.generators.has_value(), names.generators, names.relative);
  refuse_together(twin_count > 0, names.null, names.relative, "a twin does not contain the subgraph");
}

}  // namespace dhom::detail
