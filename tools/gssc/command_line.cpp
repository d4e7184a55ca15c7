#include "tools/gssc/command_line.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdint>
#include <list>
#include <map>
#include <random>

#include "runtime/data/nearest_name.hpp"
#include "runtime/io/text_file.hpp"
#include "tools/gssc/examples.hpp"
#include "tools/gssc/help_examples.hpp"
#include "tools/gssc/option_groups.hpp"
#include "tools/gssc/usage.hpp"

namespace gssm::tools {
namespace {

constexpr Choices<compiler::Stage, 4> stage_names{{{compiler::Stage::Syntax, "syntax"},
                                                   {compiler::Stage::Typed, "typed"},
                                                   {compiler::Stage::Ir, "ir"},
                                                   {compiler::Stage::Cpp, "cpp"}}};

void add_sampling_options(CLI::App& app, runtime::RunSettings& settings) {
  runtime::SamplerSettings& sampler = settings.sampler;
  add_option(app, "--chains", "N", "Chains to run (default: 4)",
             [&](Text v) { settings.chains = whole_number(v, 1, most_chains); });
  add_option(app, "--warmup", "N", "Sweeps spent adapting (default: as many as are needed)",
             [&](Text v) { sampler.warmup = whole_number(v, 0, most_sweeps); });
  add_option(app, "--draws", "N", "Draws kept per chain (default: 1000)",
             [&](Text v) { sampler.draws = whole_number(v, 1, most_sweeps); });
  add_goal_options(app, settings);
  add_option(app, "--thin", "N", "Sweeps per draw (default: chosen in warm-up)",
             [&](Text v) { sampler.thin = whole_number(v, 1, most_sweeps); });
  add_option(app, "--kernel", "NAME", "auto, geodesic, or a baseline such as geodesic-metropolis",
             [&](Text v) { sampler.kernel = one_of(v, runtime::kernel_names); });
  add_option(app, "--width", "W", "The width of a slice bracket (default: adapted)",
             [&](Text v) { sampler.width = positive_number(v); });
  add_option(app, "--max-steps", "M", "The most widths that a bracket may span (default: adapted)",
             [&](Text v) { sampler.max_steps = whole_number(v, 1, most_sweeps); });
  add_optimiser_switch(app, sampler.optimise);
  app.add_flag_callback(
      "--verify", [&] { sampler.verify = true; }, "Check every move against the whole density (slow)");
}

/// Small enough for R's integers, and to retype.
std::uint64_t random_seed() { return std::random_device()() % 1000000000; }

CLI::App* add_run(CLI::App& app, RunCommand& command) {
  CLI::App& run =
      *app.add_subcommand("run", "Sample a model's posterior, then write the draws and a summary");
  run.footer(run_footer);
  add_model_options(run, command.paths);
  add_start_option(run, command);
  add_drawing_options(run, command);
  add_sampling_options(run, command.settings);
  run.get_option("--max-draws")->needs("--until-ess");
  add_option(run, "--checkpoint-every", "SECONDS", "The time between checkpoints (default: from 1 up to 60)",
             [&](Text v) { command.settings.checkpoint_seconds = positive_number(v); });
  add_option(run, "--chain-ids", "A-B", "Run only chain A, or chains A to B, in a subfolder of the output",
             [&](Text v) {
               const auto [first, last] = whole_range(v, 1, most_chains);
               command.settings.first_chain = first;
               command.settings.chains = last - first + 1;
               command.is_part = true;
             })
      ->needs("--seed", "--output")
      ->excludes("--chains");
  run.add_flag_callback(
      "--report", [&] { command.wants_report = true; }, "Also write report.html, a page of checks and plots");
  return &run;
}

CLI::App* add_fit(CLI::App& app, FitCommand& command) {
  CLI::App& fit = *app.add_subcommand("fit", "Maximise over some parameters, and integrate over the rest");
  fit.footer(fit_footer);
  add_model_options(fit, command.paths);
  add_option(fit, "--estimate", "NAME,...", "The parameters to maximise over; all of them for the mode",
             [&](Text v) { append_names(v, command.estimate); })
      ->take_all()
      ->required();
  add_start_option(fit, command);
  add_drawing_options(fit, command);
  fit.remove_option(fit.get_option("--keep"));
  add_option(fit, "--starts", "N", "Starts to take the best of (default: 4)",
             [&](Text v) { command.fit.starts = whole_number(v, 1, most_chains); });
  add_option(fit, "--iterations", "N", "To explore for, and as many to average (default: until it settles)",
             [&](Text v) { command.fit.iterations = whole_number(v, 16, most_sweeps); });
  add_option(fit, "--sweeps", "N", "Sweeps in each iteration (default: 2)",
             [&](Text v) { command.fit.sweeps = whole_number(v, 1, most_sweeps); });
  add_optimiser_switch(fit, command.settings.sampler.optimise);
  return &fit;
}

CLI::App* add_generate(CLI::App& app, GenerateCommand& command) {
  CLI::App& generate =
      *app.add_subcommand("generate", "Work out generated quantities for stored draws, without sampling");
  generate.footer(generate_footer);
  add_model_options(generate, command.paths);
  add_option(generate, "--from", "DIR", "The folder of the run whose draws are used", [&](Text v) {
    command.from = path(v);
  })->required();
  add_drawing_options(generate, command);
  return &generate;
}

CLI::App* add_resume(CLI::App& app, ResumeCommand& command) {
  CLI::App& resume = *app.add_subcommand("resume", "Go on with a run that was interrupted, or draw more");
  resume.footer(resume_footer);
  add_option(resume, "DIR", "", "The run's folder", [&](Text v) { command.folder = path(v); })->required();
  add_option(resume, "--draws", "N", "Draws per chain in all (default: as the run was to have)",
             [&](Text v) { command.draws = whole_number(v, 1, most_sweeps); });
  add_goal_options(resume, command);
  add_option(resume, "--threads", "N", "Threads to work on (default: as for the run)",
             [&](Text v) { command.threads = whole_number(v, 1, most_chains); });
  return &resume;
}

CLI::App* add_check(CLI::App& app, CheckCommand& command) {
  CLI::App& check =
      *app.add_subcommand("check", "Report the errors in a model, and in its data if that is given");
  check.footer(check_footer);
  add_model_options(check, command.paths);
  add_option(check, "--print", "STAGE", "Print a stage of the compiler: syntax, typed, ir or cpp",
             [&](Text v) { command.stage = one_of(v, stage_names); });
  return &check;
}

CLI::App* add_explain(CLI::App& app, ExplainCommand& command) {
  CLI::App& explain =
      *app.add_subcommand("explain", "Show how each parameter is sampled, and which lines cost most");
  explain.footer(explain_footer);
  add_model_options(explain, command.paths);
  add_optimiser_switch(explain, command.optimise);
  explain.add_flag_callback(
      "--cpp", [&] { command.as_cpp = true; }, "Print the generated C++ instead");
  return &explain;
}

CLI::App* add_summary(CLI::App& app, SummaryCommand& command) {
  CLI::App& summary = *app.add_subcommand("summary", "Print the summary of existing draws, CmdStan's too");
  summary.footer(summary_footer);
  add_option(summary, "PATH", "", "A run's folder, or a CSV file for each chain",
             [&](Text v) { command.paths.push_back(path(v)); })
      ->required()
      ->expected(1, -1)
      ->allow_extra_args();
  summary.add_flag_callback(
      "--csv", [&] { command.as_csv = true; }, "Print every column, in the format of summary.csv");
  return &summary;
}

CLI::App* add_report(CLI::App& app, ReportCommand& command) {
  CLI::App& report = *app.add_subcommand("report", "Write report.html, a page of checks and plots of a run");
  report.footer(report_footer);
  add_option(report, "DIR", "", "The run's folder", [&](Text v) { command.folder = path(v); })->required();
  return &report;
}

CLI::App* add_build(CLI::App& app, BuildCommand& command) {
  CLI::App& build =
      *app.add_subcommand("build", "Make a program that samples one model and needs no compiler");
  build.footer(build_footer);
  add_model_options(build, command.paths);
  add_option(build, "-o,--output", "PROGRAM", "The file to write", [&](Text v) {
    command.program = path(v);
  })->required();
  add_option(build, "--target", "CPU,...", "Processors, as -march names them, best first (default: for any)",
             [&](Text v) { append_names(v, command.targets); })
      ->take_all();
  return &build;
}

CLI::App* add_example(CLI::App& app, ExampleCommand& command) {
  CLI::App& example = *app.add_subcommand("example", "Copy an example to start from, or list them");
  example.footer(example_footer);
  add_option(example, "EXAMPLE", "", "Its name", [&](Text v) {
    const std::vector<std::string> names = example_names();
    if (std::ranges::count(names, v) == 0) throw Needed{fmt::format("one of {}", fmt::join(names, ", "))};
    command.name = v;
  });
  add_option(example, "DIR", "", "The folder to copy it to (default: its name)",
             [&](Text v) { command.folder = path(v); });
  return &example;
}

/// What was not understood comes first, since it is often the cause of what else is wrong.
std::string complaint(const CLI::App& app, const CLI::ParseError& error) {
  const std::vector<std::string> strays = app.remaining(/*recurse=*/true);
  if (strays.empty()) return error.what();
  const std::string& stray = strays.front();
  const std::vector<CLI::App*> chosen = app.get_subcommands();
  std::vector<std::string> known;
  if (chosen.empty()) {
    for (const CLI::App* command : app.get_subcommands(nullptr)) known.push_back(command->get_name());
  }
  for (const CLI::Option* option : (chosen.empty() ? &app : chosen.front())->get_options()) {
    if (option->nonpositional()) known.push_back(option->get_name());
  }
  const auto nearest = runtime::nearest_name(stray.substr(0, stray.find('=')), known);
  const char* kind = chosen.empty() ? "unknown command" : "unexpected argument";
  return fmt::format("{} {}{}", stray.starts_with('-') ? "unknown flag" : kind, runtime::in_quotes(stray),
                     nearest ? fmt::format("; did you mean '{}'?", *nearest) : "");
}

template <class Value, std::size_t size>
std::vector<std::string> names_of(const Choices<Value, size>& choices) {
  std::vector<std::string> names;
  for (const auto& choice : choices) names.emplace_back(choice.second);
  return names;
}

CommandUsage usage_of(const CLI::App& app) {
  static const std::map<std::string, std::vector<std::string>> choices{
      {"--kernel", names_of(runtime::kernel_names)}, {"--print", names_of(stage_names)},
      {"--decimal", names_of(decimal_marks)},        {"--header", names_of(answers)},
      {"--empty-rows", names_of(empty_row_uses)},    {"EXAMPLE", example_names()}};
  CommandUsage usage{.name = app.get_name(), .help = app.get_description(), .examples = app.get_footer()};
  for (const CLI::Option* option : app.get_options()) {
    OptionUsage& described = usage.options.emplace_back(OptionUsage{.value = option->get_type_name(),
                                                                    .help = option->get_description(),
                                                                    .is_required = option->get_required()});
    for (const std::string& letter : option->get_snames()) described.names.push_back('-' + letter);
    described.names.push_back(option->get_name());
    if (choices.contains(option->get_name())) described.choices = choices.at(option->get_name());
  }
  return usage;
}

/// The commands, and what their flags have been read into.
class Grammar {
 public:
  Grammar(const std::vector<std::string>& words, const Program& program)
      : app_("gssc samples probabilistic models whose parameters may live on manifolds.", program.name) {
    app_.set_version_flag("--version", std::string("gssc " GSSM_VERSION), "Print the version and exit");
    app_.require_subcommand(0, 1);
    app_.get_formatter()->column_width(24);
    const ModelPaths paths{.model = program.bundle ? program.bundle->sources().front().path : "",
                           .bundle = program.bundle};
    const DrawingCommand drawing{.paths = paths,
                                 .settings = {.sampler = {.seed = random_seed()}, .threads = program.cores},
                                 .program = program.name,
                                 .words = words};
    add(add_run, RunCommand{{drawing}});
    if (!program.bundle) add(add_fit, FitCommand{{drawing}});
    add(add_generate, GenerateCommand{drawing});
    add(add_resume, ResumeCommand{program});
    add(add_check, CheckCommand{paths});
    add(add_explain, ExplainCommand{paths});
    add(add_summary, SummaryCommand{});
    add(add_report, ReportCommand{});
    if (program.bundle) {
      // The examples would show a model's file.
      for (CLI::App* command : app_.get_subcommands(nullptr)) command->footer("");
      app_.get_subcommand("run")->footer(fmt::format(fmt::runtime(built_footer), paths.model, program.name));
    } else {
      add(add_build, BuildCommand{});
      add(add_example, ExampleCommand{});
      app_.footer(main_footer);
    }
  }

