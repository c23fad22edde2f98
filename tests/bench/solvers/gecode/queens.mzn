include "gecode.mzn";
include "all_different_int.mzn";

int: n;

array[1..n] of var 1..n: x :: add_to_output;
constraint all_different_int(x);
constraint all_different_int([(x[i] + i) :: domain | i in 1..n]);
constraint all_different_int([(x[i] - i) :: domain | i in 1..n]);

solve :: int_search(x, first_fail, indomain_random) :: restart_luby(500) satisfy;
