// What runs one program over ranked tokens: the language's own program, or a pattern's.
#pragma once

#include "matching.hpp"

namespace vaux {

struct Search {
  const Program& program;
  Alphabet alphabet;
  Matcher matcher;

  // `budget` is that of the automaton, in bytes.
  Search(const Program& searched, const Characters& characters, Host& host, size_t budget)
      : program(searched), alphabet(searched, characters),
        matcher(searched, alphabet, host, budget) {}

  size_t bytes() const { return alphabet.bytes() + matcher.bytes(); }
};

} // namespace vaux
