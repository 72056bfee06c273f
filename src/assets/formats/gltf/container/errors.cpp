#include "assets/formats/gltf/container/errors.h"

#include "assets/model/assemble.h"
#include "celrast/error.h"

namespace celrast {

void fail(const Model& model, const std::string& where, const std::string& message) {
  throw Error(file_name(model) + ": " + where + " " + message);
}

std::string item(std::string_view list, std::size_t index) {
  return std::string(list) + "[" + std::to_string(index) + "]";
}

}  // namespace celrast
