#include "scene/auto/auto.h"

#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>

#include "assets/model/model_data.h"
#include "base/portable_math.h"
#include "celrast/error.h"
#include "raster/rasterizer.h"
#include "scene/auto/exporters.h"
#include "scene/auto/guesses.h"
#include "scene/auto/humanoid.h"
#include "scene/auto/surfaces.h"
#include "scene/auto/survey.h"
#include "scene/auto/viewpoint.h"
#include "scene/build/fingerprint.h"
#include "scene/build/objects.h"
#include "scene/camera/camera.h"
#include "scene/keys/sections.h"
#include "scene/syntax/write_toml.h"

namespace celrast {
namespace {

/// A box as the key `bounds` takes it, a little larger and in round numbers.
Value bounds_value(const Box& box) {
  const double size = length(box.high - box.low);
  const int digits = std::clamp(3 - static_cast<int>(portable::log2(size) * 0.30103), 0, 15);
  double scale = 1;
  for (int digit = 0; digit < digits; ++digit) {
    scale *= 10;
  }
  const auto side = [&](const Double3& corner, double outwards) {
    const auto place = [&](double x) {
      return std::round((x + outwards * size / 50) * scale + outwards / 2) / scale + 0.0;
    };
    return numbers_value({place(corner.x), place(corner.y), place(corner.z)});
  };
  return {Value::List{side(box.low, -1), side(box.high, 1)}, {}};
}

class SceneGuesser {
 public:
  SceneGuesser(Document& document, SeriesKind series, AssetCache& cache, const BuildTrial& build)
      : document_(document),
        series_(series),
        build_(build),
        sources_(cache, problems_, false),
        guesses_(document.root) {}

  std::string guess() && {
    const Value* list = given_.find("objects");
    const bool is_list = list != nullptr && std::holds_alternative<Value::List>(list->data);
    const std::vector<SceneObject> objects = read_objects(is_list ? list : nullptr, document_, sources_, problems_);
    if (objects.empty() || objects.size() != std::get<Value::List>(list->data).size()) {
      return guesses_.summary();
    }
    for (std::size_t i = 0; i < objects.size(); ++i) {
      const ObjectKeys& keys = objects[i].keys;
      const bool playing =
          series_.playing || keys.pose.animation || keys.pose.time > 0 || !keys.pose.animation_files.empty();
      try {
        if (keys.mesh != nullptr && keys.model) {
          guess_object({i, keys, *keys.model, objects.size() == 1, playing});
        }
      } catch (const Error&) {
        return guesses_.summary();  // Building the scene will report it, at its place in the file.
      }
    }
    // Pixel art has lines and edges of its own.
    if (!is_pixel_art()) {
      guess_picture(machined_ == objects.size(), objects.size() == 1 && pixel_cutouts_);
    }
    return guesses_.summary();
  }

 private:
  bool is_pixel_art() const { return series_.pixel_art || switched_on(given_.find("pixel_art")); }

  void guess_object(const GuessedObject& object) {
    const std::shared_ptr<const Survey> survey = survey_of(object.keys);
    guesses_.set(object.key({"auto_style"}), flag_value(true));
    guess_humanoid(object, is_pixel_art(), guesses_);
    guess_axes(object, survey->placement);
    if (object.keys.material == nullptr) {
      fine_edges_ = guess_surfaces(object, survey->surfaces, guesses_) || fine_edges_;
      pixel_cutouts_ =
          std::ranges::any_of(survey->surfaces,
                              [](const SurfaceSurvey& surface) { return surface.pixel_art && surface.has_holes; }) &&
          std::ranges::none_of(survey->surfaces,
                               [](const SurfaceSurvey& surface) { return surface.keys.find("outline") != nullptr; });
    }
    if (survey->has_decals && guesses_.set(object.key({"decals"}), flag_value(true))) {
      guesses_.say("labels in front of their walls");
    }
    if (survey->placement.cropped && !object.playing &&
        guesses_.set(object.key({"bounds"}), bounds_value(survey->placement.box))) {
      guesses_.say("framed past stray geometry");
    }
    machined_ += survey->machined && model_info(object.model).humanoid.empty() ? 1 : 0;
    if (object.alone && !survey->placement.box.empty() && !guesses_.given({"camera", "position"}) &&
        !guesses_.given({"camera", "from_model"})) {
      guess_camera(object, *survey);
    }
  }

  /// A rotation or a camera's `up` that the user gave was chosen for the model as the file has it.
  void guess_axes(const GuessedObject& object, const Placement& placement) {
    if (guesses_.given(object.key({"rotation"})) || guesses_.given(object.key({"up"})) ||
        guesses_.given({"camera", "up"})) {
      return;
    }
    const Value* facing = guesses_.find(object.key({"facing"}));
    const auto* front = facing == nullptr ? nullptr : std::get_if<std::string>(&facing->data);
    if (placement.z_up && (front == nullptr || !front->ends_with('z'))) {
      guesses_.set(object.key({"up"}), text_value("+z"));
      guesses_.say("stood up from +z");
    } else if (exported_by(model_info(object.model), {"blockbench"}) &&
               guesses_.set(object.key({"facing"}), text_value("-z"))) {
      guesses_.say("turned round");
    }
  }

