#include "scene/sprite_setup.h"

#include "base/limits.h"
#include "base/text.h"
#include "scene/build/attachments.h"
#include "scene/build/in_place.h"
#include "scene/camera/ground_point.h"
#include "scene/camera/support_points.h"

namespace celrast {
namespace {

constexpr int kPixelArtDefaultSide = 64;
/// Before `scale`. It is drawn with 16 samples to a pixel, each of which takes 24 bytes.
constexpr int kPixelArtMostSide = 1024;
/// For the outline, and for the half pixel that each of the camera and the root may be moved.
constexpr double kPixelArtMargin = 2;
/// The sine of 15 degrees. The shadow of a lower light is too long to be worth its room in the picture.
constexpr double kLowestFramedLight = 0.2588;

/// The map that slides each point along a light's rays onto the floor.
Affine onto_floor(const Double3& rays, double height) {
  const Double3 slide = rays * (1 / rays.y);
  return {{1, 0, 0}, Double3{0, 1, 0} - slide, {0, 0, 1}, slide * height};
}

/// Halves go up, and so does what rounding errors have left just short of one: the middle of a picture with an odd
/// side is such a place, and must go the same way in every view.
ScreenOffset nearest_pixel(const ScreenOffset& place) {
  return {std::floor(place.x + 0.501), std::floor(place.y + 0.501)};
}

ScreenOffset times(const ScreenOffset& offset, int factor) { return {offset.x * factor, offset.y * factor}; }

const SceneObject* first_playing(std::span<const SceneObject> objects) {
  const auto found =
      std::ranges::find_if(objects, [](const SceneObject& object) { return object.playing > 0 && !object.holder; });
  return found == objects.end() ? nullptr : &*found;
}

}  // namespace

SpriteSetup::SpriteSetup(const Sections& sections, const SceneRequest& request, const Location& where, Sources& sources,
                         Problems& problems, LoadedScene& scene, CameraKeys& camera)
    : request_(request),
      where_{where.source},
      sources_(sources),
      problems_(problems),
      scene_(scene),
      fixed_scale_(camera.pixels_per_unit.has_value()) {
  if (switched_on(sections.ground)) {
    ground_ = read_table(sections.ground, problems, read_ground);
  }
  if (request.pixel_art || switched_on(sections.pixel_art)) {
    read_pixel_art_table(sections);
    if (!camera.orthographic && !camera.fov && !camera.from_model) {
      camera.orthographic = true;
    }
  }
  if (camera.pixels_per_unit) {
    camera.ortho_height = scene.frame.height / *camera.pixels_per_unit;
  }
  // A camera that the scene has aimed is moved only for pixel art, which needs it.
  const bool framed = !camera.position && !camera.target && !camera.from_model;
  keeps_to_grid_ = scene.pixel_art || (framed && (fixed_scale_ || !request.shot.clips.empty()));
}

void SpriteSetup::read_pixel_art_table(const Sections& sections) {
  const PixelArt& art = scene_.pixel_art.emplace(
      read_table(sections.pixel_art, problems_, [&](Keys& keys) { return read_pixel_art(keys, sources_); }));
  const auto is_given = [&](std::string_view key) {
    return sections.image != nullptr && sections.image->find(key) != nullptr;
  };
  Frame& frame = scene_.frame;
  if (!is_given("width")) {
    frame.width = is_given("height") ? frame.height : kPixelArtDefaultSide;
  }
  if (!is_given("height")) {
    frame.height = frame.width;
  }
  const int side = std::max(frame.width, frame.height);
  if (side > kPixelArtMostSide) {
    problems_.error(where_, "pixel art may be at most " + std::to_string(kPixelArtMostSide) +
                                " pixels a side; give a smaller size, and enlarge it with pixel_art.scale");
  } else if (side * art.scale > limits::kPictureSide) {
    problems_.error(where_, "with this \"scale\" the pixel art is beyond the limit of " +
                                std::to_string(limits::kPictureSide) + " pixels a side");
  }
}

FramingRules SpriteSetup::framing(std::span<const SceneObject> objects, std::span<const SceneLight> lights) {
  FramingRules rules;
  if (ground_ || keeps_to_grid_ || request_.marks) {
    ground_point_ = ground_point(objects);
    ground_point_.y = ground_ ? ground_->height.value_or(ground_point_.y) : ground_point_.y;
  }
  if (keeps_to_grid_) {
    rules.axis_point = ground_point_;
  }
  if (scene_.pixel_art) {
    rules.margin = kPixelArtMargin;
  }
  if (ground_ && ground_->color.a > 0) {
    rules.shadows = [lights, height = ground_point_.y](const Camera& view) {
      std::vector<Affine> maps;
      for (const SceneLight& source : lights) {
        const Light light = aim_light(source, view);
        if (light.shadows && light.type == LightType::kDirectional && light.direction.y < -kLowestFramedLight) {
          maps.push_back(onto_floor(light.direction, height));
        }
      }
      return maps;
    };
  }
  return rules;
}

void SpriteSetup::finish(std::span<const SceneObject> objects) {
  if (keeps_to_grid_) {
    snap_camera();
  }
  if (scene_.pixel_art) {
    snap_roots(objects);
  }
  if (ground_) {
    add_ground();
  }
  if (request_.marks) {
    mark(objects);
  }
  if (fixed_scale_) {
    warn_if_cut_off(objects);
  }
}

void SpriteSetup::snap_camera() {
  const LocalProjection projection(scene_.frame, ground_point_);
  const ScreenOffset place = projection.place();
  const ScreenOffset corner = nearest_pixel(place);
  Camera& camera = scene_.frame.camera;
  camera.position = camera.position + projection.to_world({place.x - corner.x, place.y - corner.y});
}

/// A model that moves by whole pixels keeps its pixels.
void SpriteSetup::snap_roots(std::span<const SceneObject> objects) {
  const LocalProjection projection(scene_.frame, ground_point_);
  std::vector<Double3> nudges(objects.size());
  for (const std::size_t i : holders_first(objects)) {
    if (const std::optional<Holder>& holder = objects[i].holder) {
      nudges[i] = nudges[holder->object];
    } else if (objects[i].playing > 0) {
      const ScreenOffset moved = projection.to_screen(root_travel(objects[i]).seen);
      const ScreenOffset steps = nearest_pixel(moved);
      nudges[i] = projection.to_world({steps.x - moved.x, steps.y - moved.y});
      if (&objects[i] == first_playing(objects)) {
        const auto whole = [](double pixels) {
          return static_cast<int>(std::clamp<double>(pixels, -limits::kPictureSide, limits::kPictureSide));
        };
        scene_.marks.root_steps = {whole(steps.x), whole(steps.y)};
      }
    }
  }
  for (Draw& draw : scene_.frame.draws) {
    draw.to_world.origin = draw.to_world.origin + nudges[draw.object];
  }
}

void SpriteSetup::add_ground() {
  Box box;
  box.add(ground_point_);
  for (const Draw& draw : scene_.frame.draws) {
    box.add(world_bounds(draw));
  }
  // Wide enough for the shadow of a light 3 degrees above the horizon.
  const double reach = std::clamp(20 * length(box.high - box.low), 1 / limits::kMagnitude, limits::kMagnitude);
  const Affine to_world{{reach, 0, 0}, {0, reach, 0}, {0, 0, reach}, ground_point_};
  const PosedModel plane = pose_model(*sources_.shape("plane", 1, where_), {});
  scene_.ground = Ground{{.mesh = plane.instances.front().mesh,
                          .to_world = to_world,
                          .material = std::make_shared<Material>(),
                          .cast_shadows = false},
                         ground_.value().color};
}

void SpriteSetup::mark(std::span<const SceneObject> objects) {
  const LocalProjection projection(scene_.frame, ground_point_);
  const int scale = scene_.pixel_art ? scene_.pixel_art->scale : 1;
  SpriteMarks& marks = scene_.marks;
  marks.pivot = times(projection.place(), scale);
  if (const SceneObject* object = first_playing(objects); object != nullptr && request_.shot.in_place) {
    const RootTravel travel = root_travel(*object);
    marks.travel = times(projection.to_screen(travel.whole), scale);
    marks.travel_so_far = times(projection.to_screen(travel.so_far), scale);
    marks.distance = length(travel.whole);
  }
}

void SpriteSetup::warn_if_cut_off(std::span<const SceneObject> objects) {
  const Frame& frame = scene_.frame;
  const std::array sides{frame.camera.right, -frame.camera.right, frame.camera.up, -frame.camera.up};
  const auto is_outside = [&](const Double3& point) {
    constexpr double kSlack = 0.01;
    const ScreenOffset place = LocalProjection(frame, point).place();
    return std::min({place.x, place.y, frame.width - place.x, frame.height - place.y}) < -kSlack;
  };
  if (std::ranges::any_of(present_support_points(objects, sides), is_outside)) {
    const Shot& shot = request_.shot;
    problems_.warn(where_, "the picture's edge cuts the objects off" +
                               (shot.clips.empty() ? "" : " in " + quote(scene_.clips[shot.clip].name)) +
                               "; give a larger size, or fewer \"pixels_per_unit\"");
  }
}

}  // namespace celrast
