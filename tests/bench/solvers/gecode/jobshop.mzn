% The search orders the pairs of operations on a machine. Its neighbourhoods keep some of the orders.
include "gecode.mzn";

array[int] of int: duration;
array[int, 1..2] of int: precedences;
array[int] of int: machine;
set of int: Task = index_set(duration);

array[Task] of var 0..sum(duration): x :: add_to_output;
var 0..sum(duration): objective :: add_to_output;
constraint objective = max(t in Task)(x[t] + duration[t]);
constraint forall(p in index_set_1of2(precedences))(
  x[precedences[p, 1]] + duration[precedences[p, 1]] <= x[precedences[p, 2]]);
constraint forall(m in array2set(machine))(
  gecode_schedule_unary([x[t] | t in Task where machine[t] = m],
                        [duration[t] | t in Task where machine[t] = m]));

function var 0..1: goes_first(int: s, int: t) =
  let { var bool: first = (x[s] + duration[s] <= x[t]);
        constraint first xor (x[t] + duration[t] <= x[s]) } in bool2int(first);
array[int] of var 0..1: order = [goes_first(s, t) | s, t in Task where s < t /\ machine[s] = machine[t]];

solve :: seq_search([int_search(order, dom_w_deg, indomain_random),
                     int_search(x, smallest, indomain_min)])
      :: relax_and_reconstruct(order, 30) :: restart_luby(50) minimize objective;
