#include "../probe.h"

#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {
namespace {

class Derivatives final : public Shader {
 public:
  explicit Derivatives(Float3 offset) : offset_(offset) {}

  void shade(std::span<const Surface> surfaces, const LightRig& /*rig*/, const Float* /*visibility*/,
             Color* colors) const override {
    for (const Surface& surface : surfaces) {
      const Vec3 p = surface.position + offset_;
      const Float f = p.x * p.y;
      *colors++ = Color(ddx(f), -ddy(f), 0.5F * fwidth(f)) * (1.0F / 255);
    }
  }
  Needs needs() const override { return {.place = true}; }

 private:
  Float3 offset_;
};

template <bool kIgnores>
struct Declaring {
  static constexpr bool kIgnoresVertexColors = kIgnores;
  static constexpr bool kProcedural = kIgnores;
};
// It is a trait's value that counts, and not its presence.
static_assert(kIgnoresVertexColorsOf<Declaring<true>> && !kIgnoresVertexColorsOf<Declaring<false>>);
static_assert(kIsProcedural<Declaring<true>> && !kIsProcedural<Declaring<false>> && !kIsProcedural<Derivatives>);

}  // namespace
}  // namespace celrast::CELRAST_ISA

template <>
std::shared_ptr<const celrast::AnyShader> celrast::derivative_shader_for_isa<celrast::CELRAST_ISA::kIsa>(
    Float3 offset) {
  return std::make_shared<CELRAST_ISA::Derivatives>(offset);
}