  [[nodiscard]] bool has_command(const std::string& name) const {
    return std::ranges::count(commands_, name, [](const auto& entry) { return entry.first->get_name(); }) > 0;
  }

  [[nodiscard]] Usage usage() const {
    Usage usage{usage_of(app_)};
    for (const auto& entry : commands_) usage.push_back(usage_of(*entry.first));
    return usage;
  }

  /// Of the words after the program's name.
  Command parse(const std::vector<std::string>& words) {
    try {
      app_.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    } catch (const CLI::CallForHelp&) {
      return PrintCommand{app_.help()};
    } catch (const CLI::CallForVersion& version) {
      return PrintCommand{fmt::format("{}\n", version.what())};
    } catch (const CLI::ParseError& error) {
      const std::vector<CLI::App*> chosen = app_.get_subcommands();
      throw UsageError(fmt::format("error: {}\nSee '{} {}--help'.", complaint(app_, error), app_.get_name(),
                                   chosen.empty() ? "" : chosen.front()->get_name() + ' '));
    }
    for (const auto& [app, command] : commands_) {
      if (app->parsed()) return command;
    }
    throw UsageError("error: a command is needed\n\n" + app_.help());
  }

 private:
  template <class Kind>
  void add(CLI::App* (*declare)(CLI::App&, Kind&), Kind defaults) {
    auto& [app, command] = commands_.emplace_back(nullptr, std::move(defaults));
    app = declare(app_, std::get<Kind>(command));
  }

  CLI::App app_;
  std::list<std::pair<const CLI::App*, Command>>
      commands_;  // The flags refer to these, so they must not move.
};

}  // namespace

Command parse_command_line(const std::vector<std::string>& words, const Program& program) {
  Grammar grammar(words, program);
  std::vector<std::string> rest(words.begin() + 1, words.end());
  const std::string first = rest.empty() ? "" : rest.front();
  // These two serve the build and the shells, and so are left out of the help.
  if (first == "--man-page") return PrintCommand{man_page(grammar.usage())};
  if (first == "--complete")
    return PrintCommand{completions(grammar.usage(), {rest.begin() + 1, rest.end()})};
  if (program.bundle && first != "--version" && !grammar.has_command(first)) rest.insert(rest.begin(), "run");
  return grammar.parse(rest);
}

}  // namespace gssm::tools
