#pragma once

#include <optional>

#include "percuss/domain/domain.hpp"
#include "percuss/element/readout.hpp"

namespace percuss {

class Assembly;

/// A state as the user's mesh sees it, whether the domain is that mesh or a modal basis. What is
/// costly is worked out when first asked for, once for each state.
class View {
 public:
  explicit View(const Domain& domain);

  enum class Order : std::uint8_t { displacement, velocity, acceleration };

  /// With an assembly, the state has only the clock and the tallies.
  void look_at(const State& state, const Assembly* assembly = nullptr);
  const Domain& domain() const { return domain_; }
  const State& state() const { return *state_; }

  /// These three take a slot that this rank holds.
  Vec3 motion(Index slot, Order order) const;
  /// Less what the slot would do if the ground and the supports moved slowly.
  Vec3 relative_motion(Index slot, Order order) const;
  /// What the supports exert on the slot.
  Vec3 reaction(Index slot) const;

  /// Returns `loop(motion)`, where `motion(slot)` is as above but quicker.
  template <class Loop>
  auto with_motion(Order order, const Loop& loop) const {
    if (!is_plain_) return loop([&](Index slot) { return motion(slot, order); });
    const ConstValues u = state_->displacement, v = state_->velocity, w = state_->previous_velocity;
    const double share = state_->share, kick = state_->kick;
    if (order == Order::velocity && share != 1) {
      return loop([=](Index slot) {
        return vec3_at(w, slot) + share * (vec3_at(v, slot) - vec3_at(w, slot));
      });
    }
    if (order == Order::acceleration && state_->acceleration.empty())
      return loop([=](Index slot) { return (vec3_at(v, slot) - vec3_at(w, slot)) / kick; });
    const ConstValues kept = order == Order::displacement ? u
                             : order == Order::velocity   ? v
                                                          : ConstValues(state_->acceleration);
    return loop([=](Index slot) { return vec3_at(kept, slot); });
  }

  /// Twice the kinetic energy of these masses, by axis, on these slots, which ascend.
  double twice_kinetic(std::span<const Index> slots, const Vec3* masses) const;

  /// Calls `visit(node, force)` with what each point of contact exerts on each of its nodes.
  void for_each_contact_force(FunctionRef<void(Index, const Vec3&)> visit) const;

  bool is_element(Index cell) const { return mesh_.elements().seat(cell).block != no_index; }
  /// Whether this rank computes the element.
  bool is_here(Index cell) const;
  /// These take a mesh cell that is an element here.
  Readout element(Index cell) const;
  Vec3 end_moment(Index cell, int end) const;

 private:
  struct Share {
    Index node = 0;
    double part = 0;
  };

  double value(Index dof, Order order) const;
  Vector on_mesh(Order order) const;
  const History& mesh_history() const;
  void find_reactions() const;
  void share_reactions() const;
  Vec3 own_reaction(Index slot) const;

  const Domain& domain_;
  const MeshStructure& mesh_;
  const State* state_ = nullptr;
  const Assembly* assembly_ = nullptr;
  bool is_plain_ = false;              ///< the state has the slots' own motions
  mutable std::vector<Share> shares_;  ///< by slot
  mutable std::vector<Vector> static_modes_;
  mutable std::optional<History> expanded_;
  mutable std::optional<Loads> mesh_loads_;
  mutable Vector mesh_force_, reactions_;
  mutable FreeDofs free_;
  mutable Index free_stage_ = no_index;
};

/// The subdomains behind the view of a whole mesh. It takes the whole's slots and cells.
class Assembly {
 public:
  virtual ~Assembly() = default;
  virtual Vec3 motion(Index slot, View::Order order) const = 0;
  virtual Vec3 reaction(Index slot) const = 0;
  /// The view that has an element, and its cell there.
  virtual std::pair<const View*, Index> holder(Index cell) const = 0;
  virtual void for_each_contact_force(FunctionRef<void(Index, const Vec3&)> visit) const = 0;
};

}  // namespace percuss
