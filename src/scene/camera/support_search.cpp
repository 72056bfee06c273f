#include "scene/camera/support_search.h"

#include <algorithm>
#include "scene/build/boxes.h"

namespace celrast {
namespace {

/// The most that dot(direction, p) can be in a box.
double reach(const Box& box, const Double3& direction) {
  return direction.x * (direction.x > 0 ? box.high.x : box.low.x) +
         direction.y * (direction.y > 0 ? box.high.y : box.low.y) +
         direction.z * (direction.z > 0 ? box.high.z : box.low.z);
}

/// Calls visit(i), which may raise `best`, for each i whose bound is above `best`. Starting with the highest bound
/// rules out most of the others.
template <class Visit>
void visit_promising(const std::vector<double>& bounds, const double& best, const Visit& visit) {
  const auto first = static_cast<std::size_t>(std::ranges::max_element(bounds) - bounds.begin());
  if (first < bounds.size() && bounds[first] > best) {
    visit(first);
  }
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    if (bounds[i] > best && i != first) {
      visit(i);
    }
  }
}

}  // namespace

SupportSearch::Runs::Runs(const Mesh& mesh) : positions(mesh.positions) {
  for (std::size_t i = 0; i * kLength < positions.size(); ++i) {
    Float4 low = positions[i * kLength];
    Float4 high = low;
    for (const Float4& p : run(i)) {
      low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z), std::min(low.w, p.w)};
      high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z), std::max(high.w, p.w)};
    }
    whole.add(boxes.emplace_back(Box{to_double(xyz(low)), to_double(xyz(high))}));
  }
}

std::span<const Float4> SupportSearch::Runs::run(std::size_t i) const {
  return positions.subspan(i * kLength, std::min(kLength, positions.size() - i * kLength));
}

bool SupportSearch::Placed::counts(const Float4& position) const {
  return limit == nullptr || box_holds(*limit, to_model->point(to_double(xyz(position))));
}

void SupportSearch::add(const PosedModel& model, const Affine& to_world, const std::optional<Box>& limit) {
  for (const MeshInstance& instance : model.instances) {
    if (!instance.mesh->indices.empty()) {
      const Runs& runs = runs_.try_emplace(instance.mesh.get(), *instance.mesh).first->second;
      placed_.push_back({&runs, to_world * instance.to_model, limit ? &*limit : nullptr, &instance.to_model});
    }
  }
}

void SupportSearch::run() {
  std::vector<double> bounds(placed_.size());
  for (std::size_t d = 0; d < directions_.size(); ++d) {
    for (std::size_t i = 0; i < placed_.size(); ++i) {
      const Affine& to_world = placed_[i].to_world;
      bounds[i] = reach(placed_[i].runs->whole, local(to_world, d)) + dot(directions_[d], to_world.origin);
    }
    visit_promising(bounds, best_[d], [&](std::size_t i) { search(placed_[i], d); });
  }
  placed_.clear();
  runs_.clear();
}

Double3 SupportSearch::local(const Affine& to_world, std::size_t d) const {
  return {dot(directions_[d], to_world.x), dot(directions_[d], to_world.y), dot(directions_[d], to_world.z)};
}

void SupportSearch::search(const Placed& placed, std::size_t d) {
  const Double3 direction = local(placed.to_world, d);
  const double offset = dot(directions_[d], placed.to_world.origin);
  run_bounds_.clear();
  for (const Box& box : placed.runs->boxes) {
    run_bounds_.push_back(reach(box, direction));
  }
  double best = best_[d] - offset;
  const Float4* farthest = nullptr;
  visit_promising(run_bounds_, best, [&](std::size_t i) {
    for (const Float4& position : placed.runs->run(i)) {
      const double distance = dot(direction, to_double(xyz(position)));
      if (distance > best && placed.counts(position)) {
        best = distance;
        farthest = &position;
      }
    }
  });
  if (farthest != nullptr) {
    found_ = true;
    best_[d] = best + offset;
    points_[d] = placed.to_world.point(to_double(xyz(*farthest)));
  }
}

}  // namespace celrast
