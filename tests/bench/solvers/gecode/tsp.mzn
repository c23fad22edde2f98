include "gecode.mzn";

int: n;
array[1..n, 1..n] of int: cost;

array[1..n] of var 1..n: x :: add_to_output;
array[1..n] of var 0..max(cost): paid;
var 0..n * max(cost): objective :: add_to_output;
constraint circuit_cost_array(array1d(cost), x, paid, objective);

solve :: seq_search([int_search(paid, max_regret, indomain_min),
                     int_search(x, first_fail, indomain_min)])
      :: relax_and_reconstruct(x, 70) :: restart_constant(200) minimize objective;