  void guess_camera(const GuessedObject& object, const Survey& survey) {
    const Affine to_world = read_table(guesses_.find(object.key({})), problems_, read_object).to_world;
    Box box;
    for (const Double3& corner : survey.placement.box.corners()) {
      box.add(to_world.point(corner));
    }
    if (guesses_.given({"camera", "up"})) {
      return;
    }
    const double elevation = elevation_for(box.high - box.low, survey.machined);
    if (elevation != kDefaultElevation && guesses_.set({"camera", "elevation"}, number_value(elevation))) {
      guesses_.say("seen from higher up");
    }
    // A turntable shows every side, and a user who has turned the model has chosen one.
    if (!series_.turntable && !guesses_.given({"camera", "azimuth"}) &&
        object.keys.table->find("rotation") == nullptr && object.keys.table->find("facing") == nullptr &&
        model_info(object.model).humanoid.empty()) {
      if (const double azimuth = best_azimuth(object, box.high - box.low, elevation); azimuth != kDefaultAzimuth) {
        guesses_.set({"camera", "azimuth"}, number_value(azimuth));
        guesses_.say("seen from the side that shows most");
      }
    }
  }

  double best_azimuth(const GuessedObject& object, const Double3& size, double elevation) {
    constexpr double kTrialSide = 96;
    Value bare;
    for (const char* name : {"up", "facing", "bounds", "hide", "scene", "variant"}) {
      if (const Value* value = guesses_.find(object.key({name}))) {
        bare.set(name, *value);
      }
    }
    bare.set("auto_style", flag_value(true));
    Fingerprint question;
    question.text("azimuth").text(write_toml(bare)).plain(size).plain(elevation);
    bare.set("mesh", *object.keys.mesh);
    return *object.model.derived.get(question.bytes(), [&] {
      return std::make_shared<const double>(most_telling_azimuth(size, [&](double azimuth) {
        Document trial{.meshes = document_.meshes};
        trial.root.set("objects", {Value::List{bare}, {}});
        Guesses keys(trial.root);
        keys.set({"image", "width"}, number_value(kTrialSide));
        keys.set({"image", "height"}, number_value(kTrialSide));
        keys.set({"image", "background"}, text_value("transparent"));
        keys.set({"camera", "azimuth"}, number_value(azimuth));
        keys.set({"camera", "elevation"}, number_value(elevation));
        keys.set({"ink", "width"}, number_value(1));
        keys.set({"ink", "opacity"}, number_value(0.5));
        Value light = std::get<Value::List>(default_lights().data).front();
        light.set("shadows", flag_value(false));
        keys.set({"lights"}, {Value::List{std::move(light)}, {}});
        Image image;
        // A thread that waits in here must not take up another picture, which would wait for this same answer.
        tbb::this_task_arena::isolate([&] { Rasterizer().draw(build_(trial), Pass::kColor, image); });
        return image;
      }));
    });
  }

  void guess_picture(bool machined, bool pixel_cutouts) {
    constexpr int kMostSupersampledPixels = 1920 * 1200;
    const Value* image = given_.find("image");
    const Frame frame = read_table(image, problems_, read_image);
    const auto draw_ink = [&](double share) {
      const double width = std::clamp(std::min(frame.width, frame.height) * share, 1.0, 8.0);
      guesses_.set({"ink", "width"}, number_value(std::round(width * 100) / 100));
      guesses_.set({"ink", "color"}, text_value("#201418"));
      guesses_.set({"ink", "material_borders"}, flag_value(false));
      fine_edges_ = true;
    };
    const bool may_ink = !guesses_.given({"ink", "creases"});
    if (may_ink && machined) {
      // Thinner than the outline, as a technical illustration draws the edges inside a silhouette.
      draw_ink(1.0 / 360);
      // No regular polygon turns by this much, so no edge lies at the threshold and flickers along its length.
      guesses_.set({"ink", "crease_angle"}, number_value(29));
      guesses_.say("creases drawn");
    } else if (may_ink && pixel_cutouts && guesses_.set({"objects", "0", "style", "outline"}, flag_value(false))) {
      // An outline follows the boxes that the shapes are cut from. Ink follows what is seen.
      draw_ink(1.0 / 240);
      guesses_.set({"ink", "creases"}, flag_value(false));
      guesses_.say("ink round cut-outs");
    }
    if (fine_edges_ && frame.samples > 1 && frame.width * frame.height <= kMostSupersampledPixels &&
        guesses_.set({"image", "supersample"}, number_value(2))) {
      guesses_.say("supersampled");
    }
  }

  Document& document_;
  const Value given_ = document_.root;  ///< The objects' keys point into this copy, which no guess moves.
  SeriesKind series_;
  const BuildTrial& build_;
  Problems problems_;  ///< Never reported.
  Sources sources_;
  Guesses guesses_;
  std::size_t machined_ = 0;
  bool fine_edges_ = false;
  bool pixel_cutouts_ = false;  ///< Of the last object.
};

}  // namespace

bool wants_guesses(const Document& document) {
  const Value* value = document.root.find("auto");
  const bool* flag = value == nullptr ? nullptr : std::get_if<bool>(&value->data);
  return flag != nullptr && *flag;
}

std::string add_guesses(Document& document, SeriesKind series, AssetCache& cache, const BuildTrial& build) {
  return SceneGuesser(document, series, cache, build).guess();
}

}  // namespace celrast
