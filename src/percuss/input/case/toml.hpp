#pragma once

#include <filesystem>

#include "percuss/base/value.hpp"
#include "percuss/model/requests.hpp"

namespace percuss {

/// Every value keeps its line, and tables keep the file's order. Throws InputError.
Value read_toml(const std::filesystem::path& file);

/// One value as TOML spells it, on one line.
std::string to_toml(const Value& value);

/// A whole case as a file, with a header for each table.
std::string to_toml_document(const Value& document);

/// From "KEY=VALUE". Throws InputError.
Override parse_override(const std::string& assignment);

/// Sets the key, making missing tables. Text that is no TOML value is a string. Throws InputError.
void apply_override(const Override& change, Value& document);
/// The same, for a change that did not come from --set. Errors name `place`.
void set_key(const Override& change, const Place& place, Value& document);

}  // namespace percuss
