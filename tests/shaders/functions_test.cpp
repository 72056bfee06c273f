// The built-in functions against the C library, and the values that the shader reference states for undefined cases.
#include <cmath>
#include <limits>

#include "shaders/shading.h"
#include "simd/isa.h"

namespace celrast::test {
namespace {

/// A row of pixels, each with the bits of a uint expression of its column, `i`.
Image words_of(const std::string& expression, int count, const std::string& setup = "", Isa isa = Isa::kBest) {
  return render(effect_scene("#version 450\nout vec4 result;\nvoid main() { int i = int(gl_FragCoord.x);\n" + setup +
                                 "\nuint word = " + expression + ";\n" + std::string(kWriteWord) + "}",
                             count, 1),
                {.threads = 1, .isa = isa});
}

}  // namespace

TEST_CASE("functions agree with the C library, and have the same bits on every instruction set") {
  struct Function {
    std::string glsl;
    double (*truth)(double);
    float first;
    float step;    ///< Both are exact in a float, as is each x.
    double error;  ///< Relative, or absolute for a result below 1.
  };
  constexpr int kCount = 2048;
  const std::vector<Function> functions{
      {"sin(x)", std::sin, -8, 0x1p-7F, 1.5e-7},
      {"sin(x)", std::sin, -90000, 87.125F, 2e-7},
      {"sin(x)", std::sin, -16000000, 15626, 2e-7},
      {"cos(x)", std::cos, -800, 0.78125F, 1.5e-7},
      {"tan(x)", std::tan, -1.5, 0x3p-11F, 4e-7},
      {"asin(x)", std::asin, -1, 0x1p-10F, 3e-7},
      {"acos(x)", std::acos, -1, 0x1p-10F, 3e-7},
      {"atan(x)", std::atan, -16, 0x1p-6F, 2e-7},
      {"atan(x, -0.5)", [](double x) { return std::atan2(x, -0.5); }, -4, 0x1p-8F, 2e-7},
      {"exp2(x)", std::exp2, -128, 0.125F, 4e-7},
      {"exp(x)", std::exp, -8, 0x1p-7F, 1e-6},
      {"log(x)", std::log, 0x1p-6F, 0x1p-6F, 3e-7},
      {"log2(x)", std::log2, 0x1p-135F, 0x1p-135F, 2e-7},
      {"pow(x, 2.2)", [](double x) { return std::pow(x, double{2.2F}); }, 0, 0x1p-8F, 1e-6},
      {"tanh(x)", std::tanh, -128, 0.125F, 3e-7},
      {"asinh(x)", std::asinh, -16, 0x1p-6F, 4e-7},
      {"roundEven(x)", std::nearbyint, -16, 0x1p-6F, 0},
      {"mod(x, 0.75)", [](double x) { return x - 0.75 * std::floor(x / 0.75); }, -16, 0x1p-6F, 0},
      {"unpackHalf2x16(packHalf2x16(vec2(x))).y", [](double x) { return x; }, -0x1p-14F, 0x1p-24F, 0},
      {"unpackHalf2x16(packHalf2x16(vec2(x))).x", [](double x) { return 2 * std::nearbyint(x / 2); }, 2048, 0.25F, 0},
      {"ldexp(frexp(x, i), i + 3)", [](double x) { return 8 * x; }, -16, 0x1p-6F, 0},
  };
  for (const Function& function : functions) {
    CAPTURE(function.glsl, function.first);
    const auto exactly = [](float value) {
      return "uintBitsToFloat(" + std::to_string(std::bit_cast<std::uint32_t>(value)) + "u)";
    };
    const std::string setup = "float x = " + exactly(function.first) + " + float(i) * " + exactly(function.step) + ";";
    const Image image = words_of("floatBitsToUint(" + function.glsl + ")", kCount, setup);
    double worst = 0;
    for (int i = 0; i < kCount; ++i) {
      const double truth = function.truth(function.first + i * double{function.step});
      const double error = std::abs(std::bit_cast<float>(image(i, 0)) - truth) / std::max(std::abs(truth), 1.0);
      worst = error <= worst ? worst : std::isnan(error) ? 1 : error;
    }
    CHECK(worst <= function.error);
    for (const Isa isa : supported_isas()) {
      CHECK(compare(words_of("floatBitsToUint(" + function.glsl + ")", kCount, setup, isa), image).differing_pixels ==
            0);
    }
  }
}

TEST_CASE("what GLSL leaves undefined has the value that the manual states") {
  const auto bits = [](float value) { return std::bit_cast<std::uint32_t>(value); };
  constexpr std::uint32_t kNan = 0x7FC00000;
  const std::vector<std::pair<std::string, std::uint32_t>> cases{
      {"uint(7 / zero)", 0},
      {"7u / uint(zero)", 0},
      {"uint(7 % zero)", 7},
      {"uint((zero - 7) % 3)", ~0U},
      {"uint((zero - 2147483647 - 1) / (zero - 1))", 0x80000000},
      {"1u << (zero + 33)", 2},
      {"uint(-8 >> (zero + 33))", ~3U},
      {"uint(int(none + 3e9))", 0x7FFFFFFF},
      {"uint(int(none - 3e9))", 0x80000000},
      {"uint(int(nan))", 0},
      {"uint(none + 4e9)", 4000000000},
      {"uint(none + 5e9)", ~0U},
      {"uint(none - 2.0)", ~1U},
      {"floatBitsToUint(nan)", kNan},
      {"floatBitsToUint(-nan)", kNan},
      {"floatBitsToUint(1.0 / none)", bits(std::numeric_limits<float>::infinity())},
      {"floatBitsToUint(min(nan, 2.0) + max(3.0, nan) + min(4.0, nan))", bits(9)},
      {"floatBitsToUint(clamp(nan, 2.0, 3.0) + clamp(nan, 0.0, 1.0))", bits(2)},
      {"floatBitsToUint(pow(none - 2.0, 3.0) + pow(none - 2.0, none + 2.0))", bits(-4)},
      {"floatBitsToUint(pow(none - 2.0, 5.0))", kNan},
      {"floatBitsToUint(pow(none, none) + pow(none, 0.5) + atan(none, none))", bits(1)},
      {"floatBitsToUint(sqrt(none - 1.0))", kNan},
      {"floatBitsToUint(log(none))", bits(-std::numeric_limits<float>::infinity())},
      {"floatBitsToUint(round(none + 2.5))", bits(2)},
      {"floatBitsToUint((none + 0.5 + 1e8) - 1e8)", 0},
      {"uint(pow(2.0, 3.0))", 8},
      {"floatBitsToUint(sin(1.0))", bits(0.841470985F)},
      {"never_set + many[zero + 5]", 0},
      {"few[zero - 1] + few[zero + 3] * 10u", 31},
      {"many[zero + 1000000]", 7},
  };
  // One shader holds all, a case in each column.
  std::string setup = R"(int zero = int(gl_FragCoord.y); float none = float(zero), nan = none / none;
    uint never_set, chosen, few[3] = uint[3](1u, 2u, 3u), many[40];
    many[zero + 40] = 7u;)";
  for (std::size_t i = 0; i < cases.size(); ++i) {
    setup += "if (i == " + std::to_string(i) + ") chosen = " + cases[i].first + ";\n";
  }
  for (const Isa isa : supported_isas()) {
    const Image image = words_of("chosen", static_cast<int>(cases.size()), setup, isa);
    for (std::size_t i = 0; i < cases.size(); ++i) {
      CAPTURE(cases[i].first, isa_name(isa));
      CHECK(word_in(image(static_cast<int>(i), 0)) == cases[i].second);
    }
  }
}

