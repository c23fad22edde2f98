% Restarts do not pay on these random problems.
include "gecode.mzn";
include "table_int.mzn";

int: n;
int: d;
array[int, 1..2] of int: scopes;
array[int] of set of int: allowed;

array[1..n] of var 0..d - 1: x :: add_to_output;
constraint forall(c in index_set(allowed))(
  gecode_table_int([x[scopes[c, 1]], x[scopes[c, 2]]],
                   [if first then code div d else code mod d endif
                    | code in allowed[c], first in [true, false]]));

solve :: int_search(x, dom_w_deg, indomain_min) satisfy;
