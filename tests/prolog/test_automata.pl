:- module(test_automata, []).

/** <module> automaton/3,8 and the constraints on order, beyond support/entries/sequences.pl
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/enumerate).
:- use_module(support/growth).
:- use_module(support/reference).
:- use_module(support/settings).

as_clpfd(chain(Vars, Relation)) :-
    member(Vars-Relation, [ _-(#<), [_|_]-(#<), a-(#<), [a]-b, []-b, [_, _]-_, [_, _]-(#\=),
                            [_]-(#<), [_, _, 1]-(#=), [1, _, _, 5]-(#<), [3, _, _, 1]-(#>=)
                          ]).
as_clpfd(lex_chain(Lists)) :-
    member(Lists, [ _, [_], [a], [[a]], [[a], b], [], [[_]], [[], []], [[], [1]], [[1, 2], [1]],
                    [[1], [1, 2]], [[0], [1, 2]], [[1, 2], [1, _], [1, 4]],
                    [[100000000000000000000], [100000000000000000001]]
                  ]).
as_clpfd(zcompare(Order, Left, Right)) :-
    member(Order, [_, <, =, >, a, 1]),
    member(Left-Right, [1-2, 2-2, 100000000000000000000-1, a-1, 1-(1+1)]).
as_clpfd(( zcompare(Order, X, Y), Then )) :-
    member(Then, [ X = Y, (X = 1, Y = 0), (X in 0..3, Y in 4..5), (X = 0, Y #< 0),
                   (Y = 2, Order = (<)), (X in 1..3, Y in 3..5, Order = (=)), Order = a,
                   (X in 0..5, Y = 100000000000000000000), (X = 1, Y = -100000000000000000000),
                   (zcompare(Other, Y, 0), Other = Order, X in 0..9, Y = 4)
                 ]).
as_clpfd(automaton(Vars, [source(a), sink(a)], Arcs)) :-
    member(Vars-Arcs, [ _-[], [_|_]-[], a-[], []-[], [_]-[], [_]-_, [_]-a, [_]-[_], [_]-[foo],
                        [a]-[arc(a, 0, a)], [_]-[arc(a, x, a)], [_]-[arc(a, _, a)],
                        [_]-[arc(a, 0, a, [])], [_]-[arc(a, 0, a, [1])],
                        [_, _, _]-[arc(a, 0, b), arc(b, 5, c), arc(c, -7, a), arc(a, 9, a)]
                      ]).
as_clpfd(automaton(Vars, Nodes, [arc(a, 0, b)])) :-
    member(Vars-Nodes, [ [_]-_, [_]-a, [_]-[], []-[source(a), sink(b)], []-[source(c), sink(c)],
                         [_]-[source(a), other, sink(b)]
                       ]).

% counting(?Sequence, ?Template, ?Counters, ?Expressions, ?Initials, ?Finals)
counting(_, _, [C], [C+1], [0], _).
counting([1], _, [C], [C+1], [0], _).
counting(a, _, [C], [C+1], [0], _).
counting([x, y], V, [C], [C+V], [0], _).
counting([x, y], _, [C], [max(C, 5)], [0], _).
counting([p(3, 1), p(4, 2)], p(V, W), [C, D], [C+V*W, D-C], [0, 7], _).
counting([3, 4], p(V), [C], [C+V], [0], _).
counting(_, _, [C], [C+a], [0], _).
counting(_, _, [C], [C, C], [0], _).
counting(_, _, [C], [C+1], [a], _).
counting(_, _, [C], [C+1], _, _).
counting(_, _, [C], [C+1], [_], [5]).
counting(_, _, [C], [C+1], [0], [a]).
counting(_, _, [C], [C*C], [10000000000], _).

line(Vars, Blocks) :-
    phrase(line_arcs(Blocks, 0, Last), Arcs),
    append(Vars, [0], Padded),
    automaton(Padded, [source(0), sink(Last)], Arcs).

line_arcs([], Last, Last) --> [arc(Last, 0, Last)].
line_arcs([Length|Blocks], Gap, Last) -->
    { End is Gap + Length,
      Next is End + 1,
      findall(arc(From, 1, To), ( between(Gap, End, To), To > Gap, From is To - 1 ), Ones)
    },
    [arc(Gap, 0, Gap), arc(End, 0, Next)],
    Ones,
    line_arcs(Blocks, Next, Last).

blocks(Cells, Blocks) :-
    clumped(Cells, Runs),
    findall(Length, member(1-Length, Runs), Blocks).

nonogram(Picture, Rows) :-
    maplist(same_length, Picture, Rows),
    maplist(transpose, [Picture, Rows], [Drawn, Columns]),
    maplist(append, [Picture, Rows], [Drawn, Columns], [Known, Lines]),
    maplist(blocks, Known, Clues),
    maplist(line, Lines, Clues).

random_automaton(Nodes, Arcs) :-
    findall(Node, ( between(1, 4, S), member(Node, [source(S), sink(S)]), maybe(0.5) ), Nodes),
    findall(arc(From, Label, To),
            ( between(1, 4, From), member(Label, [-70, 0, 1, 70]), between(1, 4, To), maybe(0.15) ),
            Arcs).

% At most three of a kind in a row.
stretches(Vars) :-
    findall(arc(Kind-Run, Label, Label-Next),
            (   member(Kind, [0, 1, 2]), between(1, 3, Run), member(Label, [0, 1, 2]),
                ( Label =:= Kind -> Next is Run + 1 ; Next = 1 ),
                Next =< 3
            ),
            Arcs),
    findall(sink(State), member(arc(_, _, State), Arcs), Sinks),
    automaton(Vars, [source(0-1)|Sinks], Arcs).

%   with_choices(-Goal, -Definition): the shared driver cannot take these, since a hint for the
%   user's variables does not settle the hidden ones.

with_choices(divided(X, Start, Result),
             ( X =:= 0 -> Result =:= -Start ; X =:= 1, Start =\= 0, Result =:= 2 // Start )).
with_choices(signed_sum([X, Y, Z], Sum),
             ( subset([X, Y, Z], [0, 1, 2]), member(A, [X, -X]), member(B, [Y, -Y]),
               abs(Sum - A - B) =:= Z )).

%   solving(+Goal, +Vars, +Values, -Way): Way enumerates the solutions of Goal.

solving(Goal, Vars, Values, ( assigned(Values, Vars), Goal )).
solving(Goal, Vars, Values, ( Goal, assigned(Values, Vars) )).
solving(Goal, Vars, Values, ( within(Values, Vars), Goal, label(Vars) )).

divided(Choice, Start, Result) :-
    automaton(_, _, [Choice], [source(s), sink(s)],
              [arc(s, 0, s, [-C]), arc(s, 1, s, [2//C])], [C], [Start], [Result]).

% Nondeterministic: each element is added or subtracted.
signed_sum(Vars, Sum) :-
    automaton(Vars, _, Vars, [source(s), sink(s)],
              [ arc(s, 0, s), arc(s, 1, s, [C+1]), arc(s, 1, s, [C-1]),
                arc(s, 2, s, [2+C]), arc(s, 2, s, [C-2])
              ],
              [C], [0], [Sum]).

n_factorial(N, F) :-
    zcompare(Order, N, 0),
    n_factorial(Order, N, F).

n_factorial(=, _, 1).
n_factorial(>, N, F) :-
    F #= F0*N,
    Before #= N - 1,
    n_factorial(Before, F0).

:- begin_tests(automata).

test(as_clpfd, forall(as_clpfd(Goal))) :-
    same_as_clpfd(Goal).

test(counters_as_clpfd, forall(counting(Sequence, Template, Counters, Next, Initials, Finals))) :-
    same_as_clpfd(automaton(Sequence, Template, [0, 0], [source(a), sink(a)], [arc(a, 0, a, Next)],
                            Counters, Initials, Finals),
                  [Initials, Finals]).

test(prunes_as_clpfd, forall(between(1, 100, Seed))) :-
    set_random(seed(Seed)),
    random_automaton(Nodes, Arcs),
    Vars = [_, X, _, Y, _],
    same_as_clpfd(( automaton(Vars, Nodes, Arcs), X #\= 0, Y #< 70 )).

test(nonogram_needs_no_labeling, Rows == Picture) :-
    Picture = [ [0, 1, 1, 1, 0, 0, 0, 0], [1, 1, 0, 1, 0, 0, 0, 0], [0, 1, 1, 1, 0, 0, 1, 1],
                [0, 0, 1, 1, 0, 0, 1, 1], [0, 0, 1, 1, 1, 1, 1, 1], [1, 0, 1, 1, 1, 1, 1, 0],
                [1, 1, 1, 1, 1, 1, 0, 0], [0, 0, 0, 0, 1, 0, 0, 0], [0, 0, 0, 1, 1, 0, 0, 0]
              ],
    with_options([mode(batch)], nonogram(Picture, Rows)).

test(local_search_follows_the_violation, Nodes == 0) :-
    length(Vars, 300),
    same_length(Vars, Ones),
    maplist(=(1), Ones),
    with_options([mode(batch)], stretches(Vars)),
    lsdl_hint(Vars, Ones),
    growth(nodes, lsdl_solve(Vars, [preset(general), max_iterations(20)]), Nodes).

test(variables_as_states_stay_free, [Y, Z] == [1, 1]) :-
    automaton([X, Y, Z], [source(S), sink(T)], [arc(S, 0, T), arc(S, 2, S), arc(T, 1, T)]),
    \+ fd_var(S),
    X = 0.

test(template_stays_free_and_residual_goals_work, Copy == [1, 0]-5) :-
    Choices = [_, _],
    automaton([job(a, 5), job(b, 7)], job(_, Time), Choices, [source(s), sink(s)],
              [arc(s, 0, s), arc(s, 1, s, [C+Time])], [C], [0], [Total]),
    term_attvars(C-Time, []),
    copy_term(Choices-Total, Copy, Goals),
    maplist(call, Goals),
    Copy = _-5.

test(counters_that_only_add_propagate_backwards, Vars == [1, 1, 1]) :-
    length(Vars, 3),
    automaton(_, _, Vars, [source(s), sink(s)], [arc(s, 0, s), arc(s, 1, s, [C+1])], [C], [0], [3]).

test(hidden_choices, forall(( with_choices(Goal, Definition), member(Eager, [true, false]) ))) :-
    term_variables(Goal, Vars),
    Values = [-2, -1, 0, 1, 2],
    findall(Vars, ( assigned(Values, Vars), once(Definition) ), Expected),
    with_options([propagation(Eager)],
                 forall(solving(Goal, Vars, Values, Way),
                        ( findall(Vars, Way, Found), msort(Found, Expected) ))).

test(counters_with_labels_far_apart, Vars == [0x3000000000000000, -5]) :-
    Vars = [_, _],
    automaton(_, _, Vars, [source(a), sink(c)],
              [arc(a, 0x3000000000000000, b, [C+1]), arc(a, -5, b), arc(b, -5, c)], [C], [0], [1]).

test(large_label, error(representation_error(max_integer))) :-
    automaton([_], [source(a), sink(a)], [arc(a, 0x4000000000000000, a)]).

:- end_tests(automata).

:- begin_tests(order).

test(lex_looks_past_the_first_pair, Domains == [0..2, 1..3]) :-
    [X, Y] ins 0..3,
    lex_chain([[X, 2], [Y, 1]]),
    maplist(fd_dom, [X, Y], Domains).

test(lex_does_not_creep_round_a_cycle, fail) :-
    [X, Y] ins 0..1000000000,
    lex_chain([[X, 1], [Y, 0], [X, 0]]).

test(lex_on_long_lists) :-
    length(Xs, 200),
    length(Ys, 200),
    append(Xs, Ys, Vars),
    Vars ins 0..1,
    maplist(nth1(150), [Xs, Ys], [1, 0]),
    lex_chain([Xs, Ys]),
    same_length(Vars, Zeros),
    maplist(=(0), Zeros),
    lsdl_hint(Vars, Zeros),
    lsdl_status(unknown),
    lsdl_solve(Vars, [preset(general), max_iterations(5)]),
    Xs @< Ys.

test(factorial_forwards, F == 265252859812191058636308480000000) :-
    n_factorial(30, F).

test(factorial_backwards, [nondet, N == 5]) :-
    n_factorial(N, 120).

test(order_is_bound_under_every_setting, [forall(setting(Options)), Order == (>)]) :-
    with_options(Options, ( zcompare(Order, X, Y), X in 3..9, Y in 0..2 )).

test(residual_goal, Goals == [lsdl_sequences:zcompare(O, A, B)]) :-
    zcompare(Order, X, Y),
    copy_term([Order, X, Y], [O, A, B], Goals).

test(copies_are_apart, First-Second-Domain == (<)-(>)-(1..sup)) :-
    zcompare(Order, X, 0),
    copy_term(Order-X, First-Y),
    copy_term(Order-X, Second-Z),
    Y = -1,
    Second = (>),
    fd_dom(Z, Domain),
    var(Order).

test(hooks_on_the_order_guide_a_search, [forall(member(Search, [label, lsdl_solve])), X == Y]) :-
    [X, Y] ins 1..5,
    zcompare(Order, X, Y),
    dif(Order, <),
    dif(Order, >),
    once(call(Search, [X, Y])).

:- end_tests(order).
