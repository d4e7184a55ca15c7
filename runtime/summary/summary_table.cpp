#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "runtime/summary/column_reader.hpp"
#include "runtime/summary/convergence.hpp"
#include "runtime/summary/manifold_keyword.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {
namespace {

// A variable with more entries than the first limit shows only as many as the second.
constexpr std::size_t max_whole_entries = 12;
constexpr std::size_t abridged_entries = 6;
constexpr std::size_t max_points_per_variable = 3;
constexpr int max_mean_rows = 10;
constexpr int max_mean_cols = 8;

using Row = std::vector<std::string>;

/// The first column flush left and the others flush right. A row of one cell is a remark, and sets no width.
std::string lay_out(const std::vector<Row>& rows) {
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    if (row.size() == 1) continue;
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const Row& row : rows) {
    text += row.size() == 1 ? row[0] : fmt::format("{:<{}}", row[0], widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += '\n';
  }
  // Names may come from any CSV file, and must not steer the terminal.
  std::ranges::replace_if(
      text, [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7f; }, '?');
  return text;
}

int exponent_of(double value) { return static_cast<int>(std::floor(std::log10(std::abs(value)))); }

/// Rounded to the second significant digit of `scale`.
std::string rounded(double value, double scale) {
  if (std::isnan(value)) return "-";
  if (!std::isfinite(value) || !std::isnormal(scale)) return fmt::format("{:.6g}", value + 0.0);
  const int last_place = exponent_of(scale) - 1;
  if (std::abs(value) < std::pow(10.0, last_place) / 2) value = 0;
  if (last_place >= -6 && last_place <= 4 && std::abs(value) < 1e12) {
    return fmt::format("{:.{}f}", value, std::max(-last_place, 0));
  }
  return value == 0 ? "0" : fmt::format("{:.{}e}", value, std::clamp(exponent_of(value) - last_place, 0, 15));
}

std::string fixed(double value, int decimals) {
  if (std::isnan(value)) return "-";
  return value < 1e9 ? fmt::format("{:.{}f}", value, decimals) : "inf";
}

Row column_row(const ColumnSummary& column) {
  Row row = summary_cells(column.aligned, 2);
  row.insert(row.begin(), column.is_aligned ? column.name + " *" : column.name);
  return row;
}

/// Stands for the entries that are left out, and gives their worst diagnostics.
std::string remark_on(std::span<const ColumnSummary> hidden) {
  double ess = Statistics::undefined;
  double r_hat = Statistics::undefined;
  for (const ColumnSummary& column : hidden) {
    if (is_constant(column.aligned)) continue;
    ess = std::fmin(ess, std::fmin(column.aligned.ess_bulk, column.aligned.ess_tail));
    r_hat = std::fmax(r_hat, column.aligned.r_hat);
  }
  const std::string remark = fmt::format("  ... {} more in summary.csv", hidden.size());
  if (std::isnan(ess) || std::isnan(r_hat)) return remark;
  return fmt::format("{} (least ESS {}, greatest R_hat {})", remark, fixed(ess, 0), fixed(r_hat, 2));
}

std::string columns_table(const Summary& summary) {
  std::unordered_set<std::string_view> bases;
  for (const ManifoldSummary& point : summary.manifolds) {
    if (point.constraint == Constraint::Grassmann) bases.insert(variable_of(point.name));
  }
  std::vector<Row> rows{{"", "Mean", "MCSE", "StdDev", "5%", "50%", "95%", "ESS_bulk", "ESS_tail", "R_hat"}};
  for (auto first = summary.columns.begin(); first != summary.columns.end();) {
    const std::string_view variable = variable_of(first->name);
    const auto last = std::find_if(first, summary.columns.end(), [&](const ColumnSummary& column) {
      return variable_of(column.name) != variable;
    });
    const std::span<const ColumnSummary> entries(first, last);
    first = last;
    if (bases.contains(variable)) continue;
    const std::size_t shown = entries.size() > max_whole_entries ? abridged_entries : entries.size();
    for (const ColumnSummary& column : entries.first(shown)) rows.push_back(column_row(column));
    if (shown < entries.size()) rows.push_back({remark_on(entries.subspan(shown))});
  }
  return rows.size() > 1 ? lay_out(rows) : "";
}

std::string point_heading(const ManifoldSummary& point) {
  const bool is_subspace = point.constraint == Constraint::Grassmann;
  const bool has_two_sizes = is_subspace || point.constraint == Constraint::Stiefel;
  return fmt::format(
      "{}{}: {}[{}{}], spread {} around {}", point.name, point.is_aligned ? " *" : "",
      manifold_keyword(point.constraint), point.rows, has_two_sizes ? fmt::format(", {}", point.cols) : "",
      rounded(point.spread, point.spread), is_subspace ? "the mean subspace, spanned by" : "the mean");
}

/// A vector is shown as a row.
std::string point_table(const ManifoldSummary& point) {
  const ConstMatrixView mean = point.cols == 1 ? ConstMatrixView{point.mean.data(), 1, point.rows}
                                               : ConstMatrixView{point.mean.data(), point.rows, point.cols};
  std::vector<Row> rows{{point_heading(point)}};
  for (int i = 0; i < std::min(mean.rows, max_mean_rows); ++i) {
    Row& row = rows.emplace_back(1);
    for (int j = 0; j < std::min(mean.cols, max_mean_cols); ++j) {
      const double size =
          point.constraint == Constraint::Spd ? std::sqrt(mean(i, i)) * std::sqrt(mean(j, j)) : 1;
      row.push_back(rounded(mean(i, j), size / 50));
    }
    if (mean.cols > max_mean_cols) row.emplace_back("...");
  }
  if (mean.rows > max_mean_rows || mean.cols > max_mean_cols)
    rows.push_back({"  ... the rest in manifolds.csv"});
  return lay_out(rows);
}

std::string manifolds_table(const Summary& summary) {
  std::unordered_map<std::string_view, std::size_t> counts;
  for (const ManifoldSummary& point : summary.manifolds) ++counts[variable_of(point.name)];
  std::unordered_map<std::string_view, std::size_t> shown;
  std::string text;
  for (const ManifoldSummary& point : summary.manifolds) {
    const std::string_view variable = variable_of(point.name);
    const std::size_t number = ++shown[variable];
    if (number <= max_points_per_variable) text += '\n' + point_table(point);
    if (number == max_points_per_variable + 1) {
      const std::size_t hidden = counts[variable] - max_points_per_variable;
      text += '\n' + lay_out({{fmt::format("... {} more of {} in manifolds.csv", hidden, variable)}});
    }
  }
  return text;
}

}  // namespace

std::vector<std::string> summary_cells(const Statistics& statistics, int r_hat_decimals) {
  const Statistics& s = statistics;
  if (is_constant(s)) {
    const std::string value = rounded(s.median, 0);
    return {value, "-", "0", value, value, value, "-", "-", "-"};
  }
  // Heavy tails inflate the sd, and ties can make the MAD zero.
  const double scale = s.mad > 0 ? std::fmin(s.sd, s.mad) : s.sd;
  return {rounded(s.mean, scale), rounded(s.mcse, s.mcse),  rounded(s.sd, s.sd),
          rounded(s.q5, scale),   rounded(s.median, scale), rounded(s.q95, scale),
          fixed(s.ess_bulk, 0),   fixed(s.ess_tail, 0),     fixed(s.r_hat, r_hat_decimals)};
}

std::string summary_table(const Summary& summary) {
  std::string text = columns_table(summary) + manifolds_table(summary);
  if (std::ranges::any_of(summary.columns, &ColumnSummary::is_aligned)) {
    text +=
        "\n* A flip of signs leaves the posterior as it is, so these draws were aligned to one sign first.\n"
        "  The draws files and summary.csv are not aligned.\n";
  }
  return text;
}

}  // namespace gssm::runtime
