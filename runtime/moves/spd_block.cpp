// An SPD matrix, kept as S = G Gᵀ with S⁻¹ = H Hᵀ. Stretching a column of G, or mixing two hyperbolically,
// follows a geodesic of the affine-invariant metric. Given S, G is uniform among its square roots, and stays
// so.

#include <array>
#include <cmath>

#include "gssm/dense.hpp"
#include "gssm/loops.hpp"
#include "gssm/manifolds/frame.hpp"
#include "runtime/moves/mover.hpp"

namespace gssm::runtime {
namespace {

/// The root is drawn afresh this often, which clears the rounding between G and H.
constexpr unsigned visits_per_root = 16;

/// One of S = G Gᵀ and S⁻¹ = H Hᵀ, with its term tr(C S) in the form.
class Side {
 public:
  Side(int size, terms::NodeId first)
      : size_(size),
        first_(first),
        root_(size, size),
        image_(size, size),
        product_(size, size),
        changed_(2 * size) {}

  dense::Matrix& root() { return root_; }
  void archive(Archive& archive) { archive(root_.entries(), product_.entries()); }

  void begin(const double* coefficients) {
    has_term_ = coefficients != nullptr;
    if (!has_term_) return;
    std::ranges::fill(image_.entries(), 0);
    for (int j = 0; j < size_; ++j)
      loops::add_product(image(j), coefficients, column(j), size_, size_, size_);
  }

  /// g_iᵀ C g_j
  double weight(int i, int j) { return has_term_ ? loops::dot(column(i), image(j), size_) : 0; }

  void stretch(int i, double factor) {
    loops::scale(column(i), factor, size_);
    if (has_term_) loops::scale(image(i), factor, size_);
  }

  void mix(int i, int j, loops::Mixing mixing) {
    loops::mix(column(i), column(j), mixing, size_);
    if (has_term_) loops::mix(image(i), image(j), mixing, size_);
  }

  /// Writes G Gᵀ to the point, exactly symmetric.
  void publish(double* point) {
    for (int j = 0; j < size_; ++j) {
      for (int k = 0; k < size_; ++k) changed_[k] = root_(j, k);
      std::ranges::fill(product_.column(j), 0);
      loops::add_product(&product_(j, j), &root_(j, 0), changed_.data(), size_ - j, size_, size_);
      for (int i = 0; i < j; ++i) product_(i, j) = product_(j, i);
    }
    std::ranges::copy(product_.entries(), point + first_);
  }

  /// Writes the last matrix kept, plus same (g_i g_iᵀ + g_j g_jᵀ) + cross (g_i g_jᵀ + g_j g_iᵀ).
  void place(double* point, int i, int j, double same, double cross) {
    const double* x = column(i);
    const double* y = column(j);
    double* u = changed_.data();
    double* v = u + size_;
    for (int k = 0; k < size_; ++k) {
      u[k] = same * x[k] + cross * y[k];
      v[k] = cross * x[k] + same * y[k];
    }
    const MatrixView placed{point + first_, size_, size_};
    for (int col = 0; col < size_; ++col) {
      for (int row = col; row < size_; ++row) {
        placed(col, row) = placed(row, col) = product_(row, col) + u[row] * x[col] + v[row] * y[col];
      }
    }
  }

  void keep(const double* point) {
    std::copy_n(point + first_, product_.entries().size(), product_.entries().begin());
  }

 private:
  double* column(int j) { return root_.column(j).data(); }
  double* image(int j) { return image_.column(j).data(); }

  int size_;
  terms::NodeId first_;
  dense::Matrix root_;
  dense::Matrix image_;  // C G
  dense::Matrix product_;
  std::vector<double> changed_;
  bool has_term_ = false;
};

class SpdBlock final : public Block {
 public:
  SpdBlock(const SpdPlan& plan, const BlockSetup& setup)
      : plan_(plan),
        size_(plan.part.rows),
        mover_(setup),
        form_(plan.form),
        matrix_(size_, plan.part.first),
        inverse_(size_, plan.part.inverse),
        factor_(size_, size_),
        point_(setup.point.data()) {
    draw_root();
    publish();
  }

  void visit(Visit& visit) override {
    mover_.begin(visit);
    if (++visits_ % visits_per_root == 0) draw_root();
    form_.update(point_);
    const double* form = form_.is_empty() ? nullptr : form_.data();
    matrix_.begin(form);
    inverse_.begin(form != nullptr ? form + plan_.part.size() : nullptr);
    determinant_weight_ = form != nullptr ? form[2 * plan_.part.size()] : 0;

    Residual residual(plan_.residual, visit);
    places_inverse_ = residual.restriction() != nullptr;
    is_placed_ = !residual.is_empty() || visit.verifies;
    for (int i = 0; i < size_; ++i) {
      Stretch stretch{*this, i};
      mover_.move(stretch, stretch_width_, residual);
      for (int j = 0; j < i; ++j) {
        Shear shear{*this, i, j};
        mover_.move(shear, shear_width_, residual);
      }
    }
    publish();
    residual.reject();
    residual.finish();
  }

