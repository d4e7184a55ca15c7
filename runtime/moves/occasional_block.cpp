// A block that is too dear to visit in every sweep.

#include <utility>

#include "runtime/moves/block.hpp"

namespace gssm::runtime {
namespace {

class OccasionalBlock final : public Block {
 public:
  OccasionalBlock(std::unique_ptr<Block> block, int period) : block_(std::move(block)), period_(period) {}

  void visit(Visit& visit) override {
    const Tuning* tuning = visit.tuning;
    if (tuning == nullptr) {
      if (visits_++ % period_ == 0) block_->visit(visit);
      return;
    }
    if (tuning->position % period_ != 0) return;
    // The window as the block sees it. A few visits are too few to learn directions from.
    constexpr int min_turning_length = 8;
    const int length = (tuning->length + period_ - 1) / period_;
    const Tuning own{tuning->position / period_, length, tuning->may_turn && length >= min_turning_length};
    visit.tuning = &own;
    block_->visit(visit);
    visit.tuning = tuning;
  }

  [[nodiscard]] MoveCounts counts() const override { return block_->counts(); }
  void archive(Archive& archive) override { archive(*block_, visits_); }

 private:
  std::unique_ptr<Block> block_;
  int period_;
  long visits_ = 0;
};

}  // namespace

std::unique_ptr<Block> make_occasional(std::unique_ptr<Block> block, int period) {
  if (period == 1) return block;
  return std::make_unique<OccasionalBlock>(std::move(block), period);
}

}  // namespace gssm::runtime
