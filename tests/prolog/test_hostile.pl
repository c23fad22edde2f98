:- module(test_hostile, []).

/** <module> Terms that are cyclic, partial, ill-typed, huge or deep

`make soak` nests them a million deep.
*/

:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/general), []).
:- use_module(library(lsdl/globals), []).
:- use_module(library(plunit)).
:- use_module(support/hostile).
:- use_module(support/settings).

% Goal succeeds, fails, or raises an error that names what is wrong with its arguments.
is_answered(Goal) :-
    catch(ignore(\+ lsdl:Goal), error(Formal, _), true),
    (   ( var(Formal) ; is_clear(Formal) )
    ->  true
    ;   throw(unclear(Formal, Goal))
    ).

is_clear(instantiation_error).
is_clear(type_error(_, _)).
is_clear(domain_error(_, _)).
is_clear(representation_error(max_integer)).
is_clear(existence_error(procedure, _)).
is_clear(existence_error(lsdl_assumption, _)).

% Goal has a term of 2^100 nodes in 100 cells.
shared(( nested(100, E-max(E, E), X, Term), Goal )) :-
    member(Goal, [Term #> 0, ( X = 1, Term #> 0 )]).
shared(( nested(100, T-(T #\/ T), _, Term), Term )).
shared(( nested(100, D-(D \/ D), 1, Term), _ in Term )).

:- begin_tests(hostile).

test(each_part_of_each_argument) :-
    Witness in 1..2,
    forall(valid_goal(Goal),
           (   \+ \+ lsdl:Goal,
               forall(spoilt(Goal, Spoilt), is_answered(Spoilt))
           )),
    findall(Witness, label([Witness]), [1, 2]).

test(depth_takes_no_c_stack, Status == true) :-
    thread_create(forall(deep_case(3000, _, Goal), Goal), Thread, [c_stack(150000)]),
    thread_join(Thread, Status).

test(shared_subterms, [forall(shared(Goal)), error(resource_error(expression_size))]) :-
    Goal.

test(a_shift_neither_wraps_nor_aborts,
     [forall(member(Places, [4294967295, 100000000000000])), error(resource_error(memory))]) :-
    _ #= 1 << Places.

test(a_list_is_not_consulted, error(existence_error(procedure, _))) :-
    lsdl_soft([no_such_file], 1).

test(the_greatest_weight, Outcome == 2-refused) :-
    Most is 2^62 - 2,
    X in 1..2,
    lsdl_soft(X #> 1, Most),
    lsdl_value(X, Value),
    lsdl_soft(X #< 2, 1),
    catch(lsdl_value(X, _), error(representation_error(max_integer), _), Outcome = Value-refused).

test(near_the_edge_of_the_range, X-Y == Most-Least) :-
    Most is 2^62 - 1,
    Least is -Most,
    [X, Y] ins Least \/ 0 \/ Most,
    lsdl_solve([X, Y], [near([Most, Least]), minimize(abs(X)), minimize(abs(Y))]).

test(an_objective_beyond_the_range, error(representation_error(max_integer))) :-
    Most is 2^62 - 1,
    [X, Y] ins 0 \/ Most,
    lsdl_solve([X, Y], [maximize(2*Most + 2*X + Y)]).

test(labeling_goes_on_past_the_greatest_cost, Found == [0, 1]) :-
    Most is 2^62 - 1,
    X in 0..1,
    findall(X, labeling([min(X + Most)], [X]), Found).

test(a_full_repair_ends_when_an_assumption_overflows, Count == 4) :-
    Most is 2^62 - 1,
    [A, B, C] ins 1 \/ Most,
    with_options([repair_limit(inf)],
                 ( lsdl_assume(A #\= C^3, _),
                   A - Most #\= -Most #/\ A div B #< C^(C rem 4),
                   findall(A, label([A, B, C]), Found)
                 )),
    length(Found, Count).

:- end_tests(hostile).
