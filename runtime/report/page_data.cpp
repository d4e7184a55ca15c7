#include "runtime/report/page_data.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "runtime/summary/convergence.hpp"
#include "runtime/summary/manifold_keyword.hpp"

namespace gssm::runtime {
namespace {

constexpr std::size_t max_labels = 1000;
constexpr int plotted_digits = 4;
/// Of a coordinate on the sphere, where the picture may be a close-up.
constexpr int direction_digits = 8;

class PageWriter {
 public:
  explicit PageWriter(PageJson& json) : json_(json) {}

  void members(const PageData& data) {
    json_.key("title").string(data.title);
    json_.key("chains").strings(data.chain_names);
    json_.key("drawsPerChain").number(static_cast<double>(data.summary.draws_per_chain));
    object("verdict", data.verdict);
    objects("quantities", data.quantities);
    objects("geometries", data.geometries);
    json_.key("points").number(static_cast<double>(data.summary.manifolds.size()));
    objects("parts", data.parts);
    objects("blocks", total_costs(data.parts));
    objects("codings", data.codings);
  }

 private:
  template <class T>
  void object(const char* key, const T& item) {
    json_.key(key).object([&] { members(item); });
  }

  template <class T>
  void objects(const char* key, const std::vector<T>& items) {
    json_.key(key).array(items, [&](const T& item) { json_.object([&] { members(item); }); });
  }

  /// What is false or zero is left out where there are many, to keep the page small.
  void flag(const char* key, bool value) {
    if (value) json_.key(key).boolean(true);
  }

  void members(const Verdict& verdict) {
    constexpr std::array grades{"good", "doubtful", "bad"};
    json_.key("grade").string(grades[static_cast<std::size_t>(verdict.grade)]);
    json_.key("headline").string(verdict.headline);
    json_.key("evidence").string(verdict.evidence);
    json_.key("warnings").strings(verdict.warnings);
    objects("steps", verdict.steps);
  }

  void members(const Verdict::Step& step) {
    json_.key("text").string(step.text);
    json_.key("command").string(step.command);
  }

  void members(const Quantity& quantity) {
    constexpr std::array troubles{"", "not finite", "scarce", "disagrees"};
    json_.key("name").string(quantity.name);
    json_.key("cells").strings(summary_cells(quantity.statistics, 3));
    flag("aligned", quantity.is_aligned);
    flag("constant", is_constant(quantity.statistics));
    if (quantity.trouble != Trouble::None)
      json_.key("trouble").string(troubles[static_cast<std::size_t>(quantity.trouble)]);
    if (quantity.sketch) object("sketch", *quantity.sketch);
  }

  void members(const Sketch& sketch) {
    object("trace", sketch.trace);
    json_.key("stride").number(static_cast<double>(sketch.stride));
    object("ranks", sketch.ranks);
    object("density", sketch.densities);
    if (sketch.left_out > 0) json_.key("leftOut").number(static_cast<double>(sketch.left_out));
  }

  void members(const Levels& levels) {
    if (levels.origin != 0) json_.key("origin").number(levels.origin);
    json_.key("step").number(levels.step, plotted_digits);
    json_.key("bytes").base64(levels.bytes);
  }

  void members(const Densities& densities) {
    json_.key("low").number(densities.low);
    json_.key("high").number(densities.high);
    flag("discrete", densities.is_discrete);
    flag("clipped", densities.is_clipped);
    members(densities.heights);
  }

  void members(const Geometry& geometry) {
    const ManifoldSummary& point = *geometry.summary;
    json_.key("name").string(point.name);
    json_.key("type").string(manifold_keyword(point.constraint));
    json_.key("rows").number(point.rows);
    json_.key("columns").number(point.cols);
    json_.key("spread").number(point.spread, 2);
    flag("aligned", point.is_aligned);
    json_.key("draws").number(geometry.draws);
    objects("directions", geometry.directions);
    json_.key("chains").numbers(geometry.chains);
    objects("angles", geometry.angles);
    objects("logEigenvalues", geometry.log_eigenvalues);
    object("projector", geometry.projector);
    object("covariance", geometry.covariance);
    object("correlation", geometry.correlation);
  }

  void members(const Directions& directions) {
    json_.key("mean").numbers(directions.mean, direction_digits);
    json_.key("draws").numbers(directions.draws, direction_digits);
    json_.key("radii").numbers(directions.radii, plotted_digits);
  }

  void members(const Violin& violin) {
    json_.key("quantiles").numbers(violin.quantiles);
    object("density", violin.density);
  }

  void members(const Submatrix& matrix) {
    json_.key("indices").numbers(matrix.indices);
    json_.key("entries").numbers(matrix.entries, plotted_digits);
  }

  void members(const RunFacts& run) {
    json_.key("version").string(run.program_version);
    json_.key("command").string(reproducing_command(run));
    json_.key("model").string(run.model_file);
    json_.key("data").strings(run.data_files);
    if (run.generated_from) json_.key("generatedFrom").string(*run.generated_from);
    // As text, since a JavaScript number has only 53 bits.
    if (run.seed) json_.key("seed").string(std::to_string(*run.seed));
    objects("sources", std::exchange(has_sources_, true) ? std::vector<RunFacts::Source>{} : run.sources);
    objects("chains", run.chains);
  }

  void members(const RunFacts::Source& source) {
    json_.key("file").string(source.file);
    json_.key("text").string(source.text);
  }

  void members(const RunFacts::Chain& chain) {
    json_.key("id").number(chain.id);
    json_.key("warmupSweeps").number(chain.warmup_sweeps);
    json_.key("sweepsPerDraw").number(chain.sweeps_per_draw);
    json_.key("warmupSeconds").number(chain.warmup_seconds);
    json_.key("samplingSeconds").number(chain.sampling_seconds);
  }

  void members(const RunFacts::Block& block) {
    json_.key("name").string(block.name);
    json_.key("moves").number(block.moves);
    json_.key("evaluations").number(block.evaluations);
    if (block.seconds) json_.key("seconds").number(*block.seconds);
  }

  void members(const Coding& coding) {
    json_.key("variables").strings(coding.variables);
    json_.key("first").number(coding.first_code);
    json_.key("count").number(static_cast<double>(coding.labels.size()));
    json_.key("labels").strings(std::span(coding.labels).first(std::min(coding.labels.size(), max_labels)));
  }

  PageJson& json_;
  bool has_sources_ = false;  ///< The parts of a run share them.
};

}  // namespace

void write_page_data(const PageData& data, PageJson& json) {
  json.object([&] { PageWriter(json).members(data); });
}

}  // namespace gssm::runtime
