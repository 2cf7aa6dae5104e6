#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "percuss/estimate/estimator.hpp"
#include "percuss/input/case/case.hpp"
#include "percuss/input/case/toml.hpp"
#include "percuss/input/mesh_file.hpp"
#include "percuss/input/record/record.hpp"
#include "percuss/output/history.hpp"
#include "percuss/output/json.hpp"
#include "percuss/run/advice.hpp"
#include "percuss/run/check_text.hpp"
#include "percuss/run/commands.hpp"
#include "percuss/run/job.hpp"
#include "percuss/run/joints.hpp"
#include "percuss/signal/baseline.hpp"

namespace percuss {
namespace {

Value describe_mesh(const Mesh& mesh) {
  Value about;
  about.set("nodes", mesh.node_count());
  Value& cells = about["cells"];
  for (int s = 0; s < shape_count; ++s) {
    const auto found = std::ranges::count(mesh.shapes, static_cast<Shape>(s));
    if (found > 0) cells.set(traits(static_cast<Shape>(s)).name, found);
  }
  const Bounds bounds = bounds_of(mesh.positions);
  if (mesh.node_count() > 0)
    about.set("bounds", Value::list({to_value(bounds.low), to_value(bounds.high)}));
  Value& groups = about["groups"];
  for (const auto& [name, group] : mesh.groups) {
    Value& entry = groups.items.emplace_back();
    entry.key = name;
    entry.set("nodes", group.nodes.size());
    entry.set("cells", group.cells.size());
  }
  return about;
}

Value describe_record(const Record& record) {
  Value about;
  about.set("points", record.values.size());
  const double duration = record.times.back() - record.times.front();
  about.set("step", record.step.value_or(duration / std::max(count(record.times) - 1, 1)));
  about.set("uniform", record.step.has_value());
  about.set("duration", duration);
  about.set("unit", record.unit.empty() ? "unknown" : record.unit);
  const auto peak = std::ranges::max_element(record.values, {}, [](double x) { return abs(x); });
  about.set("peak", *peak);
  about.set("peak_time", record.times[peak - record.values.begin()]);
  const auto unit = find_unit(record.unit);
  if ((!unit || unit->dimension == dimension::acceleration) && record.values.size() > 1) {
    const Drift drift = final_drift(record.times, record.values);
    Value& entry = about["final_drift"];
    entry.set("velocity", drift.velocity * (unit ? unit->in_si : 1));
    entry.set("displacement", drift.displacement * (unit ? unit->in_si : 1));
    entry.set("units", unit ? "m/s and m" : "the record's, as an acceleration");
  }
  return about;
}

void describe_records(const Value& table, const std::string& path, const Records& records,
                      Value& about) {
  if (const auto found = records.find(&table); found != records.end())
    about["records"].set(path, describe_record(found->second));
  for (std::size_t i = 0; i < table.items.size(); ++i) {
    const std::string key = table.is(Value::Kind::list) ? std::to_string(i) : table.items[i].key;
    describe_records(table.items[i], fmt::format("{}.{}", path, key), records, about);
  }
}

void describe_masses(const MeshStructure& mesh, Value& about) {
  const Model& model = mesh.model();
  double total = 0;
  Vec3 moment{};
  for (Index node = 0; node < model.mesh.node_count(); ++node) {
    total += mesh.lumped_mass()[3 * node];
    moment += mesh.lumped_mass()[3 * node] * model.mesh.positions[node];
  }
  about.set("mass", total);
  about.set("centre_of_mass", to_value(moment / total));
  for (Index p = 0; p < count(model.parts); ++p) {
    const Material& material = model.materials[model.parts[p].material];
    Value& part = about["parts"][model.parts[p].name];
    part.set("elements", model.parts[p].cells.size());
    part.set("mass", mesh.part_masses()[p]);
    if (!model.parts[p].rigid) part.set("wave_speed", sqrt(material.young / material.density));
  }
  for (const PointMass& mass : model.masses) {
    Value& entry = about["point_masses"][mass.name];
    about["point_masses"].set(mass.name, entry.number + mass.value * count(mass.nodes));
  }
}

void describe_steps(const Simulation& simulation, Value& about) {
  const Model& model = simulation.model();
  const State& state = simulation.state();
  about.set("stable_step", simulation.domain().stable_step(state));
  if (!model.modal) {
    const Vector frequencies =
        simulation.domain().mesh().cell_frequencies(state.history, state.displacement);
    std::vector<Index> cells = element_cells(model);
    std::erase_if(cells, [&](Index cell) { return frequencies[cell] == 0; });
    const auto shown = std::min(count(cells), 5);
    std::ranges::partial_sort(cells, cells.begin() + shown, {},
                              [&](Index cell) { return std::pair(-frequencies[cell], cell); });
    Value& limiting = about.set("limiting_elements", Value::list({}));
    for (const Index cell : std::span(cells).first(shown)) {
      Value& entry = limiting.items.emplace_back();
      entry.set("element", model.mesh.cell_numbers[cell]);
      for (const Part& part : model.parts) {
        if (std::ranges::binary_search(part.cells, cell)) entry.set("part", part.name);
      }
      entry.set("stable_step", 2 / frequencies[cell]);
    }
  }
  about.set("scheme", traits(model.stages[0].scheme).name);
  about.set("step", state.step);
  if (!model.time.adaptive) about.set("steps", std::ceil(model.end_time() / state.step - 1e-6));
  if (model.modal) about.set("frequencies", in_hertz(simulation.frequencies(), model));
}

/// The ratio is least at the frequency sqrt(mass / stiffness), and rises on both sides.
void describe_damping(const Model& model, Value& about) {
  const auto [mass, stiffness] = model.damping;
  if (mass == 0 && stiffness == 0) return;
  Value& damping = about["damping"];
  damping.set("mass", mass);
  damping.set("stiffness", stiffness);
  for (const double hertz : {0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0}) {
    const double omega = 2 * pi * hertz * model.units.time;
    damping["ratio_by_frequency"].set(fmt::format("{} Hz", hertz),
                                      0.5 * (mass / omega + stiffness * omega));
  }
}

Value describe_model(Model model, const RunOptions& options, Diagnostics& diagnostics) {
  model.time.preload = false;
  Simulation simulation(model);
  simulation.start(diagnostics);
  const HistoryWriter checks_the_probes(simulation.view());
  if (model.estimate) Estimator::check(simulation.domain());
  advise_before(simulation, diagnostics);
  if (!model.time.has_end)
    diagnostics.warn({model.file}, "time.end is missing, so only the modes can be computed.");
  print_warnings(diagnostics, options);

  Value about = describe_mesh(model.mesh);
  about.set("elements", simulation.domain().mesh().elements().size());
  describe_masses(simulation.domain().mesh(), about);
  report_masses(simulation.domain().mesh(), {}, about);
  describe_steps(simulation, about);
  summarise_subdomains(simulation, about);
  describe_damping(model, about);
  add_provenance(about, model, diagnostics);
  return about;
}

Value describe_case(const std::filesystem::path& file, const RunOptions& options,
                    Diagnostics& diagnostics) {
  Value document = read_toml(file);
  for (const Override& change : overrides_of(options)) apply_override(change, document);
  Records records;
  Value about = describe_model(read_case(document, file.parent_path(), diagnostics, {}, &records),
                               options, diagnostics);
  for (const Value& table : document.items) describe_records(table, table.key, records, about);
  return about;
}

Value describe_cards(const Deck& deck) {
  Value cards = Value::list({});
  for (const CardReport& card : deck.cards) {
    Value& entry = cards.items.emplace_back();
    entry.set("keyword", card.keyword);
    entry.set("status", fate_names[static_cast<int>(card.fate)]);
    entry.set("note", card.note);
    entry.set("file", card.place.file);
    entry.set("line", card.place.line);
    entry.set("count", card.count);
  }
  return cards;
}

/// A deck that is refused is still described, as far as it was read.
Value describe_deck(const std::filesystem::path& file, const RunOptions& options,
                    Diagnostics& diagnostics) {
  Deck deck = read_deck(file, {overrides_of(options)});
  Value about = describe_mesh(deck.mesh), cards = describe_cards(deck);
  if (deck.is_mesh_only || !deck.errors.empty()) {
    diagnose(deck, diagnostics);
  } else {
    try {
      Diagnostics own;
      about = describe_model(model_of(std::move(deck), file, own), options, own);
    } catch (const InputError& error) {
      diagnostics.add(error);
    }
  }
  about.set("cards", std::move(cards));
  return about;
}

}  // namespace

void check_command(const std::filesystem::path& file, const RunOptions& options,
                   const std::string& column, bool as_json) {
  Value about;
  Diagnostics diagnostics;
  if (extension_of(file) == ".toml") {
    with_threads_of(options, [&] { about = describe_case(file, options, diagnostics); });
  } else if (is_deck(file)) {
    with_threads_of(options, [&] { about = describe_deck(file, options, diagnostics); });
  } else if (is_mesh_file(file)) {
    about = describe_mesh(read_mesh_file(file));
  } else {
    refuse_geometry(file);
    about = describe_record(read_record(file, {column}));
  }
  if (as_json) {
    fmt::print("{}", to_json(about));
  } else {
    print_plainly(std::move(about));
  }
  std::fflush(stdout);
  diagnostics.throw_if_failed();
}

}  // namespace percuss
