:- module(test_general, []).

/** <module> library(lsdl/general), and the thesis's parameters as a user sets them

The ground definitions are in support/entries/general.pl. tests/c/test_thesis_*.c follow the
algorithms iteration by iteration.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/general)).
:- use_module(library(plunit)).
:- use_module(support/growth).
:- use_module(support/settings).

error_case(illegal(_, [1]), instantiation_error).
error_case(illegal([a], [1]), type_error(integer, a)).
error_case(illegal([_], [_]), instantiation_error).
error_case(illegal([_], [1, 2]), domain_error(list_of_length(1), [1, 2])).
error_case(atmost(_, [_], [1]), instantiation_error).
error_case(atmost(-1, [_], [1]), type_error(nonneg, -1)).
error_case(atmost(1, a, [1]), type_error(list, a)).
error_case(atleast(1, [1+1], [1]), type_error(integer, 1+1)).
error_case(atleast(1, [_], [a]), type_error(integer, a)).
error_case(atleast(1, [_], [0x4000000000000000]), representation_error(max_integer)).
error_case(among(1, [_|_], [0], [1]), instantiation_error).
error_case(among(1, [_], [], [1]), domain_error(list_of_length(1), [])).
error_case(among([0, _], [_], [0], [1]), instantiation_error).
error_case(among([-1, 1], [_], [0], [1]), type_error(nonneg, -1)).
error_case(among(Counts, [_, _, _], [0, 0, 0], [1]), domain_error(among_counts, Counts)) :-
    member(Counts, [ [], [1], [0, 1, 0], [0, 1, 4], [0, 1, 2, 3], [0, 1, 4, 0, 3],
                     [0, 1, 2, 0, 0, 0], [0, 1, 2, 0, 0, 2], [0, 1, 1, 0, 0, 1, 0]
                   ]).

%   prunes(-Goal, -Var, -Domain): if all variables are in 1..3, Goal on its own leaves Var Domain.

prunes(illegal([X, 1], [2, 1]), X, 1\/3).
prunes(atmost(1, [X, 2, _], [2, 3]), X, 1..1).
prunes(atleast(2, [X, 1, _], [2, 3]), X, 2..3).
prunes(among(N, [_, 1, 3], [0, 0, 0], [1]), N, 1..2).
prunes(among([2, 2], [X, _], [1, 0], [2, 3]), X, 1..2).
prunes(among([0, 1, 2], [_, X, 1], [0, 0, 0], [1]), X, 2..3).
prunes(among([0, 2, 2, 3, 3], [X, _, _], [0, 0, 0], [1, 3]), X, 1\/3).
prunes(among([0, 1, 1, 0, 0, 2], [X, _, 2], [0, 0, 0], [2]), X, 1\/3).

%   arc_inconsistent(-Goals): with all variables in 1..3, arc consistency refutes Goals.

arc_inconsistent([illegal([X], [1]), illegal([X, 1], [2, 1]), illegal([X, X], [3, 3])]).
arc_inconsistent([atmost(0, [X, Y], [1, 2]), atmost(1, [X, Y], [3])]).
arc_inconsistent([atleast(2, [X, Y], [1, 2]), atleast(1, [X, Y], [3])]).
arc_inconsistent([among(N, [_, _], [0, 0], [4]), atmost(1, [N], [1])]).
arc_inconsistent([among(Counts, [X, Y, Z], [0, 0, 0], [1]), atmost(0, [X, Y, Z], [1])]) :-
    member(Counts, [[1, 2], [1, 2, 2], [0, 2, 2, 1, 3], [0, 1, 1, 1, 1, 2]]).

post_in_range(Goals, Vars) :-
    term_variables(Goals, Vars),
    Vars ins 1..3,
    maplist(call, Goals).

unaided(Options, Goal) :-
    with_options([mode(batch), propagation(false), lazy(false)|Options], Goal).

%   reaches(+Options, +Start, :Model, -Counts): Counts is Status-Moves-MultiplierUpdates.

reaches(Options, Start, Model, Status-Moves-Updates) :-
    same_length(Start, Vars),
    unaided([],
            (   call(Model, Vars),
                lsdl_hint(Vars, Start),
                growth(moves,
                       growth(multiplier_updates,
                              lsdl_solve(Vars, [status(Status)|Options]),
                              Updates),
                       Moves)
            )).

figure_3_3([X, Y]) :-
    [X, Y] ins 1..2,
    X #\= Y.

two_pairs([A, B, C, D]) :-
    figure_3_3([A, B]),
    figure_3_3([C, D]).

% From [1,1,1], X = 2 trades a violation of 1 for one of 3, and nothing else can move.
steep([X, Y, Z]) :-
    [X, Y, Z] ins 1..2,
    atleast(1, [X], [2]),
    3*X #=< 4 - Y,
    atmost(0, [Y, Z], [2]).

section_7_5_1([A, B, C, D]) :-
    [A, B, C, D] ins 1..2,
    A + B #\= C + D, A + C #\= B + D, A + D #\= B + C,
    A + B #\= C, A + B #\= D, A + C #\= B, A + C #\= D, A + D #\= B, A + D #\= C,
    B + C #\= A, B + C #\= D, B + D #\= A, B + D #\= C, C + D #\= A, C + D #\= B.

% Updates of the multipliers that it takes for X to move in steep/1.
updates_to_move(Options, Updates) :-
    between(1, 100, Iterations),
    reaches([preset(general), max_iterations(Iterations)|Options], [1, 1, 1], steep, _-1-Updates),
    !.

alternating(Vars) :-
    length(Vars, 40),
    Vars ins 1..2,
    Vars = [First|Rest],
    foldl(differs, Rest, First, _).

differs(Var, Previous, Var) :-
    Var #\= Previous.

:- begin_tests(general).

test(errors, [forall(error_case(Goal, Expected)), Found =@= Expected]) :-
    catch(Goal, error(Found, _), true).

test(propagates, [forall(prunes(Goal, Var, Expected)), Domain == Expected]) :-
    with_options([lazy(false)], post_in_range([Goal], _)),
    fd_dom(Var, Domain).

test(lazy_arc_consistency_refutes, forall(( arc_inconsistent(Goals), preset(Preset),
                                            Preset \== auto ))) :-
    unaided([preset(Preset)], post_in_range(Goals, Vars)),
    lsdl_solve(Vars, [preset(Preset), lazy(false), max_iterations(200), status(unknown)]),
    growth(pruned,
           \+ lsdl_solve(Vars, [preset(Preset), lazy(true), max_iterations(200), status(_)]),
           Pruned),
    Pruned > 0.

test(counts_beyond_any_length) :-
    Huge is 10^30,
    atmost(Huge, [X], [1]),
    \+ atleast(Huge, [X], [1]),
    X = 1.

test(residual_goals, Goals == [lsdl_general:among([1, 1, 2], Copy, [0, 0, 0], [5])]) :-
    length(Vars, 3),
    among([1, 1, 2], Vars, [0, 0, 0], [5]),
    copy_term(Vars, Copy, Goals).

:- end_tests(general).

:- begin_tests(parameters).

test(update, [forall(member(Update-Expected, [ many-(satisfied-2-0), one-(unknown-1-0),
                                               synchronous-(unknown-4-0) ])),
              Counts == Expected]) :-
    reaches([preset(genet), update(Update), max_iterations(1)], [1, 1, 1, 1], two_pairs, Counts).

test(synchronous_update_oscillates, Counts == unknown-200-0) :-
    reaches([preset(genet), update(synchronous), max_iterations(100)], [1, 1], figure_3_3, Counts).

test(multiplier_update, [forall(member(When-Expected, [stable-0, every-10])), Updates == Expected]) :-
    reaches([preset(genet), update(synchronous), multiplier_update(When), max_iterations(10)],
            [1, 1], figure_3_3, _-_-Updates).

% X moves once the first constraint costs more than the second would.
test(objective, [forall(member(Objective-Expected, [zero-3, violation-5, count-3])),
                 Updates == Expected]) :-
    updates_to_move([objective(Objective)], Updates).

test(initial_multipliers, [forall(member(First-Expected, [violation-3, 1-3, 10-21])),
                           Updates == Expected]) :-
    updates_to_move([initial_multipliers(First)], Updates).

test(start, [forall(member(Start-Expected, [greedy-satisfied, random-unknown])),
             Status == Expected]) :-
    unaided([], alternating(Vars)),
    lsdl_solve(Vars, [preset(genet), start(Start), max_iterations(0), status(Status)]).

test(section_7_5_1, [forall(member(Preset-Expected, [general-unknown, (dynamic)-satisfied,
                                                     auto-satisfied])),
                     Status == Expected]) :-
    reaches([preset(Preset), max_iterations(1000)], [1, 1, 1, 1], section_7_5_1, Status-_-_).

:- end_tests(parameters).

:- begin_tests(first_method).

% This method's parameters are all 0, as are those of a searcher that has had none.
test(is_taken_up_by_a_new_thread, Status == true) :-
    thread_create(( lsdl_set_option(initial_multipliers(violation)),
                    lsdl_set_option(preset(genet)),
                    length(Vars, 12),
                    Vars ins 1..20,
                    foldl([Next, Last, Next]>>(abs(Next - Last) #> 8), Vars, 1, _),
                    lsdl_solve(Vars, [max_iterations(10000)])
                  ),
                  Thread),
    thread_join(Thread, Status).

:- end_tests(first_method).
