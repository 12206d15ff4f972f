#pragma once

#include <string>

#include "cli/persist/samples.hpp"
#include "store/barcode_result.hpp"
#include "store/certificate.hpp"
#include "support/json_writer.hpp"

namespace dhom::detail::cli {

/// The lines with which Ripser describes such an input. Some scripts skip them by their number.
std::string ripser_heading(Context& context, InputSample& input, const AnalysisOptions& options);

/// The bars in Ripser's layout and order, each followed by its edges and its cycle if it has them; and then the null.
std::string bars_text(const BarcodeSettings& settings, const BarcodeRecord& record, std::size_t first_degree,
                      std::size_t last_degree);
/// The heading of a table of many barcodes, and the row of one.
std::string bars_table_heading(const BarcodeSettings& settings);
std::string bars_table_row(const BarcodeSettings& settings, const BarcodeRecord& record);

Certificate names_in(const BarcodeSettings& settings, const BarcodeRecord& record);
void write_bar_with_cycle(JsonWriter& json, const Bar& bar, std::size_t degree, std::size_t index,
                          const Certificate& names);
/// The members that a run and `show` have in common, into an open object.
void write_barcode_members(JsonWriter& json, const BarcodeResult& result, const BarcodeRecord& record);
/// Those as a whole object, on a line.
std::string bars_json_line(const BarcodeResult& result, const BarcodeRecord& record);

std::string bars_csv(const BarcodeResult& result);
std::string bars_svg(const BarcodeResult& result);

}  // namespace dhom::detail::cli
