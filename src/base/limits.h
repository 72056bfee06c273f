// The stated limits. Input beyond one is refused before memory is taken for it.
#pragma once

#include <cstdint>

namespace celrast::limits {

inline constexpr int kPictureSide = 16384;
inline constexpr int kTextureSide = 16384;
inline constexpr std::int64_t kTexturePixels = std::int64_t{1} << 27;

/// In one model file.
inline constexpr std::int64_t kModelTriangles = 50'000'000;
inline constexpr std::int64_t kModelVertices = 3 * kModelTriangles;
inline constexpr std::int64_t kModelPixels = std::int64_t{1} << 29;
/// Records and values in an FBX file; objects, components and colours in a 3MF file.
inline constexpr std::int64_t kModelRecords = 50'000'000;
/// Keys in one FBX take, and numbers in the clip that is made of it.
inline constexpr std::int64_t kClipKeys = 50'000'000;
/// Blend shapes of one FBX mesh.
inline constexpr int kMorphTargets = 65536;
/// Items, components and volumes of one 3MF file, counting every instance. An item takes a few bytes of the file, and
/// is a draw that may cover the whole picture.
inline constexpr std::int64_t kPlacedObjects = 100'000;
/// The triangles that a slicer's paint adds to one object.
inline constexpr std::int64_t kPaintedTriangles = 10'000'000;
/// How many times its own size a zip archive may unpack to, once that is more than kUnpackedBytesOfAnyZip.
inline constexpr std::uint64_t kZipRatio = 200;
inline constexpr std::uint64_t kUnpackedBytesOfAnyZip = std::uint64_t{1} << 20U;
inline constexpr std::int64_t kXmlTagBytes = std::int64_t{16} << 20U;
/// Corners of one face.
inline constexpr int kFaceCorners = 65536;
/// Of a file that is read whole, which is every kind but UTF-8 OBJ, 3MF and binary STL.
inline constexpr std::uint64_t kFileBytes = (std::uint64_t{1} << 31U) - 1;
/// The `segments` of a built-in shape.
inline constexpr int kSegments = 2048;
/// In one scene, counting every instance.
inline constexpr std::int64_t kSceneTriangles = 500'000'000;
/// Mesh parts placed in one scene.
inline constexpr int kDraws = 1'000'000;
inline constexpr int kLights = 256;

/// Of tables and lists in a file, of `extends`, and of a model's nodes.
inline constexpr int kNesting = 256;

/// How far into a clip spring bones are simulated.
inline constexpr int kPhysicsSeconds = 600;
/// The colliders of each of a model's springs, summed.
inline constexpr std::int64_t kSpringColliders = 1'000'000;

inline constexpr int kThreads = 1024;

/// Pictures in one run.
inline constexpr std::int64_t kJobs = 1'000'000;

/// In pixels of the finished picture.
inline constexpr double kInkWidth = 16;
inline constexpr double kOutlineWidth = 1024;

inline constexpr std::uint64_t kSceneFileBytes = std::uint64_t{64} << 20U;
/// Of any number in a scene, and of any coordinate in its world. The square of it still fits a float.
inline constexpr double kMagnitude = 1e15;
/// Of a colour's channel, and of a light's intensity.
inline constexpr double kColor = 1e6;
inline constexpr int kShadowMapSide = 16384;
inline constexpr int kRampStops = 256;

}  // namespace celrast::limits
