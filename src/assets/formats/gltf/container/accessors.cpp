#include "assets/formats/gltf/container/accessors.h"

#include <algorithm>
#include <limits>

#include "base/bytes.h"

namespace celrast::gltf {
namespace {

/// Calls `use` with a zero of the component type. Returns false if glTF has no such type.
template <class Use>
bool with_type(int type, const Use& use) {
  const auto attempt = [&](int code, auto zero) {
    if (type == code) {
      use(zero);
    }
    return type == code;
  };
  return attempt(spec::kFloat, float{}) || attempt(spec::kByte, std::int8_t{}) ||
         attempt(spec::kUnsignedByte, std::uint8_t{}) || attempt(spec::kShort, std::int16_t{}) ||
         attempt(spec::kUnsignedShort, std::uint16_t{}) || attempt(spec::kUnsignedInt, std::uint32_t{});
}

bool is_index_type(int type) {
  return type == spec::kUnsignedByte || type == spec::kUnsignedShort || type == spec::kUnsignedInt;
}

}  // namespace

Accessors::Elements Accessors::locate(std::size_t accessor, const spec::Accessor::Storage& storage, std::size_t count,
                                      int components, bool strided) {
  const auto [view, offset, type] = storage;
  std::size_t size = 0;
  if (!with_type(type, [&](auto zero) { size = sizeof(zero) * components; })) {
    fail(model_, item("accessors", accessor), "has the unknown componentType " + std::to_string(type));
  }
  const std::size_t given_stride = strided ? gltf_.buffer_views[view].byte_stride : 0;
  const std::size_t stride = given_stride != 0 ? given_stride : size;
  if (stride < size) {
    fail(model_, item("accessors", accessor),
         "has elements longer than the byteStride of " + item("bufferViews", view));
  }
  const std::string_view bytes = buffers_.view(view);
  if (offset + (count == 0 ? 0 : (count - 1) * stride + size) > bytes.size()) {
    fail(model_, item("accessors", accessor), "runs past the end of " + item("bufferViews", view));
  }
  return {bytes.data() + offset, stride, type};
}

template <class Prepare, class Store>
void Accessors::read(std::size_t index, int least, int most, const Prepare& prepare, const Store& store) {
  const spec::Accessor& accessor = gltf_.accessors[index];
  const int components = accessor.components;
  if (components < least || components > most || (accessor.is_matrix && components == 4)) {
    fail(model_, item("accessors", index),
         "has " + std::to_string(components) + " components where " + std::to_string(least) + " are needed");
  }
  const auto copy = [&](const Elements& from, std::size_t count, const auto& element_of) {
    with_type(from.type, [&]<class T>(T /*zero*/) {
      const bool normalized = accessor.normalized && std::is_integral_v<T>;
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t element = element_of(i);
        for (int c = 0; c < components; ++c) {
          const double value = load<T>(from.first + i * from.stride + c * sizeof(T));
          store(element, c, normalized ? std::max(value / std::numeric_limits<T>::max(), -1.0) : value);
        }
      }
    });
  };
  if (accessor.storage.view >= 0) {
    const Elements dense = locate(index, accessor.storage, accessor.count, components, true);
    prepare(accessor.count);
    copy(dense, accessor.count, [](std::size_t i) { return i; });
  } else {
    // Its count is then backed by nothing, and a few bytes of JSON could ask for any amount of memory.
    constexpr std::size_t kMostZeros = std::size_t{1} << 24U;
    if (accessor.count * components > kMostZeros) {
      fail(model_, item("accessors", index),
           "has no bufferView, and for such a one the limit is " + std::to_string(kMostZeros) + " numbers");
    }
    prepare(accessor.count);
  }
  if (accessor.sparse) {
    const spec::Accessor::Sparse& sparse = *accessor.sparse;
    if (!is_index_type(sparse.indices.component_type)) {
      fail(model_, item("accessors", index), "has sparse indices that are not unsigned integers");
    }
    const Elements places = locate(index, sparse.indices, sparse.count, 1, false);
    const Elements values = locate(index, sparse.values, sparse.count, components, false);
    copy(values, sparse.count, [&](std::size_t i) {
      const char* at = places.first + i * places.stride;
      const std::size_t element = places.stride == 1   ? load<std::uint8_t>(at)
                                  : places.stride == 2 ? load<std::uint16_t>(at)
                                                       : load<std::uint32_t>(at);
      if (element >= accessor.count) {
        fail(model_, item("accessors", index), "has a sparse index past its count");
      }
      return element;
    });
  }
}

std::vector<Float4> Accessors::vectors(std::size_t index, int least, int most) {
  constexpr std::array kMembers{&Float4::x, &Float4::y, &Float4::z, &Float4::w};
  const bool has_fourth = gltf_.accessors[index].components == 4;
  std::vector<Float4> result;
  read(
      index, least, most,
      [&](std::size_t count) {
        result.assign(count, {0, 0, 0, has_fourth ? 0.0F : 1.0F});
      },
      [&](std::size_t element, int c, double value) { result[element].*kMembers[c] = static_cast<float>(value); });
  return result;
}

std::vector<float> Accessors::numbers(std::size_t index, int components) {
  std::vector<float> result;
  read(
      index, components, components, [&](std::size_t count) { result.resize(count * components); },
      [&](std::size_t element, int c, double value) { result[element * components + c] = static_cast<float>(value); });
  if (!std::all_of(result.begin(), result.end(), [](float value) { return std::isfinite(value); })) {
    fail(model_, item("accessors", index), "holds a value that is infinite or not a number");
  }
  return result;
}

std::vector<std::uint32_t> Accessors::indices(std::size_t index) {
  if (!is_index_type(gltf_.accessors[index].storage.component_type) || gltf_.accessors[index].normalized) {
    fail(model_, item("accessors", index), "holds indices that are not unsigned integers");
  }
  std::vector<std::uint32_t> result;
  read(
      index, 1, 1, [&](std::size_t count) { result.resize(count); },
      [&](std::size_t element, int /*c*/, double value) { result[element] = static_cast<std::uint32_t>(value); });
  return result;
}

}  // namespace celrast::gltf
