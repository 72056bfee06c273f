// What celrast supplies to a user's shader, and the names by which a shader asks for it.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace celrast::compiler {

/// Up to four floats for each pixel, which the rasterizer writes into a program's registers.
enum class Varying : std::uint8_t {
  kActive,  ///< A mask: the lanes that are run at all.
  kPixel,   ///< The pixel's centre from the top left of the picture; then gl_FragCoord's z and w.
  kSide,    ///< 1 on a front face, and -1 on a back face.
  kPosition,
  kNormal,
  kObjectPosition,
  kObjectNormal,
  kUvs,  ///< Both sets.
  kColor,
  kTangent,
  kAlbedo,
  kSurfacePosition,  ///< These three are as the built-in models have them.
  kSurfaceNormal,
  kSurfaceView,
  kLight,  ///< The direction towards it, and its falloff.
  kLightVisibility,
};
inline constexpr std::size_t kVaryingCount = static_cast<std::size_t>(Varying::kLightVisibility) + 1;

/// Numbers that are the same for all pixels, at these places. Matrices are stored by columns.
using Globals = std::array<float, 56>;
namespace global {
inline constexpr int kResolution = 0;  ///< Width, height and 1.
inline constexpr int kTime = 3;
inline constexpr int kFrame = 4;
inline constexpr int kCameraPosition = 5;
inline constexpr int kViewMatrix = 8;
inline constexpr int kProjectionMatrix = 24;
inline constexpr int kLevelAmbient = 40;  ///< As in LightRig.
inline constexpr int kAmbientPerY = 43;
inline constexpr int kAmbientColor = 46;
inline constexpr int kLightColor = 49;
inline constexpr int kLightIsDirectional = 52;
}  // namespace global

/// Where a shader is used.
enum class Stage : std::uint8_t { kMaterial, kEffect };

/// A name that celrast fills in.
struct Supplied {
  enum class From : std::uint8_t {
    kVarying,       ///< `index` is 4 times a Varying, plus the first component.
    kGlobal,        ///< `index` is a place in the Globals.
    kMatrix,        ///< The same, for a 4x4 matrix.
    kViewPoint,     ///< A varying, as a point in the camera's space.
    kViewVector,    ///< The same for a direction.
    kLightColor,    ///< The light's colour times its falloff.
    kPicturePlace,  ///< From (0, 0) at the bottom left of the picture to (1, 1).
    kScene,         ///< `index` is a Table.
  };

  std::string_view name;
  From from;
  int index;
  int size;
  bool for_materials;
  bool for_effects;
};

/// What has this name at this stage, or null.
const Supplied* find_supplied(std::string_view name, Stage stage);

/// All names, those that only celrast's own preambles use included.
std::span<const Supplied> supplied_names();

/// Whether a name is one of those that celrast's own preambles declare.
inline bool is_internal_name(std::string_view name) { return name.starts_with("celrast_"); }

}  // namespace celrast::compiler
