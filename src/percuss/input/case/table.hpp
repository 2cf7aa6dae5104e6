#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "percuss/base/function_ref.hpp"
#include "percuss/base/value.hpp"
#include "percuss/input/case/case.hpp"
#include "percuss/input/case/schema.hpp"
#include "percuss/model/model.hpp"

namespace percuss {

/// What the readers of all tables share.
struct Reading {
  Model& model;
  Diagnostics& diagnostics;
  std::filesystem::path folder;
  Records* records;  ///< or null
  std::vector<std::string> stage_names;
  bool mesh_is_whole = true;  ///< if not, unknown groups are not worth reporting
};

/// The numbers that a key allows, and how to say so.
struct Range {
  double low = -infinity, high = infinity;
  bool open = false;
  std::string_view rule;
};

constexpr Range any_number{}, positive{0, infinity, true, "be above 0"},
    not_negative{0, infinity, false, "be 0 or more"};

/// Reads one table of a case. A faulty value is reported and read as absent, so that reading goes
/// on. Keys that the schema lacks are reported at once, and those left unread at the end.
class Table {
 public:
  Table(const Value& value, std::string path, std::string label, Reading& reading);

  Reading& reading() const { return reading_; }
  Model& model() const { return reading_.model; }
  Item item() const { return {value_.key, value_.place}; }
  const Value& value() const { return value_; }

  bool has(std::string_view key) const { return value_.find(key) != nullptr; }
  /// Null if absent. It counts as read.
  const Value* find(std::string_view key);
  /// Reports it if absent.
  const Value* require(std::string_view key);

  void error(const std::string& text) const { error(value_, text); }
  void error(const Value& at, const std::string& text) const;
  void warn(const Value& at, const std::string& text) const;
  /// "KEY is VALUE, but it must RULE."
  void refuse(const Value& value, std::string_view rule) const;

  std::optional<double> number(const Value* value, const Range& range = any_number) const;
  std::optional<double> number(std::string_view key, const Range& range = any_number) {
    return number(find(key), range);
  }
  /// One if faulty, which is safe to compute with.
  double required_number(std::string_view key, const Range& range = positive) {
    return number(require(key), range).value_or(1);
  }
  std::optional<Index> integer(const Value* value, Index least) const;
  std::optional<std::string> text(const Value* value) const;
  bool flag(std::string_view key, bool preset = false);
  /// The place of a name in a list.
  std::optional<Index> choice(const Value* value, const std::vector<std::string>& names) const;
  template <class Enum>
  Enum choice(std::string_view key, const std::vector<std::string>& names, Enum preset) {
    return static_cast<Enum>(choice(find(key), names).value_or(static_cast<Index>(preset)));
  }

  /// Calls `visit` with each item of a list, or with the value if it is not one.
  static void for_each(const Value* value, FunctionRef<void(const Value&)> visit);
  /// Calls `visit(axis, component)` for a vector of the axes from `first` to before `last`. Axes
  /// that the space lacks must be absent or zero.
  void for_each_axis(const Value* value, int first, int last,
                     FunctionRef<void(int, const Value&)> visit) const;
  std::optional<Vec3> vector(const Value* value, int first_axis = 0) const;
  /// A position, which may lie anywhere whatever the space.
  std::optional<Vec3> point(const Value* value) const;
  std::optional<Vec3> direction(const Value* value) const;

  std::optional<Formula> formula(const Value& value, std::vector<std::string> variables) const;
  /// From [[x, y], ...]. With `jumps`, an abscissa may be repeated.
  std::optional<Curve> curve(const Value& value, bool jumps) const;

  /// The union of the named groups; empty if one is unknown.
  Group group(const Value* value) const;
  std::vector<Index> stages();

  /// Reads a table under this one, if it is there.
  void read(std::string_view key, FunctionRef<void(Table&)> reader);
  /// Reads each named table under a key.
  void read_each(std::string_view key, FunctionRef<void(Table&)> reader);
  /// Reads an inline table against a schema of its own.
  void read_as(const Value& value, const std::string& path, FunctionRef<void(Table&)> reader) const;
  /// After an error that leaves the meaning of the other keys unknown.
  void skip_the_rest() { unread_.clear(); }
  /// Reports the keys left unread.
  void finish();

 private:
  std::string child_path(std::string_view key) const;
  std::string name_of(const Value& value) const;
  void visit_vector(const Value* value, int first, int last,
                    FunctionRef<void(int, const Value&)> visit) const;

  const Value& value_;
  std::string path_, label_;
  Reading& reading_;
  std::vector<std::string> unread_;
};

/// The names of a list of items.
template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

}  // namespace percuss
