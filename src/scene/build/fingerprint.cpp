#include "scene/build/fingerprint.h"
#include <algorithm>

#include "assets/model/model_data.h"

namespace celrast {

Fingerprint& Fingerprint::text(std::string_view text) {
  plain(text.size()).bytes_.append(text);
  return *this;
}

Fingerprint& Fingerprint::value(const Value& value) {
  plain(value.data.index());
  if (const auto* table = std::get_if<Value::Table>(&value.data)) {
    plain(table->size());
    std::vector<const Member*> members;
    for (const Member& member : *table) {
      members.push_back(&member);
    }
    // The order in which keys were written means nothing.
    std::sort(members.begin(), members.end(), [](const Member* a, const Member* b) { return a->key < b->key; });
    for (const Member* member : members) {
      text(member->key).value(member->value);
    }
  } else if (const auto* list = std::get_if<Value::List>(&value.data)) {
    plain(list->size());
    for (const Value& item : *list) {
      this->value(item);
    }
  } else if (const auto* words = std::get_if<std::string>(&value.data)) {
    text(*words).address(value.location.folder.get());
  } else if (const auto* number = std::get_if<double>(&value.data)) {
    plain(*number);
  } else {
    plain(std::get<bool>(value.data));
  }
  return *this;
}

Fingerprint& Fingerprint::pose(const Model& model, const Pose& pose) {
  address(&model).plain(pose.animation.has_value()).text(pose.animation.value_or("")).plain(pose.time);
  plain(pose.normals).plain(pose.tangents).plain(pose.rewind).plain(pose.hide.size()).plain(pose.expressions.size());
  for (const std::string& pattern : pose.hide) {
    text(pattern);
  }
  for (const auto& [name, weight] : pose.expressions) {
    text(name).plain(weight);
  }
  plain(pose.animation_files.size()).plain(pose.bone_map.size()).plain(pose.bones.size());
  for (const std::shared_ptr<const Model>& file : pose.animation_files) {
    plain(file->serial);
  }
  for (const auto& [bone, node] : pose.bone_map) {
    text(bone).text(node);
  }
  for (const auto& [bone, degrees] : pose.bones) {
    text(bone).plain(degrees);
  }
  plain(pose.stance).plain(pose.look_at.has_value()).plain(pose.look_at.value_or(Double3()));
  plain(pose.physics).plain(pose.down);
  for (const std::optional<std::string>& name : {pose.scene, pose.variant}) {
    plain(name.has_value()).text(name.value_or(""));
  }
  return *this;
}

}  // namespace celrast
