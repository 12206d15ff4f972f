#include "dhom/remedies.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace dhom::detail {
namespace {

std::vector<std::string> cheaper_options(const Method& method, Caller caller) {
  const bool is_program = caller == Caller::program;
  const PipelineOptions& options = method.pipeline;
  std::vector<std::string> ways;
  if (method.cubical && method.max_degree <= 3) ways.emplace_back("the default method");
  if (options.schedule == Schedule::whole) ways.emplace_back("the default --columns");
  if (options.generators > 100U) ways.emplace_back(is_program ? "--generators 100" : "fewer generators");
  if (options.field != 2) ways.emplace_back(is_program ? "--field 2" : "field 2");
  if (method.max_degree > 1)
    ways.push_back(fmt::format("{} {}", is_program ? "--max-degree" : "max_degree", method.max_degree - 1));
  return ways;
}

}  // namespace

bool is_about_memory(const Error& error) {
  return error.status() == ExitStatus::too_large &&
         std::string_view(error.what()).find("memory") != std::string_view::npos;
}

Error with_remedies(const Error& error, const Method& method, Caller caller, const Cluster& cluster) {
  if (!is_about_memory(error)) return error;
  std::string text = error.what();
  if (const std::size_t advice = text.find("; give each rank");
      advice != std::string::npos && caller == Caller::library) {
    text.resize(advice);
    text += cluster.context().memory.limit() != 0 ? "; raise memory_limit" : "; use a machine with more memory";
    if (!cluster.is_alone()) text += ", or use more ranks";
  }
  const std::vector<std::string> ways = cheaper_options(method, caller);
  for (std::size_t i = 0; i < ways.size(); ++i)
    text += (i == 0 ? ". It needs less with " : i + 1 < ways.size() ? ", with " : ", or with ") + ways[i];
  return {error.status(), text};
}

}  // namespace dhom::detail
