#include "cli/arguments.hpp"

#include <CLI/CLI.hpp>

#include "cli/log.hpp"
#include "cluster/threads.hpp"
#include "support/version.hpp"
#include "system/cores.hpp"

namespace dhom::detail::cli {
namespace {

/// CLI11 would read -1 as 2⁶⁴ − 1, and 010 as 8.
CLI::Validator plain_decimal() {
  const auto normalise = [](std::string& text) -> std::string {
    if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos)
      return text + " is not a whole number";
    text.erase(0, std::min(text.find_first_not_of('0'), text.size() - 1));
    const std::string largest = std::to_string(~std::uint64_t{0});
    return std::pair(text.size(), text) > std::pair(largest.size(), largest) ? text + " is too large" : "";
  };
  return {normalise, ""};
}

template <class T>
CLI::Option* add(CLI::App& app, const std::string& names, T& value, const std::string& help) {
  CLI::Option* option = app.add_option(names, value, help);
  if constexpr (std::is_integral_v<T> || std::is_same_v<T, std::optional<std::uint64_t>>)
    option->transform(plain_decimal());
  return option;
}

}  // namespace

struct Arguments::Parser {
  CLI::App app;
  bool quiet = false;
  bool verbose = false;
  bool all_ranks = false;
  std::optional<std::uint64_t> threads;
};

Arguments::Arguments(const std::string& command, const std::string& description, const std::string& footer)
    : parser_(std::make_unique<Parser>()) {
  CLI::App& app = parser_->app;
  app.name(command.empty() ? "dhom-mpi" : "dhom-mpi " + command);
  app.description(description);
  app.footer(footer);
  app.set_version_flag("--version", std::string("dhom-mpi ") + version());
}

Arguments::~Arguments() = default;

template <class T>
void Arguments::option(const std::string& names, T& value, const std::string& help) {
  add(parser_->app, names, value, help);
}

template <class T>
void Arguments::required(const std::string& names, T& value, const std::string& help) {
  add(parser_->app, names, value, help)->required();
}

void Arguments::choice(const std::string& names, std::string& value, const std::vector<std::string>& choices,
                       const std::string& help) {
  parser_->app.add_option(names, value, help)->check(CLI::IsMember(choices));
}

void Arguments::open_choice(const std::string& names, std::string& value, const std::vector<std::string>& examples,
                            const std::string& help) {
  std::string list;
  for (const std::string& example : examples) list += (list.empty() ? "" : ",") + example;
  parser_->app.add_option(names, value, help)->type_name("TEXT:{" + list + "}");
}

void Arguments::flag(const std::string& names, bool& value, const std::string& help) {
  parser_->app.add_flag(names, value, help);
}

void Arguments::flag(const std::string& names, std::optional<bool>& value, const std::string& help) {
  parser_->app.add_flag_function(
      names, [&value](std::int64_t count) { value = count > 0; }, help);
}

void Arguments::name_value(const std::string& option, const std::string& name) {
  parser_->app.get_option(option)->type_name(name);
}

bool Arguments::parse(const Invocation& invocation) {
  CLI::App& app = parser_->app;
  option("--threads", parser_->threads,
         "For each rank (default: DHOM_THREADS; else all cores, or under a launcher SLURM_CPUS_PER_TASK or 1)");
  flag("-q,--quiet", parser_->quiet, "Log only errors");
  flag("-v,--verbose", parser_->verbose, "Log each step");
  flag("--log-all-ranks", parser_->all_ranks, "Log from every rank, not just rank 0");
  try {
    std::vector<std::string> reversed(invocation.words.rbegin(), invocation.words.rend());
    app.parse(reversed);
  } catch (const CLI::Success& request) {
    if (invocation.cluster.is_root()) app.exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    fail(ExitStatus::bad_input, "{} (see {} --help)", error.what(), app.get_name());
  }
  const log::Level chatty = parser_->verbose ? log::Level::debug : log::Level::info;
  log::configure(invocation.cluster.context().log, parser_->quiet ? log::Level::error : chatty,
                 invocation.cluster.rank(), parser_->all_ranks);
  invocation.cluster.context().threads =
      parser_->threads ? checked_threads(*parser_->threads, "--threads") : default_threads(invocation.cluster);
  if (invocation.cluster.transport() != nullptr && invocation.cluster.context().threads > 1 &&
      system::usable_cores() == 1)
    log::info(
        "the launcher has bound this rank to one core, which its threads must share; for mpirun, add --bind-to none");
  return true;
}

bool Arguments::was_given(const std::string& name) const { return parser_->app.count(name) > 0; }

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DHOM_INSTANTIATE(T)                                                    \
  template void Arguments::option(const std::string&, T&, const std::string&); \
  template void Arguments::required(const std::string&, T&, const std::string&);
// NOLINTEND(bugprone-macro-parentheses)
DHOM_INSTANTIATE(std::string)
DHOM_INSTANTIATE(std::vector<std::string>)
DHOM_INSTANTIATE(std::uint32_t)
DHOM_INSTANTIATE(std::uint64_t)
DHOM_INSTANTIATE(double)
DHOM_INSTANTIATE(std::optional<std::uint64_t>)
DHOM_INSTANTIATE(std::optional<double>)

}  // namespace dhom::detail::cli
