include "schedule.mzn";
include "cumulative.mzn";

array[int] of int: capacity;
array[int, int] of int: use;

constraint forall(r in index_set(capacity))(
  let { array[int] of int: users = [t | t in Task where use[t, r] > 0 /\ duration[t] > 0] } in
  cumulatives([x[t] | t in users], [duration[t] | t in users], [use[t, r] | t in users],
              capacity[r]));

test compete(int: s, int: t) =
  s != t /\ exists(r in index_set(capacity))(use[s, r] * use[t, r] > 0);
array[int] of var 0..1: order = [x[s] + duration[s] <= x[t] | s, t in Task where compete(s, t)];
array[int] of int: greedy_order =
  [greedy[s] + duration[s] <= greedy[t] | s, t in Task where compete(s, t)];

solve :: int_search(x, smallest, indomain_min)
      :: relax_and_reconstruct(order, 10, greedy_order) :: restart_luby(50) minimize objective;
