% d has a row for each state from 1, and a column for each label in the range S.
predicate lsdl_regular(array[int] of var int: x, set of int: S, array[int] of int: d,
                       int: q0, set of int: F);
predicate lsdl_regular_nfa(array[int] of var int: x, set of int: S, array[int] of set of int: d,
                           int: q0, set of int: F);
