#pragma once

#include "percuss/base/value.hpp"

namespace percuss {

/// Prints for a reader what `percuss check --json` would give to a program.
void print_plainly(Value about);

}  // namespace percuss
