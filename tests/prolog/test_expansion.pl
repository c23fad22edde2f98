:- module(test_expansion, []).

/** <module> Comparisons in compiled clauses behave as they do when called
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(modules)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(support/formulas).

%   compiled(+Imports, +Clauses, -Module, :Goal): call Goal with Clauses loaded into a new Module.

compiled(Imports, Clauses, Module, Goal) :-
    with_output_to(string(Text),
                   forall(member(Clause, [(:- set_module(base(system))), (:- Imports)|Clauses]),
                          format("~k .~n", [Clause]))),
    in_temporary_module(Module, true, test_expansion:load_and_call(Text, Module, Goal)).

load_and_call(Text, Module, Goal) :-
    setup_call_cleanup(open_string(Text, In), load_files(Module:Module, [stream(In)]), close(In)),
    once(Goal).

outcome(Goal, Vars, Outcome) :-
    findall(Plain,
            (   catch(( Goal -> maplist(shown, Vars, Result) ; Result = failed ),
                      error(Formal, _),
                      Result = Formal),
                copy_term_nat(Result, Plain)
            ),
            [Outcome]).

shown(Term, Shown) :-
    (   fd_var(Term)
    ->  fd_dom(Term, Shown)
    ;   Shown = Term
    ).

argument(Value, true) :-
    member(Value, [_, 0, -3, 2, 18446744073709551616, 1 + 1, 2.0, a, 1r2]).
argument(Var, Var in 1..3).

behaves_alike(Body, X, Y) :-
    compiled(use_module(library(lsdl)), [(p(X, Y) :- Body)], Module,
             forall(( argument(X, SetX), argument(Y, SetY) ),
                    (   outcome(( SetX, SetY, Body ), [X, Y], Called),
                        outcome(( SetX, SetY, Module:p(X, Y) ), [X, Y], Compiled),
                        (   Called =@= Compiled
                        ->  true
                        ;   throw(differs(Body, called(Called), compiled(Compiled)))
                        )
                    ))).

random_body_behaves_alike :-
    random_comparison(1, [X, Y, X, Y, 0, 3], Body),
    behaves_alike(Body, X, Y).

body(X #= Y, X, Y).
body(X #= X, X, _).
body(X #= Y + 1, X, Y).
body(X #= X * Y, X, Y).
body(#(X) #= #(Y) - 1, X, Y).
body(?(X) #< ?(Y), X, Y).
body(X #= 7 // Y, X, Y).
body(X #= -1 ^ Y, X, Y).
body(X #= Y rdiv 2, X, Y).
body(X #= Y / 2, X, Y).
body(X #> foo + Y, X, Y).
body(X #= 1.5, X, _).
body(X #= Y // 0 + foo, X, Y).
body(X #= msb(Y), X, Y).
body(( Fresh #= X + 1, Y #= Fresh * 2 ), X, Y).
body(( Fresh #= X, Y = Fresh ), X, Y).
body(( Fresh #> X, Fresh #< Y ), X, Y).
body(( Fresh #= Fresh * X, Y = Fresh ), X, Y).
body(( ( X == 0 -> Some = 1 ; true ), Some #= Y + 1, X = Some ), X, Y).
body(( \+ X #= Y + 1 ), X, Y).
body(maplist(#<(X), [Y, 5]), X, Y).

count_down(0) :- !.
count_down(N) :- N #> 0, M #= N - 1, count_down(M).

:- begin_tests(expansion).

test(chosen_bodies, forall(body(Body, X, Y))) :-
    behaves_alike(Body, X, Y).

test(random_bodies) :-
    each_seed(30, random_body_behaves_alike).

test(integers_take_plain_arithmetic) :-
    clause(count_down(_), Body),
    sub_term(Goal, Body),
    subsumes_term(_ is _, Goal),
    !.

test(other_modules_are_left_alone, Body == #=(1, 2)) :-
    compiled(true, [(#=(_, _) :- true), (p :- #=(1, 2))], Module, clause(Module:p, Body)).

test(modules_of_clpfd_keep_clpfd, Owners == [clpfd]) :-
    compiled(use_module(library(clpfd)), [(p(X) :- #>(X, 1))], Module, Module:p(Var)),
    get_attrs(Var, att(Owner, _, [])),
    Owners = [Owner].

% A new thread has no store until something needs one, and a store is kept in a global variable.
test(ground_comparisons_make_no_store) :-
    thread_create(( findall(Key, nb_current(Key, _), Keys),
                    count_down(10),
                    forall(member(Goal, [_ #= 2^70, 3 #< 4, #\ 1 #= 2, sum([1, 2], #=, _)]), Goal),
                    findall(Key, nb_current(Key, _), Keys),
                    _ #> 0,
                    \+ findall(Key, nb_current(Key, _), Keys)
                  ),
                  Thread),
    thread_join(Thread).

:- end_tests(expansion).
