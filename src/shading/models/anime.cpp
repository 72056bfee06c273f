// anime: the all-round toon shader, and the default. At sharpness 0 it is lambert.
#include "shading/kernel/cube_map.h"
#include "shading/kernel/face_shadow.h"
#include "shading/kernel/hsv.h"
#include "shading/kernel/matcap.h"
#include "shading/kernel/model.h"
#include "shading/kernel/ramp.h"

namespace celrast::CELRAST_ISA {

class Anime {
 public:
  explicit Anime(MaterialKeys& keys)
      : sharpness_(keys.number("sharpness", 1, {0, 1}, "From smooth light to an edge of one pixel")),
        threshold_(keys.number("threshold", 0.1, {-1, 1},
                               "The N·L at which the light begins; below 0 only without self-shadows")),
        threshold_map_(keys.data_map(
            "threshold_map", "Its red shifts that: mid grey not at all, black to always shaded, white to always lit")),
        face_shadow_map_(keys.data_map(
            "face_shadow_map",
            "In place of N·L: its red is how far round the head, to the figure's left, the light still reaches")),
        shade_color_(keys.color("shade_color", {0.66, 0.59, 0.72}, "The share of full light that the shade keeps")),
        shade_map_(keys.color_map("shade_map", "The picture that the shade shows in place of `texture` and `color`")),
        second_shade_color_(keys.optional_color("second_shade_color", "In place of `shade_color`, in a deeper shade")),
        second_threshold_(keys.number("second_threshold", -0.4, {-1, 1}, "The N·L below which that shade lies")),
        gradient_(keys.number("gradient", 0.35, {0, 1},
                              "How much the light still fades towards its edge; 0 gives two flat tones")),
        ramp_(keys.ramp("ramp", "Tints the light, from its edge (0) to full face (1)")),
        bands_sum_(keys.choice("banding", kBandings, "Band each light, or the sum of the lights") == 1),
        ambient_(keys.optional_color("ambient", "Ambient light, in place of the environment's")),
        specular_color_(keys.color("specular_color", kBlack, "The highlight's colour")),
        specular_map_(keys.color_map("specular_map", "Multiplies the highlight and the reflection")),
        glossiness_(keys.number("glossiness", 60, {1, 10000}, "Higher makes the highlight smaller")),
        gloss_map_(keys.data_map("gloss_map", "Its red multiplies the glossiness")),
        rim_color_(keys.color("rim_color", kBlack, "The colour of the rim on the lit side")),
        rim_width_(keys.number("rim_width", 0.35, {0, 1}, "The N·V at which the rim ends")),
        rim_in_shade_(keys.number("rim_in_shade", 0, {0, 1}, "The rim's strength where no light falls")),
        reflection_(keys, "reflection", "Surroundings to mirror"),
        reflection_color_(keys.color("reflection_color", grey(0.5), "Multiplies the reflection")),
        matcap_(keys),
        matcap_multiplies_(keys.choice("matcap_blend", kBlends, "How the matcap joins the shaded colour") == 1),
        hue_(keys.number("hue", 0, {-360, 360}, "Turns the albedo's hue, in degrees")),
        saturation_(keys.number("saturation", 1, {0}, "Multiplies its saturation")),
        value_(keys.number("value", 1, {0}, "Multiplies its value")),
        hsv_mask_(keys.data_map("hsv_mask", "Its red limits those three")) {}

