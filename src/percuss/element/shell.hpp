#pragma once

#include "percuss/element/continuum.hpp"
#include "percuss/element/facet.hpp"

namespace percuss {

/// The shell of three or four nodes with one stack of points, on axes that turn with it
/// (Belytschko, Lin and Tsay). Strains are taken on the mid-step shape and forces on the final one,
/// and no rigid motion strains it, however it is warped.
///
/// - Warping: a rotation about the normals of the corners is not bending (Belytschko, Wong and
///   Chiang).
/// - Shear is measured along the edges (Dvorkin and Bathe). Each edge is a Timoshenko beam: what is
///   not shear there is bending, and enters the curvature (Katili). So nothing locks.
/// - Shear, the hourglass modes and the rotations about the normal are `modes`. Each has a strain
///   and a stress that are root mean squares over the volume. They have the physical stiffness, and
///   yield with the stack.
template <int N>
struct Shell {
  static constexpr int nodes = N, dimension = 3, points = most_layers;
  static constexpr bool rotations = true;
  static constexpr StressState stress_state = StressState::plane;
  static constexpr int per_mass = 0, thickness = 1, per_inertia = 2, turning = 3, drill_scale = 4;
  /// For each edge, the root of the share of shear in its flexibility.
  static constexpr int shear_roots = 5, shear_scales = shear_roots + N;
  static constexpr int anchors = shear_scales + N - 2,
                       kept = anchors + Facet<double, N>::anchor_fields;
  /// The modes: shear along x and y and how it varies, drilling at each node, and the hourglass
  /// modes of stretching and of bending.
  static constexpr int drilling = N, stretching = 2 * N, bending = stretching + 2;
  static constexpr int carried = N == 4 ? bending + 2 : stretching;

  template <class T>
  struct Geometry {
    Facet<T, N> facet;
    T modes[carried];
    T mid_area;
  };

  template <class T>
  PERCUSS_INLINE static void prepare(const Context& c, const Vector3<T> (&x)[N], Fields<T> state,
                                     NodeMasses<T, N>& masses) {
    Facet<T, N>::anchor(x, state.from(anchors));
    Facet<T, N> f;
    f.measure(x, state.from(anchors));
    const double t = c.section.thickness, shear = shear_factor * c.law.shear;
    T stoutest = 0.0, squares = 0.0;
    for (int k = 0; k < N; ++k) {
      const T ratio = (plate_modulus(c.law) * t * t / shear) * f.per_square[k];
      state.set(shear_roots + k, sqrt(ratio / (1.0 + ratio)));
      stoutest = max(stoutest, ratio / (1.0 + ratio));
      squares = squares + 1.0 / f.per_square[k];
    }
    for (int i = 0; i < N - 2; ++i) {
      state.set(shear_scales + i, N == 4 ? sqrt(dot(f.fibre[i], f.fibre[i]) / 3.0)
                                         : sqrt(squares) * f.per_area / 12.0);
    }
    // Drilling is about as stiff as bending, and always much softer than stretching.
    const T drill = 1.0 / (50.0 + (6 / (t * t)) * f.area);
    state.set(drill_scale, sqrt(drill / static_cast<double>(N)));

    // The rotary inertia is raised until rotations are slower than stretching.
    const T mass = (c.law.density * t) * f.area;
    const T twisting = (1.5 * shear) * stoutest + c.law.young * drill;
    const T inertia = mass * (t * t / 12 + twisting / membrane_stiffness(c, f)) / 0.6;
    state.set(per_mass, 1.0 / mass), state.set(per_inertia, 1.0 / inertia);
    state.set(thickness, T(t)), state.set(turning, twisting);
    for (int a = 0; a < N; ++a) {
      masses.mass[a] = (1.0 / N) * mass, masses.inertia[a] = (1.0 / N) * inertia;
    }
  }

