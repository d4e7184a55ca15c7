#include "gssm/rng.hpp"

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <sstream>

namespace gssm {
namespace {

/// The output function of SplitMix64: a bijection in which every bit affects every other.
std::uint64_t mix(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

pcg_extras::pcg128_t join(std::uint64_t high, std::uint64_t low) {
  return (pcg_extras::pcg128_t{high} << 64) | low;
}

/// PCG streams that differ in their increment alone are correlated, so both state and increment depend on
/// both numbers. The first two rounds can be inverted: no two pairs share a generator.
pcg64 seeded(std::uint64_t seed, std::uint64_t stream) {
  const std::uint64_t a = mix(mix(seed) ^ stream);
  const std::uint64_t b = mix(a ^ seed);
  const std::uint64_t c = mix(a + b);
  return {join(a, b), join(c, mix(b ^ c))};
}

}  // namespace

Rng::Rng(std::uint64_t seed, std::uint64_t stream)
    : engine_(seeded(seed, stream)), seed_(seed), stream_(stream) {}

Rng Rng::split() {
  const std::uint64_t seed = engine_();
  return Rng(seed, engine_());
}

std::uint64_t Rng::below(std::uint64_t n) {
  return boost::random::uniform_int_distribution<std::uint64_t>(0, n - 1)(*this);
}

double Rng::normal() { return boost::random::normal_distribution<double>()(*this); }

double Rng::exponential() { return boost::random::exponential_distribution<double>()(*this); }

void Rng::fill_normal(std::span<double> values) {
  for (double& value : values) value = normal();
}

std::string Rng::serialise() const {
  const auto position = static_cast<std::uint64_t>(engine_ - seeded(seed_, stream_));
  return std::to_string(seed_) + ' ' + std::to_string(stream_) + ' ' + std::to_string(position);
}

std::optional<Rng> Rng::deserialise(std::string_view text) {
  std::istringstream in{std::string(text)};
  std::uint64_t seed = 0;
  std::uint64_t stream = 0;
  std::uint64_t position = 0;
  in >> seed >> stream >> position;
  Rng rng(seed, stream);
  rng.engine_.advance(position);
  if (rng.serialise() != text) return std::nullopt;
  return rng;
}

}  // namespace gssm
