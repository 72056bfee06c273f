#include "shaders/random_program.h"

#include <array>
#include <random>
#include <vector>

#include "shaders/shading.h"

namespace celrast::test {
namespace {

// Every number is a uint, and every expression is free of side effects, so GLSL leaves nothing open.
using Number = std::uint32_t;

/// Each of a function's own variables and each global one has a place here.
struct Memory {
  static constexpr int kLocals = 0;    // a, b, c and d. The first two are parameters, and b is inout.
  static constexpr int kCounters = 4;  // Of loops, by depth.
  static constexpr int kShort = 8;     // few[4]: indexed by selecting.
  static constexpr int kVector = 12;   // v, a uvec4.
  static constexpr int kScratch = 16;  // many[14]: long enough for the interpreter's arrays.
  static constexpr int kOwn = 30;      // The rest is global.
  static constexpr int kStructs = 30;  // items[3], each with n and pair[2].
  static constexpr int kLong = 39;     // shared_many[17].
  std::array<Number, 56> cells{};
  Number returned = 0;
};

enum class Outcome { kNext, kBreak, kContinue, kReturn, kDiscard };

template <class Result>
struct Code {
  std::string text;
  std::function<Result(Memory&)> run;
};
using Expression = Code<Number>;
using Place = Code<Number&>;
using Statement = Code<Outcome>;

constexpr std::array<Number, 16> kTable{3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9, 32};

constexpr std::string_view kGlobalText = R"(
precision highp float;
precision highp int;
layout(location = 0) out vec4 result;
struct Item { uint n; uint pair[2]; };
Item items[3];
uint shared_many[17];
const uint table[16] = uint[16](3u, 1u, 4u, 1u, 5u, 9u, 2u, 6u, 5u, 3u, 5u, 8u, 9u, 7u, 9u, 32u);
)";

constexpr std::string_view kLocalText = R"(
uint c = a ^ 5u, d = b + 1u, i0 = 0u, i1 = 0u, i2 = 0u, i3 = 0u;
uint few[4] = uint[4](a, b, 2u, 3u);
uvec4 v = uvec4(b, a, 6u, 7u);
uint many[14] = uint[14](a, b, 0u, 0u, 0u, 0u, 0u, 0u, 0u, 0u, 0u, 0u, 0u, 9u);
)";

