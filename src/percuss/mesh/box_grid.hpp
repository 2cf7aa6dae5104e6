#pragma once

#include <cstdint>
#include <vector>

#include "percuss/mesh/mesh.hpp"

namespace percuss {

/// Finds which of many boxes a box meets, in a time that does not depend on how many there are.
/// Each is filed in a hashed grid whose cells are about its own size.
class BoxGrid {
 public:
  /// The boxes to file. Call `build` after changing them.
  std::vector<Bounds> boxes;

  void build();
  /// Replaces `found` by the boxes that meet this one, ascending.
  void find(const Bounds& box, std::vector<Index>& found) const;

 private:
  template <class Visit>
  bool for_each_bucket(const Bounds& box, int level, double most, const Visit& visit) const;
  int level_of(const Bounds& box) const;

  double cell_ = 1;           ///< of the finest level; each next one is four times coarser
  std::uint32_t levels_ = 0;  ///< a bit for each that is in use
  std::vector<Index> starts_, members_;
};

/// The box round both.
inline Bounds operator+(const Bounds& a, const Bounds& b) {
  return {{min(a.low.x, b.low.x), min(a.low.y, b.low.y), min(a.low.z, b.low.z)},
          {max(a.high.x, b.high.x), max(a.high.y, b.high.y), max(a.high.z, b.high.z)}};
}

inline Bounds widened(const Bounds& box, double by) {
  return {box.low - Vec3{by, by, by}, box.high + Vec3{by, by, by}};
}

}  // namespace percuss
