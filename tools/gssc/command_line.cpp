#include "tools/gssc/command_line.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdint>
#include <functional>
#include <limits>
#include <random>

#include "runtime/data/nearest_name.hpp"
#include "runtime/io/encoding.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/toolchain/processor.hpp"
#include "tools/gssc/help_examples.hpp"
#include "tools/gssc/option_values.hpp"

namespace gssm::tools {
namespace {

constexpr int most_chains = 10000;
constexpr int most_sweeps = 1000000000;

constexpr std::array<std::pair<compiler::Stage, std::string_view>, 4> stage_names{
    {{compiler::Stage::Syntax, "syntax"},
     {compiler::Stage::Typed, "typed"},
     {compiler::Stage::Ir, "ir"},
     {compiler::Stage::Cpp, "cpp"}}};

using Text = const std::string&;

/// `read` is called for each value that the option is given.
CLI::Option* add_option(CLI::App& app, const std::string& name, const char* value_name, const char* help,
                        const std::function<void(Text)>& read) {
  const auto read_all = [name, read](const CLI::results_t& values) {
    for (const std::string& value : values) {
      try {
        read(value);
      } catch (const Needed& needed) {
        throw CLI::ValidationError(
            fmt::format("{} needs {}, not {}", name, needed.what, runtime::in_quotes(value)));
      }
    }
    return true;
  };
  return app.add_option(name, CLI::callback_t(read_all), help)->type_name(value_name);
}

void add_data_options(CLI::App& app, runtime::DataSources& data) {
  add_option(app, "--data", "FILE", "JSON or a table, or NAME=FILE for one variable; repeat it for several",
             [&](Text v) { data.files.push_back(data_file(v)); })
      ->take_all();
  add_option(app, "--set", "NAME=VALUE", "One value of the data; repeat it for several", [&](Text v) {
    data.settings.push_back(setting(v));
  })->take_all();
}

void add_reading_options(CLI::App& app, runtime::DataSources& data) {
  const std::string group = "Where a file leaves doubt";
  runtime::TableOptions& tables = data.tables;
  add_option(app, "--encoding", "NAME", "The encoding of files that are not Unicode", [&](Text v) {
    if (!runtime::is_encoding(v)) throw Needed{"a name that 'iconv -l' lists, such as windows-1252"};
    data.encoding = v;
  })->group(group);
  add_option(app, "--decimal", "MARK", "point or comma: the decimal mark, for numbers such as 1,234",
             [&](Text v) {
               tables.decimal_mark = either<char>(v, {'.', "point"}, {',', "comma"});
             })
      ->group(group);
  add_option(app, "--header", "ANSWER", "yes or no: whether a table given as NAME=FILE has a header",
             [&](Text v) {
               tables.has_header = either<bool>(v, {true, "yes"}, {false, "no"});
             })
      ->group(group);
  add_option(app, "--empty-rows", "USE", "skip or missing: what they are in a table of missing data",
             [&](Text v) {
               tables.empty_rows_are_missing = either<bool>(v, {false, "skip"}, {true, "missing"});
             })
      ->group(group);
  add_option(app, "--codes", "NAME,...", "Give codes to these columns, even if they look like numbers",
             [&](Text v) { append_names(v, tables.coded); })
      ->take_all()
      ->group(group);
}

void add_model_options(CLI::App& app, ModelPaths& paths) {
  add_option(app, "MODEL", "", "The model, a .gssm or .stan file", [&](Text v) {
    paths.model = path(v);
  })->required();
  add_data_options(app, paths.data);
  add_reading_options(app, paths.data);
  add_option(app, "--include-path", "DIR",
             "A folder in which to look for #include files; repeat it for several",
             [&](Text v) { paths.include_folders.push_back(path(v)); })
      ->take_all();
}

void add_optimiser_switch(CLI::App& app, bool& optimise) {
  app.add_flag_callback(
      "--no-optimise", [&] { optimise = false; }, "Evaluate the whole density for every move");
}

/// `goal` has `until_ess` and `max_draws`.
void add_goal_options(CLI::App& app, auto& goal) {
  add_option(app, "--until-ess", "N", "Go on until every ESS reaches N and every R-hat is under 1.01",
             [&](Text v) { goal.until_ess = positive_number(v); });
  add_option(app, "--max-draws", "N", "The most draws per chain to take for that (default: 100000)",
             [&](Text v) { goal.max_draws = whole_number(v, 1, most_sweeps); });
}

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

/// Unless the user chose a seed, picks one that is small enough for R's integers, and to retype.
template <class Drawing>
Drawing seeded(Drawing command, const CLI::App& app) {
  if (app.count("--seed") == 0) command.settings.sampler.seed = std::random_device()() % 1000000000;
  return command;
}

void add_drawing_options(CLI::App& app, DrawingCommand& command) {
  runtime::RunSettings& settings = command.settings;
  CLI::Option* output =
      add_option(app, "--output", "DIR", "The folder for results (default: a new output/MODEL-N)",
                 [&](Text v) { command.output = path(v); });
  app.add_flag_callback(
         "--overwrite", [&] { command.overwrite = true; }, "Replace an earlier run in that folder")
      ->needs(output);
  add_option(app, "--keep", "NAME,...", "Write only these variables (default: all)", [&](Text v) {
    append_names(v, settings.keep);
  })->take_all();
  add_option(app, "--seed", "N", "The same seed gives the same draws (default: random)", [&](Text v) {
    settings.sampler.seed = whole_number<std::uint64_t>(v, 0, std::numeric_limits<std::uint64_t>::max());
  });
  add_option(app, "--threads", "N", "Threads to work on (default: the cores available)",
             [&](Text v) { settings.threads = whole_number(v, 1, most_chains); });
}

CLI::App* add_run(CLI::App& app, RunCommand& command) {
  CLI::App& run =
      *app.add_subcommand("run", "Sample a model's posterior, then write the draws and a summary");
  run.footer(run_footer);
  add_model_options(run, command.paths);
  add_option(run, "--init", "PATH", "Start values in JSON, or an earlier run's folder",
             [&](Text v) { command.start_values = path(v); });
  add_drawing_options(run, command);
  add_sampling_options(run, command.settings);
  run.get_option("--max-draws")->needs("--until-ess");
  add_option(run, "--checkpoint-every", "SECONDS", "The time between checkpoints (default: from 1 up to 60)",
             [&](Text v) { command.settings.checkpoint_seconds = positive_number(v); });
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
  add_option(fit, "--init", "PATH", "Start values in JSON, or an earlier run's folder",
             [&](Text v) { command.start_values = path(v); });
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

}  // namespace

Command parse_command_line(const std::vector<std::string>& words) {
  CLI::App app("gssc samples probabilistic models whose parameters may live on manifolds.", "gssc");
  app.set_version_flag("--version", std::string("gssc " GSSM_VERSION), "Print the version and exit");
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(24);
  const DrawingCommand defaults{.settings = {.threads = runtime::available_cores()}, .words = words};
  RunCommand run{defaults};
  FitCommand fit{{defaults}};
  GenerateCommand generate{defaults};
  ResumeCommand resume;
  CheckCommand check;
  ExplainCommand explain;
  SummaryCommand summary;
  const CLI::App* run_app = add_run(app, run);
  const CLI::App* fit_app = add_fit(app, fit);
  const CLI::App* generate_app = add_generate(app, generate);
  const CLI::App* resume_app = add_resume(app, resume);
  const CLI::App* check_app = add_check(app, check);
  const CLI::App* explain_app = add_explain(app, explain);
  const CLI::App* summary_app = add_summary(app, summary);
  app.footer(main_footer);
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    return PrintCommand{app.help()};
  } catch (const CLI::CallForVersion& version) {
    return PrintCommand{fmt::format("{}\n", version.what())};
  } catch (const CLI::ParseError& error) {
    const std::vector<CLI::App*> chosen = app.get_subcommands();
    throw UsageError(fmt::format("error: {}\nSee 'gssc {}--help'.", complaint(app, error),
                                 chosen.empty() ? "" : chosen.front()->get_name() + ' '));
  }
  if (fit_app->parsed()) return seeded(fit, *fit_app);
  if (generate_app->parsed()) return seeded(generate, *generate_app);
  if (resume_app->parsed()) return resume;
  if (check_app->parsed()) return check;
  if (explain_app->parsed()) return explain;
  if (summary_app->parsed()) return summary;
  if (!run_app->parsed()) throw UsageError("error: a command is needed\n\n" + app.help());
  return seeded(run, *run_app);
}

}  // namespace gssm::tools
