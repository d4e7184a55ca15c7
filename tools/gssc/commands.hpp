#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "compiler/compile.hpp"
#include "runtime/cluster/team.hpp"
#include "runtime/fit/fit.hpp"
#include "runtime/run/settings.hpp"
#include "tools/gssc/model_files.hpp"

namespace gssm::tools {

/// The program that is running: gssc, or one that `gssc build` made.
struct Program {
  std::string name = "gssc";
  std::shared_ptr<const runtime::Bundle> bundle;
  int cores = 1;  ///< That it has to itself.
};

/// What the commands that write draws have in common.
struct DrawingCommand {
  ModelPaths paths;
  runtime::RunSettings settings;
  std::optional<std::string> output;
  bool overwrite = false;
  std::string program;
  std::vector<std::string> words;  ///< The whole command line, for the record.
};

/// And those that run chains. No command is the base of another, whose `execute` would then accept it.
struct ChainCommand : DrawingCommand {
  std::optional<std::string> start_values;  ///< A file, or an earlier run's folder.
};

struct RunCommand final : ChainCommand {
  bool is_part = false;  ///< Whether other processes run the other chains.
  bool wants_report = false;
};

struct FitCommand final : ChainCommand {
  std::vector<std::string> estimate;
  runtime::FitSettings fit;  ///< But for what `settings` has.
};

struct GenerateCommand final : DrawingCommand {
  std::string from;
};

/// Whatever is absent stays as the run had it.
struct ResumeCommand {
  Program program;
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

struct ReportCommand {
  std::string folder;
};

struct BuildCommand {
  ModelPaths paths;
  std::string program;
  std::vector<std::string> targets;
};

struct ExampleCommand {
  std::string name;  ///< Empty to list them.
  std::optional<std::string> folder;
};

/// For --help and --version.
struct PrintCommand {
  std::string text;
};

using Command =
    std::variant<RunCommand, FitCommand, GenerateCommand, ResumeCommand, CheckCommand, ExplainCommand,
                 SummaryCommand, ReportCommand, BuildCommand, ExampleCommand, PrintCommand>;

/// A wrong command line. `what()` is a whole message for the user.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// These throw `UsageError`, `compiler::CompileError` or `runtime::RunError`.
void execute(RunCommand command, runtime::Team& team);
void execute(const ResumeCommand& command, runtime::Team& team);
void execute(const FitCommand& command);
void execute(const GenerateCommand& command);
void execute(const CheckCommand& command);
void execute(const ExplainCommand& command);
void execute(const SummaryCommand& command);
void execute(const ReportCommand& command);
void execute(const BuildCommand& command);
void execute(const ExampleCommand& command);
void execute(const PrintCommand& command);

}  // namespace gssm::tools
