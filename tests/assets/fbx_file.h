// Writes small FBX files, binary and text.
#pragma once

#include <sstream>
#include <variant>

#include "models.h"
#include "support/zip_file.h"

namespace celrast::test {

using Doubles = std::vector<double>;
using Floats = std::vector<float>;
using Ints = std::vector<std::int32_t>;
using Longs = std::vector<std::int64_t>;

/// An embedded file: raw in a binary FBX, and Base64 in a text one.
struct FbxContent {
  std::string bytes;
};

struct FbxRecord {
  using Field = std::variant<int, std::int64_t, double, std::string, FbxContent, Doubles, Floats, Ints, Longs>;
  std::string name;
  std::vector<Field> fields;
  std::vector<FbxRecord> children;
};
using FbxRecords = std::vector<FbxRecord>;

enum class FbxSyntax { kText, kBinary32, kBinary64Deflated };

inline FbxRecord property(const std::string& name, const std::vector<FbxRecord::Field>& values) {
  FbxRecord record{"P", {name, "", "", "A"}};
  record.fields.insert(record.fields.end(), values.begin(), values.end());
  return record;
}

class FbxFile {
 public:
  static constexpr std::int64_t kSecond = 46'186'158'000;

  /// Adds an object and returns its id.
  int add(const std::string& kind, const std::string& name, const std::string& subtype, FbxRecords properties = {},
          FbxRecords children = {}) {
    children.push_back({"Properties70", {}, std::move(properties)});
    const int id = 100 + static_cast<int>(objects.size());
    objects.push_back({kind, {std::int64_t{id}, kind + "::" + name, subtype}, std::move(children)});
    return id;
  }

  /// Returns the child.
  int connect(int child, int parent, const std::string& property_name = "") {
    connections_.push_back({"C", {property_name.empty() ? "OO" : "OP", std::int64_t{child}, std::int64_t{parent}}});
    if (!property_name.empty()) {
      connections_.back().fields.emplace_back(property_name);
    }
    return child;
  }

  int node(const std::string& name, FbxRecords properties = {}, int parent = 0) {
    return connect(add("Model", name, "Null", std::move(properties)), parent);
  }

  /// The triangle whose corners are at 1 on the X, Y and Z axes.
  int triangle(int owner, FbxRecords layers = {}) {
    layers.push_back({"Vertices", {Doubles{1, 0, 0, 0, 1, 0, 0, 0, 1}}});
    layers.push_back({"PolygonVertexIndex", {Ints{0, 1, ~2}}});
    return connect(add("Geometry", "", "Mesh", {}, std::move(layers)), owner);
  }

  /// Adds a take, and returns its first layer.
  int take(const std::string& name, double start, double stop) {
    last_take =
        add("AnimationStack", name, "", {property("LocalStart", {ticks(start)}), property("LocalStop", {ticks(stop)})});
    return connect(add("AnimationLayer", "", ""), last_take);
  }

  /// All its keys have the same flags and data; by default they are linear.
  static FbxRecords keys(const Doubles& seconds, const Floats& values, int flags = 4,
                         const Floats& data = {0, 0, 0, 0}) {
    Longs times(seconds.size());
    std::ranges::transform(seconds, times.begin(), ticks);
    return {{"KeyTime", {times}},
            {"KeyValueFloat", {values}},
            {"KeyAttrFlags", {Ints{flags}}},
            {"KeyAttrDataFloat", {data}},
            {"KeyAttrRefCount", {Ints{static_cast<int>(seconds.size())}}}};
  }

  /// Returns the curve node.
  int animate(int layer, int object, const std::string& property_name, const std::string& component, FbxRecords curve) {
    const int curve_node = connect(connect(add("AnimationCurveNode", "", ""), layer), object, property_name);
    connect(add("AnimationCurve", "", "", {}, std::move(curve)), curve_node, "d|" + component);
    return curve_node;
  }

  std::string bytes(FbxSyntax syntax) const {
    const int version = syntax == FbxSyntax::kBinary32 ? 7400 : 7500;
    const FbxRecords top{{"FBXHeaderExtension", {}, {{"FBXVersion", {version}}, {"Creator", {creator}}}},
                         {"GlobalSettings", {}, {{"Properties70", {}, settings}}},
                         {"Definitions", {}, definitions},
                         {"Objects", {}, objects},
                         {"Connections", {}, connections_}};
    if (syntax == FbxSyntax::kText) {
      std::ostringstream text;
      text.precision(17);
      text << "; FBX 7.5.0 project file\n";
      write_text(top, text);
      return text.str();
    }
    std::string binary = std::string("Kaydara FBX Binary  \0\x1A\0", 23) + little_endian(version, 4);
    write_binary(top, syntax == FbxSyntax::kBinary64Deflated, binary);
    return binary;
  }

