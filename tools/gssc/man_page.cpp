#include <fmt/format.h>

#include <span>

#include "tools/gssc/usage.hpp"

namespace gssm::tools {
namespace {

constexpr std::string_view description = R"(.SH DESCRIPTION
A model is a Stan program whose parameters may also be
.BR stiefel ", " grassmann ", " rotation " or " spd .
.B gssc
compiles it to C++, samples its posterior by slice sampling, writes the draws in CmdStan's format, and prints a summary.
Results go to standard output, and progress and messages to standard error.
.PP
To begin, run
.BR "gssc example pca" .
)";

constexpr std::string_view closing = R"(.SH ENVIRONMENT
.TP
.BR GSSM_CXX ", " CXX
The C++ compiler for models. The default is the first of g++, clang++ and c++ on the PATH.
.TP
.B XDG_CACHE_HOME
Compiled models are kept in its subfolder gssm. The default is \(ti/.cache.
.TP
.B GSSM_MPI
If this is 0, a process that an MPI launcher started runs on its own.
.SH EXIT STATUS
.TP
.B 0
Success, with or without warnings.
.TP
.B 1
A fault in the model, the data or the run.
.TP
.B 2
A wrong command line.
.SH SEE ALSO
The manual, in share/doc/gssm under the prefix that gssc is installed to.
.PP
Durmus, Gruffaz, Hasenpflug and Rudolf,
.IR "Geodesic slice sampling on Riemannian manifolds" .
)";

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (c == '.' && (result.empty() || result.back() == '\n')) result += "\\&";
    result += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : std::string(1, c);
  }
  return result;
}

std::string spelling(const OptionUsage& option) {
  const std::string names = escaped(fmt::format("{}", fmt::join(option.names, ", ")));
  if (option.is_operand()) return fmt::format("\\fI{}\\fR", names);
  return fmt::format("\\fB{}\\fR{}", names,
                     option.value.empty() ? "" : " \\fI" + escaped(option.value) + "\\fR");
}

std::string synopsis(const CommandUsage& command) {
  std::string line = fmt::format("\\fBgssc {}\\fR", command.name);
  bool has_flags = false;
  for (OptionUsage option : command.options) {
    option.names.resize(1);
    if (option.is_required) {
      line += ' ' + spelling(option);
    } else if (option.is_operand()) {
      line += " [" + spelling(option) + ']';
    } else {
      has_flags = has_flags || option.names.front() != "-h";
    }
  }
  return line + (has_flags ? " [\\fIflags\\fR]" : "") + "\n.br\n";
}

std::string section(const CommandUsage& command) {
  std::string text = fmt::format(".SS gssc {}\n{}.\n", command.name, escaped(command.help));
  for (const OptionUsage& option : command.options) {
    if (option.names.front() != "-h")
      text += fmt::format(".TP\n{}\n{}\n", spelling(option), escaped(option.help));
  }
  return text + fmt::format(".PP\n.EX\n{}\n.EE\n", escaped(command.examples));
}

}  // namespace

std::string man_page(const Usage& usage) {
  const std::span commands = std::span(usage).subspan(1);
  std::string text =
      ".TH GSSC 1 \"\" \"gssm " GSSM_VERSION
      "\"\n.SH NAME\ngssc \\- sample probabilistic models whose parameters may live on manifolds\n"
      ".SH SYNOPSIS\n";
  for (const CommandUsage& command : commands) text += synopsis(command);
  text += fmt::format(
      "\\fBgssc\\fR [\\fIcommand\\fR] \\fB\\-\\-help\\fR\n.br\n.B gssc \\-\\-version\n{}.SH COMMANDS\n",
      description);
  for (const CommandUsage& command : commands) text += section(command);
  return text += closing;
}

}  // namespace gssm::tools
