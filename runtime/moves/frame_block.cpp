// A point of a sphere, a Stiefel or Grassmann manifold, or a rotation group.

#include <algorithm>
#include <vector>

#include "runtime/moves/frame_curves.hpp"
#include "runtime/moves/mover.hpp"
#include "runtime/moves/von_mises.hpp"

namespace gssm::runtime {
namespace {

/// Rounding grows like the root of the number of rotations, so this keeps it far under 1e-12.
constexpr unsigned visits_per_restoration = 64;
constexpr unsigned visits_per_ambient_rotation = 16;
constexpr unsigned visits_per_exchange = 8;
/// Rotations of rows reach every frame, and with so many rows a move of a column costs as much as a hundred.
constexpr int many_rows = 200;
constexpr unsigned row_visits_per_column_visit = 4;
constexpr int directions_per_column = 32;

int basis_size(const FramePlan& plan) {
  if (plan.moves == FrameMoves::Planes) return plan.part.rows;
  return plan.part.cols + (plan.moves == FrameMoves::Directions ? 1 : 0);
}

class FrameBlock final : public Block {
 public:
  FrameBlock(const FramePlan& plan, const BlockSetup& setup)
      : plan_(plan),
        rows_(plan.part.rows),
        cols_(plan.part.cols),
        point_(setup.point.data()),
        mover_(setup),
        basis_(plan, basis_size(plan), point_, mover_.rng()),
        column_widths_(static_cast<std::size_t>(cols_) * cols_, Width::on_circle()),
        row_widths_(plan.row_pairs.size(), Width::on_circle()),
        work_(2 * static_cast<std::size_t>(basis_.stride())) {}

  void visit(Visit& visit) override {
    mover_.begin(visit);
    ++visits_;
    if (plan_.moves == FrameMoves::Rows) {
      rotate_rows(visit);
      if (rows_ >= many_rows && visits_ % row_visits_per_column_visit != 0) return;
    }
    if (visits_ % visits_per_restoration == 0) {
      basis_.restore();
      basis_.publish(point_, 0, cols_);
    }
    if (plan_.exchange && (visit.tuning != nullptr || visits_ % visits_per_exchange == 0))
      exchange_columns(*plan_.exchange, visit);
    basis_.update_form(point_);
    Residual residual(plan_.residual, visit);
    const bool has_basis = plan_.part.constraint != Constraint::Grassmann;
    for (int c = 0; c < cols_; ++c) {
      for (int j = c + 1; has_basis && j < cols_; ++j) rotate(c, j, width(c, j), residual);
      leave_span(c, residual);
    }
    basis_.publish(point_, 0, cols_);
    if (has_basis) flip_signs(residual);
    if (!residual.is_empty() && rows_ > 2 && visits_ % visits_per_ambient_rotation == 0)
      rotate_ambient(residual);
    residual.finish();
  }

  [[nodiscard]] MoveCounts counts() const override { return mover_.counts(); }
  void archive(Archive& archive) override {
    archive(mover_, basis_, std::span(column_widths_), std::span(row_widths_), ambient_width_, visits_);
  }

 private:
  [[nodiscard]] MatrixView frame() const { return {point_ + plan_.part.first, rows_, cols_}; }
  /// For column c towards column j, or with j = c, out of the span.
  Width& width(int c, int j) { return column_widths_[static_cast<std::size_t>(c) * cols_ + j]; }

  void rotate(int c, int j, Width& width, Residual& residual) {
    PlaneRotation rotation{basis_, c, j, point_};
    if (residual.is_empty() && mover_.may_draw()) {
      if (const std::optional<VonMisesDraw> von_mises = VonMisesDraw::along(rotation.profile)) {
        rotation.turn = von_mises->draw(mover_.rng());
        return mover_.take(rotation, rotation.profile.at(rotation.turn));
      }
    }
    mover_.move(rotation, width, residual);
  }

  void leave_span(int c, Residual& residual) {
    if (plan_.moves == FrameMoves::Planes) {
      for (int j = cols_; j < rows_; ++j) rotate(c, j, width(c, c), residual);
    } else if (plan_.moves == FrameMoves::Meridians) {
      Meridian meridian(basis_, c, work_, point_, mover_.rng());
      mover_.move(meridian, width(c, c), residual);
    } else if (plan_.moves == FrameMoves::Directions) {
      for (int i = 0; i < directions_per_column; ++i) {
        basis_.draw_orthogonal(basis_.column(cols_), cols_, -1, nullptr, mover_.rng());
        rotate(c, cols_, width(c, c), residual);
      }
    }
  }

