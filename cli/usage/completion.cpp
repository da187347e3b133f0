#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "usage/shell_help.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

/// What a flag or a positional argument takes.
struct Takes {
  explicit Takes(const CLI::Option& option) : has_value(option.get_expected_min() > 0) {
    const std::string type = option.get_type_name();
    is_file = has_value && (type.empty() || type == "FILE" || type == "WINDOW");
    if (type.find('|') != std::string::npos) {
      words = type;
      std::ranges::replace(words, '|', ' ');
    } else if (type == "WINDOW") {
      words = "unit bounds";
    }
  }

  bool has_value;
  bool is_file = false;
  std::string words;
};

std::vector<std::string> flags_of(const CLI::Option& option) {
  std::vector<std::string> flags;
  for (const std::string& name : option.get_snames()) {
    flags.push_back("-" + name);
  }
  for (const std::string& name : option.get_lnames()) {
    flags.push_back("--" + name);
  }
  return flags;
}

/// On one line, and without what a shell would take for syntax.
std::string hint_of(std::string text) {
  std::ranges::replace(text, '\n', ' ');
  std::erase_if(
      text, [](char c) { return std::string_view("'[]:\\").find(c) != std::string_view::npos; });
  return text;
}

std::string bash_script(const CLI::App& app) {
  std::string cases;
  std::vector<std::string> commands;
  const auto add_case = [&](const std::string& pattern, const Takes& takes) {
    cases += fmt::format("    {}) words='{}' files={} ;;\n", pattern, takes.words,
                         takes.is_file ? "yes" : "");
  };
  for (const CLI::App* command : app.get_subcommands({})) {
    const std::string& name = commands.emplace_back(command->get_name());
    std::vector<std::string> all;
    for (const CLI::Option* option : command->get_options(is_listed_option)) {
      for (const std::string& flag : flags_of(*option)) {
        all.push_back(flag);
        if (Takes(*option).has_value) {
          add_case(fmt::format("'{} {} '*", name, flag), Takes(*option));
        }
      }
    }
    cases += fmt::format("    '{} '*' -'*) words='{}' ;;\n", name, joined(all, " "));
    for (const CLI::Option* option : command->get_options(&CLI::Option::get_positional)) {
      add_case(fmt::format("'{} '*", name), Takes(*option));
    }
  }
  return fmt::format(R"sh(_cornerstat() {{
  local words='' files='' word=${{COMP_WORDS[COMP_CWORD]}}
  case "${{COMP_WORDS[*]:1:COMP_CWORD>1}} ${{COMP_WORDS[COMP_CWORD-1]}} $word" in
    ' '*) words='{} --help --version' ;;
{}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word"; [ -z "$files" ] || compgen -f -- "$word")
}}
complete -o filenames -F _cornerstat cornerstat
)sh",
                     joined(commands, " "), cases);
}

std::string zsh_script(const CLI::App& app) {
  std::string commands;
  std::string cases;
  for (const CLI::App* command : app.get_subcommands({})) {
    commands +=
        fmt::format(" \\\n    '{}[{}]'", command->get_name(), hint_of(command->get_description()));
    cases += fmt::format("  {}) _arguments", command->get_name());
    for (const CLI::Option* option : command->get_options(is_listed_option)) {
      const Takes takes(*option);
      const std::string action =
          takes.is_file ? "_files" : (takes.words.empty() ? " " : "(" + takes.words + ")");
      cases += option->get_positional() ? fmt::format(" \\\n    '1:argument:{}'", action) : "";
      for (const std::string& flag : flags_of(*option)) {
        cases += fmt::format(" \\\n    '*{}[{}]{}'", flag, hint_of(option->get_description()),
                             takes.has_value ? ":value:" + action : "");
      }
    }
    cases += " ;;\n";
  }
  return fmt::format(
      "#compdef cornerstat\nif (( CURRENT == 2 )); then\n  _values command{}\n  return\nfi\n"
      "shift words\n(( CURRENT-- ))\ncase $words[1] in\n{}esac\n",
      commands, cases);
}

std::string fish_script(const CLI::App& app) {
  std::string script = "complete -c cornerstat -f\n";
  for (const CLI::App* command : app.get_subcommands({})) {
    script += fmt::format("complete -c cornerstat -n __fish_use_subcommand -a {} -d '{}'\n",
                          command->get_name(), hint_of(command->get_description()));
    for (const CLI::Option* option : command->get_options(is_listed_option)) {
      const Takes takes(*option);
      script += fmt::format("complete -c cornerstat -n '__fish_seen_subcommand_from {}'",
                            command->get_name());
      for (const std::string& flag : flags_of(*option)) {
        script += flag.starts_with("--") ? " -l " + flag.substr(2) : " -s " + flag.substr(1);
      }
      script += fmt::format(
          "{} {} -a '{}' -d '{}'\n", takes.has_value && !option->get_positional() ? " -r" : "",
          takes.is_file ? "-F" : "-f", takes.words, hint_of(option->get_description()));
    }
  }
  return script;
}

}  // namespace

std::string completion_script(const CLI::App& app, Shell shell) {
  if (shell == Shell::bash) {
    return bash_script(app);
  }
  return shell == Shell::zsh ? zsh_script(app) : fish_script(app);
}

}  // namespace cornerstat::cli
