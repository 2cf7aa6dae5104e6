#include "stepper.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "percuss/run/advice.hpp"
#include "percuss/run/job.hpp"

namespace percuss::python {
namespace {

constexpr std::chrono::milliseconds time_between_pauses{50};
constexpr const char* busy = "another thread is stepping this simulation.";

Model with_end(Model model) {
  if (model.time.has_end) return model;
  throw InputError({model.file}, "time.end is missing. Add [time] with the `end` of the run.");
}

}  // namespace

Stepper::Stepper(const Case& source, int threads)
    : model_(with_end(source.model(diagnostics_))),
      simulation_(model_),
      options_{.threads = threads},
      rows_(model_.mesh) {
  with_threads_of(options_, [&] { simulation_.start(diagnostics_); });
  advise_before(simulation_, diagnostics_);
}

Simulation& Stepper::simulation() {
  if (is_busy_) throw RunError(busy);
  return simulation_;
}

void Stepper::advance(Number steps, double until, FunctionRef<void()> pause) {
  if (is_busy_.exchange(true)) throw RunError(busy);
  const auto release = [](std::atomic<bool>* flag) { *flag = false; };
  const std::unique_ptr<std::atomic<bool>, decltype(release)> guard(&is_busy_, release);
  const State& state = simulation_.state();
  const auto goes_on = [&] { return steps > 0 && state.time < until && !simulation_.finished(); };
  while (failure_.empty() && goes_on()) {
    with_threads_of(options_, [&] {
      const auto end = std::chrono::steady_clock::now() + time_between_pauses;
      try {
        for (; goes_on() && std::chrono::steady_clock::now() < end; --steps) simulation_.step();
      } catch (const RunError& error) {
        failure_ = fmt::format("the run failed at time {:.6g} (step {}): {}", state.time,
                               state.steps, error.what());
      }
    });
    for (const Array array : {Array::displacement, Array::velocity, Array::stress}) refresh(array);
    pause();
  }
  if (!failure_.empty()) throw RunError(failure_);
}

/// Modes and subdomains have other dofs, and Newton's method swaps its vectors.
bool Stepper::has_own_displacement() const {
  const auto is_implicit = [](const Stage& stage) { return traits(stage.scheme).implicit; };
  return !model_.modal && model_.subdomains.empty() && !model_.time.auto_subdomains &&
         std::ranges::none_of(model_.stages, is_implicit);
}

const double* Stepper::values(Array array) {
  const State& state = simulation().state();
  if (rows_.is_plain() && array == Array::points) return &model_.mesh.positions.front().x;
  if (rows_.is_plain() && array == Array::displacement && has_own_displacement())
    return state.displacement.data();
  Vector& copy = copies_[static_cast<int>(array)];
  if (copy.empty()) {
    copy.resize(1 + (array == Array::stress ? 6 * model_.mesh.shapes.size()
                                            : 3 * model_.mesh.positions.size()));
    refresh(array);
  }
  return copy.data();
}

std::vector<Index> Stepper::rows_of(std::vector<Index> nodes) const {
  for (Index& node : nodes) node = rows_.place(node);
  std::ranges::sort(nodes);
  return nodes;
}

void Stepper::refresh(Array array) {
  Vector& copy = copies_[static_cast<int>(array)];
  if (copy.empty()) return;
  const View& view = simulation_.view();
  if (array != Array::stress) {
    const auto order = array == Array::velocity ? View::Order::velocity : View::Order::displacement;
    for (Index node = 0; node < model_.mesh.node_count(); ++node) {
      set_at(copy, rows_.place(node),
             array == Array::points ? model_.mesh.positions[node] : view.motion(node, order));
    }
    return;
  }
  for (Index cell = 0; cell < model_.mesh.cell_count(); ++cell) {
    const Sym3<double> s = view.is_element(cell) ? view.element(cell).stress : Sym3<double>{};
    set_at(copy, 2 * cell, {s.xx, s.yy, s.zz}), set_at(copy, 2 * cell + 1, {s.xy, s.yz, s.zx});
  }
}

}  // namespace percuss::python
