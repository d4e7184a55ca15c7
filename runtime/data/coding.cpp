#include "runtime/data/coding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>
#include <unordered_map>
#include <utility>

#include "runtime/data/data_set.hpp"
#include "runtime/data/records.hpp"
#include "runtime/data/table_layout.hpp"
#include "runtime/io/console.hpp"
#include "runtime/io/number.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

using Names = std::vector<std::string>;

/// A spreadsheet takes a cell that starts with an apostrophe for text.
constexpr char text_mark = '\'';
constexpr std::string_view codes_header = "label,code,variable,bound\n";

std::vector<Coding> group_variables(const DataSet& data, const std::vector<DataDeclaration>& declarations) {
  std::vector<Coding> codings;
  for (const DataDeclaration& variable : declarations) {
    const DataValue* value = data.find(variable.name);
    if (value == nullptr || value->labels.empty()) continue;
    const std::string bound = variable.upper && variable.upper->constant == 0 ? variable.upper->variable : "";
    const auto shared = std::find_if(codings.begin(), codings.end(), [&](const Coding& coding) {
      return !bound.empty() && coding.bound == bound;
    });
    const bool is_binary = variable.lower == SimpleInteger{"", 0} && variable.upper == SimpleInteger{"", 1};
    if (shared == codings.end()) {
      codings.push_back({{variable.name}, bound, is_binary ? 0 : 1});
    } else {
      shared->variables.push_back(variable.name);
    }
  }
  return codings;
}

const Coding* forerunner(const Coding& coding, const std::vector<Coding>& earlier) {
  for (const Coding& old : earlier) {
    const bool shares_variable =
        std::find_first_of(old.variables.begin(), old.variables.end(), coding.variables.begin(),
                           coding.variables.end()) != old.variables.end();
    if (shares_variable || (!old.bound.empty() && old.bound == coding.bound)) return &old;
  }
  return nullptr;
}

/// Numbers come first, by value, and the rest follow by code point.
void add_new_labels(Coding& coding, const DataSet& data) {
  const std::set<std::string> known(coding.labels.begin(), coding.labels.end());
  std::set<std::pair<double, std::string>> sorted;
  for (const std::string& variable : coding.variables) {
    for (const std::string& label : data.find(variable)->labels) {
      const double value = parse_number(label).value_or(std::nan(""));
      if (!known.contains(label))
        sorted.emplace(std::isnan(value) ? std::numeric_limits<double>::infinity() : value, label);
    }
  }
  for (const auto& entry : sorted) coding.labels.push_back(entry.second);
}

/// What is left of a label without the differences that are hard to see: letter case, punctuation, full-width
/// letters and, if `blurs_accents`, whether an accent is a character of its own.
std::string outline(std::string_view label, bool blurs_accents) {
  std::string plain;
  for (std::size_t i = 0; i < label.size(); ++i) {
    const auto byte = static_cast<unsigned char>(label[i]);
    const std::string_view rest = label.substr(i);
    if (rest >= "\uFF01" && rest < "\uFF5F") {
      plain += static_cast<char>(((rest[1] & 1) << 6 | (rest[2] & 0x3F)) + 0x20);
      i += 2;
    } else if (blurs_accents && (byte == 0xCC || (byte >= 0xC3 && byte <= 0xC5))) {
      if (byte == 0xCC && !plain.empty()) plain.pop_back();
      plain += '?';
      ++i;
    } else {
      plain += label[i];
    }
  }
  return loose_name(plain);
}

void warn_of_twins(const Coding& coding, const std::string& file) {
  const bool has_loose_accents =
      std::any_of(coding.labels.begin(), coding.labels.end(),
                  [](const auto& label) { return label.find('\xCC') != std::string::npos; });
  std::unordered_map<std::string, const std::string*> seen;
  for (const std::string& label : coding.labels) {
    const auto [twin, is_new] = seen.try_emplace(outline(label, has_loose_accents), &label);
    if (is_new || parse_number(label)) continue;
    return warn(fmt::format("{}: warning: the labels {} and {} of '{}' look alike, but get different codes",
                            file, in_quotes(*twin->second), in_quotes(label), coding.variables.front()));
  }
}

void warn_of_order(const Coding& coding, const std::vector<DataDeclaration>& declarations) {
  for (const DataDeclaration& variable : declarations) {
    const auto& extents = variable.extents;
    if (coding.bound.empty() || std::count(extents.begin(), extents.end(), SimpleInteger{coding.bound}) == 0)
      continue;
    warn(fmt::format("'{}' has an entry for each label of '{}', and these must be in the order of the codes",
                     variable.name, coding.variables.front()));
  }
}

