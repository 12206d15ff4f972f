#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

/// What only the program asks of its host, and so only on Linux and macOS.
namespace dhom::detail::system {

std::string host_name();
/// Of a file or a folder. If not, errno says why.
bool may_write(const std::filesystem::path& path);
/// In one call, over the start of the file.
bool overwrite_start(int descriptor, std::string_view bytes);

inline constexpr std::size_t usual_columns = 80;
bool has_terminal_input();
/// The columns of the terminal that has standard error, or 0 if there is none.
std::size_t terminal_columns();

/// A thread that `start` makes takes no signal.
void with_signals_blocked(const std::function<void()>& start);

}  // namespace dhom::detail::system
