#include "assets/model/material_keys.h"

#include <algorithm>
#include <numbers>

#include "base/portable_math.h"

namespace celrast {
namespace {

void set_nested(Value& table, std::string_view key, Value value) {
  const std::size_t dot = key.find('.');
  if (dot == std::string_view::npos) {
    table.set(key, std::move(value));
    return;
  }
  const Value* old = table.find(key.substr(0, dot));
  Value inner = old != nullptr ? *old : Value{};
  set_nested(inner, key.substr(dot + 1), std::move(value));
  table.set(key.substr(0, dot), std::move(inner));
}

const Value* find_nested(const Value& table, std::string_view key) {
  const std::size_t dot = key.find('.');
  const Value* value = table.find(key.substr(0, dot));
  return value == nullptr || dot == std::string_view::npos ? value : find_nested(*value, key.substr(dot + 1));
}

/// NaN becomes 0.
double within(double value, double most) { return value > 0 ? std::min(value, most) : 0; }

}  // namespace

void set_key(ModelMaterial& material, std::string_view key, decltype(Value::data) value) {
  set_nested(material.keys, key, {std::move(value)});
}

void set_color(ModelMaterial& material, std::string_view key, const Rgba& picked) {
  constexpr double kBrightest = 100;
  Value::List channels{
      {within(picked[0], kBrightest)}, {within(picked[1], kBrightest)}, {within(picked[2], kBrightest)}};
  if (picked[3] < 1) {
    channels.push_back({within(picked[3], 1)});
  }
  set_key(material, key, std::move(channels));
}

void set_linear_color(ModelMaterial& material, std::string_view key, const Rgba& linear) {
  const auto encode = [](double value) { return value == 1 ? 1 : portable::srgb_encode(within(value, 1e9)); };
  set_color(material, key, {encode(linear[0]), encode(linear[1]), encode(linear[2]), linear[3]});
}

std::optional<Rgba> linear_color(const ModelMaterial& material, std::string_view key) {
  const Value* value = find_nested(material.keys, key);
  if (value == nullptr) {
    return std::nullopt;
  }
  const auto& channels = std::get<Value::List>(value->data);
  const auto channel = [&](std::size_t i) { return i < channels.size() ? std::get<double>(channels[i].data) : 1; };
  return Rgba{portable::srgb_decode(channel(0)), portable::srgb_decode(channel(1)), portable::srgb_decode(channel(2)),
              channel(3)};
}

std::array<float, 6> gltf_uv_transform(std::array<double, 2> offset, std::array<double, 2> scale, double radians) {
  const auto [move_u, move_v] = offset;
  const auto [scale_u, scale_v] = scale;
  const double degrees = radians * 180 / std::numbers::pi;
  const double sine = portable::sin_degrees(degrees);
  const double cosine = portable::cos_degrees(degrees);
  const Float3 u = to_float({cosine * scale_u, -sine * scale_v, move_u + sine * scale_v});
  const Float3 v = to_float({sine * scale_u, cosine * scale_v, 1 - move_v - cosine * scale_v});
  return {u.x, u.y, u.z, v.x, v.y, v.z};
}

ModelMaterial two_sided_material(std::string name) {
  ModelMaterial material{std::move(name)};
  set_key(material, "double_sided", true);
  return material;
}

}  // namespace celrast
