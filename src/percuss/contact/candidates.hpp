#pragma once

#include <span>
#include <vector>

#include "percuss/contact/surface.hpp"
#include "percuss/mesh/box_grid.hpp"
#include "percuss/parallel/list_tasks.hpp"

namespace percuss {

/// Bounds the difference between any two `vector(i)`, for i below `size`. It runs on threads.
template <class Vectors>
double spread_of(Index size, const Vectors& vector) {
  const auto some = [&](Index begin, Index end) {
    Bounds box;
    for (Index i = begin; i < end; ++i) {
      const Vec3 v = vector(i);
      box = box + Bounds{v, v};
    }
    return box;
  };
  return parallel_sum<Bounds>(size, some, 3).diagonal();
}

/// A vertex and a facet, or two edges, that are near each other.
struct Candidate {
  Index first, second;
  double wake;  ///< they are out of range until the odometer, plus the range, has reached this
};

/// The broad phase. It lists every pair whose gap can be within a range, and searches again only
/// when the motion since the last search could have brought another pair there.
///
/// An odometer bounds how far any two vertices have moved against each other. A pair that is found
/// apart by some distance is not looked at until the odometer has run that far. The lists miss
/// nothing, so the rows do not depend on when they were made. Each rank lists the pairs of its
/// share of the vertices and edges.
class Candidates {
 public:
  /// After the surface has changed.
  void forget() { last_.clear(); }

  /// Throws RunError if the range is too long for the mesh. `depth_share` is of a solid's height.
  void update(const Surface& surface, std::span<const Vec3> positions, double range,
              double depth_share);

  double odometer() const { return odometer_; }

  /// Both are in order of `first`, then `second`.
  std::vector<Candidate> vertex_facet, edge_edge;

 private:
  template <class BoxOf, class Accept>
  void list_pairs(const Surface& surface, Index size, const BoxOf& own_box, const Accept& accept,
                  std::vector<Candidate>& pairs);
  void search_facets(const Surface& surface, std::span<const Vec3> x);
  void search_edges(const Surface& surface, std::span<const Vec3> x);

  std::vector<Vec3> last_;
  double odometer_ = 0, range_ = 0, depth_share_ = 0;
  BoxGrid grid_;
  ListTasks<Candidate> tasks_;
};

/// A point this far beside a facet, as a share of its width, counts as over it.
constexpr double overhang = 0.02;

/// How far from its middle a facet can catch a point that has no thickness and does not move.
inline double catch_radius(const Facet& facet, double depth_share) {
  return max(facet.radius, overhang * facet.width) + 2 * depth_share * facet.height;
}

}  // namespace percuss
