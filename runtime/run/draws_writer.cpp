#include "runtime/run/draws_writer.hpp"

#include <fmt/core.h>

#include <cctype>
#include <string_view>
#include <utility>

#include "runtime/io/number.hpp"
#include "runtime/run/columns.hpp"

namespace gssm::runtime {
namespace {

constexpr std::size_t flush_size = std::size_t{32} << 10;
/// So that a slow chain can be watched.
constexpr std::chrono::seconds flush_interval{1};

/// As in a URL. Readers split comments at line ends, spaces and '='.
std::string percent_encoded(std::string_view text) {
  constexpr std::string_view harmless = "_-+./";
  std::string encoded;
  for (const char byte : text) {
    const auto code = static_cast<unsigned char>(byte);
    const bool is_plain = std::isalnum(code) != 0 || harmless.find(byte) != std::string_view::npos;
    encoded += is_plain ? std::string(1, byte) : fmt::format("%{:02X}", code);
  }
  return encoded;
}

std::string listed(const std::vector<DataFile>& files) {
  std::string list;
  for (const DataFile& file : files) list += percent_encoded(file.path) + ',';
  return list.substr(0, list.size() - 1);
}

/// Readers need `num_warmup` and `thin` to be equal across chains, so what a chain chose for itself stands
/// apart.
std::string comments(const RunRecord& run, const ChainRecord& chain) {
  const SamplerSettings& sampler = run.settings.sampler;
  std::string text;
  const auto add = [&](std::string_view key, const auto& value) {
    text += fmt::format("# {} = {}\n", key, value);
  };
  add("gssm_draws_format", draws_format_version);
  add("gssm_version", run.provenance.program_version);
  add("model", percent_encoded(std::filesystem::path(run.provenance.model.path).stem().string()));
  if (!run.provenance.data.empty()) add("data_file", listed(run.provenance.data));
  if (!run.provenance.start_values.empty()) add("init", listed(run.provenance.start_values));
  add("method", "sample");
  add("algorithm", "slice");
  add("kernel", kernel_name(sampler.kernel));
  add("num_samples", sampler.draws);
  add("num_warmup", sampler.warmup.value_or(0));
  add("save_warmup", 0);
  add("thin", 1);
  add("warmup_sweeps", chain.warmup_sweeps);
  add("sweeps_per_draw", chain.sweeps_per_draw);
  add("id", chain.id);
  add("seed", sampler.seed);
  if (const std::optional<Origin>& origin = run.provenance.origin) {
    add("generated_from", percent_encoded(origin->folder));
    add("data_seed", origin->data_seed);
  }
  return text;
}

}  // namespace

DrawsWriter::DrawsWriter(const std::filesystem::path& path, const RunRecord& run, const ChainRecord& chain,
                         const std::vector<std::string>& names)
    : file_(path, OutputFile::IfPresent::Refuse),
      buffer_(flush_size + names.size() * (longest_number + 1), '\0'),
      last_flush_(std::chrono::steady_clock::now()) {
  std::string header = comments(run, chain);
  for (const std::string& name : names) header += dotted_name(name) + ',';
  header.back() = '\n';
  file_.write(header);
}

void DrawsWriter::write(std::span<const double> row) {
  char* end = buffer_.data() + used_;
  for (const double value : row) {
    end = write_number(end, value);
    *end++ = ',';
  }
  end[-1] = '\n';
  used_ = end - buffer_.data();
  if (used_ >= flush_size || std::chrono::steady_clock::now() - last_flush_ >= flush_interval) flush();
}

void DrawsWriter::flush() {
  file_.write({buffer_.data(), std::exchange(used_, 0)});
  last_flush_ = std::chrono::steady_clock::now();
}

void DrawsWriter::finish(const ChainRecord& chain) {
  flush();
  // Never with an exponent, which rstan would misread.
  file_.write(fmt::format(
      "# \n"
      "#  Elapsed Time: {:.6f} seconds (Warm-up)\n"
      "#                {:.6f} seconds (Sampling)\n"
      "#                {:.6f} seconds (Total)\n"
      "# \n",
      chain.warmup_seconds, chain.sampling_seconds, chain.warmup_seconds + chain.sampling_seconds));
  file_.close();
}

}  // namespace gssm::runtime
