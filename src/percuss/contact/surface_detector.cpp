#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "percuss/contact/candidates.hpp"
#include "percuss/contact/touch.hpp"
#include "percuss/parallel/list_tasks.hpp"

namespace percuss {
namespace {

/// Shares of a solid's height within which a point that has no past is found.
constexpr double running_depth = 0.05, starting_depth = 0.45;

/// Vertices against facets, both ways, and sharp edges against edges.
class SurfaceDetector : public Detector {
 public:
  SurfaceDetector(const Model& model, Index index, const ContactNodes& nodes)
      : contact_(index),
        nodes_(model.mesh.node_count()),
        erodes_(model.can_erode()),
        maker_(model, model.contacts[index], nodes) {
    take(maker_.make({}));
    if (!surface_.facets.empty()) return;
    throw InputError(
        model.contacts[index].place,
        fmt::format("contact \"{}\": neither side has a face or an element to be touched. Name a "
                    "surface, a part, an obstacle, or one node on each side.",
                    model.contacts[index].name));
  }

  bool is_searched() const override { return true; }
  void erode(std::span<const Index> cells) override { take(maker_.make(cells)); }

  std::vector<Index> slots() const override {
    std::vector<Index> slots(erodes_ ? nodes_ : 0);
    std::iota(slots.begin(), slots.end(), 0);
    slots.insert(slots.end(), vertex_nodes_.begin(), vertex_nodes_.end());
    return slots;
  }

  void detect(const Scene& scene, Rows& rows) const override {
    if (surface_.facets.empty()) return;
    const Touch::Limits limits =
        scene.map.is_direct()
            ? follow(scene, [](Index node, ConstValues values) { return vec3_at(values, node); })
            : follow(scene, [&](Index node, ConstValues values) {
                return scene.map.motion(node, values);
              });
    double deepest = 0;
    for (const Row& old : scene.previous) deepest = max(deepest, -old.gap);
    const double range = limits.margin + 2 * (limits.reach + deepest + scene.margin);
    candidates_.update(surface_, x_, range, limits.depth_share);
    const Touch touch(surface_, x_, scene, limits);
    sweep<false>(touch, scene, range, candidates_.vertex_facet, rows);
    sweep<true>(touch, scene, range, candidates_.edge_edge, rows);
  }

 private:
  struct Hit {
    Row row;
    bool is_beside;
  };

  void take(Surface surface) {
    surface_ = std::move(surface);
    rest_.clear(), vertex_nodes_.clear();
    for (const Vertex& vertex : surface_.vertices)
      rest_.push_back(vertex.rest), vertex_nodes_.push_back(vertex.node);
    x_ = rest_;
    candidates_.forget();
    faced_sides_ = 0;
    for (const Facet& facet : surface_.facets) faced_sides_ |= facet.sides;
  }

  /// Moves the vertices, and bounds the motion of any against any other in the two steps.
  template <class Motion>
  Touch::Limits follow(const Scene& scene, const Motion& motion) const {
    const auto move = [&](Index begin, Index end) {
      for (Index v = begin; v < end; ++v)
        x_[v] = rest_[v] + motion(vertex_nodes_[v], scene.displacement);
    };
    parallel_ranges(count(x_), move, 3);
    const auto spread = [&](const Travel& travel) {
      const auto rate = [&](Index v) { return motion(vertex_nodes_[v], travel.rate); };
      return travel.scale == 0 ? 0 : travel.scale * spread_of(count(x_), rate);
    };
    return {scene.margin + spread(scene.ahead), spread(scene.behind),
            scene.is_start ? starting_depth : running_depth};
  }

  /// Edges come after all the nodes.
  Number key_of(Index first, bool is_edge) const {
    if (!is_edge) return surface_.vertices[first].node;
    const auto [from, to] = surface_.edges[first].ends;
    return (surface_.vertices[from].node + Number{1}) * nodes_ + surface_.vertices[to].node;
  }

