#pragma once

#include <map>
#include <string>
#include <vector>

#include "percuss/base/value.hpp"
#include "percuss/domain/view.hpp"
#include "percuss/output/mount.hpp"

namespace percuss {

/// The columns of history.csv that tell each part's energies. A modal run has none.
class PartEnergies {
 public:
  explicit PartEnergies(const MeshStructure& mesh);

  std::vector<std::string> columns() const;
  void read(const View& view, const Energies& whole, std::vector<double>& row) const;

 private:
  struct Lump {
    Index slot;
    double mass;
  };

  /// A part's own mass.
  struct Masses {
    std::vector<Index> slots;
    std::vector<Vec3> by_axis;
    Summation summation;
  };

  /// The rotary inertia of a rigid part that its nodes lack.
  struct Spinner {
    Index slot;
    Mat3 inertia;
    Mount mount;
  };

  static Masses joined(std::vector<Lump> lumps, const Portion& portion);
  void add_rigid_part(const MeshStructure& mesh, Index part, std::vector<Lump>& lumps);
  double kinetic(const View& view, Index part) const;

  const Model& model_;
  bool is_whole_;               ///< one part has all the mass
  std::vector<Masses> masses_;  ///< these two by part
  std::map<Index, Spinner> spinners_;
};

/// Adds to a summary the mass that scaling has added and what erosion has taken, if they act.
void report_masses(const MeshStructure& mesh, const History& history, Value& summary);

}  // namespace percuss
