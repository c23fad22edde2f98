% The costs by column give a second bound on the total.
include "gecode.mzn";
include "inverse.mzn";

int: n;
array[1..n, 1..n] of int: cost;

array[1..n] of var 1..n: x :: add_to_output;
array[1..n] of var 1..n: owner;
array[1..n] of var int: paid = [row(cost, i)[x[i]] | i in 1..n];
var int: objective :: add_to_output;
constraint objective = sum(paid);
constraint inverse(x, owner);
constraint objective = sum(j in 1..n)(col(cost, j)[owner[j]]);

solve :: seq_search([int_search(paid, max_regret, indomain_min),
                     int_search(x, first_fail, indomain_min)])
      :: relax_and_reconstruct(x, 70) :: restart_constant(200) minimize objective;