  Loaded load(const Pose& pose = {}, FbxSyntax syntax = FbxSyntax::kBinary64Deflated) const {
    return load_text("scene.fbx", bytes(syntax), pose);
  }

  FbxRecords settings{property("UnitScaleFactor", {100.0})};
  std::string creator = "Blender (stable FBX IO)";
  FbxRecords definitions;
  FbxRecords objects;
  int last_take = 0;

 private:
  static std::int64_t ticks(double seconds) { return std::llround(seconds * kSecond); }

  static std::string base64(const std::string& bytes) {
    std::string digits;
    for (std::size_t bit = 0; bit < 8 * bytes.size(); bit += 6) {
      const unsigned pair =
          static_cast<std::uint8_t>(bytes[bit / 8]) * 256U + static_cast<std::uint8_t>(bytes[bit / 8 + 1]);
      digits += "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"[(pair >> (10 - bit % 8)) & 63U];
    }
    return digits + std::string((4 - digits.size() % 4) % 4, '=');
  }

  static void write_text(const FbxRecords& records, std::ostream& out) {
    for (const FbxRecord& record : records) {
      out << record.name << ": ";
      for (const FbxRecord::Field& field : record.fields) {
        out << (&field == record.fields.data() ? "" : ", ");
        std::visit([&](const auto& value) { write_text_field(record.name, value, out); }, field);
      }
      if (!record.children.empty()) {
        out << " {\n";
        write_text(record.children, out);
        out << "}";
      }
      out << "\n";
    }
  }

  template <class T>
  static void write_text_field(const std::string& record, const T& value, std::ostream& out) {
    if constexpr (std::is_arithmetic_v<T>) {
      out << value;
    } else if constexpr (std::is_same_v<T, std::string>) {
      out << '"' << value << '"';
    } else if constexpr (std::is_same_v<T, FbxContent>) {
      out << ",\n \"" << base64(value.bytes.substr(0, 7)) << "\",\n \"" << base64(value.bytes.substr(7)) << '"';
    } else {
      out << '*' << value.size() << " {\n a: ";
      for (const auto& number : value) {
        out << (&number == value.data() ? "" : ",");
        if (record == "KeyAttrDataFloat") {
          out << std::bit_cast<std::int32_t>(static_cast<float>(number));
        } else {
          out << number;
        }
      }
      out << "\n}";
    }
  }

  /// A zlib stream of one stored block.
  static std::string deflated(const std::string& bytes) {
    std::uint32_t low = 1;
    std::uint32_t high = 0;
    for (const char byte : bytes) {
      low = (low + static_cast<std::uint8_t>(byte)) % 65521;
      high = (high + low) % 65521;
    }
    const std::string sum = little_endian(high << 16U | low, 4);
    return "\x78\x01\x01" + little_endian(bytes.size(), 2) + little_endian(~bytes.size(), 2) + bytes +
           std::string(sum.rbegin(), sum.rend());
  }

  template <class T>
  static std::string binary_field(const T& value, bool deflate) {
    if constexpr (std::is_arithmetic_v<T>) {
      return (std::is_integral_v<T> ? (sizeof(T) == 4 ? "I" : "L") : "D") + bytes_of<T>({value});
    } else if constexpr (std::is_same_v<T, std::string>) {
      const std::size_t colons = value.find("::");
      const std::string text =
          colons == std::string::npos ? value : value.substr(colons + 2) + '\0' + '\1' + value.substr(0, colons);
      return "S" + little_endian(text.size(), 4) + text;
    } else if constexpr (std::is_same_v<T, FbxContent>) {
      return "R" + little_endian(value.bytes.size(), 4) + value.bytes;
    } else {
      using Number = typename T::value_type;
      const std::string data = deflate ? deflated(bytes_of(value)) : bytes_of(value);
      return (std::is_integral_v<Number> ? "il" : "fd")[sizeof(Number) / 8] + little_endian(value.size(), 4) +
             little_endian(deflate ? 1 : 0, 4) + little_endian(data.size(), 4) + data;
    }
  }

  static void write_binary(const FbxRecords& records, bool wide, std::string& out) {
    const int width = wide ? 8 : 4;
    for (const FbxRecord& record : records) {
      std::string fields;
      for (const FbxRecord::Field& field : record.fields) {
        fields += std::visit([&](const auto& value) { return binary_field(value, wide); }, field);
      }
      const std::size_t start = out.size();
      out += little_endian(0, width) + little_endian(record.fields.size(), width) +
             little_endian(fields.size(), width) + little_endian(record.name.size(), 1) + record.name + fields;
      if (!record.children.empty()) {
        write_binary(record.children, wide, out);
      }
      out.replace(start, width, little_endian(out.size(), width));
    }
    out.append(3 * width + 1, '\0');
  }

  FbxRecords connections_;
};

}  // namespace celrast::test