void enter(Memory& memory, Number a, Number b) {
  const std::array<Number, Memory::kOwn> own{a, b, a ^ 5U, b + 1, 0, 0, 0, 0, a, b, 2, 3, b, a, 6,
                                             7, a, b,      0,     0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 9};
  std::copy(own.begin(), own.end(), memory.cells.begin());
}

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  RandomProgram program() {
    std::string text(kGlobalText);
    for (int i = 0; i < 2; ++i) {
      const Statement body = block({.depth = 1}, 3);
      text += "uint f" + std::to_string(i) + "(uint a, inout uint b) {" + std::string(kLocalText) + body.text +
              "return c + d;\n}\n";
      functions_.push_back(body);
    }
    const Statement body = block({}, 7);
    text += "uint run(uint a, inout uint b) {" + std::string(kLocalText) + body.text + R"(
for (int k = 0; k < 4; ++k) c = c * 31u + few[k] * 7u + v[k];
for (int k = 0; k < 14; ++k) c = c * 31u + many[k];
return c + d + a * 3u;
}
void main() {
for (int k = 0; k < 3; ++k) items[k] = Item(0u, uint[2](0u, 0u));
for (int k = 0; k < 17; ++k) shared_many[k] = 0u;
uint y = uint(gl_FragCoord.y);
uint word = run(uint(gl_FragCoord.x), y);
word = word * 31u + y;
for (int k = 0; k < 9; ++k) word = word * 31u + (k % 3 == 0 ? items[k / 3].n : items[k / 3].pair[(k + 2) % 3 % 2]);
for (int k = 0; k < 17; ++k) word = word * 31u + shared_many[k];
)" + std::string(kWriteWord) +
            "\n}\n";
    return {text, [body](int x, int y) { return evaluate(body, x, y); }};
  }

 private:
  struct Context {
    int depth = 0;
    bool breaks = false;
    bool continues = false;
  };

  static std::optional<Number> evaluate(const Statement& body, int x, int y) {
    Memory memory;
    enter(memory, x, y);
    const Outcome outcome = body.run(memory);
    const auto& cells = memory.cells;
    Number word = memory.returned;
    if (outcome != Outcome::kReturn) {
      word = cells[2];
      for (int k = 0; k < 4; ++k) {
        word = word * 31 + cells[Memory::kShort + k] * 7 + cells[Memory::kVector + k];
      }
      for (int k = Memory::kScratch; k < Memory::kOwn; ++k) {
        word = word * 31 + cells[k];
      }
      word += cells[3] + cells[0] * 3;
    }
    word = word * 31 + cells[1];
    for (std::size_t k = Memory::kOwn; k < cells.size(); ++k) {
      word = word * 31 + cells[k];
    }
    return outcome == Outcome::kDiscard ? std::nullopt : std::optional(word);
  }

  Number below(Number count) { return static_cast<Number>(random_() % count); }
  static std::string literal(Number value) { return std::to_string(value) + "u"; }
  static Expression constant(Number value) {
    return {literal(value), [value](Memory& /*memory*/) { return value; }};
  }

  Expression index(Number count, int depth) {
    if (depth == 0 || below(3) == 0) {
      return constant(below(count));
    }
    const Expression e = expression(depth - 1);
    return {e.text + " % " + literal(count), [=](Memory& m) { return e.run(m) % count; }};
  }

  Place place(int depth) {
    const auto item = [&](const std::string& name, int first, Number count) -> Place {
      const Expression i = index(count, depth);
      return {name + "[" + i.text + "]", [=](Memory& m) -> Number& { return m.cells[first + i.run(m)]; }};
    };
    switch (const Number kind = below(12)) {
      case 4:
        return item("few", Memory::kShort, 4);
      case 5:
        return item("v", Memory::kVector, 4);
      case 6:
        return item("many", Memory::kScratch, 14);
      case 7:
        return item("shared_many", Memory::kLong, 17);
      case 8: {
        const Expression i = index(3, depth);
        const Expression j = index(2, depth);
        const Number paired = below(2);
        return {"items[" + i.text + (paired != 0 ? "].pair[" + j.text + "]" : "].n"), [=](Memory& m) -> Number& {
                  return m.cells[Memory::kStructs + 3 * i.run(m) + paired * (1 + j.run(m))];
                }};
      }
      default:
        return {std::string(1, "abcd"[kind % 4]), [kind](Memory& m) -> Number& { return m.cells[kind % 4]; }};
    }
  }

  Expression expression(int depth) {
    const Number kind = below(depth == 0 ? 5 : 16);
    if (kind == 0) {
      return constant(below(20));
    }
    if (kind == 1) {
      const Number counter = below(3);
      return {"i" + std::to_string(counter), [counter](Memory& m) { return m.cells[Memory::kCounters + counter]; }};
    }
    if (kind < 6) {
      const Place p = place(depth);
      return {p.text, [p](Memory& m) { return p.run(m); }};
    }
    const Expression a = expression(depth - 1);
    const Expression b = expression(depth - 1);
    const auto binary = [&](const std::string& before, const std::string& between, const std::string& after,
                            Number (*f)(Number, Number)) -> Expression {
      return {"(" + before + a.text + between + b.text + after + ")", [=](Memory& m) { return f(a.run(m), b.run(m)); }};
    };
    switch (kind) {
      case 6:
        return binary("", " + ", "", [](Number x, Number y) { return x + y; });
      case 7:
        return binary("", " - ", "", [](Number x, Number y) { return x - y; });
      case 8:
        return binary("", " * ", "", [](Number x, Number y) { return x * y; });
      case 9:
        return binary("", " ^ ", "", [](Number x, Number y) { return x ^ y; });
      case 10:
        return binary("", " / (", " | 1u)", [](Number x, Number y) { return x / (y | 1U); });
      case 11:
        return binary("", " >> (", " & 3u)", [](Number x, Number y) { return x >> (y & 3U); });
      case 12:
        return binary("min(", ", ", ")", [](Number x, Number y) { return std::min(x, y); });
      case 13:
        return binary("table[(", " + ", ") % 16u]", [](Number x, Number y) { return kTable[(x + y) % 16]; });
      case 14:  // These floats are exact.
        return binary("uint(float(", " & 255u) * 0.75 + float(", " & 63u) * 1.5)",
                      [](Number x, Number y) { return ((x & 255U) * 3 + (y & 63U) * 6) / 4; });
      default: {
        const Expression test = condition(depth - 1);
        return {"(" + test.text + " ? " + a.text + " : " + b.text + ")",
                [=](Memory& m) { return test.run(m) != 0 ? a.run(m) : b.run(m); }};
      }
    }
  }

  Expression condition(int depth) {
    const Number kind = below(depth == 0 ? 2 : 4);
    if (kind < 2) {
      const Expression a = expression(depth);
      const Expression b = expression(depth);
      return {kind == 0 ? "(" + a.text + " < " + b.text + ")" : "((" + a.text + " + " + b.text + ") % 3u == 0u)",
              [=](Memory& m) -> Number {
                return (kind == 0 ? a.run(m) < b.run(m) : (a.run(m) + b.run(m)) % 3 == 0) ? 1 : 0;
              }};
    }
    const Expression a = condition(depth - 1);
    const Expression b = condition(depth - 1);
    return {"(" + a.text + (kind == 2 ? " && " : " || ") + b.text + ")",
            [=](Memory& m) { return kind == 2 ? a.run(m) & b.run(m) : a.run(m) | b.run(m); }};
  }

  Statement block(Context context, Number longest) {
    std::vector<Statement> statements(1 + below(longest));
    std::string text;
    for (Statement& one : statements) {
      one = statement(context);
      text += one.text + "\n";
    }
    return {text, [statements](Memory& m) {
              Outcome outcome = Outcome::kNext;
              for (std::size_t i = 0; i < statements.size() && outcome == Outcome::kNext; ++i) {
                outcome = statements[i].run(m);
              }
              return outcome;
            }};
  }

  Statement branch(Context context) {
    const Expression test = condition(1);
    const Statement yes = block(context, 3);
    const Statement no = below(2) == 0 ? block(context, 2) : Statement{};
    return {"if " + test.text + " {\n" + yes.text + (no.run ? "} else {\n" + no.text : "") + "}", [=](Memory& m) {
              return test.run(m) != 0 ? yes.run(m) : no.run ? no.run(m) : Outcome::kNext;
            }};
  }

  Statement loop(Context context) {
    const int counter = Memory::kCounters + context.depth;
    const std::string i = "i" + std::to_string(context.depth);
    const Expression limit = index(5, 1);
    const Statement body = block({context.depth, true, true}, 4);
    const bool tests_first = below(3) != 0;
    return {tests_first
                ? "for (" + i + " = 0u; " + i + " < " + limit.text + "; ++" + i + ") {\n" + body.text + "}"
                : i + " = 0u; do {\n" + body.text + "} while ((" + i + " += 1u, " + i + " < " + limit.text + "));",
            [=](Memory& m) {
              for (m.cells[counter] = 0; (!tests_first && m.cells[counter] == 0) || m.cells[counter] < limit.run(m);
                   ++m.cells[counter]) {
                if (const Outcome outcome = body.run(m); outcome != Outcome::kNext && outcome != Outcome::kContinue) {
                  return outcome == Outcome::kBreak ? Outcome::kNext : outcome;
                }
              }
              return Outcome::kNext;
            }};
  }

  /// The default stands in the middle, and some cases fall through.
  Statement choice(Context context) {
    context.breaks = true;
    const Expression selector = expression(1);
    std::string text = "switch (" + selector.text + " % 5u) {\n";
    std::vector<std::pair<Statement, bool>> cases;
    for (const char* label : {"case 0u:", "default:", "case 2u: case 3u:"}) {
      const Statement body = block(context, 2);
      cases.emplace_back(body, below(3) != 0);
      text += label + body.text + (cases.back().second ? "break;\n" : "");
    }
    return {text + "}", [=](Memory& m) {
              for (std::size_t i = std::array{0, 1, 2, 2, 1}[selector.run(m) % 5]; i < cases.size(); ++i) {
                if (const Outcome outcome = cases[i].first.run(m); outcome != Outcome::kNext || cases[i].second) {
                  return outcome == Outcome::kBreak ? Outcome::kNext : outcome;
                }
              }
              return Outcome::kNext;
            }};
  }

  /// Behind an &&, so that only some lanes make the call.
  Statement call() {
    const Number which = below(static_cast<Number>(functions_.size()));
    const Expression test = condition(0);
    const Expression argument = expression(1);
    return {"if (" + test.text + " && (d = f" + std::to_string(which) + "(" + argument.text + ", c)) > 9u) a += 1u;",
            [=, body = functions_[which]](Memory& m) {
              if (test.run(m) == 0) {
                return Outcome::kNext;
              }
              Memory inner = m;
              enter(inner, argument.run(m), m.cells[2]);
              const Outcome outcome = body.run(inner);
              std::copy(inner.cells.begin() + Memory::kOwn, inner.cells.end(), m.cells.begin() + Memory::kOwn);
              m.cells[2] = inner.cells[1];
              m.cells[3] = outcome == Outcome::kReturn ? inner.returned : inner.cells[2] + inner.cells[3];
              m.cells[0] += m.cells[3] > 9 ? 1 : 0;
              return outcome == Outcome::kDiscard ? outcome : Outcome::kNext;
            }};
  }

  Statement jump(Context context) {
    const Number kind = below(8);
    const Outcome outcome = kind < 3 && context.breaks      ? Outcome::kBreak
                            : kind < 6 && context.continues ? Outcome::kContinue
                            : kind == 7                     ? Outcome::kDiscard
                                                            : Outcome::kReturn;
    // Leaving a function is rare, or little of it would run.
    const Number odds = outcome == Outcome::kDiscard ? 23 : outcome == Outcome::kReturn ? 7 : 3;
    const Expression test = expression(1);
    const Expression value = expression(1);
    const std::array<std::string, 5> words{"", "break", "continue", "return " + value.text, "discard"};
    return {"if (" + test.text + " % " + literal(odds) + " == 2u) { d ^= " + value.text + "; " +
                words[static_cast<int>(outcome)] + "; }",
            [=](Memory& m) {
              if (test.run(m) % odds != 2) {
                return Outcome::kNext;
              }
              m.cells[3] ^= value.run(m);
              m.returned = value.run(m);
              return outcome;
            }};
  }

  Statement statement(Context context) {
    const Number kind = below(context.depth < 3 ? 12 : 7);
    if (kind >= 7) {
      ++context.depth;
      return kind < 9 ? branch(context) : kind < 11 ? loop(context) : choice(context);
    }
    if (kind == 6 && !functions_.empty()) {
      return call();
    }
    if (kind == 5) {
      return jump(context);
    }
    if (kind == 4) {  // The variables of a loop then feed each other.
      return {"{ uint t = a; a = c; c = d; d = t; v = v.yzwx; }", [](Memory& m) {
                std::swap(m.cells[0], m.cells[2]);
                std::swap(m.cells[2], m.cells[3]);
                std::rotate(&m.cells[Memory::kVector], &m.cells[Memory::kVector + 1], &m.cells[Memory::kVector + 4]);
                return Outcome::kNext;
              }};
    }
    const Place target = place(1);
    const Expression value = expression(2);
    return {target.text + (kind == 0 ? " = " : " += ") + value.text + ";", [=](Memory& m) {
              const Number result = value.run(m) + (kind == 0 ? 0 : target.run(m));
              target.run(m) = result;
              return Outcome::kNext;
            }};
  }

  std::mt19937 random_;
  std::vector<Statement> functions_;
};

}  // namespace

RandomProgram random_program(unsigned seed) { return Generator(seed).program(); }

}  // namespace celrast::test
