#include "runtime/run/draws_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "runtime/io/console.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run/draws_file.hpp"
#include "runtime/run/spilled_draws.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

/// Each is read twice, which a pipe does not allow.
void require_plain_file(const fs::path& path) {
  std::error_code error;
  if (!fs::is_regular_file(path, error))
    throw unreadable(path, error ? error.message() : "draws must be in a plain file");
}

template <class Store>
std::unique_ptr<DrawSource> fill(std::unique_ptr<Store> store, const std::vector<StoredChain>& chains,
                                 std::size_t length) {
  std::vector<double> draw(store->names().size());
  for (std::size_t chain = 0; chain < chains.size(); ++chain) {
    DrawsFile file(chains[chain].path);
    for (std::size_t i = 0; i < length; ++i) {
      file.read_draw(draw);
      store->append(chain, draw);
    }
  }
  return store;
}

}  // namespace

std::vector<StoredChain> stored_chains(const std::vector<fs::path>& paths) {
  std::vector<StoredChain> chains;
  std::vector<std::string> names;
  for (const fs::path& path : paths) {
    require_plain_file(path);
    DrawsFile file(path);
    const std::size_t draws = file.skip();
    if (draws == 0 && chains.empty() && &path == &paths.back())
      throw RunError(fmt::format("{}: error: this file holds no draws", path.string()));
    if (draws == 0) {
      warn(fmt::format("{}: warning: this file holds no draws, so its chain is left out", path.string()));
      continue;
    }
    if (chains.empty()) names = file.names();
    if (file.names() != names) {
      throw RunError(fmt::format("{}: error: its columns differ from those of {}", path.string(),
                                 chains.front().path.string()));
    }
    chains.push_back({path, draws});
  }
  return chains;
}

std::size_t common_length(const std::vector<StoredChain>& chains) {
  const auto [shortest, longest] = std::ranges::minmax_element(chains, {}, &StoredChain::draws);
  if (shortest->draws != longest->draws) {
    warn(fmt::format("the chains have from {0} to {1} draws, so only the first {0} of each are used",
                     shortest->draws, longest->draws));
  }
  return shortest->draws;
}

std::unique_ptr<DrawSource> read_draws(const std::vector<fs::path>& paths, std::size_t memory_limit) {
  const std::vector<StoredChain> chains = stored_chains(paths);
  const std::size_t length = common_length(chains);
  const fs::path& first = chains.front().path;
  const std::vector<std::string> names = DrawsFile(first).names();
  if (DrawTable::bytes_for(names.size(), chains.size(), length) <= static_cast<double>(memory_limit))
    return fill(std::make_unique<DrawTable>(names, chains.size()), chains, length);
  return fill(std::make_unique<SpilledDraws>(names, memory_limit, first.parent_path()), chains, length);
}

}  // namespace gssm::runtime
