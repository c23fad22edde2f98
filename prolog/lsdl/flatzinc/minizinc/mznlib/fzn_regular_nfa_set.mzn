include "lsdl_regular.mzn";

predicate fzn_regular_nfa(array[int] of var int: x, int: Q, set of int: S,
                          array[int, int] of set of int: d, int: q0, set of int: F) =
  lsdl_regular_nfa(x, S, array1d(d), q0, F);