void announce(const Coding& coding, const std::string& file) {
  constexpr std::size_t most_shown = 6;
  std::string text;
  for (const std::string& variable : coding.variables) text += (text.empty() ? "'" : ", '") + variable + '\'';
  for (std::size_t i = 0; i < std::min(coding.labels.size(), most_shown); ++i)
    text += fmt::format("{} {} = {}", i == 0 ? ':' : ',', coding.first_code + i, in_quotes(coding.labels[i]));
  if (coding.labels.size() > most_shown)
    text += fmt::format(", and {} more", coding.labels.size() - most_shown);
  say(fmt::format("{}: note: the codes of {}", file, text));
}

void encode(const Coding& coding, DataValue& value) {
  std::unordered_map<std::string_view, double> code_of;
  for (const std::string& label : coding.labels) code_of.emplace(label, coding.first_code + code_of.size());
  std::vector<double> codes;
  for (const std::string& label : std::exchange(value.labels, {})) codes.push_back(code_of.at(label));
  for (double& number : value.numbers) {
    if (!std::isnan(number)) number = codes[static_cast<std::size_t>(number)];
  }
}

/// It goes first in its row, where its quotes hold even for a reader that splits at semicolons.
std::string label_cell(std::string_view label) {
  std::string cell = "\"";
  // East Asian spreadsheets take the full-width signs for the plain ones.
  for (const char* sign : {"=", "+", "-", "@", "'", "\t", "\n", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"}) {
    if (label.starts_with(sign)) cell += text_mark;
  }
  for (const char c : label) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

}  // namespace

void assign_codes(DataSet& data, const std::vector<DataDeclaration>& declarations,
                  const std::vector<Coding>& earlier) {
  for (Coding& coding : group_variables(data, declarations)) {
    const std::string& variable = coding.variables.front();
    const std::string file = data.find(variable)->file;
    const Coding* old = forerunner(coding, earlier);
    if (old != nullptr) coding.labels = old->labels;
    add_new_labels(coding, data);
    if (old != nullptr && coding.labels.size() > old->labels.size()) {
      warn(fmt::format("{}: warning: the earlier run had no label {}, so it gets a new code", file,
                       in_quotes(coding.labels[old->labels.size()])));
    }
    if (coding.first_code == 0 && coding.labels.size() != 2) {
      throw RunError(fmt::format("{}: error: '{}' is 0 or 1, so it needs two labels, but has {}", file,
                                 variable, coding.labels.size()));
    }
    announce(coding, file);
    warn_of_twins(coding, file);
    warn_of_order(coding, declarations);
    for (const std::string& name : coding.variables) encode(coding, data.at(name));
    data.add_coding(std::move(coding));
  }
}

std::string codes_csv(const std::vector<Coding>& codings) {
  std::string text(codes_header);
  for (const Coding& coding : codings) {
    for (const std::string& variable : coding.variables) {
      for (std::size_t i = 0; i < coding.labels.size(); ++i) {
        text += fmt::format("{},{},{},{}\n", label_cell(coding.labels[i]), coding.first_code + i, variable,
                            coding.bound);
      }
    }
  }
  return text;
}

std::vector<Coding> read_codes(const std::filesystem::path& path) {
  const std::string text = read_text(path);
  const auto require = [&](bool condition, std::size_t line) {
    if (condition) return;
    throw RunError(fmt::format("{}:{}: error: these are not codes as gssc writes them", path.string(), line));
  };
  require(text.starts_with(codes_header), 1);
  std::vector<Coding> codings;
  RecordReader reader(text, ',');
  Record row;
  for (reader.next(row); reader.next(row);) {
    require(row.cells.size() == 4, row.line);
    const std::string_view code = row.cells[1].text;
    const std::string variable(row.cells[2].text);
    if (codings.empty() || codings.back().variables.front() != variable)
      codings.push_back({{variable}, std::string(row.cells[3].text), code == "0" ? 0 : 1});
    Coding& coding = codings.back();
    require(code == std::to_string(coding.first_code + coding.labels.size()), row.line);
    const std::string label = row.cells[0].unescaped();
    coding.labels.push_back(label.substr(label.starts_with(text_mark) ? 1 : 0));
  }
  return codings;
}

}  // namespace gssm::runtime
