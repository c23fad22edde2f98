:- module(test_sequences, []).

/** <module> Random programs against brute force

A world is world(Vars, All, Tuples): the variables that the next step may use, all variables so far,
and the solutions for Vars. LSDL_TEST_SEEDS sets the number of programs for each setting.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module(support/enumerate).
:- use_module(support/settings).
:- use_module(support/vocabulary).

:- dynamic constraints/1.

:- initialization(( findall(Goal-Definition, entry(Goal, Definition, _), Entries),
                    assertz(constraints(Entries))
                  )).

seeds(Count) :-
    (   getenv('LSDL_TEST_SEEDS', Text)
    ->  atom_number(Text, Count)
    ;   Count = 10
    ).

program(Seed) :-
    set_random(seed(Seed)),
    random_member(Values, [[0, 1, 2], [-1, 0, 1, 2], [-2, 0, 1, 3], [-100, 0, 1, 101]]),
    b_setval(values, Values),
    b_setval(history, [seed(Seed), Values]),
    length(Vars, 4),
    findall(Vars, assigned(Values, Vars), Tuples),
    within(Values, Vars),
    steps(10, world(Vars, Vars, Tuples)).

% Reports the steps so far, with 1 to 4 for the variables.
must(Goal) :-
    b_getval(history, History),
    catch(( Goal -> true ; throw(failed) ), Error, true),
    (   var(Error)
    ->  true
    ;   Error = wrong(_, _, _)
    ->  throw(Error)
    ;   copy_term_nat(Goal, Shown),
        throw(wrong(Error, Shown, History))
    ).

note(Step) :-
    b_getval(history, History0),
    append(History0, [Step], History),
    b_setval(history, History).

steps(0, World) :-
    !,
    must(has_its_solutions(World)).
steps(Count, World0) :-
    random_member(Kind, [post, post, post, post, batch, unify, unify_many, bind, copy, mix, hint,
                         value, solve, backtrack, throw, conflicts, collect]),
    step(Kind, World0, World),
    must(keeps_its_values(World)),
    Left is Count - 1,
    steps(Left, World).

step(post, World0, World) :-
    random_constraint(Change),
    change(Change, World0, World).
step(batch, World0, World) :-
    random_constraint(change(Vars, Goal1, Definition1)),
    random_constraint(change(Vars, Goal2, Definition2)),
    change(change(Vars, lsdl_batch((Goal1, Goal2)), (Definition1, Definition2)), World0, World).
step(unify, World0, World) :-
    length(Vars, 4),
    random_member(X, Vars),
    random_member(Y, Vars),
    change(change(Vars, X = Y, X = Y), World0, World).
step(unify_many, World0, World) :-
    length(Vars, 4),
    random_permutation(Vars, [A, B|_]),
    maplist(random_operand(2, Vars), [C, D]),
    change(change(Vars, A-B = C-D, A-B = C-D), World0, World).
step(bind, World0, World) :-
    length(Vars, 4),
    random_member(X, Vars),
    random_value(Value),
    change(change(Vars, X = Value, X = Value), World0, World).
step(copy, world(Vars, All, Tuples), world(Copy, Both, Tuples)) :-
    copy(Vars-All, Copy-More),
    append(All, More, Both).
step(mix, world(Vars, All, Tuples0), world([A, B, C, D], Both, Tuples)) :-
    note(mix),
    Vars = [A, B, _, _],
    copy(Vars-All, [_, _, C, D]-More),
    append(All, More, Both),
    setof([P, Q], R^S^member([P, Q, R, S], Tuples0), Fronts),
    setof([R, S], P^Q^member([P, Q, R, S], Tuples0), Backs),
    findall([P, Q|Back], ( member([P, Q], Fronts), member(Back, Backs) ), Tuples).
step(hint, World, World) :-
    World = world(Vars, _, _),
    same_length(Vars, Values),
    maplist(random_value, Values),
    note(hint(Values)),
    must(lsdl_hint(Vars, Values)).
step(value, World, World) :-
    World = world(Vars, _, Tuples),
    random_between(0, 99, Seed),
    note(value(Seed)),
    must(( lsdl_value(Vars, Tuple, [seed(Seed), max_iterations(1000), status(Status)]),
           (   Status == unknown
           ->  var(Tuple)
           ;   ground(Tuple),
               memberchk(Tuple, Tuples)
           )
         )).
step(solve, world(Vars, All, Tuples0), world(Vars, All, Tuples)) :-
    random_between(1, 4, Place),
    nth1(Place, Vars, Var),
    findall(Preset, preset(Preset), Presets),
    random_member(Preset, Presets),
    note(solve(Place, Preset)),
    must(lsdl_solve([Var], [preset(Preset), max_iterations(1000), status(_)])),
    must(lsdl_solve([Var], [preset(auto)])),
    findall(Tuple, ( member(Tuple, Tuples0), nth1(Place, Tuple, Var) ), Tuples),
    must(Tuples \== []).
step(backtrack, World, World) :-
    undone(World, \+ \+ steps(2, World)).
step(throw, World, World) :-
    undone(World, catch(( steps(2, World), World = world(Vars, _, _), throw(out(Vars)) ),
                        out(_),
                        true)).
step(conflicts, World, World) :-
    note(conflicts),
    must(( lsdl_conflicts(Goals),
           (   Goals == []
           ->  lsdl_status(satisfied)
           ;   lsdl_status(unknown)
           )
         )).
step(collect, World, World) :-
    note(collect),
    garbage_collect.

undone(world(Vars, _, _), Goal) :-
    note(detour),
    must(maplist(fd_dom, Vars, _)),
    maplist(fd_dom, Vars, Domains),
    call(Goal),
    must(maplist(fd_dom, Vars, Domains)).

copy(Term, Copy) :-
    random_member(How, [copy_term, findall, throw, residual_goals]),
    note(How),
    must(copy(How, Term, Copy)).

copy(copy_term, Term, Copy) :- copy_term(Term, Copy).
copy(findall, Term, Copy) :- findall(Term, true, [Copy]).
copy(throw, Term, Copy) :- catch(throw(ball(Term)), ball(Copy), true).
copy(residual_goals, Term, Copy) :- copy_term(Term, Copy, Goals), maplist(call, Goals).

random_value(Value) :-
    b_getval(values, Values),
    random_member(Value, Values).

% An integer, one time in Odds.
random_operand(Odds, Vars, Operand) :-
    (   maybe(1, Odds)
    ->  random_value(Operand)
    ;   random_member(Operand, Vars)
    ).

random_constraint(change(Vars, lsdl:Goal, Definition)) :-
    constraints(Entries),
    random_member(Goal-Definition, Entries),
    length(Vars, 4),
    term_variables(Goal, Operands),
    maplist(random_operand(8, Vars), Operands).

% A change that leaves no solution must not lead to one, and is then dropped.
change(change(Template, Goal0, Definition), World0, World) :-
    World0 = world(Vars, All, Tuples0),
    findall(Template, ( member(Template, Tuples0), once(Definition) ), Tuples),
    copy_term(Template-Goal0, Vars-Goal),
    Template = [v(1), v(2), v(3), v(4)],
    lsdl_status(Before),
    (   Tuples == []
    ->  note(\+ Goal0),
        must(\+ ( Goal, unrefuted(All) )),
        World = World0
    ;   note(Goal0),
        must(Goal),
        World = world(Vars, All, Tuples),
        (   lsdl_option(repair_limit(inf)),
            Before == satisfied
        ->  must(lsdl_status(satisfied))
        ;   true
        )
    ).

unrefuted(All) :-
    (   lsdl_option(repair_limit(inf))
    ->  true
    ;   lsdl_solve(All, [preset(auto)])
    ).

keeps_its_values(world(Vars, _, Tuples)) :-
    transpose(Tuples, Columns),
    % Reading a copy posts its constraints; leave some copies untouched.
    \+ \+ maplist(keeps, Vars, Columns).

keeps(Var, Column) :-
    sort(Column, Values),
    maplist(in_domain(Var), Values).

has_its_solutions(world(Vars, All, Tuples)) :-
    b_getval(values, Values),
    findall(Tuple,
            (   assigned(Values, Vars),
                lsdl_solve(All, [preset(auto)]),
                Tuple = Vars
            ),
            Found),
    agree(solutions, Found, Tuples).

:- begin_tests(sequences).

test(agree_with_brute_force, forall(call_nth(setting(Options), Nth))) :-
    seeds(Count),
    First is Nth * Count,
    Last is First + Count - 1,
    with_options(Options, forall(between(First, Last, Seed), program(Seed))).

:- end_tests(sequences).
