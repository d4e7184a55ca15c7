// Euclidean coordinates: one slice move along each of a set of directions, which warm-up learns.

#include <algorithm>
#include <cmath>

#include "runtime/moves/line.hpp"
#include "runtime/moves/mover.hpp"
#include "runtime/moves/whitening.hpp"

namespace gssm::runtime {
namespace {

class LineBlock final : public Block {
 public:
  LineBlock(const LinePlan& plan, const BlockSetup& setup)
      : plan_(plan),
        count_(static_cast<int>(plan.basis.size())),
        mover_(setup),
        lines_(plan),
        widths_(count_, Width::on_line()),
        weights_(count_),
        travelled_(count_) {}

  void visit(Visit& visit) override {
    mover_.begin(visit);
    Residual residual(plan_.residual, visit);
    lines_.begin(visit, residual);
    for (int d = 0; d < count_; ++d) {
      lines_.aim(d);
      const std::optional<double> exact =
          residual.is_empty() ? mover_.draw_normal(lines_, lines_.slope(), lines_.curvature(), widths_[d])
                              : std::nullopt;
      travelled_[d] += exact ? *exact : mover_.move(lines_, widths_[d], residual);
    }
    // Fixed lines can be trapped by the corners of a support, which a random one gets out of.
    if (count_ > 1 && !residual.is_empty() && ++visits_ % 16 == 0) move_at_random(residual);
    residual.finish();
    if (visit.tuning != nullptr) tune(visit, *visit.tuning);
  }

  [[nodiscard]] MoveCounts counts() const override { return mover_.counts(); }
  void archive(Archive& archive) override {
    archive(mover_, lines_, std::span(widths_), random_width_, std::span(travelled_), is_turned_, visits_);
    bool is_whitening = whitening_.has_value();
    archive(is_whitening);
    if (archive.is_loading()) whitening_ = is_whitening ? std::optional(Whitening(count_)) : std::nullopt;
    if (whitening_) archive(*whitening_);
  }

 private:
  void move_at_random(Residual& residual) {
    for (int d = 0; d < count_; ++d) weights_[d] = mover_.rng().normal() * widths_[d].value() / Width::sds;
    lines_.aim_along(weights_);
    dense::add_scaled(travelled_, mover_.move(lines_, random_width_, residual), weights_);
  }

  void tune(Visit& visit, const Tuning& tuning) {
    if (tuning.is_first()) find_unbounded(visit);
    if (count_ == 1 || !tuning.may_turn) return;
    if (tuning.is_first()) whitening_.emplace(count_);
    if ((4 * tuning.position == tuning.length || tuning.is_last()) && has_shrunk()) return straighten();
    if (!whitening_ || 2 * tuning.position < tuning.length) return;

    // Groups also move in other blocks, so the way travelled here is not their position.
    if (!plan_.shifts_groups()) whitening_->add_position(travelled_);
    const int points = std::clamp(tuning.length / count_, 1, 16);
    if ((tuning.length - 1 - tuning.position) % std::max(1, tuning.length / 2 / points) == 0) {
      whitening_->add_curvature(curvature(visit));
    }
    if (!tuning.is_last()) return;
    if (const std::optional<dense::Matrix> transform = whitening_->transform()) {
      lines_.turn(*transform);
      is_turned_ = true;
      for (Width& width : widths_) width.set(Width::sds);
    }
    whitening_.reset();
  }

  /// Directions that were learnt on the way in from a poor start all point along whatever has shrunk most
  /// since, and are too nearly parallel to learn from.
  [[nodiscard]] bool has_shrunk() const {
    constexpr double shrunk = Width::sds / 30;
    return is_turned_ &&
           std::ranges::any_of(widths_, [](const Width& width) { return width.value() < shrunk; });
  }

  void straighten() {
    lines_.straighten();
    std::ranges::fill(widths_, Width::on_line());
    is_turned_ = false;
    whitening_.emplace(count_);
  }

  void find_unbounded(Visit& visit) const {
    for (int d = 0; d < count_; ++d) {
      const std::span<const double> direction = lines_.directions().column(d);
      const auto largest = std::ranges::max_element(direction, {}, [](double x) { return std::abs(x); });
      if (widths_[d].value() * std::max(std::abs(*largest), 1.0) > improper_size) {
        visit.unbounded = plan_.coordinates[largest - direction.begin()];
      }
    }
  }

  /// Minus the Hessian in the directions' coordinates, by central differences over about half a standard
  /// deviation.
  dense::Matrix curvature(Visit& visit) {
    std::vector<double> start;
    for (const terms::NodeId coordinate : plan_.coordinates) start.push_back(visit.point[coordinate]);
    Residual residual(plan_.residual, visit);
    lines_.begin(visit, residual);
    const auto step = [&](int d) { return widths_[d].value() / (2 * Width::sds); };
    const auto rise = [&](int d, double sign) {
      lines_.aim(d);
      const double form = lines_.seek(sign * step(d));
      return form + Mover::residual_of(lines_, residual) - residual.current();
    };
    const auto shift = [&](int d, double sign) {
      lines_.aim(d);
      const double form = lines_.seek(sign * step(d));
      lines_.accept();
      return form;
    };

    dense::Matrix result(count_, count_);
    std::vector<double> bends(count_);
    for (int i = 0; i < count_; ++i) {
      bends[i] = rise(i, 1) + rise(i, -1);
      result(i, i) = -bends[i] / step(i) / step(i);
      for (const double sign : {1, -1}) {
        const double form = shift(i, sign);
        for (int j = 0; j < i; ++j) result(i, j) += form + rise(j, sign);
        shift(i, -sign);
      }
      for (int j = 0; j < i; ++j) {
        result(j, i) = result(i, j) = (bends[i] + bends[j] - result(i, j)) / (2 * step(i)) / step(j);
      }
    }
    for (std::size_t i = 0; i < start.size(); ++i) visit.point[plan_.coordinates[i]] = start[i];
    return result;
  }

  const LinePlan& plan_;
  int count_;
  Mover mover_;
  Lines lines_;
  std::vector<Width> widths_;
  Width random_width_ = Width::on_line();
  std::vector<double> weights_;    // Of each direction in a random one.
  std::vector<double> travelled_;  // Along each direction.
  std::optional<Whitening> whitening_;
  bool is_turned_ = false;
  unsigned visits_ = 0;
};

}  // namespace

std::unique_ptr<Block> make_block(const LinePlan& plan, const BlockSetup& setup) {
  return std::make_unique<LineBlock>(plan, setup);
}

}  // namespace gssm::runtime
