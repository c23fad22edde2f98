% Breaking the symmetries would only make a first solution rarer.
include "gecode.mzn";
include "all_different_int.mzn";

int: n;
int: total = n * (n * n + 1) div 2;

array[1..n * n] of var 1..n * n: x :: add_to_output;
array[1..n, 1..n] of var int: cell = array2d(1..n, 1..n, x);
constraint all_different_int(x);
constraint forall(i in 1..n)(sum(row(cell, i)) = total /\ sum(col(cell, i)) = total);
constraint sum(i in 1..n)(cell[i, i]) = total /\ sum(i in 1..n)(cell[i, n + 1 - i]) = total;

solve :: int_search(x, dom_w_deg, indomain_random) :: restart_luby(500) satisfy;
