#include "runtime/run/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>
#include <utility>

#include "gssm/rng.hpp"
#include "runtime/io/console.hpp"
#include "runtime/run/draws_file.hpp"
#include "runtime/run/stored_values.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

/// Apart from the streams that made the draws, should the seed be the same.
constexpr std::uint64_t first_stream = std::uint64_t{1} << 32;

void require_parameters(const Model& model, const StoredRun& stored) {
  const fs::path& path = stored.chains.front().path;
  const StoredValues values(model, DrawsFile(path).names(), path.string());
  if (values.absent().empty()) return;
  throw RunError(
      fmt::format("{}: error: these draws lack {}, and generating needs all that the model samples; "
                  "either the run had another model, or its --keep left that out",
                  stored.folder.string(), fmt::join(values.absent(), ", ")));
}

/// The symmetries are those of the density that was sampled, so they come from its record.
DrawStructure structure_of(const Columns& columns, const StoredRun& stored) {
  DrawStructure structure = columns.structure({});
  const fs::path record = stored.parts.folders.front() / record_file;
  if (!fs::exists(record)) return structure;
  const std::set<std::string_view> kept(columns.names().begin(), columns.names().end());
  for (std::vector<std::string>& names : read_structure(record).sign_symmetries) {
    std::erase_if(names, [&](const std::string& name) { return !kept.contains(name); });
    if (!names.empty()) structure.sign_symmetries.push_back(std::move(names));
  }
  return structure;
}

ChainReport replay(const Model& model, const fs::path& path, int draws, Rng rng, ChainObserver& observer) {
  DrawsFile file(path);
  StoredValues stored(model, file.names(), path.string());
  const bool has_log_density = file.names().front() == "lp__";
  Evaluator evaluator(model);
  std::vector<double> row(file.names().size());
  std::vector<double> state(model.state_size());
  std::vector<double> draw(model.draw_size());
  std::string first_rejection;
  int rejections = 0;
  observer.warmup_done(/*sweeps=*/0, /*sweeps_per_draw=*/1);
  for (int i = 0; i < draws; ++i) {
    file.read_draw(row);
    evaluator.restore(stored.values_in(row), state);
    // With other data, even the transformed parameters may be rejected, and then nothing is written.
    std::fill(draw.begin(), draw.end(), std::numeric_limits<double>::quiet_NaN());
    std::string rejection = evaluator.write(state, rng, draw);
    if (!rejection.empty() && rejections++ == 0) first_rejection = std::move(rejection);
    stored.copy_parameters(row, draw);
    observer.draw(has_log_density ? row.front() : 0, draw);
  }
  if (rejections == 0) return {};
  return {
      .warnings = {fmt::format("{} of a chain's {} draws were rejected, and what they should have generated "
                               "is written as NaN. The first time:\n{}",
                               rejections, draws, first_rejection)}};
}

}  // namespace

StoredRun::StoredRun(const fs::path& path)
    : folder(path),
      parts(find_parts(path)),
      chains(stored_chains(parts.draws)),
      data_seed(DrawsFile(chains.front().path).data_seed()) {
  if (const fs::path codes = parts.folders.front() / codes_file; fs::exists(codes))
    codings = read_codes(codes);
}

Summary generate(const Model& model, const StoredRun& stored, const Columns& columns, RunSettings settings,
                 Provenance provenance, const OutputFolder& output) {
  require_parameters(model, stored);
  settings.chains = static_cast<int>(stored.chains.size());
  settings.sampler.draws = static_cast<int>(common_length(stored.chains));
  provenance.origin = {stored.folder.string(), stored.data_seed};
  say(fmt::format("Generating from the {} draws of {}, with seed {}",
                  static_cast<long>(settings.chains) * settings.sampler.draws, stored.folder.string(),
                  settings.sampler.seed));
  const auto run_chain = [&](int id, ChainObserver& observer, const ChainSnapshot* /*from*/) {
    return replay(model, stored.chains[id - 1].path, settings.sampler.draws,
                  Rng(settings.sampler.seed, first_stream + id), observer);
  };
  RunFolder folder(output, {std::move(provenance), settings, structure_of(columns, stored)});
  return record_chains(run_chain, columns, folder);
}

}  // namespace gssm::runtime
