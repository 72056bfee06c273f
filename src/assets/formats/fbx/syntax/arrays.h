// Decoding the long values of records: arrays of numbers, and embedded files.
#pragma once

#include <string>
#include <vector>

#include "assets/formats/fbx/syntax/records.h"
#include "base/vector.h"

namespace celrast::fbx {

/// The size of an element of a binary array with that type letter, or 0 if there is no such type.
std::size_t element_bytes(char element);

/// Throws Error if an array is too small for its length, as far as can be told without decoding it.
void check_claimed_length(const RecordTree& tree, std::string_view record, const Field& array);

/// How many numbers a record claims to have. Nothing is decoded.
std::int64_t array_length(const Record& record);

/// The numbers of a record, converted to T: float, double, std::int32_t or std::int64_t. Throws Error.
template <class T>
std::vector<T> read_array(const RecordTree& tree, const Record& record);

/// The same, taken in threes.
std::vector<Double3> read_vectors(const RecordTree& tree, const Record& record);

/// The bytes of an embedded file, which text files hold as Base64.
std::string read_content(const RecordTree& tree, const Record& record);

}  // namespace celrast::fbx
