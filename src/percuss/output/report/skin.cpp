#include "percuss/output/report/skin.hpp"

#include <algorithm>
#include <map>

#include "percuss/base/disjoint_sets.hpp"
#include "percuss/mesh/faces.hpp"

namespace percuss {
namespace {

std::vector<Face> visible_faces(const Mesh& mesh, const std::vector<std::uint8_t>& fate) {
  std::vector<Face> faces;
  std::map<int, std::vector<Index>> solids;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto nodes = mesh.nodes_of(cell);
    if (traits(mesh.shapes[cell]).dimension == 3) {
      solids[fate[cell]].push_back(cell);
    } else {
      std::ranges::copy(nodes, faces.emplace_back(Face{{}, count(nodes), cell}).nodes.begin());
    }
  }
  for (const auto& [when, cells] : solids) {
    const std::vector<Face> outside = exterior_faces(mesh, cells);
    faces.insert(faces.end(), outside.begin(), outside.end());
  }
  return faces;
}

/// Gives each node the one that stands for it: nodes merge if edges join them within one cube of a
/// grid, so bodies that only touch stay apart.
std::vector<Index> merged_nodes(const Mesh& mesh, const std::vector<Face>& faces, double spacing) {
  std::vector<Index> parents;
  DisjointSets sets(parents, mesh.node_count());
  const auto cube = [&](Index node) {
    const Vec3 x = mesh.positions[node] / spacing;
    return Vec3{std::floor(x.x + 0.382), std::floor(x.y + 0.382), std::floor(x.z + 0.382)};
  };
  for (const Face& face : faces) {
    for (int a = 0; a < face.size && spacing > 0; ++a) {
      const Index from = face.nodes[a], to = face.nodes[(a + 1) % face.size];
      if (cube(from) == cube(to)) sets.join(from, to);
    }
  }
  // The node that is farthest from the middle keeps the body's outline.
  const Bounds bounds = bounds_of(mesh.positions);
  const auto reach = [&](Index node) {
    return norm(2.0 * mesh.positions[node] - bounds.low - bounds.high);
  };
  std::vector<Index> leaders(mesh.node_count()), best(leaders.size(), no_index);
  for (Index node = 0; node < count(leaders); ++node) {
    Index& chosen = best[leaders[node] = sets.root(node)];
    if (chosen == no_index || reach(node) > reach(chosen)) chosen = node;
  }
  for (Index& node : leaders) node = best[node];
  return leaders;
}

Index place_in(std::vector<Index>& list, std::vector<Index>& places, Index item) {
  if (places[item] == no_index) places[item] = count(list), list.push_back(item);
  return places[item];
}

/// Takes one face in `stride`.
Skin assemble(const Mesh& mesh, const std::vector<Face>& faces, double spacing,
              std::size_t stride) {
  const std::vector<Index> merged = merged_nodes(mesh, faces, spacing);
  std::vector<Index> node_places(mesh.node_count(), no_index),
      cell_places(mesh.cell_count(), no_index);
  Skin skin{.is_coarsened = spacing > 0};
  for (std::size_t f = 0; f < faces.size(); f += stride) {
    const Face& face = faces[f];
    Skin::Patch patch{};
    int size = 0;
    for (int a = 0; a < face.size; ++a) {
      const Index node = merged[face.nodes[a]];
      if (std::count(patch.begin(), patch.begin() + size, node) == 0) patch[size++] = node;
    }
    if (size == 0 || size < std::min(face.size, 3)) continue;
    std::fill(patch.begin() + size, patch.end(), patch[size - 1]);
    for (Index& node : patch) node = place_in(skin.nodes, node_places, node);
    skin.patches.push_back(patch);
    skin.owners.push_back(place_in(skin.cells, cell_places, face.cell));
  }
  return skin;
}

double mean_edge(const Mesh& mesh, const std::vector<Face>& faces) {
  double sum = 0;
  for (const Face& face : faces)
    sum += norm(mesh.positions[face.nodes[0]] -
                mesh.positions[face.nodes[std::max(face.size - 1, 0)]]);
  return sum / static_cast<double>(faces.size());
}

}  // namespace

Skin skin_of(const Mesh& mesh, const std::vector<std::uint8_t>& fate, Index most_nodes) {
  const std::vector<Face> faces = visible_faces(mesh, fate);
  double spacing = 0;
  std::size_t stride = 1;
  for (int attempt = 0;; ++attempt) {
    Skin skin = assemble(mesh, faces, spacing, stride);
    const double excess = std::max(1.0 * count(skin.nodes), 0.5 * count(skin.patches)) / most_nodes;
    if (excess <= 1) return skin;
    spacing = 1.1 * sqrt(excess) * (spacing > 0 ? spacing : mean_edge(mesh, faces));
    if (attempt >= 4) stride *= 2;  // loose points do not merge
  }
}

}  // namespace percuss
