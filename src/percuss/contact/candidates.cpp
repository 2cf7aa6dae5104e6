#include "percuss/contact/candidates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "percuss/parallel/ranks.hpp"

namespace percuss {
namespace {

constexpr double skin = 0.3;  // of a facet's width: the motion between searches
constexpr std::size_t most_pairs_each = 400;

/// In short turns, since contact is seldom spread evenly over a surface.
bool is_dealt_here(Index first) { return first / 8 % rank_count() == this_rank(); }

bool are_joined(const Surface& surface, Index vertex, std::span<const Index> others) {
  const Index bond = surface.vertices[vertex].bond;
  return std::ranges::any_of(others, [&](Index other) {
    return other == vertex || (bond != no_index && surface.vertices[other].bond == bond);
  });
}

Bounds box_of(std::span<const Index> vertices, std::span<const Vec3> x, double margin) {
  Bounds box{x[vertices[0]], x[vertices[0]]};
  for (const Index vertex : vertices.subspan(1)) box.include(x[vertex]);
  return widened(box, margin);
}

void check_size(std::size_t pairs, const Surface& surface, double range) {
  if (pairs < 2'000'000 + most_pairs_each * surface.vertices.size()) return;
  throw RunError(
      fmt::format("the surfaces in contact move by about {:.2g} faces in one step. Shorten the "
                  "step, or check the units of the speeds.",
                  range / 3 / surface.width));
}

}  // namespace

void Candidates::update(const Surface& surface, std::span<const Vec3> positions, double range,
                        double depth_share) {
  if (last_.size() == positions.size() && depth_share == depth_share_) {
    odometer_ += spread_of(count(positions), [&](Index v) {
      return positions[v] - std::exchange(last_[v], positions[v]);
    });
    if (odometer_ + range <= range_) return;
  }
  last_.assign(positions.begin(), positions.end());
  odometer_ = 0, range_ = 1.5 * range + skin * surface.width, depth_share_ = depth_share;
  search_facets(surface, positions);
  search_edges(surface, positions);
}

/// For each of `size` vertices or edges, looks among the filed boxes that its own meets. `accept`
/// gives the second of the pair, or no_index.
template <class BoxOf, class Accept>
void Candidates::list_pairs(const Surface& surface, Index size, const BoxOf& own_box,
                            const Accept& accept, std::vector<Candidate>& pairs) {
  std::atomic<std::size_t> listed = 0;
  pairs.clear();
  tasks_.append(size, pairs, [&](Index begin, Index end, auto& some) {
    std::vector<Index> found;
    for (Index first = begin; first < end; ++first) {
      if (!is_dealt_here(first)) continue;
      grid_.find(own_box(first), found);
      const std::size_t before = some.size();
      for (const Index filed : found) {
        const Index second = accept(first, filed);
        if (second != no_index) some.push_back({first, second, 0});
      }
      if (some.size() > before) check_size(listed += some.size() - before, surface, range_);
    }
  });
}

void Candidates::search_facets(const Surface& surface, std::span<const Vec3> x) {
  const auto corners = [](const Facet& facet) {
    return std::span(facet.corners).first(facet.size);
  };
  grid_.boxes.clear();
  for (const Facet& facet : surface.facets) {
    grid_.boxes.push_back(box_of(corners(facet), x, catch_radius(facet, depth_share_)));
  }
  // The margin is on the filed boxes, so that a vertex has one cell to look in.
  double thinnest = infinity;
  for (const Vertex& vertex : surface.vertices) thinnest = min(thinnest, vertex.radius);
  for (Bounds& filed : grid_.boxes) filed = widened(filed, range_ + thinnest);
  grid_.build();
  const auto box = [&](Index v) {
    return widened({x[v], x[v]}, surface.vertices[v].radius - thinnest);
  };
  const auto accept = [&](Index v, Index f) {
    const Facet& facet = surface.facets[f];
    const bool can_touch = are_opposed(surface.vertices[v].sides, facet.sides) &&
                           !are_joined(surface, v, corners(facet));
    return can_touch ? f : no_index;
  };
  list_pairs(surface, count(x), box, accept, vertex_facet);
}

void Candidates::search_edges(const Surface& surface, std::span<const Vec3> x) {
  const auto box = [&](const Edge& edge, double margin) {
    return box_of(edge.ends, x, edge.radius + depth_share_ * edge.height + margin);
  };
  // The sharp edges are the fewer, so it is they that are filed.
  std::vector<Index> sharp;
  grid_.boxes.clear();
  for (Index e = 0; e < count(surface.edges); ++e) {
    if (!surface.edges[e].is_sharp) continue;
    sharp.push_back(e);
    grid_.boxes.push_back(box(surface.edges[e], range_));
  }
  grid_.build();
  const auto accept = [&](Index e, Index k) {
    const Edge &edge = surface.edges[e], &other = surface.edges[sharp[k]];
    const bool can_touch = (!edge.is_sharp || sharp[k] > e) &&
                           are_opposed(edge.sides, other.sides) &&
                           !are_joined(surface, edge.ends[0], other.ends) &&
                           !are_joined(surface, edge.ends[1], other.ends);
    return can_touch ? sharp[k] : no_index;
  };
  const auto own_box = [&](Index e) { return box(surface.edges[e], 0); };
  list_pairs(surface, count(surface.edges), own_box, accept, edge_edge);
}

}  // namespace percuss