  [[nodiscard]] MoveCounts counts() const override { return mover_.counts(); }
  void archive(Archive& archive) override {
    archive(mover_, matrix_, inverse_, log_determinant_, stretch_width_, shear_width_, visits_);
  }

 private:
  /// Column i of G grows by exp(angle / 2), and so log det S by the angle.
  struct Stretch {
    double seek(double to) {
      angle = to;
      factor = std::exp(angle / 2);
      return block.determinant_weight_ * angle + (factor * factor - 1) * weight +
             (1 / (factor * factor) - 1) * inverse_weight;
    }
    /// The Riemannian volume is Lebesgue's over det(S)^((d + 1) / 2).
    [[nodiscard]] double log_weight() const { return 0.5 * (block.size_ + 1) * angle; }
    void place() const {
      block.matrix_.place(block.point_, i, i, (factor * factor - 1) / 2, 0);
      if (!block.places_inverse_) return;
      block.inverse_.place(block.point_, i, i, (1 / (factor * factor) - 1) / 2, 0);
      block.point_[block.plan_.part.log_determinant()] = block.log_determinant_ + angle;
    }
    void accept() const {
      block.matrix_.stretch(i, factor);
      block.inverse_.stretch(i, 1 / factor);
      block.log_determinant_ += angle;
      block.keep();
    }

    SpdBlock& block;
    int i;
    double weight = block.matrix_.weight(i, i);
    double inverse_weight = block.inverse_.weight(i, i);
    double angle = 0;
    double factor = 1;
  };

  /// Columns i and j of G turn hyperbolically by half the angle.
  struct Shear {
    double seek(double angle) {
      const double growth = std::exp(angle / 2);
      half_cosh = (growth + 1 / growth) / 2;
      half_sinh = (growth - 1 / growth) / 2;
      return same() * same_weight + cross() * cross_weight;
    }
    [[nodiscard]] double same() const { return 2 * half_sinh * half_sinh; }
    [[nodiscard]] double cross() const { return 2 * half_sinh * half_cosh; }
    void place() const {
      block.matrix_.place(block.point_, i, j, same(), cross());
      if (block.places_inverse_) block.inverse_.place(block.point_, i, j, same(), -cross());
    }
    void accept() const {
      block.matrix_.mix(i, j, {half_cosh, half_sinh, half_sinh});
      block.inverse_.mix(i, j, {half_cosh, -half_sinh, -half_sinh});
      block.keep();
    }

    SpdBlock& block;
    int i;
    int j;
    double same_weight = block.matrix_.weight(i, i) + block.matrix_.weight(j, j) +
                         block.inverse_.weight(i, i) + block.inverse_.weight(j, j);
    double cross_weight = 2 * (block.matrix_.weight(i, j) - block.inverse_.weight(i, j));
    double half_cosh = 1;
    double half_sinh = 0;
  };

  void keep() {
    if (is_placed_) matrix_.keep(point_);
    if (places_inverse_) inverse_.keep(point_);
  }

  void publish() {
    matrix_.publish(point_);
    inverse_.publish(point_);
    point_[plan_.part.log_determinant()] = log_determinant_;
  }

  /// G = L R and H = L⁻ᵀ R, for the Cholesky factor L and a uniform orthogonal R.
  void draw_root() {
    dense::copy({point_ + plan_.part.first, size_, size_}, factor_);
    if (!dense::cholesky(factor_)) return;
    dense::Matrix& dual = inverse_.root();
    frame::draw_uniform(mover_.rng(), dual);
    dense::multiply(factor_, dual, matrix_.root());
    log_determinant_ = 0;
    for (int i = size_ - 1; i >= 0; --i) {
      log_determinant_ += 2 * std::log(factor_(i, i));
      for (int col = 0; col < size_; ++col) {
        dual(i, col) -= loops::dot(&factor_(i, i) + 1, &dual(i, col) + 1, size_ - 1 - i);
        dual(i, col) /= factor_(i, i);
      }
    }
  }

  const SpdPlan& plan_;
  int size_;
  Mover mover_;
  Coefficients form_;
  Side matrix_;
  Side inverse_;
  dense::Matrix factor_;
  double* point_;
  double log_determinant_ = 0;
  double determinant_weight_ = 0;
  bool is_placed_ = false;
  bool places_inverse_ = false;
  Width stretch_width_ = Width::on_scale();
  Width shear_width_ = Width::on_scale();
  unsigned visits_ = 0;
};

}  // namespace

std::unique_ptr<Block> make_block(const SpdPlan& plan, const BlockSetup& setup) {
  return std::make_unique<SpdBlock>(plan, setup);
}

}  // namespace gssm::runtime
