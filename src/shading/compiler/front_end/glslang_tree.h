// Checks of glslang's syntax tree. Like glslang_limits.h, this is a header for glslang.cpp alone.
#pragma once

#include <glslang/MachineIndependent/localintermediate.h>

#include <string>
#include <string_view>
#include <vector>

#include "base/text.h"
#include "celrast/error.h"
#include "shading/compiler/front_end/glslang_limits.h"

namespace celrast::compiler {

inline std::vector<TIntermNode*> children_of(TIntermNode* node) {
  std::vector<TIntermNode*> children;
  if (glslang::TIntermBinary* binary = node->getAsBinaryNode()) {
    children = {binary->getLeft(), binary->getRight()};
  } else if (glslang::TIntermAggregate* list = node->getAsAggregate()) {
    children.assign(list->getSequence().begin(), list->getSequence().end());
  } else if (glslang::TIntermUnary* unary = node->getAsUnaryNode()) {
    children = {unary->getOperand()};
  } else if (glslang::TIntermSelection* choice = node->getAsSelectionNode()) {
    children = {choice->getCondition(), choice->getTrueBlock(), choice->getFalseBlock()};
  } else if (glslang::TIntermLoop* loop = node->getAsLoopNode()) {
    children = {loop->getTest(), loop->getBody(), loop->getTerminal()};
  } else if (glslang::TIntermSwitch* cases = node->getAsSwitchNode()) {
    children = {cases->getCondition(), cases->getBody()};
  } else if (glslang::TIntermBranch* jump = node->getAsBranchNode()) {
    children = {jump->getExpression()};
  }
  std::erase(children, nullptr);
  return children;
}

inline double numbers_in(const glslang::TType& type) {
  double count = type.isStruct()   ? 0
                 : type.isMatrix() ? type.getMatrixCols() * type.getMatrixRows()
                                   : type.getVectorSize();
  for (std::size_t i = 0; type.isStruct() && i < type.getStruct()->size(); ++i) {
    count += numbers_in(*(*type.getStruct())[i].type);
  }
  for (int i = 0; type.isArray() && i < type.getArraySizes()->getNumDims(); ++i) {
    count *= type.getArraySizes()->getDimSize(i);
  }
  return count;
}

/// GlslangToSpv() spells out a comparison or a copy of two arrays item by item, so huge ones must be caught before it.
inline void check_operand_sizes(TIntermNode* node, const std::string& path) {
  if (const glslang::TIntermBinary* binary = node->getAsBinaryNode();
      binary != nullptr && numbers_in(binary->getRight()->getType()) > kMostWords) {
    throw Error(place_of(node->getLoc(), path) + ": " + too_many_numbers());
  }
  for (TIntermNode* child : children_of(node)) {
    check_operand_sizes(child, path);
  }
}

/// The first definition or call of a function, or null. `signature` is glslang's form of its name and parameters.
inline TIntermNode* find_function(TIntermNode* node, glslang::TOperator use, std::string_view signature) {
  if (node == nullptr) {
    return nullptr;
  }
  if (const glslang::TIntermAggregate* list = node->getAsAggregate();
      list != nullptr && list->getOp() == use && std::string_view(list->getName()) == signature) {
    return node;
  }
  for (TIntermNode* child : children_of(node)) {
    if (TIntermNode* found = find_function(child, use, signature)) {
      return found;
    }
  }
  return nullptr;
}

/// glslang's linker gives no line for a bad call, only signatures on the next line of its log. If the log has such an
/// error, this throws it with the place of the call.
inline void check_calls(std::string_view log, TIntermNode* root, const std::string& path) {
  const auto line_after = [&](std::string_view heading) {
    const std::size_t end = log.find('\n', log.find(heading));
    const std::string_view rest = end == std::string_view::npos ? "" : log.substr(end + 1);
    return trim(rest.substr(0, rest.find('\n')));
  };
  const auto refuse = [&](TIntermNode* scope, std::string_view signature, const std::string& cause) {
    if (const TIntermNode* call = find_function(scope, glslang::EOpFunctionCall, signature)) {
      throw Error(place_of(call->getLoc(), path) + ": " + quote(signature.substr(0, signature.find('('))) + cause);
    }
  };
  constexpr std::string_view kCalling = " calling ";
  const std::string_view cycle = line_after("Recursion detected");
  if (const std::size_t middle = cycle.find(kCalling); middle != std::string_view::npos) {
    refuse(find_function(root, glslang::EOpFunction, cycle.substr(0, middle)), cycle.substr(middle + kCalling.size()),
           " is called from within itself, and recursion is not supported");
  }
  if (const std::string_view missing = line_after("No function definition"); !missing.empty()) {
    refuse(root, missing, " is declared, but never defined");
  }
}

}  // namespace celrast::compiler