  template <class T>
  PERCUSS_INLINE static void strain(const Context& c, const NodeMotion<T, N>& motion,
                                    const ElementData<T>& data, Geometry<T>& g) {
    Vector3<T> halfway[N];
    PERCUSS_UNROLL
    for (int a = 0; a < N; ++a) {
      halfway[a] = mul_add(c.large ? -0.5 : 0.0, motion.increment[a], motion.position[a]);
    }
    Facet<T, N> f;
    f.measure(halfway, data.state.from(anchors));
    g.facet.measure(motion.position, data.state.from(anchors));
    g.mid_area = f.area;

    Nodal<T> m;
    PERCUSS_UNROLL
    for (int a = 0; a < N; ++a) {
      const Vector3<T> u =
          a == 0 ? Vector3<T>{} : f.axes * (motion.increment[a] - motion.increment[0]);
      const Vector3<T> spin = f.axes * motion.spin[a];
      m.slide[a] = {u.x, u.y}, m.lift[a] = u.z;
      m.tilt[a] = {spin.y, -spin.x}, m.drill[a] = spin.z;
    }
    if (c.large && c.rate == 0) match_long_turn(m);
    strain_drilling(f, data.state, m, g.modes);
    if constexpr (N == 4) strain_hourglass(f, data.state, m, g.modes);
    const Sym2<T> membrane = f.stretch(spans(m.slide));
    const Sym2<T> flexure = data.state[thickness] * strain_edges(f, data.state, m, g.modes);
    for (int p = 0; p < c.points; ++p) {
      data.point(p).set(Point::increment, mul_add(c.layers.height[p], flexure, membrane));
    }
  }

  template <class T>
  PERCUSS_INLINE static Outcome<T> forces(const Context& c, const Geometry<T>& g,
                                          const ElementData<T>& data, NodeForces<T, N>& out) {
    const Facet<T, N>& f = g.facet;
    const Stack<T> stack = integrate(c, data);
    const T before = data.state[thickness];
    const T t = c.large ? stretched(before, stack.lateral) : before;
    data.state.set(thickness, t);
    const T volume = t * f.area, mid_volume = 0.5 * (before + t) * g.mid_area;

    T resist[carried];
    Outcome<T> outcome = advance_modes(c, g, stack, data.state.from(kept), resist);
    outcome.internal = mid_volume * (outcome.internal + stack.work);
    outcome.hourglass = mid_volume * outcome.hourglass;
    outcome.frequency = frequency(c, f, data.state, volume);
    PERCUSS_UNROLL
    for (int i = 0; i < carried; ++i) resist[i] = volume * resist[i];

    Nodal<T> m;
    PERCUSS_UNROLL
    for (int a = 0; a < N; ++a) m.slide[a] = m.tilt[a] = {0.0, 0.0}, m.lift[a] = 0.0;
    const Sym2<T> tension = volume * stack.stress;
    add_spans(m.slide, {tension * f.dual.first, tension * f.dual.second});
    resist_edges(f, data.state, (volume * t) * stack.moment, resist, m);
    if constexpr (N == 4) resist_hourglass(f, data.state, resist, m);
    resist_drilling(f, data.state, resist, m);
    PERCUSS_UNROLL
    for (int a = 0; a < N; ++a) {
      out.force[a] = Vector3<T>{m.slide[a].x, m.slide[a].y, m.lift[a]} * f.axes;
      out.moment[a] = Vector3<T>{-m.tilt[a].y, m.tilt[a].x, m.drill[a]} * f.axes;
    }
    return outcome;
  }

 private:
  static constexpr double shear_factor = 5.0 / 6;
  static constexpr double uneven_drilling = 0.5;  // counts for this much of an even one
  static constexpr double root_third = 0.57735026918962576;

  /// Motions of the nodes on the facet's axes, or the forces that work on them. A tilt is the
  /// motion of the normal's tip.
  template <class T>
  struct Nodal {
    Planar<T> slide[N], tilt[N];
    T lift[N], drill[N];
  };

  /// Means through the thickness.
  template <class T>
  struct Stack {
    Sym2<T> stress, moment;
    T work, lateral, relaxation, strength;
  };

