#include "percuss/mesh/locality.hpp"

#include <algorithm>
#include <numeric>

#include "percuss/mesh/bisection.hpp"

namespace percuss {
namespace {

constexpr Index cached_nodes = 20000;

/// Whether most nodes share no cell with the next.
bool is_scattered(const Mesh& mesh) {
  std::vector<bool> meets_next(mesh.node_count());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto nodes = mesh.nodes_of(cell);
    for (const Index node : nodes) {
      if (std::ranges::find(nodes, node + 1) != nodes.end()) meets_next[node] = true;
    }
  }
  return 2 * std::count(meets_next.begin(), meets_next.end(), true) < mesh.node_count();
}

/// Each node's place, as the cells first use them when taken in the order of space.
std::vector<Index> places_in_space(const Mesh& mesh) {
  std::vector<Index> cells(mesh.cell_count()), places(mesh.node_count(), no_index);
  std::iota(cells.begin(), cells.end(), 0);
  bisect(mesh, cells, 2048, 8);
  Index next = 0;
  for (const Index cell : cells) {
    for (const Index node : mesh.nodes_of(cell))
      places[node] = places[node] == no_index ? next++ : places[node];
  }
  for (Index& place : places) place = place == no_index ? next++ : place;
  return places;
}

template <class T>
void move_to(const std::vector<Index>& places, std::vector<T>& values) {
  const std::vector<T> old = values;
  for (std::size_t i = 0; i < old.size(); ++i) values[places[i]] = old[i];
}

}  // namespace

void gather_scattered_nodes(Mesh& mesh) {
  if (mesh.node_count() <= cached_nodes || mesh.cell_count() == 0 ||
      !std::ranges::is_sorted(mesh.node_numbers) || !is_scattered(mesh))
    return;
  const std::vector<Index> places = places_in_space(mesh);
  move_to(places, mesh.positions), move_to(places, mesh.node_numbers);
  for (Index& node : mesh.connectivity) node = places[node];
  for (auto& [name, group] : mesh.groups) {
    for (Index& node : group.nodes) node = places[node];
    std::ranges::sort(group.nodes);
  }
}

NumberedOrder::NumberedOrder(const Mesh& mesh) {
  if (mesh.node_count() <= cached_nodes || std::ranges::is_sorted(mesh.node_numbers)) return;
  nodes_.resize(mesh.node_count()), places_.resize(mesh.node_count());
  std::iota(nodes_.begin(), nodes_.end(), 0);
  std::ranges::stable_sort(nodes_, {}, [&](Index node) { return mesh.node_numbers[node]; });
  for (Index place = 0; place < count(nodes_); ++place) places_[nodes_[place]] = place;
}

}  // namespace percuss
