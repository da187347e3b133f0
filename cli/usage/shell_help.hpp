#pragma once

#include <string>

namespace CLI {
class App;
}

// Help for the shell, written from the commands' own definitions so that it cannot fall behind.
namespace cornerstat::cli {

/// Others exist only to be refused.
inline bool is_listed_option(const CLI::Option* option) { return !option->get_group().empty(); }

enum class Shell { bash, zsh, fish };

/// In roff, for section 1.
std::string manual_page(const CLI::App& app);

std::string completion_script(const CLI::App& app, Shell shell);

}  // namespace cornerstat::cli
