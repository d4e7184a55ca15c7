#include "runtime/report/run_facts.hpp"

#include <rapidjson/document.h>

#include <algorithm>
#include <functional>
#include <string_view>
#include <unordered_map>

#include "runtime/io/shell_word.hpp"
#include "runtime/io/text_file.hpp"

namespace gssm::runtime {
namespace {

using Json = rapidjson::Value;

const Json& member(const Json& object, const char* key) {
  static const Json absent;
  return object.IsObject() && object.HasMember(key) ? object.FindMember(key)->value : absent;
}

std::string text(const Json& value) {
  return value.IsString() ? std::string(value.GetString(), value.GetStringLength()) : "";
}

std::optional<double> number(const Json& value) {
  return value.IsNumber() ? std::optional(value.GetDouble()) : std::nullopt;
}

std::optional<std::uint64_t> whole(const Json& value) {
  return value.IsUint64() ? std::optional(value.GetUint64()) : std::nullopt;
}

double amount(const Json& object, const char* key) { return number(member(object, key)).value_or(0); }

template <class T>
std::vector<T> list(const Json& array, T (*read)(const Json&)) {
  std::vector<T> items;
  if (!array.IsArray()) return items;
  for (const Json& item : array.GetArray()) items.push_back(read(item));
  return items;
}

std::string file(const Json& object) { return text(member(object, "file")); }

RunFacts::Source source(const Json& object) { return {file(object), text(member(object, "text"))}; }

RunFacts::Block block(const Json& object) {
  return {text(member(object, "name")), amount(object, "moves"), amount(object, "evaluations"),
          number(member(object, "seconds"))};
}

RunFacts::Chain chain(const Json& object) {
  return {amount(object, "id"),
          amount(object, "warmup_sweeps"),
          amount(object, "sweeps_per_draw"),
          amount(object, "warmup_seconds"),
          amount(object, "sampling_seconds"),
          list(member(object, "blocks"), block)};
}

std::vector<std::string> warnings(const Json& object) { return list(member(object, "warnings"), text); }

bool is_option(std::string_view word, std::string_view option) {
  return word.starts_with(option) && (word.size() == option.size() || word[option.size()] == '=');
}

/// Removes "--option VALUE" and "--option=VALUE".
void remove_option(std::vector<std::string>& words, std::string_view option) {
  for (auto word = words.begin(); word != words.end();) {
    const bool has_next = *word == option && word + 1 != words.end();
    word = is_option(*word, option) ? words.erase(word, word + (has_next ? 2 : 1)) : word + 1;
  }
}

}  // namespace

RunFacts read_run_facts(const std::filesystem::path& record) {
  rapidjson::Document json;
  json.Parse<rapidjson::kParseIterativeFlag>(read_text(record).c_str());
  const Json& flags = member(json, "flags");
  RunFacts run{.program_version = text(member(json, "program_version")),
               .is_finished = member(json, "finished").IsTrue(),
               .command = list(member(json, "command"), text),
               .model_file = file(member(json, "model")),
               .data_files = list(member(json, "data"), file),
               .seed = whole(member(json, "seed")),
               .draws = whole(member(flags, "draws")),
               .until_ess = number(member(flags, "until_ess")),
               .sources = list(member(json, "sources"), source),
               .chains = list(member(json, "chains"), chain),
               .warnings = warnings(json)};
  if (const Json& origin = member(json, "generated_from"); origin.IsString())
    run.generated_from = text(origin);
  for (const std::vector<std::string>& more : list(member(json, "chains"), warnings))
    run.warnings.insert(run.warnings.end(), more.begin(), more.end());
  return run;
}

std::vector<RunFacts::Block> total_costs(const std::vector<RunFacts>& parts) {
  std::vector<RunFacts::Block> totals;
  std::unordered_map<std::string_view, std::size_t> places;
  bool is_timed = true;
  const auto add = [&](const RunFacts::Block& one) {
    const auto [place, is_new] = places.try_emplace(one.name, totals.size());
    if (is_new) totals.push_back({.name = one.name, .seconds = 0});
    RunFacts::Block& total = totals[place->second];
    total.moves += one.moves;
    total.evaluations += one.evaluations;
    *total.seconds += one.seconds.value_or(0);
    is_timed &= one.seconds.has_value();
  };
  for (const RunFacts& part : parts) {
    for (const RunFacts::Chain& one : part.chains) std::ranges::for_each(one.blocks, add);
  }
  if (!is_timed) {
    for (RunFacts::Block& total : totals) total.seconds.reset();
  }
  std::ranges::stable_sort(totals, std::greater(), [](const RunFacts::Block& total) {
    return total.seconds.value_or(total.evaluations);
  });
  return totals;
}

std::string reproducing_command(const RunFacts& run) {
  if (run.command.empty()) return "";
  const auto end_of_options = std::ranges::find(run.command, "--");
  std::vector<std::string> words(run.command.begin(), end_of_options);
  // The job array's parts must still meet in one folder. Otherwise the command would fail, or replace this
  // run.
  if (std::ranges::none_of(words, [](const std::string& word) { return is_option(word, "--chain-ids"); }))
    remove_option(words, "--output");
  std::erase(words, "--overwrite");
  if (run.draws && !run.generated_from) {
    // An unfinished run had yet to find its length.
    const bool is_open_ended = run.until_ess && !run.is_finished;
    if (!is_open_ended) {
      for (const char* option : {"--draws", "--until-ess", "--max-draws"}) remove_option(words, option);
      words.insert(words.end(), {"--draws", std::to_string(*run.draws)});
    }
  }
  if (run.seed) {
    remove_option(words, "--seed");
    words.insert(words.end(), {"--seed", std::to_string(*run.seed)});
  }
  words.insert(words.end(), end_of_options, run.command.end());
  std::string line;
  for (const std::string& word : words) line += (line.empty() ? "" : " ") + shell_word(word);
  return line;
}

}  // namespace gssm::runtime
