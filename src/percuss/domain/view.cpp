#include "percuss/domain/view.hpp"

#include <algorithm>

#include "percuss/domain/linear_analysis.hpp"
#include "percuss/element/block.hpp"
#include "percuss/math/streams.hpp"

namespace percuss {

View::View(const Domain& domain) : domain_(domain), mesh_(domain.mesh()) {}

void View::look_at(const State& state, const Assembly* assembly) {
  state_ = &state, assembly_ = assembly;
  is_plain_ = assembly == nullptr && domain_.node_map().is_direct();
  expanded_.reset();
  reactions_.clear();
}

double View::value(Index dof, Order order) const {
  if (assembly_ != nullptr) return assembly_->motion(dof / 3, order)[dof % 3];
  if (order == Order::displacement) return state_->displacement[dof];
  return order == Order::velocity ? state_->velocity_now(dof) : state_->acceleration_now(dof);
}

Vec3 View::motion(Index slot, Order order) const {
  if (assembly_ != nullptr) return assembly_->motion(slot, order);
  if (is_plain_)
    return {value(3 * slot, order), value(3 * slot + 1, order), value(3 * slot + 2, order)};
  Vec3 sum{};
  domain_.node_map().for_each_dof(
      slot, [&](Index dof, const Vec3& shape) { sum += value(dof, order) * shape; });
  return sum;
}

Vec3 View::relative_motion(Index slot, Order order) const {
  const Vec3 ground = motion(mesh_.layout().ground(), order);
  Vec3 relative = motion(slot, order) - ground;
  const std::vector<Drive>& drives = domain_.drives();
  for (Index d = 0; d < count(drives); ++d) {
    if (drives[d].of != Drive::Of::support) continue;
    if (static_modes_.empty()) static_modes_ = LinearAnalysis(mesh_).static_modes();
    // The drive's own motion is read off a dof that follows it, as the scheme has differenced it.
    const auto& driven = domain_.supports().driven;
    const auto follower = std::ranges::find_if(
        driven, [d](const DrivenDof& e) { return e.drive == d || e.second_drive == d; });
    if (follower == driven.end()) continue;
    const double own =
        value(follower->dof, order) - (follower->second_drive == d ? ground[drives[d].axis] : 0);
    relative -= own * vec3_at(static_modes_[d], slot);
  }
  return relative;
}

double View::twice_kinetic(std::span<const Index> slots, const Vec3* masses) const {
  if (is_plain_ && !slots.empty() && slots.back() - slots.front() == count(slots) - 1) {
    const std::size_t first = 3 * static_cast<std::size_t>(slots.front());
    return streams()
        .kinetic(&masses->x, &state_->previous_velocity[first], &state_->velocity[first],
                 state_->share, 3 * slots.size())
        .energy;
  }
  return with_motion(Order::velocity, [&](const auto& velocity_of) {
    double sum = 0;
    for (Index i = 0; i < count(slots); ++i) {
      const Vec3 velocity = velocity_of(slots[i]);
      sum += dot(times(masses[i], velocity), velocity);
    }
    return sum;
  });
}

Vector View::on_mesh(Order order) const {
  Vector values(mesh_.layout().size());
  for (Index slot = 0; slot < mesh_.layout().slots(); ++slot)
    set_at(values, slot, motion(slot, order));
  return values;
}

const History& View::mesh_history() const {
  if (domain_.node_map().is_direct()) return state_->history;
  if (!expanded_) {
    const Vector displacement = on_mesh(Order::displacement);
    expanded_ = mesh_.virgin_history();
    mesh_force_.resize(displacement.size());
    mesh_.resist(*expanded_, {displacement, displacement}, state_->time, mesh_force_);
  }
  return *expanded_;
}

void View::find_reactions() const {
  Vector force = state_->force;
  if (!domain_.node_map().is_direct()) {
    const History& history = mesh_history();
    const Vector displacement = on_mesh(Order::displacement), velocity = on_mesh(Order::velocity);
    force = mesh_force_;
    if (!mesh_loads_) mesh_loads_.emplace(mesh_, mesh_.node_map(), count(force));
    History unused{.load_factors = Vector(mesh_loads_->size())};
    mesh_loads_->apply(unused, state_->stage, {displacement, velocity}, state_->time, force);
    for (const auto kind : {Structure::Damping::viscous, Structure::Damping::stiffness}) {
      mesh_.add_damping_force(kind, history, displacement, velocity, state_->time, force);
    }
    for (const Rows* rows : {&state_->history.penalty_rows, &state_->rigid_rows}) {
      for (const Row& row : *rows) row.add_force(mesh_.node_map(), row.force, force);
    }
  }
  mesh_.constraints().gather(force);
  reactions_.assign(force.size(), 0);
  mesh_.mass().multiply_add(1, on_mesh(Order::acceleration), reactions_);
  add_scaled(reactions_, -1, force);
}

/// The supported nodes of a rigid body share its reaction equally.
Vec3 View::reaction(Index slot) const {
  if (assembly_ != nullptr) return assembly_->reaction(slot);
  const RigidBody* body = mesh_.constraints().body_of(slot);
  if (body == nullptr) return own_reaction(slot);
  if (shares_.empty()) share_reactions();
  const Vec3 force = own_reaction(body->slot);
  if (slot < mesh_.layout().first_rotation()) return shares_[slot].part * force;
  const auto now = [&](Index at) {
    return mesh_.model().is_large() ? motion(at, Order::displacement) : Vec3{};
  };
  const Index node = shares_[slot].node;
  const Vec3 arm = body->pivot + now(body->slot) - mesh_.model().mesh.positions[node] - now(node);
  return shares_[slot].part * (own_reaction(body->rotation_slot) + cross(arm, force));
}

void View::share_reactions() const {
  shares_.resize(mesh_.layout().slots());
  for (const RigidBody& body : mesh_.constraints().bodies()) {
    std::vector<Index> held;
    std::ranges::copy_if(body.nodes, std::back_inserter(held), [&](Index node) {
      return std::ranges::any_of(mesh_.model().supports, [node](const Support& s) {
        return std::ranges::binary_search(s.nodes, node);
      });
    });
    for (const Index node : held)
      shares_[node] = shares_[mesh_.layout().rotation_slot(node)] = {node, 1.0 / count(held)};
  }
}

Vec3 View::own_reaction(Index slot) const {
  if (std::exchange(free_stage_, state_->stage) != state_->stage)
    free_ = mesh_.supports(state_->stage).free;
  Vec3 reaction{};
  if (domain_.node_map().is_direct() && mesh_.mass().coupling.empty()) {
    reaction = times(vec3_at(mesh_.mass().diagonal, slot), motion(slot, Order::acceleration)) -
               vec3_at(state_->force, slot);
  } else {
    if (reactions_.empty()) find_reactions();
    reaction = vec3_at(reactions_, slot);
  }
  for (int i = 0; i < 3; ++i) reaction[i] = free_[3 * slot + i] != 0 ? 0 : reaction[i];
  return reaction;
}

void View::for_each_contact_force(FunctionRef<void(Index, const Vec3&)> visit) const {
  if (assembly_ != nullptr) return assembly_->for_each_contact_force(visit);
  for (const Rows* rows : {&state_->history.penalty_rows, &state_->rigid_rows}) {
    for (const Row& row : *rows) {
      for (int i = 0; i < row.size; ++i) {
        if (row.slots[i] < mesh_.layout().ground()) visit(row.slots[i], row.weights[i] * row.force);
      }
    }
  }
}

bool View::is_here(Index cell) const {
  if (assembly_ == nullptr) return !mesh_.elements().is_elsewhere(cell);
  return assembly_->holder(cell).first->is_here(assembly_->holder(cell).second);
}

Readout View::element(Index cell) const {
  if (!is_element(cell)) return {};
  if (assembly_ != nullptr)
    return assembly_->holder(cell).first->element(assembly_->holder(cell).second);
  const auto [block, position] = mesh_.elements().seat(cell);
  return read_element(mesh_.elements().blocks()[block], mesh_history().elements, position);
}

Vec3 View::end_moment(Index cell, int end) const {
  if (assembly_ != nullptr)
    return assembly_->holder(cell).first->end_moment(assembly_->holder(cell).second, end);
  const auto [block, position] = mesh_.elements().seat(cell);
  return percuss::end_moment(mesh_.elements().blocks()[block], mesh_history().elements, position,
                             end);
}

}  // namespace percuss
