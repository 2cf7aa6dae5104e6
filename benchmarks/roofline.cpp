// Prints the operations and the bytes of state of one element-step, by running the formulas on a
// number that counts; then one core's peak rate of operations, and its rate of updating memory.

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <vector>

#include "percuss/element/hexahedron.hpp"
#include "percuss/element/shell.hpp"
#include "percuss/element/tetrahedron.hpp"
#include "percuss/material/strain_step.hpp"
#include "percuss/material/von_mises.hpp"

namespace {

using namespace percuss;

long operations = 0;

struct Counted {
  double value;

  Counted() = default;
  Counted(double x) : value(x) {}
  static Counted load(const double* from) { return *from; }
  void store(double* to) const { *to = value; }

  friend Counted operator+(Counted a, Counted b) { return ++operations, a.value + b.value; }
  friend Counted operator-(Counted a, Counted b) { return ++operations, a.value - b.value; }
  friend Counted operator*(Counted a, Counted b) { return ++operations, a.value * b.value; }
  friend Counted operator/(Counted a, Counted b) { return ++operations, a.value / b.value; }
  friend Counted operator-(Counted a) { return -a.value; }
  friend bool operator<(Counted a, Counted b) { return a.value < b.value; }
  friend bool operator>(Counted a, Counted b) { return a.value > b.value; }
  friend Counted mul_add(Counted a, Counted b, Counted c) { return a * b + c; }
  friend Counted neg_mul_add(Counted a, Counted b, Counted c) { return c - a * b; }
  friend Counted sqrt(Counted a) { return ++operations, std::sqrt(a.value); }
  friend Counted abs(Counted a) { return std::abs(a.value); }
  friend Counted min(Counted a, Counted b) { return b < a ? b : a; }
  friend Counted max(Counted a, Counted b) { return a < b ? b : a; }
  friend Counted select(bool mask, Counted yes, Counted no) { return mask ? yes : no; }
};

/// One step that squeezes an element of steel well past its yield stress.
template <class E, class Step>
void count_step(const char* name, int points, const std::vector<Vec3>& corners) {
  constexpr int stresses = components(E::stress_state);
  const Context c{.law = {.density = 8e3,
                          .young = 2e11,
                          .poisson = 0.25,
                          .lambda = 8e10,
                          .shear = 8e10,
                          .plate = 2.1e11,
                          .yield = 1e8,
                          .layout = {.plastic_strain = stresses, .fields = stresses + 1}},
                  .section = {.quadratic_viscosity = 1.5},
                  .points = points,
                  .large = true,
                  .rate = 1};
  const int fields = E::kept + E::carried + points * c.law.layout.fields;
  std::vector<double> state(static_cast<std::size_t>(fields) * batch_size);
  std::vector<double> scratch(static_cast<std::size_t>(points) * Point::fields * batch_size);
  const Fields<Counted> own{state.data()};
  const ElementData<Counted> data{
      own, {scratch.data()}, own.from(E::kept + E::carried), c.law.layout.fields};
  NodeMotion<Counted, E::nodes> motion{};
  for (int a = 0; a < E::nodes; ++a) {
    motion.position[a] = {corners[a].x, corners[a].y, corners[a].z};
    motion.increment[a].x = -1e-3 * corners[a].x;
  }
  NodeMasses<Counted, E::nodes> masses{};
  E::prepare(c, motion.position, own, masses);

  operations = 0;
  typename E::template Geometry<Counted> geometry;
  NodeForces<Counted, E::nodes> forces;
  E::strain(c, motion, data, geometry);
  for (int p = 0; p < points; ++p) {
    update_point<VonMises<LinearSurface>, Step>(c.law, {.rotate = !E::rotations}, data.point(p),
                                                data.history(p));
  }
  E::forces(c, geometry, data, forces);
  const int sums = (E::rotations ? 6 : 3) * E::nodes;
  std::printf("%s %ld %d\n", name, operations + sums, 8 * fields);
}

/// The best of several tries, in CPU time.
template <class Work>
double per_nanosecond(double amount, const Work& work) {
  double best = 0;
  for (int attempt = 0; attempt < 5; ++attempt) {
    const std::clock_t start = std::clock();
    work();
    best =
        std::max(best, 1e-9 * amount * CLOCKS_PER_SEC / static_cast<double>(std::clock() - start));
  }
  return best;
}

#ifdef __AVX512F__
constexpr int width = 8;
#else
constexpr int width = 4;
#endif
using Pack = double __attribute__((vector_size(8 * width)));

double peak_operations() {
  constexpr int chains = 12, rounds = 5000000;
  static Pack values[chains];
  return per_nanosecond(2.0 * width * chains * rounds, [] {
    Pack x[chains];
    std::ranges::copy(values, x);
    for (int round = 0; round < rounds; ++round) {
      PERCUSS_UNROLL
      for (auto& chain : x) chain = 0.5 * chain + 1.0;
    }
    std::ranges::copy(x, values);
  });
}

double peak_bytes() {
  static std::vector<Pack> memory(400000000 / sizeof(Pack));
  return per_nanosecond(2.0 * 400000000, [] {
    for (Pack& x : memory) x += 1.0;
  });
}

}  // namespace

int main() {
  const std::vector<Vec3> cube{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                               {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  count_step<OnePointHexahedron, SolidStep<Counted>>("Hexahedra", 1, cube);
  count_step<Tetrahedron, SolidStep<Counted>>("Tetrahedra", 1,
                                              {cube[0], cube[1], cube[3], cube[4]});
  count_step<Shell<4>, PlaneStep<Counted>>("Shells", 5, cube);
  std::printf("%g %g\n", peak_operations(), peak_bytes());
}
