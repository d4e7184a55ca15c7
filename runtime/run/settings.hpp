#pragma once

#include <array>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/data/data_set.hpp"
#include "runtime/io/source_text.hpp"
#include "runtime/sampler/sampler.hpp"

namespace gssm::runtime {

/// As the command line and the files spell them.
inline constexpr std::array<std::pair<KernelKind, std::string_view>, 5> kernel_names{
    {{KernelKind::Auto, "auto"},
     {KernelKind::Geodesic, "geodesic"},
     {KernelKind::GeodesicMetropolis, "geodesic-metropolis"},
     {KernelKind::ProjectedMetropolis, "projected-metropolis"},
     {KernelKind::IndependentMetropolis, "independent-metropolis"}}};

constexpr std::string_view kernel_name(KernelKind kernel) {
  for (const auto& [kind, name] : kernel_names) {
    if (kind == kernel) return name;
  }
  return "unknown";
}

inline constexpr int most_chains = 10000;

struct RunSettings {
  SamplerSettings sampler;
  int chains = 4;
  int first_chain = 1;
  int threads = 1;
  std::vector<std::string> keep;    ///< Empty for all variables.
  std::optional<double> until_ess;  ///< Then `sampler.draws` is only the first of several lengths.
  int max_draws = 100000;           ///< For each chain, on the way to that.
  std::optional<double> checkpoint_seconds;

  [[nodiscard]] std::vector<int> chain_ids() const {
    std::vector<int> ids(chains);
    std::iota(ids.begin(), ids.end(), first_chain);
    return ids;
  }
};

/// The run whose draws were used in place of sampling.
struct Origin {
  std::string folder;
  std::uint64_t data_seed = 0;
};

/// Where a run came from, for its files to record.
struct Provenance {
  std::string program = "gssc";  ///< Or one that `gssc build` made.
  std::string program_version;
  std::vector<std::string> command;
  DataFile model;
  std::vector<SourceText> sources;  ///< The model's file, then each that it includes.
  std::vector<DataFile> data;
  std::vector<DataFile> start_values;
  std::vector<Coding> codings;
  std::optional<Origin> origin;
};

}  // namespace gssm::runtime
