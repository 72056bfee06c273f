// mtoon: the shader of VRM avatars. The maths is from the VRM Consortium, VRMC_materials_mtoon 1.0.
#include "shading/kernel/matcap.h"
#include "shading/kernel/model.h"

namespace celrast::CELRAST_ISA {

class MToon {
 public:
  static constexpr bool kIgnoresVertexColors = true;

  explicit MToon(MaterialKeys& keys)
      : shade_color_(keys.color("shade_color", kBlack, "The colour where the light does not fall")),
        shade_texture_(keys.color_map("shade_texture", "Multiplies the shade colour")),
        shift_(keys.number("shading_shift", 0, {-1, 1}, "Higher lights more of the surface")),
        shift_texture_(keys.data_map("shading_shift_texture", "Its red is added to the shift")),
        shift_scale_(keys.number("shading_shift_scale", 1, {}, "Multiplies that picture")),
        grade_texture_(keys.file_data_map("shading_grade_texture")),
        grade_rate_(keys.file_number("shading_grade_rate", 1)),
        toony_(keys.number("shading_toony", 0.9, {0, 1}, "From a smooth change to a step")),
        gi_equalization_(keys.number("gi_equalization", 0.9, {0, 1}, "How alike ambient light is on all sides")),
        matcap_(keys),
        rim_color_(keys.color("rim_color", kBlack, "The rim's colour")),
        rim_texture_(keys.color_map("rim_texture", "Multiplies the rim and the matcap")),
        rim_power_(keys.number("rim_power", 5, {0}, "Higher makes the rim thinner")),
        rim_lift_(keys.number("rim_lift", 0, {}, "Spreads the rim inwards")),
        rim_lighting_mix_(keys.number("rim_lighting_mix", 1, {0, 1}, "How far the lights multiply the rim")),
        legacy_(keys.flag("legacy_lighting", false,
                          "As in VRM 0.x: light is capped at the lit colour, and the matcap is unlit")) {}

  Color shade(const Surface& surface, const Lighting& lighting) const {
    const Color shade = tinted(shade_color_, shade_texture_, surface);
    const Float shift = shift_texture_ ? shift_ + shift_scale_ * mask_of(shift_texture_, surface) : shift_;
    const Float grade = lerp(1.0F, mask_of(grade_texture_, surface), grade_rate_);

    // A level surface gets the mean of the light from above and below.
    Color all_light = lerp(lighting.ambient(surface.normal), lighting.ambient(Float3{1, 0, 0}), gi_equalization_);
    Color color = surface.albedo * all_light;
    lighting.for_each(surface, [&](const LightSample& light) {
      const Float facing = graded(dot(surface.normal, light.direction), grade) + shift;
      const Float width = max(2 * (1 - toony_), fwidth(facing));  // A step is still antialiased.
      const Float lit = linear_step(-0.5F * width, width, facing) * light.visibility;
      color += only(light.falloff > 0.0F, lerp(shade, surface.albedo, lit) * light.color * light.falloff);
      all_light += light.color * light.falloff;
    });

    const Color matcap = matcap_ ? matcap_.at(surface) : Color(0.0F);
    const Color rim =
        Color(rim_color_) * pow(saturate(1.0F - dot(surface.normal, surface.view) + rim_lift_), rim_power_);
    const Color rim_light = tinted(lerp(Color(1.0F), all_light, rim_lighting_mix_), rim_texture_, surface);
    return legacy_ ? min(color, surface.albedo) + rim * rim_light + matcap : color + (rim + matcap) * rim_light;
  }

 private:
  /// MToon 0.x multiplies N·L by the grade, on a scale from 0 (facing away) to 1 (facing the light).
  Float graded(Float facing, Float grade) const { return grade_texture_ ? (facing + 1.0F) * grade - 1.0F : facing; }

  Float3 shade_color_;
  Map shade_texture_;
  float shift_;
  Map shift_texture_;
  float shift_scale_;
  Map grade_texture_;
  float grade_rate_;
  float toony_;
  float gi_equalization_;
  Matcap matcap_;
  Float3 rim_color_;
  Map rim_texture_;
  Exponent rim_power_;
  float rim_lift_;
  float rim_lighting_mix_;
  bool legacy_;
};

template ShaderPointer make_shader<MToon>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA
