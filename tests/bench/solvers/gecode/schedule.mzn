% What jobshop.mzn and rcpsp.mzn share. Their neighbourhoods keep some of the orders between pairs
% of tasks, starting from those of a greedy schedule.
include "gecode.mzn";

array[int] of int: duration;
array[int, 1..2] of int: precedences;
array[int] of int: greedy;
int: horizon;
set of int: Task = index_set(duration);

array[Task] of var 0..horizon: x :: add_to_output;
var 0..horizon: objective :: add_to_output;
constraint objective = max(t in Task)(x[t] + duration[t]);
constraint forall(p in index_set_1of2(precedences))(
  x[precedences[p, 1]] + duration[precedences[p, 1]] <= x[precedences[p, 2]]);
