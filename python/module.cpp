#include <fmt/core.h>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "percuss/base/suggest.hpp"
#include "percuss/base/version.hpp"
#include "percuss/input/case/toml.hpp"
#include "percuss/output/json.hpp"
#include "percuss/run/job.hpp"
#include "stepper.hpp"

/// The private part of the Python module. percuss/_core.pyi declares it.

namespace percuss::python {
namespace {

namespace nb = nanobind;

using Points = nb::ndarray<const double, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;
using Indices = nb::ndarray<const Number, nb::c_contig, nb::device::cpu>;
using Rows = nb::ndarray<nb::numpy, const double, nb::ndim<2>>;
using WithoutLock = nb::call_guard<nb::gil_scoped_release>;

/// A run that another thread can interrupt.
struct Job {
  Job(Case of, const std::string& folder, int threads, bool restart, bool quiet)
      : source(std::move(of)),
        options{.output = folder,
                .threads = threads,
                .restart = restart,
                .quiet = quiet,
                .interrupt = &stop} {}

  /// Returns the failure, if there is one.
  std::string run() const {
    Diagnostics diagnostics;
    return run_model(source.model(diagnostics), options.output, options, diagnostics).failure;
  }

  Case source;
  std::atomic<bool> stop = false;
  RunOptions options;
};

void bind_case(nb::module_& module) {
  using Settings = std::vector<std::pair<std::string, std::string>>;
  nb::class_<Case>(module, "Case")
      .def("__init__",
           [](Case* self, const std::string& file, const Settings& settings) {
             std::vector<Override> overrides;
             for (const auto& [key, value] : settings) overrides.push_back({key, value});
             new (self) Case(file, overrides);
           })
      .def("copy", [](const Case& self) { return self; })
      .def("json", [](Case& self) { return to_json(self.document()); })
      .def("set",
           [](Case& self, const std::string& key, const std::string& value) {
             set_key({key, value}, {"model[\"" + key + "\"]"}, self.document());
           })
      .def("remove", &Case::remove)
      .def("set_points",
           [](Case& self, const Points& x) {
             self.set_points({x.data(), x.size()});
           })
      .def("add_cells",
           [](Case& self, const std::string& name, const std::string& shape, const Indices& rows) {
             self.add_cells(name, shape, {rows.data(), rows.size()}, rows.shape(rows.ndim() - 1));
           })
      .def("add_nodes", [](Case& self, const std::string& name, const Indices& nodes) {
        self.add_nodes(name, {nodes.data(), nodes.size()});
      });
}

void advance(Stepper& self, Number steps, double until) {
  self.advance(steps, until, [] {
    const nb::gil_scoped_acquire lock;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
  });
}

template <Stepper::Array array>
Rows rows_of(Stepper& self) {
  const Mesh& mesh = self.simulation().model().mesh;
  if (array == Stepper::Array::stress) return Rows(self.values(array), {mesh.shapes.size(), 6});
  return Rows(self.values(array), {mesh.positions.size(), 3});
}

std::vector<Index> nodes_of(Stepper& self, const std::string& name) {
  std::vector<std::string> names;
  for (const auto& [other, group] : self.simulation().model().mesh.groups) {
    if (other == name) return self.rows_of(group.nodes);
    names.push_back(other);
  }
  throw InputError({}, fmt::format("there is no group \"{}\". {}", name, suggest(name, names)));
}

std::vector<std::string> warnings_of(const Stepper& self) {
  std::vector<std::string> texts;
  for (const Problem& warning : self.diagnostics().warnings()) texts.push_back(to_string(warning));
  return texts;
}

std::vector<std::pair<std::string, double>> energies_of(Stepper& self) {
  const Energies e = self.simulation().energies();
  return {{"kinetic", e.kinetic},   {"internal", e.internal}, {"hourglass", e.hourglass},
          {"contact", e.contact},   {"damping", e.damping},   {"interface", e.interface},
          {"external", e.external}, {"error", e.error()}};
}

void bind_stepper(nb::module_& module) {
  constexpr auto view = nb::rv_policy::reference_internal;
  nb::class_<Stepper>(module, "Stepper")
      .def(nb::init<const Case&, int>(), WithoutLock())
      .def("advance", advance, WithoutLock())
      .def("time", [](Stepper& self) { return self.simulation().state().time; })
      .def("steps", [](Stepper& self) { return self.simulation().state().steps; })
      .def("finished", [](Stepper& self) { return self.simulation().finished(); })
      .def("warnings", warnings_of)
      .def("points", rows_of<Stepper::Array::points>, view)
      .def("displacement", rows_of<Stepper::Array::displacement>, view)
      .def("velocity", rows_of<Stepper::Array::velocity>, view)
      .def("stress", rows_of<Stepper::Array::stress>, view)
      .def("nodes", nodes_of)
      .def("energies", energies_of);
}

void bind(nb::module_& module) {
  module.attr("__version__") = version();
  const nb::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
  const nb::exception<RunError> run_error(module, "RunError", PyExc_RuntimeError);
  input_error.attr("__module__") = "percuss";
  run_error.attr("__module__") = "percuss";
  bind_case(module);
  bind_stepper(module);
  nb::class_<Job>(module, "Job")
      .def(nb::init<Case, const std::string&, int, bool, bool>())
      .def("run", &Job::run, WithoutLock())
      .def("interrupt", [](Job& self) { self.stop = true; });
}

}  // namespace
}  // namespace percuss::python

NB_MODULE(_core, module) { percuss::python::bind(module); }
