#include "percuss/input/abaqus/scope.hpp"

#include <fmt/core.h>

#include <cmath>

#include "percuss/input/abaqus/handlers.hpp"

namespace percuss::abaqus {
namespace {

/// A translation, then a rotation about the line from one point to another.
Placement read_placement(const Keyword& card) {
  Placement placement{card.row(0).vector(0)};
  const Row turn = card.row(1);
  const double angle = turn.real(6) * pi / 180;
  if (card.row(0).size() > 3)
    card.row(0).fail("the first line is the translation. Put \"0, 0, 0\" before the rotation.");
  if (angle == 0) return placement;
  const Vec3 pivot = turn.vector(0), line = turn.vector(3) - pivot;
  if (line == Vec3{}) turn.fail("the two points of the axis coincide. Move one.");
  // Quarter turns are exact, so that planes of nodes stay planes.
  const auto clean = [](double x) { return std::abs(x) < 1e-14 ? 0 : x; };
  const double cosine = clean(std::cos(angle)), sine = clean(std::sin(angle));
  const Vec3 axis = line / norm(line);
  for (Vec3& v : placement.axes)
    v = cosine * v + sine * cross(axis, v) + (1 - cosine) * dot(axis, v) * axis;
  placement.origin = pivot + placement.direction(placement.origin - pivot);
  return placement;
}

/// The cards of a part are read once for each instance, which may be never, and out of turn. So
/// none of them can be a step or in one, and no card has an owner across the part's edge.
void find_owners(std::deque<Keyword>& cards) {
  Index steps = 0;
  bool in_step = false, in_part = false;
  std::map<std::string, Keyword*> last, outside;
  for (Keyword& card : cards) {
    if (card.is("PART") || card.is("END PART")) {
      if (!in_part) outside = last;
      in_part = card.is("PART"), in_step = false;
      last = outside;
      if (in_part) last.clear();
    }
    if (card.is("STEP") && in_part) {
      card.handler = nullptr;
      card.faults.push_back({card.place(), "it is inside a part. Put *END PART before it."});
      continue;
    }
    if (card.is("STEP")) in_step = true, ++steps;
    if (in_step) card.step = steps - 1;
    if (card.is("END STEP")) in_step = false;
    if (card.handler == nullptr) continue;
    last[std::string(card.handler->keyword)] = &card;
    const std::string parent(card.handler->parent);
    if (parent.empty()) continue;
    card.owner = parent != "STEP" || in_step ? last[parent] : nullptr;
    if (card.owner != nullptr) continue;
    card.handler = nullptr;
    card.faults.push_back({card.place(), fmt::format("it belongs under a *{}. Move it.", parent)});
  }
}

using Parts = std::map<std::string, std::vector<Keyword*>>;

/// Returns the cards that are in no part.
std::vector<Keyword*> gather_parts(std::deque<Keyword>& cards, Parts& parts) {
  std::vector<Keyword*> outside, *list = &outside;
  for (Keyword& card : cards) {
    if (card.is("PART")) {
      card.attempt([&] {
        list = &parts[key_of(card.required("NAME"))];
        if (!list->empty()) card.fail("another part has that name. Rename one.");
      });
    }
    list->push_back(&card);
    if (card.is("END PART")) list = &outside;
  }
  if (list != &outside)
    list->front()->faults.push_back({list->front()->place(), "it has no *END PART. Add one."});
  return outside;
}

}  // namespace

Scope& Scopes::add_instance(const std::string& name, Keyword& card) {
  if (instances_.contains(key_of(name))) card.fail("another instance has that name. Rename one.");
  return *(instances_[key_of(name)] = &all.emplace_back(Scope{name, count(all), &card}));
}

bool Scopes::search(Scope& from, std::string_view label,
                    FunctionRef<bool(Scope&, const std::string&)> find) {
  std::string key = key_of(label);
  if (find(from, key)) return true;
  if (key.starts_with("ASSEMBLY.") && find(assembly(), key.erase(0, 9))) return true;
  for (auto dot = key.find('.'); dot != std::string::npos; dot = key.find('.', dot + 1)) {
    const auto instance = instances_.find(key.substr(0, dot));
    if (instance != instances_.end() && find(*instance->second, key.substr(dot + 1))) return true;
  }
  return false;
}

std::vector<Task> arrange(std::deque<Keyword>& cards, Scopes& scopes) {
  find_owners(cards);
  Parts parts;
  std::vector<Task> tasks;
  Scope* scope = &scopes.assembly();
  for (Keyword* card : gather_parts(cards, parts)) {
    if (card->is("ASSEMBLY")) scopes.assembly().card = card;
    if (card->is("INSTANCE")) {
      card->attempt([&] {
        scope = &scopes.add_instance(card->required("NAME"), *card);
        const auto part = parts.find(key_of(card->required("PART")));
        if (part == parts.end())
          card->fail(fmt::format("there is no part \"{}\". Define it.", card->text("PART")));
        for (Keyword* own : part->second) tasks.push_back({own, scope});
        scope->placement = read_placement(*card);
      });
    }
    tasks.push_back({card, scope});
    if (card->is("END INSTANCE")) scope = &scopes.assembly();
  }
  if (scopes.all.size() > 1) return tasks;
  // A file of parts alone, as meshers write them.
  std::vector<Task> of_parts;
  for (const auto& [key, own] : parts) {
    scope = &scopes.add_instance(own.front()->text("NAME"), *own.front());
    for (Keyword* card : own) of_parts.push_back({card, scope});
  }
  tasks.insert(tasks.begin(), of_parts.begin(), of_parts.end());
  return tasks;
}

}  // namespace percuss::abaqus
