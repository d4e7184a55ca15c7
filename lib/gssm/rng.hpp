#pragma once

#include <cstdint>
#include <optional>
#include <pcg_random.hpp>
#include <span>
#include <string>
#include <string_view>

namespace gssm {

/// A stream of random numbers, the same on every platform. It is a `std::uniform_random_bit_generator`.
class Rng {
 public:
  using result_type = std::uint64_t;

  /// Both numbers are hashed, so neighbouring seeds and neighbouring streams are unrelated.
  explicit Rng(std::uint64_t seed, std::uint64_t stream = 0);

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }
  result_type operator()() { return engine_(); }

  /// A new stream, unrelated to this one and to its other children.
  Rng split();

  /// In the open interval (0, 1): the midpoint of one of 2^52 equal cells.
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(engine_() >> 12)) + 0.5) * 0x1p-52;
  }
  bool coin() { return (engine_() >> 63) != 0; }
  /// Uniform on 0, ..., n - 1, for n > 0.
  std::uint64_t below(std::uint64_t n);

  // The ziggurats are out of line, which keeps Boost.Random out of this header.
  double normal();
  double exponential();
  void fill_normal(std::span<double> values);

  /// The whole state, as text: the seed, the stream and the position in it.
  [[nodiscard]] std::string serialise() const;
  /// Nothing if `text` is not what `serialise` gives.
  static std::optional<Rng> deserialise(std::string_view text);

  friend bool operator==(const Rng& a, const Rng& b) { return a.engine_ == b.engine_; }

 private:
  pcg64 engine_;
  std::uint64_t seed_;
  std::uint64_t stream_;
};

}  // namespace gssm
