#include <fmt/core.h>

#include "percuss/base/hash.hpp"
#include "percuss/base/suggest.hpp"
#include "percuss/input/case/readers.hpp"
#include "percuss/input/record/record.hpp"
#include "percuss/signal/baseline.hpp"

namespace percuss {
namespace {

/// The factors from the record's values and times to the case's.
std::optional<std::pair<double, double>> conversion(Table& table, const Record& record,
                                                    Dimension dimension) {
  const UnitSystem& units = table.model().units;
  const Value* stated = table.find("unit");
  const std::string name = table.text(stated).value_or(record.unit);
  if (!units.is_known() && (name != "case" || record.in_seconds)) {
    table.error(
        "the record cannot be converted, since the model's units are unknown. Set `units`, as in "
        "--set units=mm-t-s.");
    return {};
  }
  if (name == "case") return {{1, record.in_seconds ? 1 / units.time : 1}};
  std::vector<std::string> fitting;
  for (const std::string& known : unit_names()) {
    if (const auto unit = find_unit(known); unit && unit->dimension == dimension)
      fitting.push_back(known);
  }
  fitting.emplace_back("case");
  const auto unit = find_unit(name);
  if (!unit || unit->dimension != dimension) {
    table.error(
        name.empty()
            ? fmt::format("the record does not give its unit. State it with `unit`: {}.",
                          quoted_list(fitting))
            : fmt::format(
                  "the record's unit is \"{}\", which does not fit here. Use it for another "
                  "quantity, or set `unit` to {}.",
                  name, quoted_list(fitting)));
    return {};
  }
  if (stated != nullptr && !record.unit.empty() && record.unit != unit->name) {
    table.warn(*stated, fmt::format("the record says that it is in {}; it is read as {}.",
                                    record.unit, name));
  }
  return {{unit->in_si / units.in_si(dimension), 1 / units.time}};
}

std::optional<Curve> read_file_function(Table& table, Dimension dimension) {
  const auto file = table.text(table.require("file"));
  const RecordOptions options{table.text(table.find("column")).value_or(""),
                              table.number("step", positive)};
  const double scale = table.number("scale").value_or(1);
  const bool baseline = dimension == dimension::acceleration && table.flag("baseline");
  table.find("unit");
  if (!file) return {};
  try {
    Record record = read_record(table.reading().folder / *file, options);
    const auto factors = conversion(table, record, dimension);
    if (!factors) return {};
    if (Records* records = table.reading().records) {
      Record& kept = (*records)[&table.value()] = record;
      kept.unit = table.text(table.find("unit")).value_or(record.unit);
    }
    if (baseline) record.values = correct_baseline(record.times, record.values);
    for (double& value : record.values) value *= scale * factors->first;
    for (double& time : record.times) time *= factors->second;
    Hash hash;
    hash.add_word(table.model().fingerprint), hash.add(record.times), hash.add(record.values);
    table.model().fingerprint = hash.value();
    const bool ends = dimension.mass == 0 && dimension.time < 0;
    return Curve{std::move(record.times), std::move(record.values),
                 ends ? Curve::Beyond::zero : Curve::Beyond::hold};
  } catch (const InputError& error) {
    for (const Problem& problem : error.problems()) table.error(to_string(problem));
    return {};
  }
}

}  // namespace

std::optional<TimeFunction> read_function(const Table& table, const Value& value,
                                          Dimension dimension) {
  if (value.is(Value::Kind::text)) {
    auto formula = table.formula(value, {"t"});
    return formula ? std::optional(TimeFunction(std::move(*formula))) : std::nullopt;
  }
  std::optional<Curve> curve;
  if (value.is(Value::Kind::list)) {
    curve = table.curve(value, true);
  } else if (value.is(Value::Kind::table)) {
    table.read_as(value, "FUNCTION",
                  [&](Table& file) { curve = read_file_function(file, dimension); });
  } else {
    return table.number(&value).value_or(0);
  }
  return curve ? std::optional(TimeFunction(std::move(*curve))) : std::nullopt;
}

void read_motions(Table& table, std::span<std::optional<Motion>> motions) {
  int order = 0;
  for (const char* key : {"displacement", "velocity", "acceleration"}) {
    table.for_each_axis(table.find(key), 0, count(motions), [&](int axis, const Value& value) {
      auto function = read_function(table, value, {axis < 3 ? 1 : 0, 0, -order});
      std::optional<Motion>& motion = motions[axis];
      if (motion) {
        table.error(
            value, fmt::format(
                       "the motion along {} is given twice. Keep one of displacement, velocity and "
                       "acceleration, and name only the axes that move, as in {{ x = 1 }}.",
                       axis_names[axis]));
      }
      motion = Motion{static_cast<Motion::Given>(order),
                      function ? std::move(*function) : TimeFunction()};
    });
    ++order;
  }
}

}  // namespace percuss