TEST_CASE("the functions of bits agree with C++") {
  const std::vector<std::pair<std::string, std::uint32_t (*)(std::uint32_t)>> functions{
      {"uint(bitCount(n))", [](std::uint32_t n) -> std::uint32_t { return std::popcount(n); }},
      {"uint(findLSB(n))", [](std::uint32_t n) -> std::uint32_t { return n == 0 ? -1 : std::countr_zero(n); }},
      {"uint(findMSB(int(n)))",
       [](std::uint32_t n) -> std::uint32_t { return 31 - std::max(std::countl_zero(n), std::countl_one(n)); }},
      {"bitfieldReverse(n) & 3u", [](std::uint32_t n) { return n >> 31U | (n >> 29U & 2U); }},
      {"uint(bitfieldExtract(int(n), 8, 8))",
       [](std::uint32_t n) -> std::uint32_t { return ((n >> 8U & 255U) ^ 128U) - 128; }},
      {"bitfieldInsert(n, 0x1ABu, 4, 8)", [](std::uint32_t n) { return (n & ~0xFF0U) | 0xAB0U; }},
      {"(imulExtended(int(n), -77777, i, low), uint(i))",
       [](std::uint32_t n) {
         return static_cast<std::uint32_t>(std::int64_t{static_cast<std::int32_t>(n)} * -77777 >> 32);
       }},
      {"packUnorm4x8(unpackUnorm4x8(n).wzyx)", [](std::uint32_t n) { return __builtin_bswap32(n); }},
      {"floatBitsToUint(float(n))",
       [](std::uint32_t n) { return std::bit_cast<std::uint32_t>(static_cast<float>(n)); }},
  };
  for (const auto& [glsl, truth] : functions) {
    const Image image = words_of(glsl, 256, "uint n = uint(i) * 2654435761u; int low;");
    int wrong = 0;
    for (int i = 0; i < image.width(); ++i) {
      wrong += word_in(image(i, 0)) != truth(i * 2654435761U) ? 1 : 0;
    }
    CAPTURE(glsl);
    CHECK(wrong == 0);
  }
}

}  // namespace celrast::test