  template <class T>
  PERCUSS_INLINE static Stack<T> integrate(const Context& c, const ElementData<T>& data) {
    const T zero = 0.0;
    Stack<T> sum{{zero, zero, zero}, {zero, zero, zero}, zero, zero, zero, zero};
    for (int p = 0; p < c.points; ++p) {
      const T weight = c.layers.weight[p];
      const Sym2<T> stress = data.history(p).sym2(0);
      const Fields<T> point = data.point(p);
      sum.stress = mul_add(weight, stress, sum.stress);
      sum.moment = mul_add(weight * c.layers.height[p], stress, sum.moment);
      sum.work = mul_add(weight, point[Point::work], sum.work);
      sum.lateral = mul_add(weight, point[Point::lateral], sum.lateral);
      sum.relaxation = mul_add(weight, point[Point::relaxation] - 1.0, sum.relaxation);
      sum.strength = mul_add(weight, point[Point::strength], sum.strength);
    }
    sum.relaxation = sum.relaxation + 1.0;
    return sum;
  }

  /// The stresses of the modes relax with those of the stack, and alone cannot pass its flow
  /// stress. Returns their work per volume.
  template <class T>
  PERCUSS_INLINE static Outcome<T> advance_modes(const Context& c, const Geometry<T>& g,
                                                 const Stack<T>& stack, Fields<T> stored,
                                                 T (&stress)[carried]) {
    T shear = 0.0, others = 0.0;
    PERCUSS_UNROLL
    for (int i = 0; i < carried; ++i) {
      const double modulus = i < drilling     ? shear_factor * c.law.shear
                             : i < stretching ? c.law.young
                                              : c.section.hourglass * c.law.young;
      stress[i] = mul_add(T(modulus), g.modes[i], stored[i]);
      T& size = i < drilling ? shear : others;
      size = mul_add(stress[i], stress[i], size);
    }
    const T share =
        yielding_share(stack.relaxation, stack.strength, mul_add(T(3.0), shear, others));
    Outcome<T> outcome;
    PERCUSS_UNROLL
    for (int i = 0; i < carried; ++i) {
      stress[i] = share * stress[i];
      T& work = i < drilling ? outcome.internal : outcome.hourglass;
      work = mul_add(stored[i] + stress[i], g.modes[i], work);
      stored.set(i, stress[i]);
    }
    return {.internal = 0.5 * outcome.internal, .hourglass = 0.5 * outcome.hourglass};
  }

  /// On the mid-step shape a rigid turn by an angle looks like 2 tan(angle / 2), so the nodes' mean
  /// rotation must too. Only the steps of an implicit scheme are long enough to tell.
  template <class T>
  PERCUSS_INLINE static void match_long_turn(Nodal<T>& m) {
    Vector3<T> mean{};
    for (int a = 0; a < N; ++a)
      mean += T(1.0 / N) * Vector3<T>{m.tilt[a].x, m.tilt[a].y, m.drill[a]};
    const T angle2 = dot(mean, mean);
    const Vector3<T> more = (angle2 * (1.0 / 12 + angle2 * (1.0 / 120))) * mean;
    for (int a = 0; a < N; ++a) {
      m.tilt[a] = m.tilt[a] + Planar<T>{more.x, more.y}, m.drill[a] = m.drill[a] + more.z;
    }
  }

  // Each `strain_` function has its transpose, `resist_`.

  /// Drilling is the nodes' rotation about the normal, less that of the material.
  template <class T>
  PERCUSS_INLINE static void strain_drilling(const Facet<T, N>& f, Fields<T> state, Nodal<T>& m,
                                             T (&modes)[carried]) {
    const Spans<Planar<T>> u = spans(m.slide);
    const Spans<Planar<T>> turn{f.dual.first.turned(), f.dual.second.turned()};
    T mean = m.drill[0];
    PERCUSS_UNROLL
    for (int a = 1; a < N; ++a) mean = mean + m.drill[a];
    mean = (1.0 / N) * mean;
    const T lead = mul_add(T(0.5), dot(u.first, turn.first) + dot(u.second, turn.second), mean);
    PERCUSS_UNROLL
    for (int a = 0; a < N; ++a) {
      modes[drilling + a] =
          state[drill_scale] * mul_add(T(uneven_drilling), m.drill[a] - mean, lead);
    }
    if constexpr (N == 4) {
      add_spans(m.tilt, {(lead * f.warp) * turn.first, -(lead * f.warp) * turn.second});
    }
  }