  /// The pairs of one vertex or edge stay in one task.
  template <bool OfEdges>
  void sweep(const Touch& touch, const Scene& scene, double range, std::span<Candidate> pairs,
             Rows& rows) const {
    const auto start = [&](Index i) {
      while (i > 0 && i < count(pairs) && pairs[i].first == pairs[i - 1].first) ++i;
      return i;
    };
    tasks_.append(count(pairs), rows, [&](Index begin, Index end, Rows& found) {
      const Index first = start(begin);
      sweep_some<OfEdges>(touch, scene, range, pairs.subspan(first, start(end) - first), found);
    });
  }

  template <bool OfEdges>
  void sweep_some(const Touch& touch, const Scene& scene, double range, std::span<Candidate> pairs,
                  Rows& rows) const {
    if (pairs.empty()) return;
    thread_local std::vector<Hit> hits;
    const double odometer = candidates_.odometer();
    const double horizon = odometer + range;
    auto old =
        std::ranges::lower_bound(scene.previous, key_of(pairs[0].first, OfEdges), {}, &Row::key);
    std::span<const Row> previous;
    Index first = no_index;
    Row row{contact_};
    for (Candidate& pair : pairs) {
      if (pair.wake > horizon) continue;
      if (pair.first != first) {
        keep_hits(scene, OfEdges ? 2 : 1, hits, rows);
        first = pair.first;
        row.key = key_of(first, OfEdges);
        const Vertex& vertex = surface_.vertices[OfEdges ? surface_.edges[first].ends[0] : first];
        row.share = OfEdges ? 0.25 : faced_sides_ == 3 ? 0.5 : 1;
        row.area = row.share * vertex.area;
        while (old != scene.previous.end() && old->key < row.key) ++old;
        const auto begin = old;
        while (old != scene.previous.end() && old->key == row.key) ++old;
        previous = {begin, old};
      }
      row.force = {}, row.depth = 0, row.is_new = true;
      const Touch::Result result = OfEdges
                                       ? touch.edge_on_edge(first, pair.second, previous, row)
                                       : touch.vertex_on_facet(first, pair.second, previous, row);
      pair.wake = odometer + 0.8 * result.clearance;  // a warped facet's distance is not exact
      if (result.touches) hits.push_back({row, result.is_beside});
    }
    keep_hits(scene, OfEdges ? 2 : 1, hits, rows);
  }

  /// Of the hits of one vertex or edge, keeps those that are nearest on their piece of surface: one
  /// on a plane, and one for each wall of a groove. An open one is kept if it may close in this
  /// step.
  static void keep_hits(const Scene& scene, int own_slots, std::vector<Hit>& hits, Rows& rows) {
    const auto first = static_cast<std::ptrdiff_t>(rows.size());
    while (!hits.empty()) {
      const auto hit = std::ranges::min_element(hits, {}, [](const Hit& h) { return h.row.gap; });
      const Row& row = hit->row;
      const auto repeats = [&](const Row& kept) {
        return dot(kept.normal, row.normal) > (hit->is_beside ? 0.3 : 0.98) &&
               are_adjacent(kept, row, own_slots);
      };
      const bool is_close = row.gap <= scene.margin || row.force != Vec3{} ||
                            row.gap <= -2 * dot(row.normal, row_travel(row, scene, scene.ahead));
      if (is_close && std::none_of(rows.begin() + first, rows.end(), repeats)) rows.push_back(row);
      hits.erase(hit);
    }
  }

  Index contact_, nodes_;
  bool erodes_;
  SurfaceMaker maker_;
  Surface surface_;
  std::vector<Vec3> rest_;  ///< these two repeat the vertices', packed for the passes of each step
  std::vector<Index> vertex_nodes_;
  Sides faced_sides_ = 0;
  mutable Candidates candidates_;
  mutable std::vector<Vec3> x_;
  mutable ListTasks<Row> tasks_;
};

}  // namespace

std::unique_ptr<Detector> surface_detector(const Model& model, Index contact,
                                           const ContactNodes& nodes) {
  return std::make_unique<SurfaceDetector>(model, contact, nodes);
}

}  // namespace percuss
