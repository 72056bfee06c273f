#include "compose/layers.h"

#include <unordered_map>
#include <utility>

#include "compose/over.h"
#include "scene/camera/framing.h"

namespace celrast {
namespace {

/// Gives the draws changed copies of their materials. Draws that shared one still do, so ink finds the same borders.
template <class Change>
void change_materials(Frame& frame, const Change& change) {
  std::unordered_map<std::shared_ptr<const Material>, std::shared_ptr<Material>> changed;
  for (Draw& draw : frame.draws) {
    std::shared_ptr<Material>& copy = changed[draw.material];
    if (!copy) {
      copy = std::make_shared<Material>(*draw.material);
      change(*copy);
    }
    draw.material = copy;
  }
}

Image render_frame(const Frame& frame, Pass pass, Rasterizer& rasterizer) {
  Image image;
  rasterizer.draw(frame, pass, image);
  return image;
}

std::uint8_t scaled_level(int level, int by) { return static_cast<std::uint8_t>((level * by + 127) / 255); }

/// Black surfaces still hide the lines behind them. One draw of white lines gives how much of each pixel they cover,
/// and one in their own colours gives that cover times the colour.
Image draw_lines(Frame frame, Rasterizer& rasterizer) {
  change_materials(frame, [](Material& material) { material.color = {}; });
  Image lines = render_frame(frame, Pass::kAlbedo, rasterizer);
  constexpr Float3 kWhite{1, 1, 1};
  change_materials(frame, [&](Material& material) {
    if (material.outline) {
      material.outline->color = kWhite;
    }
  });
  if (frame.ink) {
    frame.ink->color = kWhite;
  }
  const ColorSpace space = std::exchange(frame.color_space, ColorSpace::kGamma);
  const Image covers = render_frame(frame, Pass::kAlbedo, rasterizer);
  std::ranges::transform(lines.pixels(), covers.pixels(), lines.pixels().begin(), [&](Pixel line, Pixel cover) {
    return cover.r == 0
               ? Pixel{}
               : encode_pixel(decode_color(line, space) * (255.0 / cover.r), cover.r * cover.a / 65025.0, space);
  });
  return lines;
}

/// The rasterizer's shadow pass is grey, with the surfaces' cover as alpha. This makes it black with the shadow as
/// alpha, and lets the shadow on the `floor`, if there is one, show where the surfaces do not.
Image shadow_as_alpha(Image shares, const Image* floor) {
  for (std::size_t i = 0; i < shares.pixels().size(); ++i) {
    Pixel& pixel = shares.pixels()[i];
    const int behind = floor == nullptr ? 0 : floor->pixels()[i].a;
    pixel = {0, 0, 0, static_cast<std::uint8_t>((pixel.r * pixel.a + behind * (255 - pixel.a) + 127) / 255)};
  }
  return shares;
}

}  // namespace

Frame without_lines(Frame frame) {
  frame.ink.reset();
  change_materials(frame, [](Material& material) { material.outline.reset(); });
  return frame;
}

Image draw_pass(const Frame& frame, Pass pass, Rasterizer& rasterizer) {
  switch (pass) {
    case Pass::kAlbedo:
      return render_frame(without_lines(frame), pass, rasterizer);
    case Pass::kLines:
      return draw_lines(frame, rasterizer);
    case Pass::kShadow:
      return shadow_as_alpha(render_frame(without_lines(frame), pass, rasterizer), nullptr);
    default:
      return render_frame(frame, pass, rasterizer);
  }
}

Image draw_ground_shadow(const Frame& frame, const Ground& ground, Rasterizer& rasterizer) {
  Frame floor = without_lines(frame);
  for (Draw& draw : floor.draws) {
    draw.visible = false;
    draw.receive_shadows = false;
  }
  floor.draws.push_back(ground.floor);
  // A light under the floor would leave all of it in shadow.
  std::erase_if(floor.lights, [&](const Light& light) {
    return light.type == LightType::kDirectional ? light.direction.y >= 0
                                                 : light.position.y <= ground.floor.to_world.origin.y;
  });
  fit_depth_range(floor, floor.camera);
  return shadow_as_alpha(render_frame(floor, Pass::kShadow, rasterizer), nullptr);
}

Image draw_on_ground(const Frame& frame, const Ground& ground, Pass pass, Rasterizer& rasterizer) {
  if (pass != Pass::kColor && pass != Pass::kShadow) {
    return draw_pass(frame, pass, rasterizer);
  }
  const Image shadow = draw_ground_shadow(frame, ground, rasterizer);
  if (pass == Pass::kShadow) {
    return shadow_as_alpha(render_frame(without_lines(frame), pass, rasterizer), &shadow);
  }
  Frame cut_out = frame;
  cut_out.background_alpha = 0;
  const Image objects = render_frame(cut_out, pass, rasterizer);
  // The shadow is mixed with the background as a game engine or a browser would mix it, in sRGB.
  const Pixel background = background_pixel(frame);
  std::array<Pixel, 256> floors{};
  for (int share = 0; share < std::ssize(floors); ++share) {
    const Pixel tint{ground.color.r, ground.color.g, ground.color.b, scaled_level(ground.color.a, share)};
    floors[share] = over(tint, background, ColorSpace::kGamma);
  }
  Image picture = Image::uninitialized(frame.width, frame.height,
                                       frame.background_alpha < 1 ? PixelFormat::kRgba : PixelFormat::kRgb);
  std::ranges::transform(objects.pixels(), shadow.pixels(), picture.pixels().begin(),
                         [&](Pixel object, Pixel shade) { return over(object, floors[shade.a], frame.color_space); });
  return picture;
}

}  // namespace celrast
