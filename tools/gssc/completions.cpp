#include <algorithm>

#include "tools/gssc/usage.hpp"

namespace gssm::tools {
namespace {

using Words = std::vector<std::string>;

Words flags_of(const CommandUsage& command) {
  Words flags;
  for (const OptionUsage& option : command.options) {
    if (!option.is_operand()) flags.push_back(option.names.back());
  }
  return flags;
}

Words candidates(const Usage& usage, const Words& words) {
  const bool is_flag = words.back().starts_with('-');
  if (words.size() == 1) {
    if (is_flag) return flags_of(usage.front());
    Words names;
    for (auto command = usage.begin() + 1; command != usage.end(); ++command) names.push_back(command->name);
    return names;
  }
  const auto command = std::ranges::find(usage, words.front(), &CommandUsage::name);
  if (command == usage.end()) return {};
  for (const OptionUsage& option : command->options) {
    if (!option.value.empty() && std::ranges::count(option.names, words.rbegin()[1]) > 0)
      return option.choices;
  }
  if (is_flag) return flags_of(*command);
  const auto operand = std::ranges::find_if(command->options, &OptionUsage::is_operand);
  return words.size() == 2 && operand != command->options.end() ? operand->choices : Words{};
}

}  // namespace

std::string completions(const Usage& usage, const std::vector<std::string>& words) {
  if (words.empty()) return completions(usage, {""});
  std::string lines;
  for (const std::string& candidate : candidates(usage, words)) {
    if (candidate.starts_with(words.back())) lines += candidate + '\n';
  }
  return lines;
}

}  // namespace gssm::tools
