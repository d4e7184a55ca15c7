#include <fmt/core.h>

#include "runtime/fit/fit_files.hpp"
#include "runtime/io/console.hpp"
#include "runtime/run_error.hpp"
#include "tools/gssc/command_steps.hpp"

namespace gssm::tools {
namespace {

runtime::Estimands choose_estimands(const runtime::Model& model, const std::vector<std::string>& names) {
  try {
    return {model, names};
  } catch (const runtime::RunError& error) {
    throw UsageError(error.what());
  }
}

}  // namespace

void execute(const FitCommand& command) {
  ModelFiles files(command.paths);
  const runtime::OutputFolder output = choose_output(command);
  const runtime::SamplerSettings& sampler = command.settings.sampler;
  const LoadedModel posterior = files.load(sampler.seed);
  const runtime::Estimands estimands = choose_estimands(posterior.model, command.estimate);
  const std::vector<std::string> names = estimands.names();
  const LoadedModel declared = files.load(sampler.seed, {names.begin(), names.end()});
  const std::vector<runtime::DataSet> start_values = read_start_values(command, posterior.model);

  runtime::FitSettings settings = command.fit;
  settings.seed = sampler.seed;
  settings.threads = command.settings.threads;
  settings.start_values = start_values;
  runtime::say(fmt::format("Fitting with seed {}", settings.seed));
  runtime::FitFiles written(posterior.model, estimands, settings, provenance_of(command, files), output);
  const auto density = [&](const LoadedModel& loaded) {
    return runtime::FitDensity{loaded.model, [&] { return loaded.terms(sampler.optimise); }};
  };
  const runtime::FitResult result = runtime::fit(density(posterior), density(declared), estimands, settings,
                                                 [&](const runtime::FitStep& step) { written.add(step); });
  written.finish(result);
  print(runtime::estimates_table(estimands, result));
  warn_all(result.warnings);
}

}  // namespace gssm::tools
