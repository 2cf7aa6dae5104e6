#pragma once

#include <atomic>

#include "case.hpp"
#include "percuss/coupling/simulation.hpp"
#include "percuss/mesh/locality.hpp"
#include "percuss/run/run.hpp"

namespace percuss::python {

/// A simulation whose arrays stay where they are, so that NumPy can look at them. Their rows
/// are in the user's order, which for a large mesh may not be the solver's.
class Stepper {
 public:
  enum class Array : std::uint8_t { points, displacement, velocity, stress };

  /// Throws InputError or RunError.
  Stepper(const Case& source, int threads);

  /// Calls `pause` about every twentieth of a second, which may throw. Throws RunError.
  void advance(Number steps, double until, FunctionRef<void()> pause);

  /// These throw RunError while another thread advances it.
  Simulation& simulation();
  /// The solver's own memory where that holds the values; otherwise a copy that is kept up to date.
  const double* values(Array array);

  /// In ascending order.
  std::vector<Index> rows_of(std::vector<Index> nodes) const;

  const Diagnostics& diagnostics() const { return diagnostics_; }

 private:
  void refresh(Array array);
  bool has_own_displacement() const;

  Diagnostics diagnostics_;
  Model model_;
  Simulation simulation_;
  RunOptions options_;
  NumberedOrder rows_;
  std::array<Vector, 4> copies_;
  std::string failure_;
  std::atomic<bool> is_busy_ = false;
};

}  // namespace percuss::python
