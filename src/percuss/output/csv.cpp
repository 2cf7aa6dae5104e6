#include "percuss/output/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <limits>
#include <optional>

#include "percuss/base/error.hpp"

namespace percuss {
namespace {

/// A spreadsheet takes these for the start of a formula, unless an apostrophe comes first.
bool needs_apostrophe(std::string_view text) { return text.find_first_of("=+-@\t\r'") == 0; }

std::string plain_text(const std::string& cell) {
  return cell.starts_with('\'') && needs_apostrophe(cell.substr(1)) ? cell.substr(1) : cell;
}

std::optional<double> to_number(std::string cell, char separator) {
  if (separator == ';') std::replace(cell.begin(), cell.end(), ',', '.');
  if (cell.starts_with('+')) cell.erase(0, 1);
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  if (error != std::errc{} || end != cell.data() + cell.size()) return std::nullopt;
  return value;
}

/// The first comma, semicolon or tab outside quotes.
char separator_of(std::string_view header) {
  bool quoted = false;
  for (const char c : header) {
    if (c == '"') quoted = !quoted;
    if (!quoted && (c == ',' || c == ';' || c == '\t')) return c;
  }
  return ',';
}

void split(std::string_view row, char separator, std::vector<std::string>& cells) {
  cells.assign(1, {});
  bool quoted = false;
  std::size_t kept = 0;  // the cell's size without the unquoted spaces that end it
  for (std::size_t i = 0; i < row.size(); ++i) {
    const char c = row[i];
    if (c == '"' && !(quoted && row.substr(i + 1).starts_with('"'))) {
      quoted = !quoted;
    } else if (c == separator && !quoted) {
      cells.back().resize(kept);
      cells.emplace_back();
      kept = 0;
    } else if (quoted || c != ' ') {
      cells.back() += c;
      kept = cells.back().size();
      if (c == '"') ++i;
    } else if (kept > 0) {
      cells.back() += c;
    }
  }
  cells.back().resize(kept);
}

/// Quickly reads a row of bare numbers, one for each of `values`. Returns false for any other.
bool read_numbers(std::string_view row, char separator, std::vector<double>& values) {
  const char *next = row.data(), *const end = next + row.size();
  for (double& value : values) {
    if (next != row.data() && (next == end || *next++ != separator)) return false;
    const auto [after, error] = std::from_chars(next, end, value);
    if (error != std::errc{}) return false;
    next = after;
  }
  return next == end;
}

/// The next row that is not blank. It spans lines where a quoted cell does.
bool next_row(std::istream& stream, std::string& row, Place& place) {
  row.clear();
  bool quoted = false;
  for (std::string line; std::getline(stream, line);) {
    if (++place.line == 1 && line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
    row += line;
    if (std::count(line.begin(), line.end(), '"') % 2 == 1) quoted = !quoted;
    if (quoted) {
      row += '\n';
      continue;
    }
    if (row.ends_with('\r')) row.pop_back();
    if (row.find_first_not_of(" \t,;") != std::string::npos) return true;
    row.clear();
  }
  if (quoted) throw InputError(place, "the file ends inside a quoted cell. Close the quote.");
  return false;
}

}  // namespace

std::string csv_text(std::string_view text) {
  std::string cell = needs_apostrophe(text) ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  const bool quote = text.find_first_of(",;\"\t\r\n") != std::string_view::npos ||
                     text.starts_with(' ') || text.ends_with(' ');
  return quote ? '"' + cell + '"' : cell;
}

void append_number(std::string& line, double value) {
  char digits[32];
  line.append(digits, std::to_chars(digits, digits + sizeof digits, value).ptr);
}

const std::vector<double>* CsvTable::find(std::string_view name) const {
  const auto found = std::find(names.begin(), names.end(), name);
  return found == names.end() ? nullptr : &columns[found - names.begin()];
}

CsvTable read_csv(const std::filesystem::path& file) {
  Place place{file.string()};
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw InputError(place, "cannot be read. Check the path.");
  std::string row;
  if (!next_row(stream, row, place)) throw InputError(place, "has no header row. Name a CSV file.");
  const char separator = separator_of(row);

  CsvTable table;
  std::vector<std::string> cells;
  split(row, separator, cells);
  for (const std::string& cell : cells) table.names.push_back(plain_text(cell));
  table.columns.resize(cells.size());
  std::vector<double> values(cells.size());
  while (next_row(stream, row, place)) {
    if (read_numbers(row, separator, values)) {
      for (std::size_t i = 0; i < values.size(); ++i) table.columns[i].push_back(values[i]);
      table.labels.emplace_back();
      continue;
    }
    split(row, separator, cells);
    if (cells.size() != table.names.size()) {
      throw InputError(place, fmt::format("the row has {} cells but the header has {}. Complete "
                                          "the row or remove it.",
                                          cells.size(), table.names.size()));
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::optional<double> number = to_number(cells[i], separator);
      table.columns[i].push_back(number.value_or(std::numeric_limits<double>::quiet_NaN()));
      if (i == 0) table.labels.push_back(number ? "" : plain_text(cells[0]));
    }
  }
  return table;
}

}  // namespace percuss
