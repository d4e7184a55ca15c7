#include "runtime/run/record.hpp"

#include <fmt/core.h>
#include <rapidjson/document.h>
#include <rapidjson/prettywriter.h>
#include <rapidjson/stringbuffer.h>

#include <string_view>
#include <type_traits>

#include "runtime/io/text_file.hpp"
#include "runtime/run_error.hpp"
#include "runtime/summary/manifold_keyword.hpp"

namespace gssm::runtime {
namespace {

/// It rises only when an older reader would go wrong. New members alone do not raise it.
constexpr int format_version = 1;

class RecordWriter {
 public:
  explicit RecordWriter(rapidjson::StringBuffer& text) : json_(text) { json_.SetIndent(' ', 2); }

  template <class T>
  void value(const T& item) {
    if constexpr (std::is_same_v<T, bool>) {
      json_.Bool(item);
    } else if constexpr (std::is_integral_v<T>) {
      json_.Uint64(item);
    } else if constexpr (std::is_floating_point_v<T>) {
      json_.Double(item);
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
      json_.String(item.data(), static_cast<rapidjson::SizeType>(item.size()));
    } else {
      json_.StartObject();
      members(item);
      json_.EndObject();
    }
  }

  template <class T>
  void value(const std::optional<T>& item) {
    if (item) return value(*item);
    json_.Null();
  }

  template <class T>
  void value(const std::vector<T>& items) {
    json_.StartArray();
    for (const T& item : items) value(item);
    json_.EndArray();
  }

 private:
  template <class T>
  void member(const char* key, const T& item) {
    json_.Key(key);
    value(item);
  }

  void members(const RunRecord& run) {
    member("format_version", format_version);
    member("program_version", run.provenance.program_version);
    member("finished", !run.chains.empty());
    member("command", run.provenance.command);
    member("working_directory", run.working_directory);
    member("model", run.provenance.model);
    member("data", run.provenance.data);
    member("init", run.provenance.start_values);
    if (const auto& origin = run.provenance.origin) member("generated_from", origin->folder);
    member("seed", run.settings.sampler.seed);
    member("flags", run.settings);
    member("seconds", run.seconds);
    member("chains", run.chains);
    member("manifolds", run.structure.manifolds);
    member("sign_symmetries", run.structure.sign_symmetries);
    member("sources", run.provenance.sources);
  }

  void members(const SourceText& source) {
    member("file", source.path);
    member("text", source.text);
  }

  void members(const DataFile& file) {
    member("file", file.path);
    member("xxh128", file.digest);
  }

  void members(const RunSettings& settings) {
    member("chains", settings.chains);
    member("first_chain", settings.first_chain);
    member("threads", settings.threads);
    member("warmup", settings.sampler.warmup);
    member("draws", settings.sampler.draws);
    member("until_ess", settings.until_ess);
    member("max_draws", settings.max_draws);
    member("thin", settings.sampler.thin);
    member("kernel", kernel_name(settings.sampler.kernel));
    member("width", settings.sampler.width);
    member("max_steps", settings.sampler.max_steps);
    member("optimise", settings.sampler.optimise);
    member("verify", settings.sampler.verify);
    member("keep", settings.keep);
  }

  void members(const ChainRecord& chain) {
    member("id", chain.id);
    member("warmup_sweeps", chain.warmup_sweeps);
    member("sweeps_per_draw", chain.sweeps_per_draw);
    member("warmup_seconds", chain.warmup_seconds);
    member("sampling_seconds", chain.sampling_seconds);
    member("blocks", chain.report.costs);
    member("warnings", chain.report.warnings);
  }

  void members(const BlockCost& block) {
    member("name", block.name);
    member("moves", block.moves);
    member("evaluations", block.evaluations);
    member("seconds", block.seconds);
  }

  void members(const ManifoldParameter& manifold) {
    member("name", manifold.name);
    member("type", manifold_keyword(manifold.constraint));
    member("array_sizes", manifold.array_extents);
    member("rows", manifold.rows);
    member("columns", manifold.cols);
  }