  void rotate_rows(Visit& visit) {
    const MatrixView x = frame();
    for (std::size_t i = 0; i < plan_.row_pairs.size(); ++i) {
      const RowPair& pair = plan_.row_pairs[i];
      for (int c = 0; c < cols_; ++c) {
        work_[2 * c] = x(pair.first, c);
        work_[2 * c + 1] = x(pair.second, c);
      }
      Residual residual(pair.residual, visit);
      if (i + 1 < plan_.row_pairs.size()) {
        if (const auto& next = plan_.row_pairs[i + 1].residual.restriction) next->prefetch();
      }
      RowRotation rotation{x, pair.first, pair.second, work_};
      mover_.move(rotation, row_widths_[i], residual);
      residual.finish();
    }
    basis_.load(point_);
    basis_.update_images();
  }

  /// Each of the two columns also takes a random sign, so the proposal is as likely as its reverse.
  void exchange_columns(const ColumnExchange& exchange, Visit& visit) {
    Residual residual(exchange.residual, visit);
    Rng& rng = mover_.rng();
    const MatrixView x = frame();
    const MatrixView spare{work_.data(), rows_, 2};
    bool has_moved = false;
    for (int attempt = 0; attempt < 2 * cols_; ++attempt) {
      const int c = static_cast<int>(rng.below(cols_));
      const int d = (c + 1 + static_cast<int>(rng.below(cols_ - 1))) % cols_;
      std::ranges::copy(x.column(d), spare.column(0).begin());
      std::ranges::copy(x.column(c), spare.column(1).begin());
      for (int i = 0; i < 2; ++i) loops::scale(&spare(0, i), rng.coin() ? 1 : -1, rows_);
      const auto toggle = [&] {
        std::ranges::swap_ranges(x.column(c), spare.column(0));
        std::ranges::swap_ranges(x.column(d), spare.column(1));
        std::swap(point_[exchange.weights[c]], point_[exchange.weights[d]]);
      };
      has_moved = mover_.jump(0, toggle, residual) || has_moved;
    }
    residual.finish();
    std::ranges::fill(work_, 0);
    if (!has_moved) return;
    basis_.load(point_);
    basis_.update_images();
  }

  /// These join the two components of a square frame, and antipodal modes. A rotation flips its columns in
  /// pairs.
  void flip_signs(Residual& residual) {
    const int together = plan_.part.constraint == Constraint::Rotation ? 2 : 1;
    for (int c = 0; c + together <= cols_; ++c) {
      double change = 0;
      for (int j = c; j < c + together; ++j) change += basis_.negation_change(j);
      const auto toggle = [&] { loops::scale(&frame()(0, c), -1, static_cast<long>(together) * rows_); };
      if (!mover_.jump(change, toggle, residual)) continue;
      for (int j = c; j < c + together; ++j) basis_.negate(j);
    }
  }

  /// In a uniform random plane, which reaches directions that the other curves miss when the support has
  /// corners.
  void rotate_ambient(Residual& residual) {
    double* u = work_.data();
    double* v = u + basis_.stride();
    std::ranges::fill(work_, 0);
    basis_.draw_orthogonal(u, 0, -1, nullptr, mover_.rng());
    basis_.draw_orthogonal(v, 0, -1, u, mover_.rng());
    AmbientRotation rotation{basis_, frame(), u, v};
    mover_.move(rotation, ambient_width_, residual);
  }

  const FramePlan& plan_;
  int rows_;
  int cols_;
  double* point_;
  Mover mover_;
  Basis basis_;
  std::vector<Width> column_widths_;
  std::vector<Width> row_widths_;
  Width ambient_width_ = Width::on_circle();
  AlignedVector work_;
  unsigned visits_ = 0;
};

}  // namespace

std::unique_ptr<Block> make_block(const FramePlan& plan, const BlockSetup& setup) {
  return std::make_unique<FrameBlock>(plan, setup);
}

}  // namespace gssm::runtime
