#include "raster/shade/kernel/user_shading.h"

#include "raster/tile/kernel/shader_inputs.h"
#include "shading/compiler/user_shader.h"

namespace celrast::CELRAST_ISA {
namespace {

using compiler::UserShader;
using compiler::Varying;

class UserShading {
 public:
  UserShading(const FramePlan& plan, const PatchBatch& batch, std::span<Surface> surfaces, const Float* visibility,
              Color* colors)
      : plan_(plan),
        frame_(*plan.camera.shader_frame),
        batch_(batch),
        probed_(probed_quads(plan, batch)),
        shader_(probed_.empty() ? *batch.layer.material->user_shader
                                : frame_.probe()->traced(*batch.layer.material->user_shader)),
        inputs_(batch.tile, batch.layer, batch.patches, batch.blocks, surfaces),
        surfaces_(surfaces),
        size_(static_cast<int>(surfaces.size())),
        visibility_(visibility),
        colors_(colors) {}

  void shade() {
    run_color();
    if (shader_.light) {
      run_lights(*shader_.light);
    }
  }

 private:
  /// Puts a light among the inputs of some vectors. Returns whether it reaches any of their pixels.
  bool set_light_inputs(std::size_t index, int first, int count) {
    const PlacedLight& light = plan_.rig.lights[index];
    bool reaches = false;
    for (int vector = first; vector < first + count; ++vector) {
      const Beam beam = beam_of_any(light, surfaces_[vector].position);
      inputs_.set(Varying::kLight, vector, {beam.direction, beam.falloff});
      inputs_.of(Varying::kLightVisibility, 0)[vector] = visibility_[vector * plan_.rig.lights.size() + index];
      reaches = reaches || any(beam.falloff > 0.0F);
    }
    return reaches;
  }

  static Color color_of(const Machine& machine, int vector) {
    return {machine.output(0, vector), machine.output(1, vector), machine.output(2, vector)};
  }

  void run_color() {
    if (!plan_.rig.lights.empty() && needs_first_light()) {
      set_light_inputs(0, 0, size_);
    }
    const bool decodes = !shader_.is_lighting_model() && frame_.linear;
    Machine machine(shader_.color, inputs_.globals());
    for (int first = 0; first < size_; first += kRunVectors) {
      const int count = std::min(kRunVectors, size_ - first);
      inputs_.load(machine, first, count);
      run(machine, first, count, -1);
      for (int i = 0; i < count; ++i) {
        Color color = color_of(machine, i);
        if (decodes) {  // So that encoding the picture gives back what the shader wrote.
          color = {srgb_decode(saturate(color.x)), srgb_decode(saturate(color.y)), srgb_decode(saturate(color.z))};
        }
        colors_[first + i] = color;
        surfaces_[first + i].alpha =
            only(mask_in(machine.output(UserShader::kKept, i)), machine.output(UserShader::kAlpha, i));
      }
    }
  }

  bool needs_first_light() const {
    return std::ranges::any_of(shader_.color.varyings, [](const compiler::Program::Input& input) {
      return static_cast<Varying>(input.source / 4) >= Varying::kLight;
    });
  }

  void run_lights(const compiler::Program& program) {
    compiler::Globals globals = inputs_.globals();
    Machine machine(program, globals);
    for (int first = 0; first < size_; first += kRunVectors) {
      const int count = std::min(kRunVectors, size_ - first);
      bool loaded = false;
      for (std::size_t index = 0; index < plan_.rig.lights.size(); ++index) {
        if (!set_light_inputs(index, first, count)) {
          continue;
        }
        const Float* falloff = inputs_.of(Varying::kLight, 3) + first;
        for (int i = 0; i < count; ++i) {
          inputs_.of(Varying::kActive, 0)[first + i] = word_of(whole_quads(falloff[i] > 0.0F));
        }
        if (plan_.rig.lights.size() > 1) {
          set_light(globals, plan_.rig.lights[index].color, plan_.rig.lights[index].type);
          machine.set_globals(globals);
        }
        inputs_.load(machine, first, count, std::exchange(loaded, true));
        run(machine, first, count, static_cast<int>(index));
        for (int i = 0; i < count; ++i) {
          colors_[first + i] += only(falloff[i] > 0.0F, color_of(machine, i));
        }
      }
    }
  }

  /// `light` is -1 for the colour program.
  [[gnu::noinline]] void run(Machine& machine, int first, int count, int light) {
    machine.run(count);
    if (frame_.diagnostics == nullptr) {
      return;
    }
    for (int i = 0; i < count; ++i) {
      Mask broken = machine.nan_lanes(i);
      if (light >= 0) {
        broken = broken & (inputs_.of(Varying::kLight, 3)[first + i] > 0.0F);
      }
      for_each_bit(broken.bits(), [&](int lane) { report_nan(machine, first, count, i * kLanes + lane); });
    }
    for (const int lane : probed_) {
      if (lane >= first * kLanes && lane < (first + count) * kLanes) {
        Probe::Fragment& fragment = frame_.probe()->fragment_of(batch_.patch_of(lane).triangle);
        fragment.traces.push_back({.program = &machine.program, .light = light});
        machine.trace(count, lane - first * kLanes, Probe::Trace::kMostWords, fragment.traces.back().words);
      }
    }
  }

  [[gnu::cold, gnu::noinline]] void report_nan(Machine& machine, int first, int count, int lane_in_run) const {
    const int lane = first * kLanes + lane_in_run;
    if (lane >= batch_.lane_count()) {
      return;
    }
    Diagnostics& diagnostics = *frame_.diagnostics;
    const int x = batch_.pixel_of(lane)[0] / plan_.supersample;
    const int y = batch_.pixel_of(lane)[1] / plan_.supersample;
    if (diagnostics.is_first_nan(0, x, y) && batch_.shows(lane)) {
      diagnostics.report_nan(0, x, y,
                             compiler::place_text(machine.program.files, machine.find_nan(count, lane_in_run)));
    }
  }

  const FramePlan& plan_;
  const ShaderFrame& frame_;
  const PatchBatch& batch_;
  std::vector<int> probed_;
  const UserShader& shader_;
  ShaderInputs inputs_;
  std::span<Surface> surfaces_;
  int size_;
  const Float* visibility_;
  Color* colors_;
};

}  // namespace

Shader::Needs needs_of(const UserShader& shader) {
  return {.lights = shader.light || shader.reads(Varying::kLight) || shader.reads(Varying::kLightVisibility),
          .vertex_colors = true,
          .place = shader.reads(Varying::kSurfacePosition)};
}

[[gnu::noinline]] void shade_by_user(const FramePlan& plan, const PatchBatch& batch, std::span<Surface> surfaces,
                                     const Float* visibility, Color* colors) {
  UserShading(plan, batch, surfaces, visibility, colors).shade();
}

}  // namespace celrast::CELRAST_ISA
