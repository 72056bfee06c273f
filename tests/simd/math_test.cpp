// The vector maths against the C library's in double precision, and the same to the bit on every instruction set.
#include <cstring>
#include <limits>

#include "base/portable_math.h"
#include "probe.h"
#include "simd/isa.h"
#include "support/drawing.h"

namespace celrast::test {
namespace {

std::vector<float> run(Probe function, std::vector<float> x, float y = 0) {
  const std::size_t size = x.size();
  x.resize((size + 15) / 16 * 16, 1);
  const auto on = [&](Isa isa) {
    return with_isa(isa, [&]<Isa kChosen>() { return probe_for_isa<kChosen>(function, x, y); });
  };
  std::vector<float> best = on(Isa::kBest);
  for (const Isa isa : supported_isas()) {
    INFO(isa_name(isa));
    CHECK(std::memcmp(on(isa).data(), best.data(), size * sizeof(float)) == 0);
  }
  best.resize(size);
  return best;
}

std::vector<float> random_between(double low, double high) {
  Random random(7);
  std::vector<float> values(20000);
  std::generate(values.begin(), values.end(), [&] { return static_cast<float>(random.between(low, high)); });
  return values;
}

/// The worst error, in units of the larger of the true value and `least`.
template <class Truth>
double worst_error(Probe function, const std::vector<float>& x, float y, double least, const Truth& truth) {
  const std::vector<float> found = run(function, x, y);
  double worst = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double exact = truth(static_cast<double>(x[i]));
    const double error = std::abs(found[i] - exact) / std::max(std::abs(exact), least);
    worst = error <= worst ? worst : std::isnan(error) ? Box::kInfinity : error;
  }
  return worst;
}

}  // namespace

TEST_CASE("log2 and exp2 keep their error bounds") {
  const auto log2 = [](double x) { return std::log2(x); };
  std::vector<float> wide = random_between(-120, 120);
  std::transform(wide.begin(), wide.end(), wide.begin(), [](float x) { return std::exp2(x); });
  CHECK(worst_error(Probe::kLog2, wide, 0, 1, log2) < 2e-7);
  CHECK(worst_error(Probe::kLog2, random_between(0.5, 2), 0, 1e-30, log2) < 4e-7);
  CHECK(worst_error(Probe::kExp2, random_between(-125, 127), 0, 0, [](double x) { return std::exp2(x); }) < 4e-7);
  CHECK(run(Probe::kLog2, {1, 2, 0.25F}) == std::vector<float>{0, 1, -2});
}

TEST_CASE("pow is good to a part in 10,000 wherever a colour can show it") {
  const float y = GENERATE(0.1F, 0.5F, 1.0F, 2.4F, 3.0F, 32.0F, 400.0F, 1024.0F, 5000.5F);
  const Probe function = GENERATE(Probe::kPow, Probe::kFixedPow);
  const auto exact = [&](double x) { return std::pow(x, static_cast<double>(y)); };
  const double bound = function == Probe::kPow || y < 100 ? 1e-5 : 1e-4;
  CHECK(worst_error(function, random_between(0, 1), y, 1e-6, exact) < bound);
  CHECK(worst_error(function, random_between(0.99, 1), y, 1e-6, exact) < bound);
  CHECK(run(function, {-3, 0, 1}, y) == std::vector<float>{0, 0, 1});
  CHECK(run(function, {-3, 0, 0.5F}, 0) == std::vector<float>{1, 1, 1});
}

TEST_CASE("the sRGB curve and atan2 keep their error bounds") {
  const auto level = [](double x) { return 255 * encode_srgb(x); };
  CHECK(255 * worst_error(Probe::kSrgbLevel, random_between(0, 1), 0, 255, level) < 0.001);
  CHECK(255 * worst_error(Probe::kSrgbLevel, random_between(0, 0.02), 0, 255, level) < 0.001);
  CHECK(worst_error(Probe::kSrgbDecode, random_between(0, 1), 0, 1e-9, decode_srgb) < 2e-6);
  for (const float x : {-1.0F, 0.0F, 0.3F}) {
    CHECK(worst_error(Probe::kAtan2, random_between(-3, 3), x, 1,
                      [&](double y) { return std::atan2(y, static_cast<double>(x)) / (2 * M_PI); }) < 1e-6);
  }
}

TEST_CASE("smoothstep with no width is a step, and NaN saturates to 0") {
  CHECK(run(Probe::kStepFromHalf, {0, 0.5F, 0.75F, 1, 2}, 1) == std::vector<float>{0, 0, 0.5F, 1, 1});
  for (const float high : {0.5F, 0.2F}) {
    CHECK(run(Probe::kStepFromHalf, {0.3F, 0.5F, 0.50001F, 9}, high) == std::vector<float>{0, 0, 1, 1});
  }
  using Limits = std::numeric_limits<float>;
  CHECK(run(Probe::kSaturate, {Limits::quiet_NaN(), Limits::infinity(), -Limits::infinity()}) ==
        std::vector<float>{0, 1, 0});
}

TEST_CASE("the portable functions agree with the C library") {
  double worst = 0;
  const auto note = [&](double found, double exact) {
    worst = std::max(worst, std::abs(found - exact) / std::max(std::abs(exact), 1.0));
  };
  for (const double x : random_between(-720, 720)) {
    note(portable::sin_degrees(x), std::sin(x / 180 * M_PI));
    note(portable::cos_degrees(x), std::cos(x / 180 * M_PI));
    note(portable::atan2_degrees(x, -100), std::atan2(x, -100) / M_PI * 180);
    note(portable::exp2(x / 10), std::exp2(x / 10));
    note(portable::log2(std::abs(x)), std::log2(std::abs(x)));
    note(portable::srgb_decode(std::abs(x) / 500), decode_srgb(std::abs(x) / 500));
  }
  CHECK(worst < 1e-13);
  CHECK(portable::cos_degrees(90) == 0);
}

}  // namespace celrast::test
