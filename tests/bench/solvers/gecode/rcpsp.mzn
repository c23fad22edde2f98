include "gecode.mzn";
include "cumulative.mzn";

array[int] of int: duration;
array[int, 1..2] of int: precedences;
array[int] of int: capacity;
array[int, int] of int: use;
set of int: Task = index_set(duration);

array[Task] of var 0..sum(duration): x :: add_to_output;
var 0..sum(duration): objective :: add_to_output;
constraint objective = max(t in Task)(x[t] + duration[t]);
constraint forall(p in index_set_1of2(precedences))(
  x[precedences[p, 1]] + duration[precedences[p, 1]] <= x[precedences[p, 2]]);
constraint forall(r in index_set(capacity))(
  let { array[int] of int: users = [t | t in Task where use[t, r] > 0 /\ duration[t] > 0] } in
  cumulatives([x[t] | t in users], [duration[t] | t in users], [use[t, r] | t in users], capacity[r]));

solve :: int_search(x, dom_w_deg, indomain_split) :: restart_luby(100) minimize objective;