  Color shade(const Surface& surface, const Lighting& lighting) const {
    const bool shiny = specular_color_ != Float3{};
    const Color polish = tinted(Color(1.0F), specular_map_, surface);
    const Float glossiness = max(glossiness_ * mask_of(gloss_map_, surface), 1.0F);

    Color direct(0.0F);
    Color highlights(0.0F);
    Float lit_share = 0.0F;
    Float above_second = 0.0F;
    const Float shift = threshold_map_ ? 2.0F * mask_of(threshold_map_, surface) - 1.0F : 0.0F;
    const FaceShadow face(face_shadow_map_, surface);
    lighting.for_each(surface, [&](const LightSample& light) {
      const Float facing = (face_shadow_map_ ? face.facing(light.direction) + sharpness_ * threshold_
                                             : dot(surface.normal, light.direction)) +
                           shift * kShiftRange;
      const Mask reached = light.falloff > 0.0F;
      const Color arriving = light.color * light.attenuation();
      const Float lit = band(facing);
      direct += only(reached, bands_sum_ ? arriving * saturate(facing) : arriving * lit * tint(facing));
      if (shade_map_) {
        lit_share = max(lit_share, only(reached, lit * hard_shadow(light)));
      }
      if (second_shade_color_) {
        above_second = max(above_second, only(reached, step_at(second_threshold_, facing)));
      }
      if (shiny) {
        highlights += only(reached, arriving * (lit * highlight(surface, light, glossiness)));
      }
    });
    if (bands_sum_) {
      direct = band_sum(direct);
    }

    // The shade colour makes up a share of what is lacking from full light. So it lifts the shadows, and leaves a
    // fully lit surface as it was.
    const Color ambient = ambient_ ? Color(*ambient_) : lighting.ambient(surface.normal);
    const Color lacking = saturate(Color(1.0F) - ambient - direct);
    const Color shade = second_shade_color_ ? lerp(Color(*second_shade_color_), Color(shade_color_), above_second)
                                            : Color(shade_color_);
    const Color painted =
        shade_map_ ? lerp(sample(shade_map_, surface).xyz, surface.albedo, lit_share) : surface.albedo;
    Color color = recolored(painted, surface) * (ambient + direct + lacking * saturate(shade * sharpness_));
    if (matcap_) {
      color = matcap_multiplies_ ? color * matcap_.at(surface) : color + matcap_.at(surface);
    }
    if (reflection_) {
      color += reflection_.at(mirrored(surface.view, surface.normal)) * reflection_color_ * polish;
    }
    if (rim_color_ != Float3{}) {
      color += Color(rim_color_) * rim(surface) * (Color(rim_in_shade_) + direct * (1 - rim_in_shade_));
    }
    return color + highlights * specular_color_ * polish;
  }

 private:
  static constexpr std::array<std::string_view, 2> kBandings{"each", "sum"};
  static constexpr std::array<std::string_view, 2> kBlends{"add", "multiply"};
  /// What white in the threshold map adds to N·L: enough to take -1 past any threshold.
  static constexpr float kShiftRange = 2;

  Color recolored(const Color& albedo, const Surface& surface) const {
    if (hue_ == 0 && saturation_ == 1 && value_ == 1) {
      return albedo;
    }
    return lerp(albedo, shift_hsv(albedo, hue_, saturation_, value_), mask_of(hsv_mask_, surface));
  }

  /// saturate(x) at sharpness 0, narrowing to one pixel at the threshold.
  Float band(Float x) const { return step_at(sharpness_ * threshold_, x); }
  Float step_at(float edge, Float x) const { return linear_step(edge, lerp(1.0F, fwidth(x), sharpness_), x); }

  /// Without the gradient, two lit sides of a box would merge into one shape.
  Color tint(Float x) const {
    const Float fade = 1.0F - sharpness_ * gradient_ * saturate(1.0F - x);
    return is_given(ramp_) ? look_up(ramp_, x) * fade : Color(fade);
  }

  /// One band for all the lights, in their mixed colour.
  Color band_sum(const Color& total) const {
    const Float strength = max_component(total);
    const Float level = band(strength) + (1 - sharpness_) * max(strength - 1.0F, 0.0F);
    return total * (level / max(strength, 1e-20F)) * tint(strength);
  }

  Float highlight(const Surface& surface, const LightSample& light, Float glossiness) const {
    const Float lobe = pow(dot(surface.normal, normalize(light.direction + surface.view)), glossiness);
    return lerp(lobe, crisp_step(0.5F, lobe), sharpness_);
  }

  Float rim(const Surface& surface) const {
    const Float facing = dot(surface.normal, surface.view);
    return lerp(1.0F - smoothstep(0.0F, 2 * rim_width_, facing), 1.0F - crisp_step(rim_width_, facing), sharpness_);
  }

  float sharpness_;
  float threshold_;
  Map threshold_map_;
  Map face_shadow_map_;
  Float3 shade_color_;
  Map shade_map_;
  std::optional<Float3> second_shade_color_;
  float second_threshold_;
  float gradient_;
  RampSource ramp_;
  bool bands_sum_;
  std::optional<Float3> ambient_;
  Float3 specular_color_;
  Map specular_map_;
  float glossiness_;
  Map gloss_map_;
  Float3 rim_color_;
  float rim_width_;
  float rim_in_shade_;
  CubeMap reflection_;
  Float3 reflection_color_;
  Matcap matcap_;
  bool matcap_multiplies_;
  float hue_;
  float saturation_;
  float value_;
  Map hsv_mask_;
};

template ShaderPointer make_shader<Anime>(MaterialKeys& keys);

}  // namespace celrast::CELRAST_ISA
