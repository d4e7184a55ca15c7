#pragma once

// The command line as data, from which the man page and the completions are made, so that neither goes stale.

#include <string>
#include <vector>

namespace gssm::tools {

struct OptionUsage {
  std::vector<std::string> names;  ///< "-o" and "--output", or "MODEL" for an operand.
  std::string value;               ///< Empty for a switch or an operand.
  std::string help;
  bool is_required = false;
  std::vector<std::string> choices;

  [[nodiscard]] bool is_operand() const { return !names.front().starts_with('-'); }
};

struct CommandUsage {
  std::string name;
  std::string help;
  std::vector<OptionUsage> options;
  std::string examples;
};

/// The program itself comes first, and then each of its commands.
using Usage = std::vector<CommandUsage>;

/// In roff.
std::string man_page(const Usage& usage);

/// What the last of the words after the program's name may become, one to a line. Where there is nothing, a
/// shell offers files.
std::string completions(const Usage& usage, const std::vector<std::string>& words);

}  // namespace gssm::tools
