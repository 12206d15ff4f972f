#include "formats/parse/plain_edges.hpp"
#include "formats/plain_lists.hpp"
#include "formats/readers.hpp"
#include "formats/reading.hpp"

namespace dhom::detail::testing {
namespace {

/// All that a reader tells of a file, or its refusal.
std::string reading(InputGraph (*read)(formats::Source&), const std::string& file) {
  try {
    formats::Source source(file, {});
    const InputGraph input = read(source);
    std::string text = input.how_read;
    for (const std::string& warning : input.warnings) text += warning;
    return text + std::to_string(input.graph.hash()) + outline(input.graph, input.labels);
  } catch (const Error& error) {
    return error.what();
  }
}

bool takes_fast_path(const std::string& file, const std::string& text) {
  const formats::Source source(file, {});
  const auto layout = plain_layout(text, source);
  formats::ScannedRows scanned;
  return layout && scan_rows(*formats::file_bytes(file, layout->rows.offset), text.size(), layout->rows, scanned) &&
         plain_graph(*layout, scanned, source);
}

TEST(FastPath, TakesPlainListsAndAgreesWithTheGeneralReader) {
  const ScratchFolder folder;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const std::string text = plain_list(seed, seed < 10 ? 30'000 : 1500);
    const std::string file = folder.write("g.txt", text);
    EXPECT_TRUE(takes_fast_path(file, text)) << seed;
    EXPECT_TRUE(reading(formats::read_table, file) == reading(formats::read_table_plainly, file)) << seed;
  }
}

TEST(FastPath, AgreesWithTheGeneralReaderWhenALateByteIsOdd) {
  const ScratchFolder folder;
  const std::string odd_bytes = "0.-e\t ,;\r\n#x\"\xFF";
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    std::string text = plain_list(seed, 1200);
    Random random(seed, 1);
    text[text.size() - 1 - random.below(500)] = odd_bytes[random.below(odd_bytes.size())];
    const std::string file = folder.write("g.txt", text);
    EXPECT_TRUE(reading(formats::read_table, file) == reading(formats::read_table_plainly, file)) << seed;
  }
}

}  // namespace
}  // namespace dhom::detail::testing
