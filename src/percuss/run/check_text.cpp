#include "percuss/run/check_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "percuss/output/report/unit_labels.hpp"

namespace percuss {
namespace {

void print_cards(const Value& cards) {
  fmt::print("cards\n");
  for (const Value& card : cards.items) {
    const auto field = [&](const char* key) { return *card.find(key); };
    const double repeats = field("count").number;
    fmt::print("  {:<12} {}{} at {}:{}{}{}\n", field("status").text, field("keyword").text,
               repeats > 1 ? fmt::format(" ({} times)", repeats) : "",
               std::filesystem::path(field("file").text).filename().string(), field("line").number,
               field("note").text.empty() ? "" : ": ", field("note").text);
  }
}

std::string inline_text(const Value& value) {
  if (value.is(Value::Kind::number))
    return fmt::format("{:.{}g}", value.number, value.number == std::round(value.number) ? 12 : 6);
  if (value.is(Value::Kind::text)) return value.text;
  if (value.is(Value::Kind::flag)) return value.number != 0 ? "yes" : "no";
  std::string text;
  for (const Value& item : value.items)
    text +=
        (text.empty() ? "" : ", ") + (item.key.empty() ? "" : item.key + " ") + inline_text(item);
  return value.is(Value::Kind::list) ? "[" + text + "]" : text;
}

/// Writes the unit after each figure of a model that has one.
void add_units(Value& about, const UnitSystem& units) {
  constexpr std::pair<std::string_view, std::string_view> quantities[] = {
      {"bounds", "position"}, {"centre_of_mass", "position"},
      {"mass", "mass"},       {"wave_speed", "speed"},
      {"step", "time"},       {"stable_step", "time"}};
  for (Value& item : about.items) {
    // In these, the same keys mean other things.
    if (item.key == "damping" || item.key == "records" || item.key == "point_masses") continue;
    add_units(item, units);
    for (const auto& [key, quantity] : quantities) {
      if (item.key != key || item.is(Value::Kind::table)) continue;
      item.text = inline_text(item) + " " + unit_label(units, quantity);
      item.kind = Value::Kind::text;
    }
  }
}

}  // namespace

void print_plainly(Value about) {
  if (const Value* name = about.find("units")) {
    const auto units = std::ranges::find(unit_systems(), name->text, &UnitSystem::name);
    if (units != unit_systems().end() && units->is_known()) add_units(about, *units);
  }
  for (const Value& entry : about.items) {
    if (entry.key == "warnings" || entry.key == "version" || inline_text(entry).empty() ||
        inline_text(entry) == "[]")
      continue;
    if (entry.key == "cards") {
      print_cards(entry);
      continue;
    }
    std::string key = entry.key;
    std::ranges::replace(key, '_', ' ');
    if (std::ranges::none_of(entry.items,
                             [](const Value& item) { return item.is(Value::Kind::table); })) {
      fmt::print("{:<18} {}\n", key, inline_text(entry));
      continue;
    }
    fmt::print("{}\n", key);
    for (const Value& item : entry.items) fmt::print("  {:<16} {}\n", item.key, inline_text(item));
  }
}

}  // namespace percuss
