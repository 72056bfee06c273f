#include "scene/load.h"

#include <cmath>
#include <set>

#include "celrast/error.h"
#include "scene/auto/auto.h"
#include "scene/auto/survey.h"
#include "scene/build/animation_files.h"
#include "scene/build/figures.h"
#include "scene/build/objects.h"
#include "scene/build/playback.h"
#include "scene/build/shader_time.h"
#include "scene/camera/camera.h"
#include "scene/keys/lights.h"
#include "scene/keys/sections.h"
#include "scene/schema/declarations.h"
#include "scene/sprite_setup.h"
#include "scene/syntax/settings.h"

namespace celrast {
namespace {

void check_shot(const Shot& shot) {
  if (shot.view < 0 || shot.view >= shot.views || shot.frame < 0 || shot.frame >= shot.frames) {
    throw Error("a picture must be one of its series' views and frames");
  }
  if (shot.time && !(std::isfinite(*shot.time) && *shot.time >= 0)) {
    throw Error("the time must be 0 or more seconds, not " + number_text(*shot.time));
  }
}

std::vector<std::filesystem::path> files_read(const Document& document, const Sources& sources) {
  std::vector<std::filesystem::path> files = document.files;
  std::set<std::string_view> seen;
  for (const std::filesystem::path& file : sources.files()) {
    if (seen.insert(file.native()).second) {
      files.push_back(file);
    }
  }
  return files;
}

/// `problems` holds those found so far.
LoadedScene build(const Document& document, const SceneRequest& request, AssetCache& cache, Problems problems) {
  check_shot(request.shot);
  Sources sources(cache, problems, request.strict, request.watch_files);
  const Sections sections = read_table(&document.root, problems, read_sections);

  LoadedScene scene{.frame = read_table(sections.image, problems, read_image)};
  Frame& frame = scene.frame;
  const ColorSpace space = frame.color_space;
  frame.environment =
      read_table(sections.environment, problems, [&](Keys& keys) { return read_environment(keys, space); });
  if (switched_on(sections.ink)) {
    const Ink ink = read_table(sections.ink, problems, [&](Keys& keys) { return read_ink(keys, space); });
    if (ink.width > 0) {
      frame.ink = ink;
    }
  }
  CameraKeys camera = read_table(sections.camera, problems, read_camera);
  SpriteSetup sprite(sections, request, document.root.location, sources, problems, scene, camera);
  const std::vector<SceneLight> lights = read_lights(sections.lights, space, problems);

  UserShaders shaders(document, request.shader, frame, sources, problems);
  Materials materials(sections.materials, request.shading, frame, shaders, sources, problems);
  std::vector<SceneObject> objects = read_objects(sections.objects, document, sources, problems);
  std::vector<ObjectKeys*> object_keys(objects.size());
  std::ranges::transform(objects, object_keys.begin(), [](SceneObject& object) { return &object.keys; });
  share_animation_files(request.animation_files, object_keys, sources, problems);
  Playback playback =
      (shaders.any() ? play_shot_with_shaders : play_shot)(objects, request.shot, document.root.location, problems);
  scene.clip_duration = playback.duration;
  scene.clips = std::move(playback.clips);
  if (request.only_clips) {
    return scene;
  }
  frame.draws = make_draws(objects, request.shot, materials, problems);
  materials.check_unused();
  frame.effects = shaders.read_effects(sections.effects);
  set_shader_time(request.shot, scene.clip_duration, scene.plays_once(request.shot), frame);
  const std::optional<ModelCamera> model_camera = find_model_camera(camera, objects, problems);
  if (camera.frame != nullptr) {
    camera.subject = find_subject(*camera.frame, objects, problems);
  }
  try {
    problems.throw_errors();
  } catch (const Error& error) {
    throw SceneError(error, files_read(document, sources));
  }

  camera.rules = sprite.framing(objects, lights);
  frame.camera = place_camera(camera, model_camera, objects, frame, request.shot);
  if (look_at_camera(objects, frame.camera)) {
    frame.draws = make_draws(objects, request.shot, materials, problems);
    problems.throw_errors();
    refit_depths(camera, frame, frame.camera);
  }
  for (const SceneLight& light : lights) {
    frame.lights.push_back(aim_light(light, frame.camera));
  }
  sprite.finish(objects);
  if (frame.draws.empty() && frame.effects.empty()) {
    problems.warn({document.root.location.source}, "there is nothing to draw");
  }
  const bool bare_model = !request.input.empty() && !is_scene_file(request.input) && objects.size() == 1;
  if (bare_model && document.root.find("auto") == nullptr && !camera.position && !camera.from_model &&
      camera.up == Double3{0, 1, 0}) {
    scene.hint = hint_for(objects.front());
  }
  scene.files = files_read(document, sources);
  scene.watched = sources.watched();
  scene.warnings = problems.warnings();
  return scene;
}

BuildTrial trial_builder(AssetCache& cache) {
  return [&cache](const Document& trial) { return build_scene(trial, {}, cache).frame; };
}

LoadedScene guess_and_build(const Document& given, const SceneRequest& request, AssetCache& cache, Problems problems) {
  if (!wants_guesses(given) || request.only_clips) {
    return build(given, request, cache, std::move(problems));
  }
  const Shot& shot = request.shot;
  const SeriesKind series{shot.plays() || !request.animation_files.empty(), shot.views > 1, request.pixel_art};
  Document document = given;
  std::string guessed = add_guesses(document, series, cache, trial_builder(cache));
  LoadedScene scene = build(document, request, cache, std::move(problems));
  scene.guessed = std::move(guessed);
  return scene;
}

}  // namespace

std::string add_still_guesses(Document& document, AssetCache& cache) {
  return add_guesses(document, {}, cache, trial_builder(cache));
}

LoadedScene build_scene(const Document& document, const SceneRequest& request, AssetCache& cache) {
  return guess_and_build(document, request, cache, Problems(where_it_belongs));
}

LoadedScene load_scene(const SceneRequest& request, AssetCache& cache) {
  Document document = read_document(request.input);
  Problems problems(where_it_belongs);
  for (const Setting& setting : request.settings) {
    try {
      apply_setting(document.root, setting);
    } catch (const Error& error) {
      problems.error({}, error.what());
    }
  }
  return guess_and_build(document, request, cache, std::move(problems));
}

}  // namespace celrast
