#include "percuss/input/case/toml.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cctype>

#include "percuss/input/text.hpp"

namespace percuss {
namespace {

constexpr int most_key_parts = 16;

/// The parser limits the nesting of values, but recurses without limit on the parts of a key.
void limit_key_parts(std::string_view text, Place place) {
  int parts = 1;
  char closer = 0;  // of the text or the comment that is open
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '\n') {
      closer = 0, parts = 1, place.line += place.line > 0 ? 1 : 0;
    } else if (closer != 0) {
      if (letter == closer) closer = 0;
      if (letter == '\\' && closer == '"') ++i;
    } else if (letter == '"' || letter == '\'' || letter == '#') {
      closer = letter == '#' ? '\n' : letter;
    } else if (letter == ',' || letter == '=') {
      parts = 1;
    } else if (letter == '.' && ++parts > most_key_parts) {
      throw InputError(place, fmt::format("a key has more than {} parts, and no key of a case has "
                                          "so many. Look for a missing quote or comma.",
                                          most_key_parts));
    }
  }
}

/// Where a node first appears: a table may be opened after its own sub-tables.
toml::source_position first_position(const toml::node& node) {
  toml::source_position first = node.source().begin;
  if (const auto* table = node.as_table()) {
    for (const auto& [key, child] : *table) first = std::min(first, first_position(child));
  }
  return first;
}

Value convert(const toml::node& node, const Place& origin, bool with_lines) {
  Value value;
  if (const auto* table = node.as_table()) {
    std::vector<std::pair<std::string, const toml::node*>> entries;
    for (const auto& [key, child] : *table) entries.emplace_back(key.str(), &child);
    std::ranges::stable_sort(entries, [](const auto& a, const auto& b) {
      return first_position(*a.second) < first_position(*b.second);
    });
    for (const auto& [key, child] : entries)
      value.items.emplace_back(convert(*child, origin, with_lines)).key = key;
  } else if (const auto* array = node.as_array()) {
    value = Value::list({});
    for (const auto& child : *array) value.items.push_back(convert(child, origin, with_lines));
  } else if (const auto* flag = node.as_boolean()) {
    value = flag->get();
  } else if (const auto* whole = node.as_integer()) {
    value = whole->get();
  } else if (const auto* real = node.as_floating_point()) {
    value = real->get();
  } else {
    value = node.value_or(std::string("a date"));
  }
  value.place = {origin.file, with_lines ? static_cast<int>(node.source().begin.line) : 0};
  return value;
}

std::string line_of(const std::string& text, int number) {
  std::size_t start = 0;
  for (int line = 1; line < number && start != std::string::npos; ++line) {
    start = text.find('\n', start);
    if (start != std::string::npos) ++start;
  }
  return start == std::string::npos
             ? ""
             : text.substr(start, std::min<std::size_t>(text.find('\n', start) - start, 100));
}

std::vector<std::string> split_key(const std::string& key) {
  std::vector<std::string> parts(1);
  bool quoted = false;
  for (const char letter : key) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter == '.' && !quoted) {
      parts.emplace_back();
    } else if (quoted || letter != ' ') {
      parts.back() += letter;
    }
  }
  return parts;
}

/// A list's item, by its axis or its number from zero.
Value* item_of(Value& list, const std::string& name) {
  const std::size_t axis =
      name.size() == 1 ? std::string_view("xyz").find(name[0]) : std::string::npos;
  if (axis != std::string::npos) {
    if (list.items.size() <= axis) list.items.resize(axis + 1, Value(0));
    return &list.items[axis];
  }
  for (std::size_t i = 0; i < list.items.size(); ++i) {
    if (name == std::to_string(i)) return &list.items[i];
  }
  return nullptr;
}

std::string quote(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += code < 32 || code == 127 ? fmt::format("\\u{:04x}", code) : std::string(1, letter);
  }
  return quoted + '"';
}

std::string spelled(const std::string& key) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
  };
  return !key.empty() && std::ranges::all_of(key, is_plain) ? key : quote(key);
}

