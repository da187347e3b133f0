#pragma once

#include "bindings/arguments.hpp"
#include "frontend/input/given_points.hpp"

namespace cornerstat::bindings {

/// The first column of the points' table whose images cover the same ground, or nothing. The record
/// `table` has the columns' `names`, and a callback `texts` that gives the cells of a `column`,
/// from 0, in every `step`th row.
std::string overlaying_column(const Value& table, const frontend::GivenPoints& given);

}  // namespace cornerstat::bindings
