#include "shading/compiler/lowering/arithmetic.h"

#include "shading/compiler/ir/spirv.h"

namespace celrast::compiler {
namespace {

/// The operators that are one operation.
std::optional<Op> plain_operator(std::uint32_t opcode) {
  static constexpr std::pair<SpvOp, Op> kPlain[] = {
      {SpvOpFAdd, Op::kAdd},
      {SpvOpFSub, Op::kSubtract},
      {SpvOpFMul, Op::kMultiply},
      {SpvOpVectorTimesScalar, Op::kMultiply},
      {SpvOpMatrixTimesScalar, Op::kMultiply},
      {SpvOpFDiv, Op::kDivide},
      {SpvOpIAdd, Op::kIntAdd},
      {SpvOpISub, Op::kIntSubtract},
      {SpvOpIMul, Op::kIntMultiply},
      {SpvOpSDiv, Op::kIntDivide},
      {SpvOpUDiv, Op::kUintDivide},
      {SpvOpBitwiseAnd, Op::kAnd},
      {SpvOpLogicalAnd, Op::kAnd},
      {SpvOpBitwiseOr, Op::kOr},
      {SpvOpLogicalOr, Op::kOr},
      {SpvOpBitwiseXor, Op::kXor},
      {SpvOpLogicalNotEqual, Op::kXor},
      {SpvOpShiftLeftLogical, Op::kShiftLeft},
      {SpvOpShiftRightArithmetic, Op::kShiftRight},
      {SpvOpShiftRightLogical, Op::kUintShiftRight},
      {SpvOpFOrdLessThan, Op::kLess},
      {SpvOpFOrdLessThanEqual, Op::kLessEqual},
      {SpvOpFOrdEqual, Op::kEqual},
      {SpvOpSLessThan, Op::kIntLess},
      {SpvOpIEqual, Op::kIntEqual},
      {SpvOpConvertFToS, Op::kToInt},
      {SpvOpConvertFToU, Op::kToUint},
      {SpvOpConvertSToF, Op::kFromInt},
      {SpvOpConvertUToF, Op::kFromUint},
      {SpvOpBitCount, Op::kBitCount},
      {SpvOpSelect, Op::kSelect},
      {SpvOpDPdx, Op::kDdx},
      {SpvOpDPdxFine, Op::kDdx},
      {SpvOpDPdxCoarse, Op::kDdx},
      {SpvOpDPdy, Op::kDdy},
      {SpvOpDPdyFine, Op::kDdy},
      {SpvOpDPdyCoarse, Op::kDdy},
  };
  for (const auto& [code, op] : kPlain) {
    if (code == opcode) {
      return op;
    }
  }
  return std::nullopt;
}

std::optional<NodeId> comparison(Graph& g, std::uint32_t opcode, NodeId a, NodeId b) {
  const auto differ = [&] { return g(Op::kOr, g(Op::kLess, a, b), g(Op::kLess, b, a)); };
  switch (opcode) {
    case SpvOpFOrdGreaterThan:
      return g(Op::kLess, b, a);
    case SpvOpFOrdGreaterThanEqual:
      return g(Op::kLessEqual, b, a);
    case SpvOpFOrdNotEqual:
      return differ();
    case SpvOpFUnordEqual:
      return g.invert(differ());
    case SpvOpFUnordNotEqual:
      return g.invert(g(Op::kEqual, a, b));
    case SpvOpFUnordLessThan:
      return g.invert(g(Op::kLessEqual, b, a));
    case SpvOpFUnordLessThanEqual:
      return g.invert(g(Op::kLess, b, a));
    case SpvOpFUnordGreaterThan:
      return g.invert(g(Op::kLessEqual, a, b));
    case SpvOpFUnordGreaterThanEqual:
      return g.invert(g(Op::kLess, a, b));
    case SpvOpINotEqual:
      return g.invert(g(Op::kIntEqual, a, b));
    case SpvOpLogicalEqual:
      return g.invert(g(Op::kXor, a, b));
    case SpvOpSGreaterThan:
      return g(Op::kIntLess, b, a);
    case SpvOpSLessThanEqual:
      return g.invert(g(Op::kIntLess, b, a));
    case SpvOpSGreaterThanEqual:
      return g.invert(g(Op::kIntLess, a, b));
    case SpvOpULessThan:
      return uint_less(g, a, b);
    case SpvOpUGreaterThan:
      return uint_less(g, b, a);
    case SpvOpULessThanEqual:
      return g.invert(uint_less(g, b, a));
    case SpvOpUGreaterThanEqual:
      return g.invert(uint_less(g, a, b));
    case SpvOpIsNan:
      return g.invert(g(Op::kEqual, a, a));
    case SpvOpIsInf:
      return g(Op::kIntEqual, abs(Real{&g, a}).node, g.constant(kInfinity));
    default:
      return std::nullopt;
  }
}

NodeId remainder(Graph& g, Op division, NodeId a, NodeId b) {
  return g(Op::kIntSubtract, a, g(Op::kIntMultiply, g(division, a, b), b));
}

/// The low `count` bits, for a count from 0 to 32.
NodeId low_bits(Graph& g, NodeId count) {
  return g.select(g(Op::kIntLess, count, g.integer(32)), g.invert(g(Op::kShiftLeft, kTrue, count)), kTrue);
}

NodeId reverse_bits(Graph& g, NodeId bits) {
  int width = 1;
  for (const Word pattern : {0x55555555U, 0x33333333U, 0x0F0F0F0FU, 0x00FF00FFU, 0x0000FFFFU}) {
    const NodeId up = g(Op::kShiftLeft, g(Op::kAnd, bits, g.constant(pattern)), g.integer(width));
    bits = g(Op::kOr, up, g(Op::kAnd, g(Op::kUintShiftRight, bits, g.integer(width)), g.constant(pattern)));
    width *= 2;
  }
  return bits;
}

/// Component i of an operator that works on each component alone.
std::optional<NodeId> operator_component(std::uint32_t opcode, const Call& call, std::size_t i) {
  Graph& g = call.graph;
  const auto argument = [&](std::size_t index) { return index < call.arguments.size() ? call.word(index, i) : kZero; };
  const NodeId a = argument(0);
  const NodeId b = argument(1);
  const NodeId c = argument(2);
  if (const std::optional<Op> op = plain_operator(opcode)) {
    return g(*op, a, b, c);
  }
  const Real x{&g, a};
  const Real y{&g, b};
  switch (opcode) {
    case SpvOpFNegate:
      return (-x).node;
    case SpvOpSNegate:
      return g(Op::kIntSubtract, kZero, a);
    case SpvOpNot:
    case SpvOpLogicalNot:
      return g.invert(a);
    case SpvOpFMod: {
      const Real whole = floor(x / y);
      return (x - y * whole).node;
    }
    case SpvOpFRem:
      return (x - y * truncate(x / y)).node;
    case SpvOpUMod:
      return remainder(g, Op::kUintDivide, a, b);
    // GLSL leaves % undefined for negative numbers, and glslang writes HLSL's as SMod too. GPUs then do as C does.
    case SpvOpSMod:
    case SpvOpSRem:
      return remainder(g, Op::kIntDivide, a, b);
    case SpvOpFwidth:
    case SpvOpFwidthFine:
    case SpvOpFwidthCoarse: {
      const Real across = abs(x.apply(Op::kDdx));
      return (across + abs(x.apply(Op::kDdy))).node;
    }
    case SpvOpQuantizeToF16:
      return g(Op::kFromHalf, g(Op::kToHalf, a));
    case SpvOpBitReverse:
      return reverse_bits(g, a);
    case SpvOpBitFieldUExtract:
      return g(Op::kAnd, g(Op::kUintShiftRight, a, b), low_bits(g, c));
    case SpvOpBitFieldSExtract: {
      const NodeId spare = g(Op::kIntSubtract, g.integer(32), c);
      const NodeId field = g(Op::kShiftRight, g(Op::kShiftLeft, a, g(Op::kIntSubtract, spare, b)), spare);
      return g(Op::kAnd, field, g(Op::kIntLess, kZero, c));
    }
    case SpvOpBitFieldInsert: {
      const NodeId field = g(Op::kShiftLeft, low_bits(g, argument(3)), c);
      return g(Op::kOr, g(Op::kAnd, g(Op::kShiftLeft, b, c), field), g(Op::kAndNot, a, field));
    }
    default:
      return comparison(g, opcode, a, b);
  }
}

/// The second result of an operator that gives two.
NodeId overflow_of(Graph& g, std::uint32_t opcode, NodeId a, NodeId b, NodeId first_result) {
  if (opcode == SpvOpIAddCarry || opcode == SpvOpISubBorrow) {
    return g(Op::kAnd, opcode == SpvOpIAddCarry ? uint_less(g, first_result, a) : uint_less(g, a, b), g.integer(1));
  }
  NodeId high = g(Op::kUintMultiplyHigh, a, b);
  if (opcode == SpvOpSMulExtended) {
    high = g(Op::kIntSubtract, high, g(Op::kAnd, g(Op::kIntLess, a, kZero), b));
    high = g(Op::kIntSubtract, high, g(Op::kAnd, g(Op::kIntLess, b, kZero), a));
  }
  return high;
}

/// `left` has this many rows. A vector is a matrix of one row on the left, and of one column on the right.
Nodes matrix_product(Graph& g, const Nodes& left, const Nodes& right, std::size_t rows, std::size_t size) {
  const std::size_t inner = left.size() / rows;
  Nodes product;
  for (std::size_t i = 0; i < size; ++i) {
    Nodes row;
    Nodes column;
    for (std::size_t k = 0; k < inner; ++k) {
      row.push_back(left.at(k * rows + i % rows));
      column.push_back(right.at(i / rows * inner + k));
    }
    product.push_back(dot(g, row, column).node);
  }
  return product;
}

}  // namespace

Real dot(Graph& graph, const Nodes& a, const Nodes& b) {
  Real sum{&graph, graph(Op::kMultiply, a.at(0), b.at(0))};
  for (std::size_t i = 1; i < a.size(); ++i) {
    sum = sum + Real{&graph, graph(Op::kMultiply, a[i], b.at(i))};
  }
  return sum;
}

Real truncate(Real x) {
  const Real whole = floor(abs(x));
  return whole.apply(Op::kOr, x.apply(Op::kAnd, x.graph->constant(kSignBit)).node);
}

NodeId uint_less(Graph& graph, NodeId a, NodeId b) {
  const NodeId sign = graph.constant(kSignBit);
  const NodeId left = graph(Op::kXor, a, sign);
  return graph(Op::kIntLess, left, graph(Op::kXor, b, sign));
}

std::optional<Nodes> lower_operator(std::uint32_t opcode, const Call& call) {
  Graph& g = call.graph;
  Nodes result(call.size);
  switch (opcode) {
    case SpvOpDot:
    case SpvOpVectorTimesMatrix:
      return matrix_product(g, call.arguments.at(0), call.arguments.at(1), 1, call.size);
    case SpvOpMatrixTimesVector:
    case SpvOpMatrixTimesMatrix:
    case SpvOpOuterProduct:
      return matrix_product(g, call.arguments.at(0), call.arguments.at(1), call.rows, call.size);
    case SpvOpTranspose:
      for (std::size_t i = 0; i < call.size; ++i) {
        result[i] = call.word(0, i % call.rows * (call.size / call.rows) + i / call.rows);
      }
      return result;
    case SpvOpAny:
    case SpvOpAll:
      result = {opcode == SpvOpAny ? kZero : kTrue};
      for (const NodeId word : call.arguments.at(0)) {
        result[0] = g(opcode == SpvOpAny ? Op::kOr : Op::kAnd, result[0], word);
      }
      return result;
    case SpvOpIAddCarry:
    case SpvOpISubBorrow:
    case SpvOpUMulExtended:
    case SpvOpSMulExtended:
      for (std::size_t i = 0, half = call.size / 2; i < half; ++i) {
        const Op op = opcode == SpvOpIAddCarry    ? Op::kIntAdd
                      : opcode == SpvOpISubBorrow ? Op::kIntSubtract
                                                  : Op::kIntMultiply;
        result[i] = g(op, call.word(0, i), call.word(1, i));
        result[half + i] = overflow_of(g, opcode, call.word(0, i), call.word(1, i), result[i]);
      }
      return result;
    default:
      for (std::size_t i = 0; i < call.size; ++i) {
        const std::optional<NodeId> component = operator_component(opcode, call, i);
        if (!component) {
          return std::nullopt;
        }
        result[i] = *component;
      }
      return call.size == 0 ? std::nullopt : std::optional(result);
  }
}

}  // namespace celrast::compiler
