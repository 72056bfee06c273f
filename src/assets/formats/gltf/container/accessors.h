#pragma once

#include <cstdint>
#include <vector>

#include "assets/formats/gltf/container/buffers.h"

namespace celrast::gltf {

/// Reads accessors of any component type, stride and sparseness. Everything throws Error.
class Accessors {
 public:
  Accessors(const Model& model, const Document& document, Buffers& buffers)
      : model_(model), gltf_(document.gltf), buffers_(buffers) {}

  /// Of an accessor with from `least` to `most` components, at most 4. A missing fourth is 1.
  std::vector<Float4> vectors(std::size_t index, int least, int most);
  /// Of an accessor with that many components, one after another. They must all be finite.
  std::vector<float> numbers(std::size_t index, int components);
  std::vector<std::uint32_t> indices(std::size_t index);

 private:
  /// Elements in a buffer, which has room for them all.
  struct Elements {
    const char* first;
    std::size_t stride;
    int type;
  };

  Elements locate(std::size_t accessor, const spec::Accessor::Storage& storage, std::size_t count, int components,
                  bool strided);
  /// Calls `prepare(count)` once the accessor is known to be sound, then `store(element, component, value)`.
  template <class Prepare, class Store>
  void read(std::size_t index, int least, int most, const Prepare& prepare, const Store& store);

  const Model& model_;
  const spec::File& gltf_;
  Buffers& buffers_;
};

}  // namespace celrast::gltf
