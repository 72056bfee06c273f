// The functions of GLSL.std.450, by the formulas that the specification of GLSL gives for them.
#include <spirv/unified1/GLSL.std.450.h>

#include <numbers>

#include "shading/compiler/lowering/arithmetic.h"

namespace celrast::compiler {
namespace {

Real exponential(Real x) { return (x * std::numbers::log2e_v<float>).apply(Op::kExp2); }
Real natural_log(Real x) { return x.apply(Op::kLog2) * std::numbers::ln2_v<float>; }
Real with_sign_of(Real x, Real size) { return select(x < 0.0F, -size, size); }

Real clamped(Real x, Real low, Real high) {
  const bool unit = low.node == kZero && high.node == x.like(1).node;
  return unit ? x.apply(Op::kSaturate) : min(max(x, low), high);
}

Real power(Real x, Real y) {
  Real product = x;
  for (const float whole : {1.0F, 2.0F, 3.0F, 4.0F}) {
    if (y.node == y.like(whole).node) {
      return product;
    }
    product = product * x;
  }
  return x.apply(Op::kPow, y.node);
}

/// x times 2 to a whole power, in two steps so that each factor is a normal float.
Real scaled(Real x, NodeId exponent) {
  Graph& g = *x.graph;
  const NodeId held = g(Op::kIntMin, g(Op::kIntMax, exponent, g.integer(-252)), g.integer(254));
  const NodeId half = g(Op::kShiftRight, held, g.integer(1));
  for (const NodeId part : {half, g(Op::kIntSubtract, held, half)}) {
    x = x.apply(Op::kMultiply, g(Op::kShiftLeft, g(Op::kIntAdd, part, g.integer(127)), g.integer(23)));
  }
  return x;
}

std::optional<Real> real_function(std::uint32_t function, Real x, Real y, Real z) {
  switch (function) {
    case GLSLstd450Round:
    case GLSLstd450RoundEven:
      return x.apply(Op::kRoundEven);
    case GLSLstd450Trunc:
      return truncate(x);
    case GLSLstd450FAbs:
      return abs(x);
    case GLSLstd450FSign:
      return select(x.like(0) < x, x.like(1), select(x < 0.0F, x.like(-1), x.like(0)));
    case GLSLstd450Floor:
      return floor(x);
    case GLSLstd450Ceil:
      return -floor(-x);
    case GLSLstd450Fract:
      return x - floor(x);
    case GLSLstd450Radians:
      return x * static_cast<float>(std::numbers::pi / 180);
    case GLSLstd450Degrees:
      return x * static_cast<float>(180 / std::numbers::pi);
    case GLSLstd450Sin:
      return x.apply(Op::kSin);
    case GLSLstd450Cos:
      return x.apply(Op::kCos);
    case GLSLstd450Tan:
      return x.apply(Op::kSin) / x.apply(Op::kCos);
    case GLSLstd450Asin:
      return x.apply(Op::kAtan2, sqrt((1.0F - x) * (x + 1.0F)).node);
    case GLSLstd450Acos:
      return sqrt((1.0F - x) * (x + 1.0F)).apply(Op::kAtan2, x.node);
    case GLSLstd450Atan:
      return x.apply(Op::kAtan2, x.like(1).node);
    case GLSLstd450Atan2:
      return x.apply(Op::kAtan2, y.node);
    case GLSLstd450Sinh:
      return (exponential(x) - exponential(-x)) * 0.5F;
    case GLSLstd450Cosh:
      return (exponential(x) + exponential(-x)) * 0.5F;
    case GLSLstd450Tanh: {
      const Real fading = exponential(abs(x) * -2.0F);
      return with_sign_of(x, (1.0F - fading) / (fading + 1.0F));
    }
    case GLSLstd450Asinh:
      return with_sign_of(x, natural_log(abs(x) + sqrt(x * x + 1.0F)));
    case GLSLstd450Acosh:
      return natural_log(x + sqrt(x * x - 1.0F));
    case GLSLstd450Atanh:
      return natural_log((x + 1.0F) / (1.0F - x)) * 0.5F;
    case GLSLstd450Pow:
      return power(x, y);
    case GLSLstd450Exp:
      return exponential(x);
    case GLSLstd450Log:
      return natural_log(x);
    case GLSLstd450Exp2:
      return x.apply(Op::kExp2);
    case GLSLstd450Log2:
      return x.apply(Op::kLog2);
    case GLSLstd450Sqrt:
      return sqrt(x);
    case GLSLstd450InverseSqrt:
      return 1.0F / sqrt(x);
    case GLSLstd450FMin:
    case GLSLstd450NMin:
      return min(x, y);
    case GLSLstd450FMax:
    case GLSLstd450NMax:
      return max(x, y);
    case GLSLstd450FClamp:
    case GLSLstd450NClamp:
      return clamped(x, y, z);
    case GLSLstd450FMix:
      return x * (1.0F - z) + y * z;
    case GLSLstd450Step:
      return select(y < x, x.like(0), x.like(1));
    case GLSLstd450SmoothStep: {
      const Real t = ((z - x) / (y - x)).apply(Op::kSaturate);
      return t * t * (t * -2.0F + 3.0F);
    }
    case GLSLstd450Fma:
      return x * y + z;
    case GLSLstd450Ldexp:
      return scaled(x, y.node);
    default:
      return std::nullopt;
  }
}

std::optional<NodeId> integer_function(Graph& g, std::uint32_t function, NodeId a, NodeId b, NodeId c) {
  const auto uint_min = [&](NodeId first, NodeId second) {
    return g.select(uint_less(g, first, second), first, second);
  };
  const auto uint_max = [&](NodeId first, NodeId second) {
    return g.select(uint_less(g, first, second), second, first);
  };
  switch (function) {
    case GLSLstd450SAbs:
      return g(Op::kIntMax, a, g(Op::kIntSubtract, kZero, a));
    case GLSLstd450SSign:
      return g(Op::kIntMin, g(Op::kIntMax, a, kTrue), g.integer(1));
    case GLSLstd450SMin:
      return g(Op::kIntMin, a, b);
    case GLSLstd450SMax:
      return g(Op::kIntMax, a, b);
    case GLSLstd450SClamp:
      return g(Op::kIntMin, g(Op::kIntMax, a, b), c);
    case GLSLstd450UMin:
      return uint_min(a, b);
    case GLSLstd450UMax:
      return uint_max(a, b);
    case GLSLstd450UClamp:
      return uint_min(uint_max(a, b), c);
    case GLSLstd450FindILsb:
      return g(Op::kHighestBit, g(Op::kAnd, a, g(Op::kIntSubtract, kZero, a)));
    case GLSLstd450FindSMsb:
      return g(Op::kHighestBit, g(Op::kXor, a, g(Op::kIntLess, a, kZero)));
    case GLSLstd450FindUMsb:
      return g(Op::kHighestBit, a);
    default:
      return std::nullopt;
  }
}

/// A square matrix without one of its columns and one of its rows.
Nodes minor_of(const Nodes& matrix, std::size_t side, std::size_t column, std::size_t row) {
  Nodes rest;
  for (std::size_t i = 0; i < side * side; ++i) {
    if (i / side != column && i % side != row) {
      rest.push_back(matrix.at(i));
    }
  }
  return rest;
}

Real determinant(Graph& g, const Nodes& matrix, std::size_t side) {
  Real sum{&g, matrix.at(0)};
  for (std::size_t row = 0; side > 1 && row < side; ++row) {
    const Real term = Real{&g, matrix.at(row)} * determinant(g, minor_of(matrix, side, 0, row), side - 1);
    sum = row == 0 ? term : row % 2 == 0 ? sum + term : sum - term;
  }
  return sum;
}

/// The functions of vectors and matrices that give component i from all of the arguments' components. The graph shares
/// whatever the components have in common.
std::optional<Real> geometric_function(std::uint32_t function, const Call& call, std::size_t i) {
  Graph& g = call.graph;
  const Nodes& first = call.arguments.at(0);
  const auto product = [&](std::size_t a, std::size_t b) { return dot(g, call.arguments.at(a), call.arguments.at(b)); };
  const std::size_t side = first.size() == 4 ? 2 : first.size() == 9 ? 3 : 4;
  switch (function) {
    case GLSLstd450Length:
      return first.size() == 1 ? abs(call.real(0, 0)) : sqrt(product(0, 0));
    case GLSLstd450Distance: {
      Nodes apart;
      for (std::size_t k = 0; k < first.size(); ++k) {
        apart.push_back((call.real(0, k) - call.real(1, k)).node);
      }
      return sqrt(dot(g, apart, apart));
    }
    case GLSLstd450Cross:
      return call.real(0, (i + 1) % 3) * call.real(1, (i + 2) % 3) -
             call.real(0, (i + 2) % 3) * call.real(1, (i + 1) % 3);
    case GLSLstd450Normalize:
      return call.real(0, i) * (1.0F / sqrt(product(0, 0)));
    case GLSLstd450FaceForward:
      return select(product(2, 1) < 0.0F, call.real(0, i), -call.real(0, i));
    case GLSLstd450Reflect:
      return call.real(0, i) + product(1, 0) * -2.0F * call.real(1, i);
    case GLSLstd450Refract: {
      const Real ratio = call.real(2, 0);
      const Real cosine = product(1, 0);
      const Real k = 1.0F - ratio * ratio * (1.0F - cosine * cosine);
      return select(k < 0.0F, k.like(0), ratio * call.real(0, i) - (ratio * cosine + sqrt(k)) * call.real(1, i));
    }
    case GLSLstd450Determinant:
      return determinant(g, first, side);
    case GLSLstd450MatrixInverse: {
      const Real minor = determinant(g, minor_of(first, side, i % side, i / side), side - 1);
      return ((i % side + i / side) % 2 == 0 ? minor : -minor) / determinant(g, first, side);
    }
    default:
      return std::nullopt;
  }
}

/// How numbers are packed side by side in a uint.
struct Packing {
  GLSLstd450 pack;
  GLSLstd450 unpack;
  int bits;
  float full;  ///< What 1 becomes, or 0 for 16-bit floats.
  bool is_signed;
};

constexpr std::array<Packing, 5> kPackings{{{GLSLstd450PackSnorm4x8, GLSLstd450UnpackSnorm4x8, 8, 127, true},
                                            {GLSLstd450PackUnorm4x8, GLSLstd450UnpackUnorm4x8, 8, 255, false},
                                            {GLSLstd450PackSnorm2x16, GLSLstd450UnpackSnorm2x16, 16, 32767, true},
                                            {GLSLstd450PackUnorm2x16, GLSLstd450UnpackUnorm2x16, 16, 65535, false},
                                            {GLSLstd450PackHalf2x16, GLSLstd450UnpackHalf2x16, 16, 0, false}}};

NodeId pack(const Packing& packing, const Call& call) {
  Graph& g = call.graph;
  NodeId packed = kZero;
  for (int i = 0; i * packing.bits < 32; ++i) {
    const Real x = call.real(0, i);
    const Real level = clamped(x, x.like(packing.is_signed ? -1 : 0), x.like(1)) * packing.full;
    const NodeId whole = packing.full == 0 ? g(Op::kToHalf, x.node) : g(Op::kToInt, level.apply(Op::kRoundEven).node);
    const NodeId field = g(Op::kAnd, whole, g.integer((1 << packing.bits) - 1));
    packed = g(Op::kOr, packed, g(Op::kShiftLeft, field, g.integer(i * packing.bits)));
  }
  return packed;
}

Nodes unpack(const Packing& packing, const Call& call) {
  Graph& g = call.graph;
  Nodes numbers;
  for (int above = 32 - packing.bits; above >= 0; above -= packing.bits) {
    const NodeId field = g(packing.is_signed ? Op::kShiftRight : Op::kUintShiftRight,
                           g(Op::kShiftLeft, call.word(0, 0), g.integer(above)), g.integer(32 - packing.bits));
    const Real share = Real{&g, g(Op::kFromInt, field)} / packing.full;
    numbers.push_back(packing.full == 0 ? g(Op::kFromHalf, field) : max(share, share.like(-1)).node);
  }
  return numbers;
}

/// modf() or frexp().
Nodes split(const Call& call, bool at_point) {
  Graph& g = call.graph;
  const std::size_t size = call.arguments.at(0).size();
  Nodes parts(2 * size);
  for (std::size_t i = 0; i < size; ++i) {
    const Real x = call.real(0, i);
    if (at_point) {
      parts[size + i] = truncate(x).node;
      parts[i] = (x - truncate(x)).node;
      continue;
    }
    // Zero, denormal numbers, infinities and NaN come back as they are.
    const NodeId biased = g(Op::kUintShiftRight, abs(x).node, g.integer(23));
    const NodeId normal = uint_less(g, g(Op::kIntSubtract, biased, g.integer(1)), g.integer(254));
    parts[i] = g.select(normal, g(Op::kOr, g(Op::kAndNot, x.node, g.constant(kInfinity)), g.number(0.5F)), x.node);
    parts[size + i] = g(Op::kAnd, normal, g(Op::kIntSubtract, biased, g.integer(126)));
  }
  return parts;
}

}  // namespace

std::optional<Nodes> lower_function(std::uint32_t function, const Call& call) {
  for (const Packing& packing : kPackings) {
    if (function == packing.pack || function == packing.unpack) {
      return function == packing.pack ? Nodes{pack(packing, call)} : unpack(packing, call);
    }
  }
  const bool at_point = function == GLSLstd450Modf || function == GLSLstd450ModfStruct;
  if (at_point || function == GLSLstd450Frexp || function == GLSLstd450FrexpStruct) {
    return split(call, at_point);
  }
  Nodes result;
  for (std::size_t i = 0; i < call.size; ++i) {
    if (const std::optional<Real> geometric = geometric_function(function, call, i)) {
      result.push_back(geometric->node);
      continue;
    }
    const auto argument = [&](std::size_t index) { return call.real(std::min(index, call.arguments.size() - 1), i); };
    if (const std::optional<Real> real = real_function(function, argument(0), argument(1), argument(2))) {
      result.push_back(real->node);
    } else if (const auto whole =
                   integer_function(call.graph, function, argument(0).node, argument(1).node, argument(2).node)) {
      result.push_back(*whole);
    } else {
      return std::nullopt;
    }
  }
  return result;
}

}  // namespace celrast::compiler
