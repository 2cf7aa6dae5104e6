#pragma once

#include <filesystem>
#include <map>

#include "percuss/base/value.hpp"
#include "percuss/input/deck/deck.hpp"
#include "percuss/input/record/record.hpp"
#include "percuss/model/model.hpp"

namespace percuss {

/// The records that a case names, as their files have them, by the table that names each.
using Records = std::map<const Value*, Record>;

/// The checked model of a case, whose paths are relative to `folder`. Throws an InputError with
/// all the errors that it finds. `mesh` is the one that the case starts from.
Model read_case(const Value& document, const std::filesystem::path& folder,
                Diagnostics& diagnostics, Mesh mesh = {}, Records* records = nullptr);

/// The same, from the deck that was read from `file`.
Model model_of(Deck deck, const std::filesystem::path& file, Diagnostics& diagnostics);

/// The same, from a case or a deck with some keys changed.
Model read_model(const std::filesystem::path& file, const std::vector<Override>& overrides,
                 Diagnostics& diagnostics);

}  // namespace percuss
