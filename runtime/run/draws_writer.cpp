#include "runtime/run/draws_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <fstream>
#include <string_view>
#include <utility>

#include "runtime/io/number.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run/columns.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

constexpr std::size_t flush_size = std::size_t{32} << 10;
/// So that a slow chain can be watched.
constexpr std::chrono::seconds flush_interval{1};

constexpr std::size_t tail_size = 64;
constexpr std::string_view draws_comment = "# num_samples = ";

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
  // Without this key cmdstanpy 1.2 fails before it finds that the sampler is not Hamiltonian.
  add("metric", "none");
  add("num_samples", sampler.draws);
  // A stand-in if the chains choose their own. cmdstanpy refuses 0.
  add("num_warmup", sampler.warmup.value_or(1));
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

/// The comments and the line of names. It leaves the stream at the first row.
std::string read_header(std::istream& stream) {
  std::string header;
  for (std::string line; std::getline(stream, line);) {
    header += line + '\n';
    if (!line.starts_with('#')) break;
  }
  return header;
}

std::string with_draws(std::string header, int draws) {
  const std::size_t comment = header.find(draws_comment);
  if (comment == std::string::npos) return header;
  const std::size_t value = comment + draws_comment.size();
  return header.replace(value, header.find('\n', value) - value, std::to_string(draws));
}

/// Cuts the file at the mark. A new header takes a copy, so that the draws are safe throughout.
const std::filesystem::path& rewound(const std::filesystem::path& path, const DrawsMark& mark, int draws) {
  require_rows(path, mark);
  std::ifstream stream(path, std::ios::binary);
  const std::string header = read_header(stream);
  const std::string wanted = with_draws(header, draws);
  if (wanted == header) {
    std::filesystem::resize_file(path, header.size() + mark.bytes);
    return path;
  }
  replace_file(path, [&](OutputFile& copy) {
    copy.write(wanted);
    std::string buffer(flush_size, '\0');
    for (std::uint64_t left = mark.bytes; left > 0; left -= buffer.size()) {
      buffer.resize(std::min<std::uint64_t>(left, buffer.size()));
      if (!stream.read(buffer.data(), std::ssize(buffer))) throw unreadable(path, "it ends too soon");
      copy.write(buffer);
    }
    copy.sync();
  });
  return path;
}

std::string buffer_for(std::size_t columns) {
  return std::string(flush_size + columns * (longest_number + 1), '\0');
}

}  // namespace

void require_rows(const std::filesystem::path& path, const DrawsMark& mark) {
  std::ifstream stream(path, std::ios::binary);
  read_header(stream);
  std::string tail(mark.tail.size(), '\0');
  stream.seekg(static_cast<std::streamoff>(mark.bytes - tail.size()), std::ios::cur);
  if (stream.read(tail.data(), std::ssize(tail)) && tail == mark.tail) return;
  throw RunError(fmt::format(
      "{}: error: this file has been changed or removed since its checkpoint, so the chain cannot go on; "
      "restore it, or start a new run",
      path.string()));
}

DrawsWriter::DrawsWriter(const std::filesystem::path& path, const RunRecord& run, const ChainRecord& chain,
                         const std::vector<std::string>& names)
    : file_(path, OutputFile::IfPresent::Refuse),
      buffer_(buffer_for(names.size())),
      last_flush_(std::chrono::steady_clock::now()) {
  std::string header = comments(run, chain);
  for (const std::string& name : names) header += dotted_name(name) + ',';
  header.back() = '\n';
  file_.write(header);
}

DrawsWriter::DrawsWriter(const std::filesystem::path& path, const DrawsMark& mark, int draws,
                         std::size_t columns)
    : file_(rewound(path, mark, draws), OutputFile::IfPresent::Append),
      buffer_(buffer_for(columns)),
      mark_(mark),
      last_flush_(std::chrono::steady_clock::now()) {}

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
  const std::string_view rows(buffer_.data(), std::exchange(used_, 0));
  file_.write(rows);
  mark_.bytes += rows.size();
  if (!rows.empty()) mark_.tail = rows.substr(rows.size() - std::min(rows.size(), tail_size));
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
