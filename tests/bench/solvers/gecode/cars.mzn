% What carseq.mzn and wishes.mzn share. A rank is a place in the list of classes, hardest first.
include "gecode.mzn";
include "global_cardinality_low_up.mzn";

int: n;
array[int] of int: most;
array[int] of int: width;
array[int] of int: demand;
array[int, int] of int: needs;
array[int] of int: hardest;
set of int: Class = index_set(demand);
set of int: Option = index_set(most);

array[1..n] of var Class: rank;
array[1..n] of var Class: x :: add_to_output;
constraint forall(i in 1..n)(x[i] = hardest[rank[i]]);
array[Option, 1..n] of var 0..1: fitted =
  array2d(Option, 1..n, [[needs[c, o] | c in hardest][rank[i]] | o in Option, i in 1..n]);

constraint let { array[Class] of int: count = [demand[c] | c in hardest] } in
  global_cardinality_low_up(rank, [c | c in Class], count, count);