  rapidjson::PrettyWriter<rapidjson::StringBuffer> json_;
};

/// Thrown for a record that is not as it was written.
struct Damage {};

void require(bool condition) {
  if (!condition) throw Damage{};
}

const rapidjson::Value& member(const rapidjson::Value& object, const char* key) {
  require(object.IsObject() && object.HasMember(key));
  return object.FindMember(key)->value;
}

int positive(const rapidjson::Value& value) {
  require(value.IsInt() && value.GetInt() > 0);
  return value.GetInt();
}

int chain_number(const rapidjson::Value& value) {
  require(positive(value) <= most_chains);
  return value.GetInt();
}

std::string text(const rapidjson::Value& value) {
  require(value.IsString());
  return value.GetString();
}

template <class T>
std::vector<T> list(const rapidjson::Value& array, T (*read)(const rapidjson::Value&)) {
  require(array.IsArray());
  std::vector<T> items;
  for (const rapidjson::Value& item : array.GetArray()) items.push_back(read(item));
  return items;
}

std::vector<std::string> texts(const rapidjson::Value& array) { return list(array, text); }

ManifoldParameter manifold(const rapidjson::Value& object) {
  ManifoldParameter parameter{text(member(object, "name")), Constraint::None,
                              list(member(object, "array_sizes"), positive), positive(member(object, "rows")),
                              positive(member(object, "columns"))};
  for (const Constraint constraint : {Constraint::UnitVector, Constraint::Stiefel, Constraint::Grassmann,
                                      Constraint::Rotation, Constraint::Spd}) {
    if (manifold_keyword(constraint) == text(member(object, "type"))) parameter.constraint = constraint;
  }
  const bool is_square =
      parameter.constraint == Constraint::Spd || parameter.constraint == Constraint::Rotation;
  require(parameter.constraint != Constraint::None);
  require(is_square ? parameter.cols == parameter.rows : parameter.cols <= parameter.rows);
  return parameter;
}

DataFile file(const rapidjson::Value& object) {
  return {text(member(object, "file")), text(member(object, "xxh128"))};
}

double number(const rapidjson::Value& value) {
  require(value.IsNumber());
  return value.GetDouble();
}

/// Nothing for a member that is null, or that the record's program did not yet write.
template <class T>
std::optional<T> optional(const rapidjson::Value& object, const char* key,
                          T (*read)(const rapidjson::Value&)) {
  if (!object.HasMember(key) || member(object, key).IsNull()) return std::nullopt;
  return read(member(object, key));
}

DrawStructure structure(const rapidjson::Value& record) {
  return {list(member(record, "manifolds"), manifold), list(member(record, "sign_symmetries"), texts)};
}

StoredRecord stored_record(const rapidjson::Value& record) {
  const rapidjson::Value& flags = member(record, "flags");
  require(member(record, "finished").IsBool() && member(record, "seed").IsUint64());
  StoredRecord stored{member(record, "finished").GetBool(),
                      texts(member(record, "command")),
                      optional(record, "working_directory", text).value_or(""),
                      file(member(record, "model")),
                      list(member(record, "data"), file),
                      list(member(record, "init"), file),
                      member(record, "seed").GetUint64(),
                      positive(member(flags, "draws")),
                      optional(flags, "until_ess", number),
                      optional(flags, "max_draws", positive),
                      optional(record, "seconds", number),
                      chain_number(member(flags, "chains")),
                      optional(flags, "first_chain", chain_number).value_or(1)};
  require(!stored.command.empty());
  return stored;
}

template <class T>
T read_part(const std::filesystem::path& path, T (*read)(const rapidjson::Value&), std::string_view advice) {
  rapidjson::Document record;
  record.Parse<rapidjson::kParseIterativeFlag>(read_text(path).c_str());
  try {
    require(!record.HasParseError());
    if (const int version = positive(member(record, "format_version")); version > format_version) {
      throw RunError(fmt::format("{}: error: this record has format {}, which needs a newer gssc",
                                 path.string(), version));
    }
    return read(record);
  } catch (const Damage&) {
    throw RunError(
        fmt::format("{}: error: this is not a record as gssc writes it; {}", path.string(), advice));
  }
}

}  // namespace

std::string record_json(const RunRecord& record) {
  rapidjson::StringBuffer json;
  RecordWriter(json).value(record);
  return std::string(json.GetString(), json.GetSize()) + '\n';
}

DrawStructure read_structure(const std::filesystem::path& path) {
  return read_part(path, structure, "name the draws files to summarise them without it");
}

StoredRecord read_record(const std::filesystem::path& path) {
  return read_part(path, stored_record,
                   "a new run can start from the last draws, with --init and this folder");
}

}  // namespace gssm::runtime
