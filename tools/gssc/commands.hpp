#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "compiler/compile.hpp"
#include "runtime/fit/fit.hpp"
#include "runtime/run/settings.hpp"
#include "tools/gssc/model_files.hpp"

namespace gssm::tools {

/// What the commands that write draws have in common.
struct DrawingCommand {
  ModelPaths paths;
  runtime::RunSettings settings;
  std::optional<std::string> output;
  bool overwrite = false;
  std::vector<std::string> words;  ///< The whole command line, for the record.
};

struct RunCommand : DrawingCommand {
  std::optional<std::string> start_values;  ///< A file, or an earlier run's folder.
};

struct FitCommand : RunCommand {
  std::vector<std::string> estimate;
  runtime::FitSettings fit;  ///< But for what `settings` has.
};

struct GenerateCommand : DrawingCommand {
  std::string from;
};

/// Whatever is absent stays as the run had it.
struct ResumeCommand {
  std::string folder;
  std::optional<int> draws;
  std::optional<double> until_ess;
  std::optional<int> max_draws;
  std::optional<int> threads;
};

struct CheckCommand {
  ModelPaths paths;
  std::optional<compiler::Stage> stage;
};

struct ExplainCommand {
  ModelPaths paths;
  bool optimise = true;
  bool as_cpp = false;
};

struct SummaryCommand {
  std::vector<std::string> paths;
  bool as_csv = false;
};

/// For --help and --version.
struct PrintCommand {
  std::string text;
};

using Command = std::variant<RunCommand, FitCommand, GenerateCommand, ResumeCommand, CheckCommand,
                             ExplainCommand, SummaryCommand, PrintCommand>;

/// A wrong command line. `what()` is a whole message for the user.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// These throw `UsageError`, `compiler::CompileError` or `runtime::RunError`.
void execute(const RunCommand& command);
void execute(const FitCommand& command);
void execute(const GenerateCommand& command);
void execute(const ResumeCommand& command);
void execute(const CheckCommand& command);
void execute(const ExplainCommand& command);
void execute(const SummaryCommand& command);
void execute(const PrintCommand& command);

}  // namespace gssm::tools
