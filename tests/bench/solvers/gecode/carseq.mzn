% Running totals tell early when an option has fallen too far behind.
include "cars.mzn";

array[Option, 0..n] of var 0..n: total;
constraint forall(o in Option)(
  total[o, 0] = 0 /\ total[o, n] = sum(c in Class)(demand[c] * needs[c, o]) /\
  forall(i in 1..n)(total[o, i] = total[o, i - 1] + fitted[o, i]) /\
  forall(i in width[o]..n)(
    total[o, i] <= total[o, i - width[o]] + most[o] /\
    sum(j in i - width[o] + 1..i)(fitted[o, j]) <= most[o]));

solve :: int_search(rank, dom_w_deg, indomain_min) :: restart_luby(100) satisfy;
