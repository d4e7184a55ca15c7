#pragma once

// The flags that several commands share. Only command_line.cpp includes this, as CLI11 is slow to compile.

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>

#include "runtime/io/encoding.hpp"
#include "runtime/io/text_file.hpp"
#include "tools/gssc/commands.hpp"
#include "tools/gssc/option_values.hpp"

namespace gssm::tools {

using runtime::most_chains;
inline constexpr int most_sweeps = 1000000000;

inline constexpr Choices<char, 2> decimal_marks{{{'.', "point"}, {',', "comma"}}};
inline constexpr Choices<bool, 2> answers{{{true, "yes"}, {false, "no"}}};
inline constexpr Choices<bool, 2> empty_row_uses{{{false, "skip"}, {true, "missing"}}};

using Text = const std::string&;

/// `read` is called for each value that the option is given.
inline CLI::Option* add_option(CLI::App& app, const std::string& name, const char* value_name,
                               const char* help, const std::function<void(Text)>& read) {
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

inline void add_data_options(CLI::App& app, runtime::DataSources& data) {
  add_option(app, "--data", "FILE", "JSON or a table, or NAME=FILE for one variable; repeat it for several",
             [&](Text v) { data.files.push_back(data_file(v)); })
      ->take_all();
  add_option(app, "--set", "NAME=VALUE", "One value of the data; repeat it for several", [&](Text v) {
    data.settings.push_back(setting(v));
  })->take_all();
}

inline void add_reading_options(CLI::App& app, runtime::DataSources& data) {
  const std::string group = "Where a file leaves doubt";
  runtime::TableOptions& tables = data.tables;
  add_option(app, "--encoding", "NAME", "The encoding of files that are not Unicode", [&](Text v) {
    if (!runtime::is_encoding(v)) throw Needed{"a name that 'iconv -l' lists, such as windows-1252"};
    data.encoding = v;
  })->group(group);
  add_option(app, "--decimal", "MARK", "point or comma: the decimal mark, for numbers such as 1,234",
             [&](Text v) { tables.decimal_mark = one_of(v, decimal_marks); })
      ->group(group);
  add_option(app, "--header", "ANSWER", "yes or no: whether a table given as NAME=FILE has a header",
             [&](Text v) { tables.has_header = one_of(v, answers); })
      ->group(group);
  add_option(app, "--empty-rows", "USE", "skip or missing: what they are in a table of missing data",
             [&](Text v) { tables.empty_rows_are_missing = one_of(v, empty_row_uses); })
      ->group(group);
  add_option(app, "--codes", "NAME,...", "Give codes to these columns, even if they look like numbers",
             [&](Text v) { append_names(v, tables.coded); })
      ->take_all()
      ->group(group);
}

inline void add_model_options(CLI::App& app, ModelPaths& paths) {
  add_data_options(app, paths.data);
  add_reading_options(app, paths.data);
  if (paths.bundle) return;
  add_option(app, "MODEL", "", "The model, a .gssm or .stan file", [&](Text v) {
    paths.model = path(v);
  })->required();
  add_option(app, "--include-path", "DIR",
             "A folder in which to look for #include files; repeat it for several",
             [&](Text v) { paths.include_folders.push_back(path(v)); })
      ->take_all();
}

inline void add_start_option(CLI::App& app, ChainCommand& command) {
  add_option(app, "--init", "PATH", "Start values in JSON, or an earlier run's folder",
             [&](Text v) { command.start_values = path(v); });
}

inline void add_optimiser_switch(CLI::App& app, bool& optimise) {
  app.add_flag_callback(
      "--no-optimise", [&] { optimise = false; }, "Evaluate the whole density for every move");
}

/// `goal` has `until_ess` and `max_draws`.
inline void add_goal_options(CLI::App& app, auto& goal) {
  add_option(app, "--until-ess", "N", "Go on until every ESS reaches N and every R-hat is under 1.01",
             [&](Text v) { goal.until_ess = positive_number(v); });
  add_option(app, "--max-draws", "N", "The most draws per chain to take for that (default: 100000)",
             [&](Text v) { goal.max_draws = whole_number(v, 1, most_sweeps); });
}

inline void add_drawing_options(CLI::App& app, DrawingCommand& command) {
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

}  // namespace gssm::tools
