#include "store/journal.hpp"

#include <gtest/gtest.h>

#include "system/process.hpp"

namespace dhom::detail {
namespace {

TEST(Journal, RecallsARecordThatIsLongerThanABlock) {
  const auto folder = std::filesystem::path(::testing::TempDir()) / fmt::format("journal-{}", system::process_id());
  std::filesystem::create_directory(folder);
  const Log silent;
  Record record{.graph_hash = 7};
  record.answer.field = 0;
  record.answer.betti = {1, 0};
  record.answer.torsion = {{}, std::vector<std::string>(100'000, "2")};
  Journal first(folder, 1, silent);
  first.add(record);
  first.save();

  const Record recalled = Journal(folder, 1, silent).recall(1, 7).value_or(Record{});
  EXPECT_TRUE(recalled.answer.torsion == record.answer.torsion);
  std::filesystem::remove_all(folder);
}

}  // namespace
}  // namespace dhom::detail
