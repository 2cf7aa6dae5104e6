#pragma once

#include <vector>

#include "percuss/mesh/mesh.hpp"

/// A mesher may number neighbours far apart. In a large mesh, each node then costs a wait on memory
/// at every step.

namespace percuss {

/// If the mesh is large and scattered, puts its nodes in the order of space. They keep their
/// numbers, which must ascend, so that `NumberedOrder` can undo it.
void gather_scattered_nodes(Mesh& mesh);

/// The nodes in the order of their numbers, which is how users see them.
class NumberedOrder {
 public:
  explicit NumberedOrder(const Mesh& mesh);

  /// Whether it is the mesh's own.
  bool is_plain() const { return nodes_.empty(); }
  Index node(Index place) const { return is_plain() ? place : nodes_[place]; }
  Index place(Index node) const { return is_plain() ? node : places_[node]; }

 private:
  std::vector<Index> nodes_, places_;
};

}  // namespace percuss
