#include "scene/build/shared_poses.h"

#include <map>
#include <mutex>

#include "assets/model/model_data.h"

namespace celrast {
namespace {

/// Roughly what a pose holds that its model does not.
std::size_t own_bytes(const PosedModel& posed) {
  constexpr std::size_t kMaterialBytes = 4096;
  std::size_t bytes = (posed.materials.size() + 1) * kMaterialBytes + posed.nodes.size() * sizeof(Affine) +
                      posed.instances.size() * sizeof(MeshInstance);
  for (const MeshInstance& instance : posed.instances) {
    if (const Mesh& mesh = *instance.mesh; instance.mesh.use_count() == 1) {
      const std::size_t vectors =
          mesh.positions.size() + mesh.normals.size() + mesh.uvs.size() + mesh.colors.size() + mesh.tangents.size();
      bytes += vectors * sizeof(Float4) + 2 * mesh.indices.size() * sizeof(std::uint32_t);  // With across_edges().
    }
  }
  return bytes;
}

/// A series goes through all its frames for one view after another. So when this is full it takes no more: to drop the
/// oldest pose would be to drop the one that is needed next.
class KeptPoses {
 public:
  /// Null if it is not here.
  std::shared_ptr<const PosedModel> find(const std::string& key, bool for_last_time) const {
    const std::scoped_lock lock(mutex_);
    const auto found = entries_.find(key);
    if (found == entries_.end()) {
      return nullptr;
    }
    std::shared_ptr<const PosedModel> posed = found->second.posed;
    if (for_last_time) {
      bytes_ -= found->second.bytes;
      entries_.erase(found);
    }
    return posed;
  }

  void offer(const std::string& key, const std::shared_ptr<const PosedModel>& posed) const {
    const std::size_t bytes = own_bytes(*posed);
    const std::scoped_lock lock(mutex_);
    if (bytes_ + bytes <= kBudget && entries_.try_emplace(key, Entry{posed, bytes}).second) {
      bytes_ += bytes;
    }
  }

 private:
  static constexpr std::size_t kBudget = std::size_t{128} << 20U;

  struct Entry {
    std::shared_ptr<const PosedModel> posed;
    std::size_t bytes;
  };

  // A Memo hands out only constant values.
  mutable std::mutex mutex_;
  mutable std::map<std::string, Entry> entries_;
  mutable std::size_t bytes_ = 0;
};

}  // namespace

std::shared_ptr<const PosedModel> share_between_views(const Model& model, const Shot& shot, const std::string& key,
                                                      const std::function<PosedModel()>& make) {
  if (shot.views == 1) {
    return std::make_shared<const PosedModel>(make());
  }
  const auto kept = model.derived.get("poses between views", [] { return std::make_shared<KeptPoses>(); });
  const bool last_view = shot.view == shot.views - 1;
  std::shared_ptr<const PosedModel> posed = kept->find(key, last_view);
  if (!posed) {
    posed = std::make_shared<const PosedModel>(make());
    if (!last_view) {
      kept->offer(key, posed);
    }
  }
  return posed;
}

}  // namespace celrast
