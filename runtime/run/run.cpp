#include "runtime/run/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <utility>

#include "runtime/io/console.hpp"
#include "runtime/io/counted.hpp"
#include "runtime/io/shell_word.hpp"
#include "runtime/run/ess_goal.hpp"
#include "runtime/run/interruption.hpp"
#include "runtime/run/recording.hpp"

namespace gssm::runtime {
namespace {

void announce(const RunSettings& settings, const Team& team) {
  const std::string goal = settings.until_ess ? fmt::format(" or more, up to {}, for an ESS of {},",
                                                            settings.max_draws, *settings.until_ess)
                                              : "";
  const std::string workers = team.size() > 1
                                  ? counted(std::min(settings.chains, team.size()), "MPI rank")
                                  : counted(std::min(settings.chains, settings.threads), "thread");
  say(fmt::format("Sampling {} of {}{} on {}, with seed {}", counted(settings.chains, "chain"),
                  counted(settings.sampler.draws, "draw"), goal, workers, settings.sampler.seed));
  if (team.size() > settings.chains) {
    say(fmt::format("note: the other ranks have no chain to run; --chains {} would use them all",
                    team.size()));
  }
}

}  // namespace

std::optional<Summary> run(const Model& model, ModelTerms terms, const Columns& columns, RunFolder& folder,
                           Team& team) {
  Recording recording(columns, folder, team);
  RunSettings& settings = folder.record.settings;
  settings.sampler.threads_per_chain =
      std::max(1, settings.threads / std::max<int>(1, std::ssize(recording.own_chains())));
  const Sampler sampler(model, std::move(terms), settings.sampler);
  for (const std::string& warning : sampler.warnings()) warn(warning);
  folder.record.structure = columns.structure(sampler.sign_symmetries());
  announce(settings, team);

  for (;;) {
    recording.prepare();
    {
      const InterruptionWatch watch;
      recording.run_chains([&](int id, ChainObserver& observer, const ChainSnapshot* from) {
        return sampler.run_chain(id, settings.sampler.draws, observer, from);
      });
    }
    if (interruption() != 0) break;
    recording.collect();
    std::optional<Summary> summary;
    const std::optional<int> next = team.follow([&] {
      if (!settings.until_ess) recording.announce_draws();
      const std::optional<int> length = next_length(settings, summary.emplace(recording.summary()));
      recording.write(*summary);
      if (settings.until_ess && !length) recording.announce_draws();
      return length;
    });
    if (!next) return summary;
    settings.sampler.draws = *next;
    folder.record.chains.clear();
    folder.save_record();
  }
  recording.save_time();
  say("Interrupted, with nothing lost. To go on: " + resume_command(folder));
  return interruption() == SIGINT && team.size() == 1 ? recording.summary_so_far() : std::nullopt;
}

std::string resume_command(RunFolder& folder) {
  return shell_word(folder.record.provenance.program) + " resume " + path_word(folder.use().string());
}

Summary record_chains(const ChainRunner& run_chain, const Columns& columns, RunFolder& folder) {
  Team alone;
  Recording recording(columns, folder, alone);
  recording.prepare();
  recording.run_chains(run_chain);
  recording.collect();
  recording.announce_draws();
  Summary summary = recording.summary();
  recording.write(summary);
  return summary;
}

}  // namespace gssm::runtime
