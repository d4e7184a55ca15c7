// A scale and its group: the scale's logarithm shifts while the members' distances from their centres
// stretch.

#include <cmath>
#include <vector>

#include "runtime/moves/mover.hpp"

namespace gssm::runtime {
namespace {

Sums centres_of(const ScaleGroup& group) {
  std::vector<terms::Polynomial> centres;
  for (const ScaleGroup::Member& member : group.members) centres.push_back(member.centre);
  return Sums(centres);
}

class Stretch {
 public:
  explicit Stretch(const ScaleGroup& group)
      : group_(group),
        centres_(centres_of(group)),
        distances_(centres_.size()),
        starts_(centres_.size()),
        log_scales_(group.log_scales.size()) {}

  void begin(double* point) {
    point_ = point;
    for (std::size_t i = 0; i < log_scales_.size(); ++i) log_scales_[i] = point[group_.log_scales[i]];
    centres_.evaluate(point, distances_.data());
    for (std::size_t i = 0; i < starts_.size(); ++i) {
      starts_[i] = point[group_.members[i].input];
      distances_[i] = starts_[i] - distances_[i];
    }
  }

  double seek(double angle) {
    angle_ = angle;
    return 0;
  }
  [[nodiscard]] double log_weight() const {
    return group_.rate * angle_ * static_cast<double>(starts_.size());
  }

  void place() const {
    const double growth = std::expm1(group_.rate * angle_);
    for (std::size_t i = 0; i < log_scales_.size(); ++i)
      point_[group_.log_scales[i]] = log_scales_[i] + angle_;
    for (std::size_t i = 0; i < starts_.size(); ++i)
      point_[group_.members[i].input] = starts_[i] + growth * distances_[i];
  }
  void accept() const { place(); }

 private:
  const ScaleGroup& group_;
  Sums centres_;
  std::vector<double> distances_;
  std::vector<double> starts_;
  std::vector<double> log_scales_;
  double* point_ = nullptr;
  double angle_ = 0;
};

class ScaleBlock final : public Block {
 public:
  ScaleBlock(const ScalePlan& plan, const BlockSetup& setup)
      : plan_(plan), mover_(setup), stretch_(plan.group) {}

  void visit(Visit& visit) override {
    mover_.begin(visit);
    Residual residual(plan_.residual, visit);
    stretch_.begin(visit.point);
    mover_.move(stretch_, width_, residual);
    residual.finish();
  }

  [[nodiscard]] MoveCounts counts() const override { return mover_.counts(); }
  void archive(Archive& archive) override { archive(mover_, width_); }

 private:
  const ScalePlan& plan_;
  Mover mover_;
  Stretch stretch_;
  Width width_ = Width::on_scale();
};

}  // namespace

std::unique_ptr<Block> make_block(const ScalePlan& plan, const BlockSetup& setup) {
  return std::make_unique<ScaleBlock>(plan, setup);
}

}  // namespace gssm::runtime
