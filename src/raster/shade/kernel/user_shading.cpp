#include "raster/shade/kernel/user_shading.h"

#include "raster/shade/kernel/probe_recorder.h"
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
    // Last, since the programs read the surfaces where they lie.
    for (int i = 0; replaces_alpha() && i < size_; ++i) {
      surfaces_[i].alpha = alphas_[i];
    }
  }

 private:
  /// Only blending and the probe look at it.
  bool replaces_alpha() const { return batch_.layer.coverage == Coverage::kBlended || !probed_.empty(); }

  bool choose_light(std::size_t index) {
    return inputs_.set_light(plan_.rig.lights[index], {visibility_ + index, plan_.rig.lights.size()});
  }

  void run_color() {
    if (!plan_.rig.lights.empty() && needs_first_light()) {
      choose_light(0);
    }
    const bool decodes = !shader_.is_lighting_model() && frame_.linear;
    Machine machine(shader_.color, inputs_.globals());
    const Outputs outputs = machine.outputs();
    for (int first = 0; first < size_; first += kRunVectors) {
      const int count = std::min(kRunVectors, size_ - first);
      inputs_.load(machine, first, count);
      run(machine, first, count, -1);
      Color* const colors = colors_ + first;
      for (int i = 0; i < count; ++i) {
        colors[i] = outputs.color(i);
      }
      // So that encoding the picture gives back what the shader wrote.
      for (int i = 0; decodes && i < count; ++i) {
        const Color held = saturate(colors[i]);
        colors[i] = {srgb_decode(held.x), srgb_decode(held.y), srgb_decode(held.z)};
      }
      for (int i = 0; replaces_alpha() && i < count; ++i) {
        alphas_[first + i] = only(mask_in(outputs.kept[i]), outputs.alpha[i]);
      }
    }
  }

  bool needs_first_light() const {
    static_assert(static_cast<std::size_t>(Varying::kLight) + 2 == compiler::kVaryingCount, "the light's come last");
    return std::ranges::any_of(shader_.color.varyings, [](const compiler::Program::Input& input) {
      return static_cast<Varying>(input.source / 4) >= Varying::kLight;
    });
  }

  void run_lights(const compiler::Program& program) {
    compiler::Globals globals = inputs_.globals();
    Machine machine(program, globals);
    for (std::size_t index = 0; index < plan_.rig.lights.size(); ++index) {
      const PlacedLight& light = plan_.rig.lights[index];
      if (!choose_light(index)) {
        continue;
      }
      if (index > 0) {
        set_light(globals, light.color, light.type);
        machine.set_globals(globals);
      }
      inputs_.set_all_active();
      for (int i = 0; light.type != LightType::kDirectional && i < size_; ++i) {
        inputs_.set_active(i, inputs_.of(Varying::kLight, 3)[i] > 0.0F);
      }
      add_light(machine, static_cast<int>(index));
    }
  }

  void add_light(Machine& machine, int light) {
    const Outputs outputs = machine.outputs();
    const Stream falloff = inputs_.of(Varying::kLight, 3);
    for (int first = 0; first < size_; first += kRunVectors) {
      const int count = std::min(kRunVectors, size_ - first);
      inputs_.load(machine, first, count);
      run(machine, first, count, light);
      Color* const colors = colors_ + first;
      for (int i = 0; i < count; ++i) {
        colors[i] += only(falloff[first + i] > 0.0F, outputs.color(i));
      }
    }
  }

  /// `light` is -1 for the colour program.
  [[gnu::noinline]] void run(Machine& machine, int first, int count, int light) {
    machine.run(count);
    if (frame_.diagnostics == nullptr) {
      return;
    }
    const Outputs outputs = machine.outputs();
    for (int i = 0; i < count; ++i) {
      Mask broken = outputs.nan_lanes(i, batch_.layer.coverage == Coverage::kBlended);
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
  std::array<Float, kBatchSize> alphas_;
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
