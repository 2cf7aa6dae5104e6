#include "percuss/output/mesh_piece.hpp"

#include "percuss/mesh/locality.hpp"

namespace percuss {

MeshPiece::MeshPiece(const View& view, std::span<const Index> drawn) {
  const Mesh& mesh = view.domain().model().mesh;
  std::vector<bool> is_used(mesh.node_count()), is_here(mesh.node_count());
  for (Index i = 0; i < count(drawn); ++i) {
    const bool draws = view.is_element(drawn[i]) ? view.is_here(drawn[i]) : is_first_rank();
    if (draws) cells.push_back(drawn[i]), whole_cells.push_back(i);
    for (const Index node : mesh.nodes_of(drawn[i]))
      is_used[node] = true, is_here[node] = is_here[node] || draws;
  }
  const NumberedOrder order(mesh);
  Index vertex = count(drawn);
  for (Index node = 0; node < mesh.node_count(); ++node) {
    const bool is_lone_here = !is_used[node] && view.domain().portion().owns(node);
    if (is_lone_here) whole_cells.push_back(vertex);
    if (!is_used[node]) ++vertex;
    if (!is_here[node] && !is_lone_here) continue;
    nodes.push_back(node);
    whole_points.push_back(order.place(node));
  }
}

Mesh MeshPiece::cut(const Mesh& whole) const {
  Mesh mesh;
  std::vector<Index> places(whole.node_count()), corners;
  for (const Index node : nodes)
    places[node] = mesh.add_node(whole.positions[node], whole.node_numbers[node]);
  for (const Index cell : cells) {
    corners.clear();
    for (const Index node : whole.nodes_of(cell)) corners.push_back(places[node]);
    mesh.add_cell(whole.shapes[cell], corners, whole.cell_numbers[cell]);
  }
  return mesh;
}

}  // namespace percuss
