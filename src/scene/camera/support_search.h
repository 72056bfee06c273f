// Finds the vertex that lies farthest along each of some directions, without visiting most of the vertices.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>
#include "assets/animation/pose.h"

namespace celrast {

class SupportSearch {
 public:
  explicit SupportSearch(std::span<const Double3> directions)
      : directions_(directions), best_(directions.size(), -Box::kInfinity), points_(directions.size()) {}

  /// Only the vertices inside `limit` count, which is in the model's space. It and the model must live until the next
  /// run().
  void add(const PosedModel& model, const Affine& to_world, const std::optional<Box>& limit);

  /// Searches what was added since the last run.
  void run();

  /// One for each direction, in the world; or none, if no run had a vertex.
  std::vector<Double3> points() const { return found_ ? points_ : std::vector<Double3>(); }

 private:
  /// A mesh's vertices in runs, each with its box. Neighbours in a file are mostly neighbours in space.
  struct Runs {
    static constexpr std::size_t kLength = 64;

    explicit Runs(const Mesh& mesh);
    std::span<const Float4> run(std::size_t i) const;

    std::span<const Float4> positions;
    std::vector<Box> boxes;
    Box whole;
  };

  /// One instance of a mesh.
  struct Placed {
    const Runs* runs;
    Affine to_world;
    const Box* limit;  ///< It may be null.
    const Affine* to_model;

    bool counts(const Float4& position) const;
  };

  /// Direction `d` in the space of a mesh that is placed so.
  Double3 local(const Affine& to_world, std::size_t d) const;
  void search(const Placed& placed, std::size_t d);

  std::span<const Double3> directions_;
  std::vector<double> best_;  ///< How far along each direction its point is.
  std::vector<Double3> points_;
  bool found_ = false;
  std::unordered_map<const Mesh*, Runs> runs_;
  std::vector<Placed> placed_;
  std::vector<double> run_bounds_;
};

}  // namespace celrast