  template <class T>
  PERCUSS_INLINE static void resist_drilling(const Facet<T, N>& f, Fields<T> state,
                                             const T (&resist)[carried], Nodal<T>& m) {
    const Spans<Planar<T>> turn{f.dual.first.turned(), f.dual.second.turned()};
    T sum = resist[drilling];
    PERCUSS_UNROLL
    for (int a = 1; a < N; ++a) sum = sum + resist[drilling + a];
    T lead = sum = state[drill_scale] * sum;
    if constexpr (N == 4) {
      const Spans<Planar<T>> tilt = spans(m.tilt);
      lead = mul_add(f.warp, dot(tilt.first, turn.first) - dot(tilt.second, turn.second), lead);
    }
    const T even = (1.0 / N) * neg_mul_add(T(uneven_drilling), sum, lead);
    PERCUSS_UNROLL
    for (int a = 0; a < N; ++a) {
      m.drill[a] = mul_add(uneven_drilling * state[drill_scale], resist[drilling + a], even);
    }
    add_spans(m.slide, {(0.5 * lead) * turn.first, (0.5 * lead) * turn.second});
  }

  /// How the stretch and the curvature of each mid-line vary across it.
  template <class T>
  PERCUSS_INLINE static void strain_hourglass(const Facet<T, N>& f, Fields<T> state,
                                              const Nodal<T>& m, T (&modes)[carried]) {
    const Planar<T> slide = mul_add(f.warp, f.gradient(spans(m.lift)), f.hourglass(m.slide));
    const Planar<T> tilt = f.hourglass(m.tilt);
    PERCUSS_UNROLL
    for (int i = 0; i < 2; ++i) {
      modes[stretching + i] = (root_third / 2) * dot(slide, f.fibre[i]);
      modes[bending + i] = ((1.0 / 12) * state[thickness]) * dot(tilt, f.fibre[i]);
    }
  }

  template <class T>
  PERCUSS_INLINE static void resist_hourglass(const Facet<T, N>& f, Fields<T> state,
                                              const T (&resist)[carried], Nodal<T>& m) {
    const Planar<T> slide = T(root_third / 2) * mul_add(resist[stretching], f.fibre[0],
                                                        resist[stretching + 1] * f.fibre[1]);
    const Planar<T> tilt = mul_add(resist[bending], f.fibre[0], resist[bending + 1] * f.fibre[1]);
    f.add_hourglass(m.slide, slide);
    add_spans(m.lift, f.along_spans(f.warp * slide));
    f.add_hourglass(m.tilt, ((1.0 / 12) * state[thickness]) * tilt);
  }

  /// Sets the modes of shear, and returns the curvature. An edge's slip is its rise less that which
  /// its tilt explains.
  template <class T>
  PERCUSS_INLINE static Sym2<T> strain_edges(const Facet<T, N>& f, Fields<T> state,
                                             const Nodal<T>& m, T (&modes)[carried]) {
    T shear[N], skew = 0.0, warping = 0.0;
    PERCUSS_UNROLL
    for (int k = 0; k < N; ++k) {
      const int next = (k + 1) % N;
      const Planar<T>& e = f.edge[k];
      const T slip = mul_add(T(0.5), dot(m.tilt[k] + m.tilt[next], e), m.lift[next] - m.lift[k]);
      const T root = state[shear_roots + k];
      shear[k] = root * slip;
      const T bow = neg_mul_add(root, shear[k], slip) * f.per_square[k];
      skew = mul_add(bow, e.x * e.y, skew);
      warping = mul_add(bow, neg_mul_add(e.y, e.y, e.x * e.x), warping);
    }
    Planar<T> mean;
    if constexpr (N == 3) {
      const T round = shear[0] + shear[1] + shear[2], third = (1.0 / 3) * round;
      mean = f.gradient({shear[0] - third, third - shear[2]});
      modes[2] = state[shear_scales] * round;
    } else {
      const T r = 0.5 * (shear[0] - shear[2]), s = 0.5 * (shear[1] - shear[3]);
      mean = f.gradient({s + r, s - r});
      const T even = dot(mean, f.taper);
      modes[2] = (0.5 * state[shear_scales]) * (shear[0] + shear[2] + even);
      modes[3] = (0.5 * state[shear_scales + 1]) * (shear[1] + shear[3] - even);
    }
    modes[0] = mean.x, modes[1] = mean.y;
    return mul_add(f.per_area, Sym2<T>{-skew, skew, 0.5 * warping}, f.stretch(spans(m.tilt)));
  }

