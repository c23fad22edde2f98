% Car by car: first try to keep the windows that end at it, then take the hardest class left.
include "cars.mzn";

array[Option, 1..n] of var 0..1: overfull = array2d(Option, 1..n,
  [i >= width[o] /\ sum(j in max(1, i - width[o] + 1)..i)(fitted[o, j]) > most[o]
   | o in Option, i in 1..n]);
var int: objective :: add_to_output;
constraint objective = sum(overfull);

solve :: int_search([v | i in 1..n, v in col(overfull, i) ++ [rank[i]]], input_order, indomain_min)
      :: relax_and_reconstruct(rank, 90) :: restart_constant(30) minimize objective;
