#include "formats/infer/cases.hpp"

#include <algorithm>

#include "formats/infer/notations.hpp"
#include "formats/infer/rules.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

bool Inference::find_other_form() {
  apply_rules(Stage::form, *this);
  if (!draft) apply_rules(Stage::matrix, *this);
  if (draft) draft->account.rules.insert(draft->account.rules.end(), account.rules.begin(), account.rules.end());
  return draft.has_value();
}

void Inference::find_edges() {
  apply_rules(Stage::heading, *this);
  if (body.empty()) file().refuse("there is no vertex in it, only a header");
  if (!table.is_exact() && options.format != "edgelist") apply_rules(Stage::printout, *this);
  apply_rules(Stage::ends, *this);
  if (!is_settled) {
    Candidates candidates(*this);
    apply_rules(Stage::candidates, candidates);
  }
  apply_rules(Stage::weight, *this);

  const auto name_of = [&](std::size_t column) {
    return column < names.size() && !names[column].empty() ? cited(names[column]) : std::to_string(column + 1);
  };
  if (ends_are_joined) {
    account.remarks.push_back("edges are named in column " + name_of(source));
  } else if (table.dialect().width > 2 && (!names.empty() || source != 0 || target != 1)) {
    account.remarks.push_back(fmt::format("edges are columns {} and {}", name_of(source), name_of(target)));
  }
  if (const std::size_t column = weight.value_or(source); weight) {
    const bool has_attributes = std::ranges::any_of(body, [&](const Row& row) { return row[column].starts_with('{'); });
    account.weighted = std::ranges::any_of(body, [&](const Row& row) {
      return has_attributes ? row[column].find("'weight'") != std::string_view::npos : !row[column].empty();
    });
    const bool is_named = column < names.size() && !is_made_up_name(names[column]);
    if (!has_attributes) weight_name = as_utf8(is_named ? names[column] : options.weight);
    if (options.wants_weights()) {
      notation = notation_of(table, body, {column}, account);
      account.remarks.push_back(fmt::format("weights are column {}{}", name_of(column),
                                            is_date_or_time(body[0][column]) ? ", in seconds" : ""));
    }
    if (has_attributes && !account.weighted && !options.wants_weights()) weight.reset();
  }
  keep_ledger(table, *this, account);
}

void Inference::set_heading(std::size_t title_count, bool has_header) {
  titles = title_count;
  header_rows = has_header && titles < table.sample().size() ? 1 : 0;
  header = header_rows > 0 ? &table.sample()[titles] : nullptr;
  body = table.sample().subspan(titles + header_rows);
  columns = Profiles(body);
  is_settled = true;
}

void Inference::set_ends(std::size_t first, std::size_t second) {
  source = first;
  target = second;
  ends_are_named = is_settled = true;
}

void Inference::settle(Form found, std::optional<Draft> read, bool has_header) {
  if (!read) return;
  form = found;
  set_heading(titles, has_header);
  keep_ledger(table, *this, read->account);
  draft = std::move(read);
}

void Inference::settle_by_numbers(Form found, Draft read, std::string_view format) {
  form = found;
  if (format.empty()) format = form == Form::incidence ? "incidence" : "matrix";
  read.account.pins.insert(read.account.pins.begin(), {"--format", std::string(format)});
  if (form == Form::biadjacency) read.account.pins.emplace_back("--bipartite");
  draft = std::move(read);
  is_settled = true;
}

Candidates::Candidates(Inference& of)
    : guess(of),
      body(of.body.subspan(!of.sizes.empty() && of.body[0].fields.size() != of.table.dialect().width ? 1 : 0)) {}

double Candidates::overlap(std::size_t at, std::size_t other) const {
  const std::size_t common = shared(at, other);
  return static_cast<double>(common) / static_cast<double>(variety(at) + variety(other) - common);
}

bool Candidates::could_be_ends(std::size_t at, std::size_t other) const {
  return std::min(variety(at), variety(other)) >= 4 && profiles.look_like_ends(columns[at], columns[other]);
}

double Candidates::common_range(std::size_t at, std::size_t other) const {
  const Profile& one = profile(at);
  const Profile& two = profile(other);
  return (std::min(one.most, two.most) - std::max(one.least, two.least) + 1) /
         (std::max(one.most, two.most) - std::min(one.least, two.least) + 1);
}

std::string Candidates::flags(std::size_t at, std::size_t other) const {
  return fmt::format("--source {} --target {}", columns[at] + 1, columns[other] + 1);
}

void Candidates::refuse(std::string_view evidence, std::size_t at, std::size_t other) const {
  table.place_of(body[0]).refuse("{}; give {} if those columns hold the vertices, or {} if the first two do", evidence,
                                 flags(at, other), flags(0, 1));
}

void Candidates::doubt(std::string_view evidence, std::size_t at, std::size_t other) {
  guess.doubt(
      fmt::format("the first two columns were read as the ends, but {}; give {} if those columns hold the vertices, or "
                  "{} if the first two do",
                  evidence, flags(at, other), flags(0, 1)));
}

}  // namespace dhom::detail::formats