/// A long list is broken into lines.
std::string assignment_of(const Value& item) {
  const std::string text = to_toml(item);
  if (!item.is(Value::Kind::list) || text.size() < 80)
    return spelled(item.key) + " = " + text + "\n";
  std::string lines, line;
  for (const Value& member : item.items) {
    if (line.size() > 80) lines += " " + line + "\n", line.clear();
    line += " " + to_toml(member) + ",";
  }
  return fmt::format("{} = [\n{} {}\n]\n", spelled(item.key), lines, line);
}

std::string section_of(const std::string& path, const Value& table) {
  std::string text = fmt::format("\n[{}]\n", path);
  for (const Value& item : table.items) text += assignment_of(item);
  return text;
}

}  // namespace

std::string to_toml_document(const Value& document) {
  const auto is_table = [](const Value& value) { return value.is(Value::Kind::table); };
  std::string keys, tables;
  for (const Value& item : document.items) {
    if (!is_table(item)) {
      keys += assignment_of(item);
    } else if (!std::ranges::all_of(item.items, is_table)) {
      tables += section_of(spelled(item.key), item);
    } else {
      for (const Value& named : item.items)
        tables += section_of(spelled(item.key) + "." + spelled(named.key), named);
    }
  }
  return keys + tables;
}

Value read_toml(const std::filesystem::path& file) {
  const std::string text = read_text(file);
  limit_key_parts(text, {file.string(), 1});
  try {
    Value document = convert(toml::parse(text), {file.string()}, true);
    document.place.line = 0;
    return document;
  } catch (const toml::parse_error& error) {
    const int line = static_cast<int>(error.source().begin.line);
    throw InputError(
        {file.string(), line},
        fmt::format(
            "cannot read `{}`: {}. A case is TOML: text takes straight quotes, a number has digits "
            "on both sides of its point, paths take /, and no key is given twice.",
            line_of(text, line), error.description()));
  }
}

std::string to_toml(const Value& value) {
  if (value.is(Value::Kind::text)) return quote(value.text);
  if (value.is(Value::Kind::flag)) return value.number != 0 ? "true" : "false";
  if (value.is(Value::Kind::number)) return fmt::format("{}", value.number);
  std::string text;
  for (const Value& item : value.items) {
    if (!text.empty()) text += ", ";
    if (value.is(Value::Kind::table)) text += spelled(item.key) + " = ";
    text += to_toml(item);
  }
  return value.is(Value::Kind::list) ? "[" + text + "]" : "{ " + text + " }";
}

Override parse_override(const std::string& assignment) {
  const std::size_t sign = assignment.find('=');
  if (sign == std::string::npos || sign == 0) {
    throw InputError(
        {},
        fmt::format("\"{}\" sets nothing. Write it as KEY=VALUE, like time.end=0.01.", assignment));
  }
  return {assignment.substr(0, sign), assignment.substr(sign + 1)};
}

void apply_override(const Override& change, Value& document) {
  set_key(change, {fmt::format("--set {}", change.key)}, document);
}

void set_key(const Override& change, const Place& place, Value& document) {
  limit_key_parts(change.key, place);
  if (change.value.starts_with('{') || change.value.starts_with('['))
    limit_key_parts(change.value, place);
  Value* target = &document;
  for (const std::string& part : split_key(change.key)) {
    if (target->is(Value::Kind::list)) {
      target = item_of(*target, part);
    } else if (target->is(Value::Kind::table) && !part.empty()) {
      const bool is_new = target->find(part) == nullptr;
      target = &(*target)[part];
      if (is_new) target->place = place;
    } else {
      target = nullptr;
    }
    if (target == nullptr)
      throw InputError(
          place, fmt::format("there can be no \"{}\" there. Set the whole value instead.", part));
  }
  Value value(change.value);
  value.place = place;
  try {
    const toml::table parsed = toml::parse("value = " + change.value);
    if (parsed.size() == 1) value = convert(*parsed.get("value"), place, false);
  } catch (const toml::parse_error&) {
    value.kind = Value::Kind::text;
  }
  value.key = target->key;
  *target = std::move(value);
}

}  // namespace percuss
