#include "runtime/report/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <tuple>
#include <utility>

#include "runtime/io/counted.hpp"
#include "runtime/io/shell_word.hpp"
#include "runtime/summary/convergence.hpp"

namespace gssm::runtime {
namespace {

using Grade = Verdict::Grade;

struct Findings {
  Trouble worst = Trouble::None;
  bool is_too_short = false;
  bool is_unfinished = false;
  bool is_generated = false;
  bool has_run_warnings = false;
  double missed_ess = 0;  ///< The --until-ess, if the run stopped short of it.
};

std::pair<Grade, const char*> ruling(const Findings& found, const Summary& summary) {
  if (found.is_too_short) return {Grade::Bad, "Do not rely on these draws: there are too few to check."};
  if (found.worst == Trouble::Disagreement) {
    return {Grade::Bad, summary.chains > 1 ? "Do not rely on these draws: the chains disagree."
                                           : "Do not rely on these draws: the chain has not settled."};
  }
  if (found.worst == Trouble::Scarcity)
    return {Grade::Doubtful, "These draws give only a rough picture: more are needed."};
  if (found.has_run_warnings)
    return {Grade::Doubtful, "Read the sampler's warnings before you rely on these draws."};
  if (found.worst == Trouble::NotFinite)
    return {Grade::Doubtful, "Some quantities cannot be checked: they have NaN or infinite draws."};
  if (found.is_unfinished)
    return {Grade::Doubtful, "The draws so far pass the checks, but the run has not finished."};
  if (found.missed_ess > 0)
    return {Grade::Doubtful, "These draws pass the usual checks, but fall short of the goal that was set."};
  if (summary.least_ess.name.empty()) return {Grade::Doubtful, "Nothing here varies enough to be checked."};
  return {Grade::Good, "These draws can be trusted: every check passed."};
}

std::string evidence(const Summary& summary, Grade grade) {
  if (summary.draws_per_chain < min_draws_per_chain || summary.least_ess.name.empty() ||
      summary.greatest_r_hat.name.empty())
    return "";
  const double r_hat = summary.greatest_r_hat.value;
  const double wanted = sufficient_ess(summary.chains);
  // As in the table, unless rounding would hide that it falls short.
  const double ess = summary.least_ess.value < wanted ? std::min(summary.least_ess.value, wanted - 1)
                                                      : summary.least_ess.value;
  std::string text = fmt::format(
      "The greatest R-hat is {}, for {}. The least effective sample size (ESS) is {:.0f}, for {}; at least "
      "{:.0f} is "
      "wanted.",
      r_hat < 100 ? fmt::format("{:.3f}", r_hat) : "over 100", summary.greatest_r_hat.name, ess,
      summary.least_ess.name, wanted);
  if (grade != Grade::Good) return text;
  if (r_hat > good_r_hat) text += " That R-hat is above 1.01, but by no more than chance explains.";
  return text + (summary.chains > 1
                     ? " No check can reveal a mode that every chain missed, or say whether the model suits "
                       "the data."
                     : " With one chain, a mode that it missed would go unnoticed; four chains are safer.");
}

/// A line for each folder.
std::string resume(const Circumstances& run, const std::string& flags) {
  // A program that `gssc build` made resumes its own runs.
  const std::vector<std::string>& begun = run.parts.front().command;
  const bool is_gssc = begun.empty() || std::filesystem::path(begun.front()).filename() == "gssc";
  const std::string program = is_gssc ? "gssc" : shell_word(begun.front());
  std::vector<std::string> lines;
  for (const std::string& folder : run.resumable)
    lines.push_back(program + " resume " + path_word(folder) + flags);
  return fmt::format("{}", fmt::join(lines, "\n"));
}

/// The parts of a job array cannot see each other's draws, so they are given a length and not an ESS.
Verdict::Step draw_more(const Summary& summary, const Circumstances& run, double ess, std::string_view aim) {
  if (run.resumable.empty()) return {fmt::format("Run again with --until-ess {:.0f}{}.", ess, aim)};
  const std::size_t longer = std::max<std::size_t>(4 * summary.draws_per_chain, 1000);
  if (run.resumable.size() > 1)
    return {fmt::format("Make every part longer{}:", aim), resume(run, fmt::format(" --draws {}", longer))};
  std::string flags = fmt::format(" --until-ess {:.0f}", ess);
  if (run.parts.front().until_ess && run.parts.front().is_finished)
    flags += fmt::format(" --max-draws {}", longer);
  return {fmt::format("Let the chains go on from where they stopped{}:", aim), resume(run, flags)};
}

std::vector<Verdict::Step> steps(const Findings& found, const Summary& summary, const Circumstances& run) {
  const bool needs_more = found.is_too_short || found.worst >= Trouble::Scarcity || found.missed_ess > 0;
  std::vector<Verdict::Step> list;
  if (found.is_generated) {
    if (needs_more) {
      list.push_back({fmt::format(
          "These quantities were generated from the draws in {}. Improve that run, then generate again.",
          *run.parts.front().generated_from)});
    }
    return list;
  }
  if (found.is_unfinished && !run.resumable.empty())
    list.push_back({"If the run has stopped, finish it:", resume(run, "")});
  if (needs_more) {
    list.push_back(
        draw_more(summary, run, std::max(found.missed_ess, usual_ess),
                  found.worst == Trouble::Disagreement ? ", to see whether they are only slow to mix" : ""));
  }
  if (found.worst == Trouble::Disagreement) {
    list.push_back(
        {"Look at the traces below. If they drift at the start, run again with a longer --warmup."});
    list.push_back(
        {"If they keep to different levels, the posterior has separate modes, and more draws will not help. "
         "Order or "
         "constrain whatever can be swapped, or choose a mode with --init."});
    list.push_back({"If they wander without bound, give that parameter a proper prior."});
  }
  return list;
}

}  // namespace

Verdict judge(const Summary& summary, const std::vector<Quantity>& quantities, const Circumstances& run) {
  Verdict verdict;
  Findings found{.is_too_short = summary.draws_per_chain < min_draws_per_chain};
  for (const Quantity& quantity : quantities) found.worst = std::max(found.worst, quantity.trouble);
  for (const RunFacts& part : run.parts) {
    found.is_unfinished |= !part.is_finished;
    found.is_generated |= part.generated_from.has_value();
    if (part.is_finished && part.until_ess && !summary.least_ess.name.empty() &&
        (summary.least_ess.value < *part.until_ess || summary.greatest_r_hat.value > good_r_hat))
      found.missed_ess = *part.until_ess;
    for (const std::string& warning : part.warnings) {
      if (std::ranges::count(verdict.warnings, warning) == 0) verdict.warnings.push_back(warning);
    }
  }
  found.has_run_warnings = !verdict.warnings.empty();
  verdict.warnings.insert(verdict.warnings.begin(), summary.warnings.begin(), summary.warnings.end());
  if (found.is_unfinished) {
    verdict.warnings.push_back(
        fmt::format("The run was interrupted, or is still going. This page uses the first {} of each chain.",
                    counted(summary.draws_per_chain, "draw")));
  }
  if (found.missed_ess > 0) {
    verdict.warnings.push_back(fmt::format("The run stopped short of an ESS of {} and an R-hat under {}.",
                                           found.missed_ess, good_r_hat));
  }
  std::tie(verdict.grade, verdict.headline) = ruling(found, summary);
  verdict.evidence = evidence(summary, verdict.grade);
  verdict.steps = steps(found, summary, run);
  return verdict;
}

}  // namespace gssm::runtime
