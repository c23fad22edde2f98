include "gecode.mzn";
include "all_different_int.mzn";

int: n;
array[1..n, 1..n] of int: given;

array[1..n * n] of var 1..n: x :: add_to_output;
array[1..n, 1..n] of var int: cell = array2d(1..n, 1..n, x);
constraint forall(i, j in 1..n where given[i, j] > 0)(cell[i, j] = given[i, j]);
constraint forall(i in 1..n)(
  all_different_int(row(cell, i)) :: domain /\ all_different_int(col(cell, i)) :: domain);

solve :: int_search(x, dom_w_deg, indomain_random) :: restart_luby(100) satisfy;
