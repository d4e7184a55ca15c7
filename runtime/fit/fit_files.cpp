#include "runtime/fit/fit_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "runtime/io/console.hpp"
#include "runtime/io/counted.hpp"
#include "runtime/io/number.hpp"
#include "runtime/run/progress.hpp"

namespace gssm::runtime {
namespace {

/// Of the trace. It rises only when an older reader would go wrong. The estimates are in the data format.
constexpr int format_version = 1;

std::vector<std::string> declared_names(const Estimands& estimands) {
  std::vector<std::string> names = estimands.names();
  for (std::string& name : names) name = declared_name(name);
  return names;
}

std::string header_of(const Columns& columns, const FitSettings& settings, const Provenance& provenance) {
  std::string text = fmt::format("# format_version = {}\n# program_version = {}\n# model_xxh128 = {}\n",
                                 format_version, provenance.program_version, provenance.model.digest);
  for (const DataFile& file : provenance.data) text += fmt::format("# data_xxh128 = {}\n", file.digest);
  text += fmt::format("# seed = {}\n# starts = {}\n# sweeps = {}\niteration__,step__", settings.seed,
                      settings.starts, settings.sweeps);
  for (const std::string& name : columns.names()) text += ',' + dotted_name(name);
  return text + '\n';
}

/// Nested arrays of the next values at `position`, with a line for each row.
void append_array(std::string& text, std::span<const int> extents, const double* values,
                  const std::size_t*& position, std::size_t depth) {
  if (extents.empty()) return append_number(text, values[*position++]);
  const std::string separator = extents.size() > 1 ? '\n' + std::string(2 * depth + 2, ' ') : "";
  text += '[';
  for (int i = 0; i < extents[0]; ++i) {
    text += i == 0 ? separator : ',' + (separator.empty() ? " " : separator);
    append_array(text, extents.subspan(1), values, position, depth + 1);
  }
  text += ']';
}

std::string estimates_json(const Estimands& estimands, const std::vector<double>& draw) {
  std::string text = "{";
  for (const SizedVariable* variable : estimands.variables) {
    text += fmt::format("{}\n  \"{}\": ", text.size() > 1 ? "," : "", variable->name);
    const std::vector<std::size_t> positions = positions_in_order(*variable, Fastest::LastIndex);
    const std::size_t* next = positions.data();
    append_array(text, variable->extents, draw.data() + variable->offset, next, 1);
  }
  return text + "\n}\n";
}

std::string method_of(const FitResult& result) {
  const std::size_t count = result.estimate.number;
  if (result.method == FitMethod::Mode) {
    return fmt::format("The mode from {}, with log density {:.10g}", counted(count, "start"),
                       result.estimate.log_density);
  }
  return fmt::format("{} of {}", counted(count, "iteration"),
                     result.method == FitMethod::Saem
                         ? "MCMC-SAEM"
                         : "Monte Carlo EM, since some terms have no sufficient statistics");
}

}  // namespace

FitFiles::FitFiles(const Model& model, const Estimands& estimands, const FitSettings& settings,
                   const Provenance& provenance, OutputFolder output)
    : estimands_(estimands),
      columns_(model, declared_names(estimands)),
      header_(header_of(columns_, settings, provenance)),
      output_(std::move(output)) {}

void FitFiles::add(const FitStep& step) {
  std::string text;
  if (!trace_) {
    folder_ = output_.open();
    trace_.emplace(folder_ / trace_file, OutputFile::IfPresent::Refuse);
    text = header_;
  }
  std::vector<double> row(columns_.names().size());
  columns_.pick(step.log_density, step.draw, row);
  text += fmt::format("{},", step.number);
  append_number(text, step.step);
  for (const double value : row) append_number(text += ',', value);
  trace_->write(text + '\n');
  show_progress(step);
}

void FitFiles::show_progress(const FitStep& step) {
  const Clock::duration elapsed = Clock::now() - start_;
  if (elapsed < next_progress_) return;
  next_progress_ = elapsed + std::min<Clock::duration>(elapsed / 2, std::chrono::minutes(1));
  const char* doing = estimands_.is_everything ? "Start"
                      : step.step == 1         ? "Exploring, iteration"
                                               : "Averaging, iteration";
  say(fmt::format("{} {} after {}: log density {:.8g}", doing, step.number,
                  describe_duration(std::chrono::duration<double>(elapsed).count()), step.log_density));
}

void FitFiles::finish(const FitResult& result) {
  if (trace_) trace_->close();
  replace_file(folder_ / estimates_file, estimates_json(estimands_, result.estimate.draw));
  say(fmt::format("Wrote {} and {} to {}", estimates_file, trace_file, folder_.string()));
}

std::string estimates_table(const Estimands& estimands, const FitResult& result) {
  constexpr std::size_t max_whole_entries = 12;
  constexpr std::size_t abridged_entries = 6;
  std::size_t width = 0;
  for (const SizedVariable* variable : estimands.variables) {
    if (variable->size > 0) width = std::max(width, variable->entry_name(variable->size - 1).size());
  }
  const bool has_errors = !result.errors.empty();
  std::string text = fmt::format("{}\n\n{:{}}  {:>12}{}\n", method_of(result), "", width + 1, "Estimate",
                                 has_errors ? "      MCSE" : "");
  for (const SizedVariable* variable : estimands.variables) {
    std::vector<std::size_t> positions = positions_in_order(*variable, Fastest::FirstIndex);
    if (positions.size() > max_whole_entries) positions.resize(abridged_entries);
    for (const std::size_t position : positions) {
      const std::size_t at = variable->offset + position;
      text += fmt::format("{:{}}  {:>12.6g}{}\n", variable->entry_name(position), width + 1,
                          result.estimate.draw[at],
                          has_errors ? fmt::format("  {:>8.2g}", result.errors[at]) : "");
    }
    if (positions.size() < variable->size)
      text += fmt::format("... and {} more of {}\n", variable->size - positions.size(), variable->name);
  }
  return text;
}

}  // namespace gssm::runtime
