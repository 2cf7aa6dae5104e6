#include "percuss/input/case/case.hpp"

#include "percuss/base/hash.hpp"
#include "percuss/input/case/readers.hpp"
#include "percuss/input/case/toml.hpp"
#include "percuss/input/mesh_file.hpp"
#include "percuss/mesh/locality.hpp"
#include "percuss/model/check.hpp"

namespace percuss {
namespace {

void read_top(Table& top) {
  Model& model = top.model();
  top.number("format", {1, 1, false, "be 1. A later format needs a later release"});
  model.title = top.text(top.find("title")).value_or("");
  model.space = top.choice(
      "space", {"3d", "1d", "2d", "plane-stress", "plane-strain", "axisymmetric"}, model.space);
  model.units = unit_systems()[top.choice("units", names_of(unit_systems()), 0)];
  model.large_kinematics = top.choice("kinematics", {"small", "large"}, true);
  model.gravity = top.vector(top.find("gravity")).value_or(Vec3{});
}

/// Of everything that a resumed run must share with the first: the end and the intervals may
/// change.
std::uint64_t fingerprint(const Value& document, const Model& model) {
  Hash hash;
  hash.add_word(model.fingerprint);
  for (const Value& table : document.items) {
    if (table.key == "title" || table.key == "output" || table.key == "expect") continue;
    Value kept = table;
    if (table.key == "time")
      std::erase_if(kept.items, [](const Value& item) {
        return item.key == "end" || item.key == "energy_limit";
      });
    hash.add(table.key), hash.add(to_toml(kept));
  }
  for (const Vec3& x : model.mesh.positions) hash.add(x.x), hash.add(x.y), hash.add(x.z);
  for (const Index node : model.mesh.connectivity) hash.add_word(node);
  for (const auto& [name, group] : model.mesh.groups) {
    for (const Index node : group.nodes) hash.add_word(node);
  }
  return hash.value();
}

}  // namespace

Model read_case(const Value& document, const std::filesystem::path& folder,
                Diagnostics& diagnostics, Mesh mesh, Records* records) {
  Model model;
  model.mesh = std::move(mesh);
  model.file = document.place.file;
  Reading reading{model, diagnostics, folder, records};
  Table top(document, "", "", reading);
  for (const auto read :
       {read_top, read_mesh, read_time, read_materials, read_structure, read_constraints,
        read_subdomains, read_actions, read_contacts, read_requests})
    read(top);
  top.finish();
  // How items fit together can only be judged once each is sound.
  diagnostics.throw_if_failed();
  check_model(model, diagnostics);
  diagnostics.throw_if_failed();
  model.fingerprint = fingerprint(document, model);
  return model;
}

Model model_of(Deck deck, const std::filesystem::path& file, Diagnostics& diagnostics) {
  diagnose(deck, diagnostics);
  diagnostics.throw_if_failed();
  if (deck.is_mesh_only) {
    throw InputError({file.string()},
                     "this deck is only a mesh: it has no material and no step. Run the deck that "
                     "includes it, or write a .toml case that names it in mesh.file.");
  }
  gather_scattered_nodes(deck.mesh);
  return read_case(deck.document, file.parent_path(), diagnostics, std::move(deck.mesh));
}

Model read_model(const std::filesystem::path& file, const std::vector<Override>& overrides,
                 Diagnostics& diagnostics) {
  refuse_geometry(file);
  if (is_mesh_file(file)) {
    throw InputError({file.string()},
                     "this is a mesh, not a case. Write a .toml case that names it in mesh.file.");
  }
  if (is_deck(file)) return model_of(read_deck(file, {overrides}), file, diagnostics);
  Value document = read_toml(file);
  for (const Override& change : overrides) apply_override(change, document);
  return read_case(document, file.parent_path(), diagnostics);
}

}  // namespace percuss
