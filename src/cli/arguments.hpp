#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cluster/cluster.hpp"

namespace dhom::detail::cli {

/// What a command is given.
struct Invocation {
  Cluster& cluster;
  std::vector<std::string> words;  ///< those after the command's name
  std::string command_line;        ///< all of it, for provenance
};

/// The options of one command. It keeps CLI11, which is slow to compile, out of the commands' files.
/// Every command gets --help, --version, --threads, --quiet, --verbose and --log-all-ranks.
class Arguments {
 public:
  Arguments(const std::string& command, const std::string& description, const std::string& footer = {});
  ~Arguments();

  /// `names` is "-o,--output" for an option, or "GRAPH" for a positional argument. `T` is a string, a list of
  /// strings, a 32- or 64-bit unsigned integer or a double, or an optional 64-bit integer or double.
  template <class T>
  void option(const std::string& names, T& value, const std::string& help);
  template <class T>
  void required(const std::string& names, T& value, const std::string& help);
  void choice(const std::string& names, std::string& value, const std::vector<std::string>& choices,
              const std::string& help);
  /// The help lists the `examples`, but the caller judges the value.
  void open_choice(const std::string& names, std::string& value, const std::vector<std::string>& examples,
                   const std::string& help);
  void flag(const std::string& names, bool& value, const std::string& help);
  /// `names` is like "--header,!--no-header".
  void flag(const std::string& names, std::optional<bool>& value, const std::string& help);
  /// What the help calls an option's value, such as FILE.
  void name_value(const std::string& option, const std::string& name);

  /// Fills in the values and sets up the log. False if it printed the help or the version, and the command is done.
  [[nodiscard]] bool parse(const Invocation& invocation);
  [[nodiscard]] bool was_given(const std::string& name) const;

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace dhom::detail::cli
