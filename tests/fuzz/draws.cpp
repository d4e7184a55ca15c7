#include <bit>
#include <cstdint>
#include <numeric>
#include <vector>

#include "runtime/run/draws_reader.hpp"
#include "runtime/run/record.hpp"
#include "runtime/run_error.hpp"
#include "runtime/summary/summary.hpp"
#include "tests/fuzz/memory_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace gssm::fuzz {
namespace {

std::vector<std::uint64_t> bits_of(const runtime::DrawSource& source) {
  std::vector<std::size_t> columns(source.names().size());
  std::iota(columns.begin(), columns.end(), 0);
  std::vector<double> values(columns.size() * source.chains() * source.draws_per_chain());
  source.read(columns, values);
  std::vector<std::uint64_t> bits;
  for (const double value : values) bits.push_back(std::bit_cast<std::uint64_t>(value));
  return bits;
}

void require_no_formula(std::string_view csv) {
  for (const char mark : std::string_view("=+-@")) {
    require(csv.find(std::string{'\n', mark}) == std::string_view::npos &&
                csv.find(std::string{'"', mark}) == std::string_view::npos,
            "no name starts as a formula does");
  }
}

}  // namespace

bool draws(std::string_view bytes) {
  const TwoFiles files(bytes);
  const MemoryFile chain(files.first);
  try {
    const runtime::DrawStructure structure = files.second.empty()
                                                 ? runtime::DrawStructure{}
                                                 : runtime::read_structure(MemoryFile(files.second).path());
    const std::vector<std::filesystem::path> paths(1 + bytes.size() % 2, chain.path());
    const auto source = runtime::read_draws(paths);
    if (bytes.size() % 8 < 2) {
      require(bits_of(*source) == bits_of(*runtime::read_draws(paths, /*memory_limit=*/256)),
              "a scratch file gives the same draws as memory");
    }
    const runtime::Summary summary = runtime::summarise(*source, structure);
    require_no_formula(runtime::summary_csv(summary));
    require_no_formula(runtime::manifolds_csv(summary));
    runtime::summary_table(summary);
    return true;
  } catch (const runtime::RunError&) {
    return false;
  }
}

}  // namespace gssm::fuzz