  template <class T>
  PERCUSS_INLINE static void resist_edges(const Facet<T, N>& f, Fields<T> state,
                                          const Sym2<T>& moment, const T (&resist)[carried],
                                          Nodal<T>& m) {
    T shear[N];
    const Planar<T> mean{resist[0], resist[1]};
    if constexpr (N == 3) {
      const Spans<T> span = f.along_spans(mean);
      shear[1] = mul_add(state[shear_scales], resist[2], (1.0 / 3) * (span.second - span.first));
      shear[0] = shear[1] + span.first, shear[2] = shear[1] - span.second;
    } else {
      const T of_r = (0.5 * state[shear_scales]) * resist[2];
      const T of_s = (0.5 * state[shear_scales + 1]) * resist[3];
      const Spans<T> span = f.along_spans(mul_add(of_r - of_s, f.taper, mean));
      const T r = 0.5 * (span.first - span.second), s = 0.5 * (span.first + span.second);
      shear[0] = of_r + r, shear[1] = of_s + s, shear[2] = of_r - r, shear[3] = of_s - s;
    }
    add_spans(m.tilt, {moment * f.dual.first, moment * f.dual.second});
    const T skew = f.per_area * (moment.yy - moment.xx), warping = f.per_area * moment.xy;
    PERCUSS_UNROLL
    for (int k = 0; k < N; ++k) {
      const int next = (k + 1) % N;
      const Planar<T>& e = f.edge[k];
      const T root = state[shear_roots + k];
      const T bow =
          f.per_square[k] * mul_add(skew, e.x * e.y, warping * neg_mul_add(e.y, e.y, e.x * e.x));
      const T slip = mul_add(root, neg_mul_add(root, bow, shear[k]), bow);
      m.lift[next] = m.lift[next] + slip, m.lift[k] = m.lift[k] - slip;
      m.tilt[k] = mul_add(0.5 * slip, e, m.tilt[k]);
      m.tilt[next] = mul_add(0.5 * slip, e, m.tilt[next]);
    }
  }

  /// The density times the squared frequency of stretching; see `stiffness_bound`.
  template <class T>
  PERCUSS_INLINE static T membrane_stiffness(const Context& c, const Facet<T, N>& f) {
    const Planar<T>&a = f.dual.first, &b = f.dual.second;
    Sym2<T> half{mul_add(a.x, a.x, b.x * b.x), mul_add(a.y, a.y, b.y * b.y),
                 mul_add(a.x, a.y, b.x * b.y)};
    if constexpr (N == 3)
      half = half + Sym2<T>{a.x * b.x, a.y * b.y, 0.5 * (a.x * b.y + a.y * b.x)};
    const T sum = half.xx + half.yy;
    const T gap = sqrt(mul_add(4.0 * half.xy, half.xy, square(half.xx - half.yy)));
    const double lambda = max(c.law.poisson * plate_modulus(c.law), 0.0);
    T stiffness = mul_add(T(2 * N * (lambda + c.law.shear)), sum, (2 * N * c.law.shear) * gap);
    if constexpr (N == 4) {
      // Taper and warp couple the hourglass modes with the others.
      const T distortion = mul_add(f.warp, f.warp, dot(f.taper, f.taper)) * sum;
      const T fibres = dot(f.fibre[0], f.fibre[0]) + dot(f.fibre[1], f.fibre[1]);
      stiffness =
          mul_add((0.5 * c.section.hourglass * c.law.young) * distortion, fibres, stiffness);
    }
    return stiffness;
  }

  /// Shear takes at most 0.4 of the squared frequency of stretching, and rotations add to it.
  template <class T>
  PERCUSS_INLINE static T frequency(const Context& c, const Facet<T, N>& f, Fields<T> state,
                                    const T& volume) {
    const T stiffness = membrane_stiffness(c, f), in_plane = stiffness * state[per_mass];
    const T rotary = mul_add((1.0 / 12) * square(state[thickness]), stiffness, state[turning]);
    return sqrt(volume * max(in_plane, mul_add(rotary, state[per_inertia], 0.4 * in_plane)));
  }
};

}  // namespace percuss
