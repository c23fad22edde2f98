include "schedule.mzn";

array[Task] of int: machine;

constraint forall(m in array2set(machine))(
  gecode_schedule_unary([x[t] | t in Task where machine[t] = m],
                        [duration[t] | t in Task where machine[t] = m]));

function var 0..1: goes_first(int: s, int: t) =
  let { var bool: first = (x[s] + duration[s] <= x[t]);
        constraint first xor (x[t] + duration[t] <= x[s]) } in bool2int(first);
array[int] of var 0..1: order =
  [goes_first(s, t) | s, t in Task where s < t /\ machine[s] = machine[t]];
array[int] of int: greedy_order =
  [greedy[s] < greedy[t] | s, t in Task where s < t /\ machine[s] = machine[t]];

solve :: seq_search([int_search(order, dom_w_deg, indomain_random),
                     int_search(x, smallest, indomain_min)])
      :: relax_and_reconstruct(order, 30, greedy_order) :: restart_luby(50) minimize objective;
