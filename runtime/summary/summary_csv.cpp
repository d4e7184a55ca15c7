#include <fmt/format.h>

#include <cmath>
#include <iterator>
#include <string_view>

#include "runtime/summary/manifold_keyword.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {
namespace {

/// Names may come from any CSV file. One that a spreadsheet would run as a formula gets an apostrophe.
void append_name(std::string& text, std::string_view name) {
  text += '"';
  if (name.find_first_of("=+-@\t\r") == 0) text += '\'';
  for (const char c : name) text.append(c == '"' ? 2 : 1, c);
  text += '"';
}

/// A comma, then the shortest form that reads back exactly.
void append_number(std::string& text, double value) {
  if (std::isnan(value)) {
    text += ",nan";
  } else {
    fmt::format_to(std::back_inserter(text), ",{}", value);
  }
}

}  // namespace

std::string summary_csv(const Summary& summary) {
  std::string text = "name,Mean,MCSE,StdDev,MAD,5%,50%,95%,ESS_bulk,ESS_tail,R_hat\n";
  for (const ColumnSummary& column : summary.columns) {
    const Statistics& s = column.raw;
    append_name(text, column.name);
    for (const double value :
         {s.mean, s.mcse, s.sd, s.mad, s.q5, s.median, s.q95, s.ess_bulk, s.ess_tail, s.r_hat}) {
      append_number(text, value);
    }
    text += '\n';
  }
  return text;
}

std::string manifolds_csv(const Summary& summary) {
  std::string text = "name,manifold,row,column,mean,spread,signs_aligned\n";
  for (const ManifoldSummary& point : summary.manifolds) {
    auto entry = point.mean.begin();
    for (int col = 1; col <= point.cols; ++col) {
      for (int row = 1; row <= point.rows; ++row) {
        append_name(text, point.name);
        fmt::format_to(std::back_inserter(text), ",{},{},{}", manifold_keyword(point.constraint), row, col);
        append_number(text, *entry++);
        append_number(text, point.spread);
        text += point.is_aligned ? ",1\n" : ",0\n";
      }
    }
  }
  return text;
}

}  // namespace gssm::runtime
