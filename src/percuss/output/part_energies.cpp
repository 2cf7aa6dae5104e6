#include "percuss/output/part_energies.hpp"

#include <algorithm>
#include <numeric>

#include "percuss/domain/rigid_mass.hpp"

namespace percuss {
namespace {

Value losses(const PartWork& work) {
  Value about;
  about.set("elements", work.eroded);
  about.set("mass", work.eroded_mass);
  about.set("energy", work.eroded_energy);
  return about;
}

}  // namespace

PartEnergies::PartEnergies(const MeshStructure& mesh)
    : model_(mesh.model()),
      is_whole_(model_.parts.size() == 1 && model_.masses.empty()),
      masses_(model_.modal ? 0 : model_.parts.size()) {
  if (is_whole_ || masses_.empty()) return;
  std::vector<std::vector<Lump>> lumps(masses_.size());
  mesh.elements().for_each_mass([&](Index part, Index slot, double mass) {
    lumps[part].push_back({slot, mass});
  });
  for (Index p = 0; p < count(lumps); ++p) {
    if (model_.parts[p].rigid && !model_.parts[p].cells.empty()) add_rigid_part(mesh, p, lumps[p]);
    masses_[p] = joined(std::move(lumps[p]), mesh.portion());
  }
}

PartEnergies::Masses PartEnergies::joined(std::vector<Lump> lumps, const Portion& portion) {
  std::ranges::stable_sort(lumps, {}, &Lump::slot);
  Masses all;
  for (const auto& [slot, mass] : lumps) {
    if (all.slots.empty() || all.slots.back() != slot)
      all.slots.push_back(slot), all.by_axis.push_back({});
    all.by_axis.back() += Vec3{mass, mass, mass};
  }
  all.summation = {portion, count(all.slots), [&](Index i) { return all.slots[i]; }};
  all.summation.shed(all.slots), all.summation.shed(all.by_axis);
  return all;
}

void PartEnergies::add_rigid_part(const MeshStructure& mesh, Index part, std::vector<Lump>& lumps) {
  Vector mass(mesh.layout().size());
  lump_rigid_part(model_, model_.parts[part], mass);
  const std::vector<Index> nodes = make_group(model_.mesh, model_.parts[part].cells).nodes;
  for (const Index node : nodes) lumps.push_back({node, vec3_at(mass, node).x});
  const Mat3 moment = missing_second_moment(model_, model_.parts[part]);
  if (const Index slot = mesh.layout().rotation_slot(nodes[0]); slot != no_index) {
    spinners_.emplace(
        part, Spinner{slot, add_identity(-1.0 * moment, trace(moment)), Mount(model_, nodes)});
  }
}

std::vector<std::string> PartEnergies::columns() const {
  std::vector<std::string> names;
  for (Index p = 0; p < count(masses_); ++p) {
    const Part& part = model_.parts[p];
    for (const char* name : {"kinetic", "internal", "hourglass"})
      names.push_back(part.name + ".energy." + name);
    if (!model_.can_erode(part)) continue;
    for (const char* name : {"elements", "mass", "energy"})
      names.push_back(part.name + ".eroded." + name);
  }
  return names;
}

double PartEnergies::kinetic(const View& view, Index part) const {
  const Masses& masses = masses_[part];
  const auto some = [&](Index begin, Index end) {
    return view.twice_kinetic(std::span(masses.slots).subspan(begin, end - begin),
                              masses.by_axis.data() + begin);
  };
  auto sum = masses.summation.parallel_total<double>(some, 3);
  if (const auto found = spinners_.find(part); found != spinners_.end()) {
    const Spinner& body = found->second;
    const Vec3 spin = body.mount.axes(view) * view.motion(body.slot, View::Order::velocity);
    sum += dot(spin, body.inertia * spin);
  }
  return 0.5 * sum;
}

void PartEnergies::read(const View& view, const Energies& whole, std::vector<double>& row) const {
  for (Index p = 0; p < count(masses_); ++p) {
    const PartWork& work = view.state().history.parts[p];
    row.insert(row.end(),
               {is_whole_ ? whole.kinetic : kinetic(view, p), work.internal, work.hourglass});
    if (model_.can_erode(model_.parts[p])) {
      row.insert(row.end(), {work.eroded, work.eroded_mass, work.eroded_energy});
    }
  }
}

void report_masses(const MeshStructure& mesh, const History& history, Value& summary) {
  const Model& model = mesh.model();
  if (model.mass_scaling) {
    const Vector& added = mesh.added_masses();
    double mass = 0;
    for (Index node = 0; node < model.mesh.node_count(); ++node)
      mass += mesh.lumped_mass()[3 * node];
    const double total = std::accumulate(added.begin(), added.end(), 0.0);
    Value& about = summary["added_mass"];
    about.set("total", total);
    about.set("share", total / (mass - total));
    for (const Index p : model.mass_scaling->parts)
      about["parts"].set(model.parts[p].name, added[p]);
  }
  PartWork all;
  Value by_part;
  for (Index p = 0; p < count(history.parts); ++p) {
    if (!model.can_erode(model.parts[p])) continue;
    all.add(history.parts[p]);
    by_part.set(model.parts[p].name, losses(history.parts[p]));
  }
  if (!by_part.items.empty()) summary.set("eroded", losses(all)).set("parts", by_part);
}

}  // namespace percuss
