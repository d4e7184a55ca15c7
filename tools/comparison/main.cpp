// Runs one chain of the paper's comparisons, and prints its figures as JSON.

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "gssm/diagnostics.hpp"
#include "gssm/geodesic_move.hpp"
#include "gssm/metropolis.hpp"
#include "tools/comparison/geodesic_mala.hpp"
#include "tools/comparison/targets.hpp"

namespace gssm::tools {
namespace {

constexpr const char* usage =
    "usage: gssm_comparison SAMPLER WIDTH MAX_STEPS MOVES SEED TARGET\n"
    "  SAMPLER  geodesic, geodesic-metropolis, projected-metropolis, independent-metropolis or "
    "geodesic-mala\n"
    "  WIDTH    the bracket's width, or the step at the start\n"
    "  TARGET   stiefel N F11 ... Fkk, grassmann N K LAMBDA, spd D LAMBDA or spd-diagonal D LAMBDA";

struct Settings {
  std::string sampler;
  double width;
  int max_steps;
  int moves;
  int seed;
};

/// Moves the point, given its log density, and returns the new one.
using Move = std::function<double(MatrixView point, double current, Rng& rng)>;
using LogDensity = std::function<double(ConstMatrixView)>;

template <Manifold M>
Move slice(const M& manifold, const LogDensity& log_density, const Settings& settings) {
  return [=, move = std::make_shared<GeodesicMove<M>>(manifold)](MatrixView point, double current, Rng& rng) {
    return (*move)(point, log_density, current, settings.width, settings.max_steps, rng).log_density;
  };
}

/// As in the paper, the step adapts throughout, ever more slowly.
template <Manifold M>
Move metropolis(const M& manifold, const LogDensity& log_density, Proposal proposal, double first_step) {
  // On a nearly flat target no step is rejected often enough. One this long already forgets the point.
  constexpr double longest_step = 1e3;
  return [=, move = std::make_shared<MetropolisMove<M>>(manifold, proposal), step = first_step, moves = 0](
             MatrixView point, double current, Rng& rng) mutable {
    const MetropolisStep result = (*move)(point, log_density, current, step, rng);
    step = std::min(adapted_step(step, result.accepted, std::pow(++moves, -0.6)), longest_step);
    return result.log_density;
  };
}

template <class Target>
Move move_for(const Target& target, const LogDensity& log_density, const Settings& settings) {
  const auto proposing = [&](Proposal proposal) {
    return metropolis(target.manifold, log_density, proposal, settings.width);
  };
  if (settings.sampler == "geodesic") return slice(target.manifold, log_density, settings);
  if (settings.sampler == "geodesic-metropolis") return proposing(Proposal::Geodesic);
  if (settings.sampler == "projected-metropolis") return proposing(Proposal::Projected);
  if (settings.sampler == "independent-metropolis" && !std::is_same_v<Target, SpdTarget>)
    return proposing(Proposal::Independent);
  if constexpr (std::is_same_v<Target, GrassmannTarget>) {
    if (settings.sampler == "geodesic-mala") {
      return [step = settings.width, move = std::make_shared<GeodesicMala>(target)](
                 MatrixView point, double current, Rng& rng) {
        return (*move)(point, current, step, rng).log_density;
      };
    }
  }
  throw std::invalid_argument("there is no sampler '" + settings.sampler + "' for this target");
}

/// The estimator of the paper's code: 200 autocorrelations, whatever the chain's memory. It cannot fall below
/// 1/401 of the draws.
double ess_of_200_lags(std::vector<double> draws, double mean) {
  for (double& draw : draws) draw -= mean;
  const std::span<const double> centred = draws;
  const auto size = static_cast<double>(draws.size());
  double sum = 0;
  for (std::size_t lag = 1; lag <= 200 && lag < draws.size(); ++lag) {
    sum += (1 - static_cast<double>(lag) / size) *
           dense::dot(centred.subspan(lag), centred.first(draws.size() - lag));
  }
  return size / (1 + 2 * sum / dense::dot(centred, centred));
}

template <class Target>
void run(Target target, const Settings& settings) {
  long evaluations = 0;
  const LogDensity log_density = [&](ConstMatrixView x) {
    ++evaluations;
    if constexpr (std::is_same_v<Target, SpdTarget>) {
      // This walk is symmetric on the free entries, not against the Riemannian volume.
      if (settings.sampler == "projected-metropolis")
        return target.log_density(x) - target.manifold.log_jacobian(x);
    }
    return target.log_density(x);
  };
  const Move move = move_for(target, log_density, settings);

  Rng rng(settings.seed);
  dense::Matrix point(target.manifold.rows(), target.manifold.cols());
  target.start(rng, point);
  double current = log_density(point);
  std::vector<double> draws(settings.moves);
  const std::clock_t begin = std::clock();
  for (double& draw : draws) {
    current = move(point, current, rng);
    draw = target.statistic(point);
  }
  const double seconds = static_cast<double>(std::clock() - begin) / CLOCKS_PER_SEC;

  const Statistics found = Diagnostics(1, draws.size())(draws);
  // JSON has no NaN, which is what a chain that never moved would give.
  const auto or_zero = [](double x) { return std::isfinite(x) ? x : 0; };
  std::printf(
      "{\"ess_200\": %.6g, \"ess_bulk\": %.6g, \"mean\": %.9g, \"mcse\": %.6g, \"evaluations\": %ld, "
      "\"seconds\": %.6g}\n",
      or_zero(ess_of_200_lags(draws, found.mean)), or_zero(found.ess_bulk), found.mean, or_zero(found.mcse),
      std::max<long>(evaluations, settings.moves), seconds);
}

void run_command(const std::vector<std::string>& words) {
  if (words.size() < 8) throw std::invalid_argument("too few arguments");
  const Settings settings{words[0], std::stod(words[1]), std::stoi(words[2]), std::stoi(words[3]),
                          std::stoi(words[4])};
  if (!(settings.width > 0 && settings.max_steps > 0 && settings.moves > 0))
    throw std::invalid_argument("WIDTH, MAX_STEPS and MOVES must be positive");
  const std::string& target = words[5];
  const int n = std::stoi(words[6]);
  std::vector<double> numbers;
  for (const std::string& word : std::span(words).subspan(7)) numbers.push_back(std::stod(word));

  if (target == "stiefel") {
    run(StiefelTarget{Stiefel(n, static_cast<int>(numbers.size())), numbers}, settings);
  } else if (target == "grassmann" && numbers.size() == 2) {
    run(GrassmannTarget{Grassmann(n, std::stoi(words[7])), numbers[1]}, settings);
  } else if (target == "spd" && numbers.size() == 1) {
    run(SpdTarget{Spd(n), numbers[0]}, settings);
  } else if (target == "spd-diagonal" && numbers.size() == 1) {
    run(DiagonalSpdTarget{DiagonalSpd(n), numbers[0]}, settings);
  } else {
    throw std::invalid_argument("the target has none of the four forms");
  }
}

}  // namespace
}  // namespace gssm::tools

int main(int argc, char** argv) {
  try {
    gssm::tools::run_command({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "error: %s\n%s\n", error.what(), gssm::tools::usage));
    return 1;
  }
}
