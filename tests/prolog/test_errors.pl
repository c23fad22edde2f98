:- module(test_errors, []).

/** <module> Bad arguments: the error term, its message, and the store afterwards
*/

:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(support/models).
:- use_module(support/reference).

as_clpfd(_ in _).
as_clpfd(_ in 1.._).
as_clpfd(_ in a).
as_clpfd(_ in 1..a).
as_clpfd(_ in 1.0..2).
as_clpfd(_ in sup..inf).
as_clpfd(_ in 1..2 \/ b).
as_clpfd(_ in [1, 2]).
as_clpfd(a in 1..2).
as_clpfd([_] in 1..2).
as_clpfd(_ ins 1..2).
as_clpfd([_|_] ins 1..2).
as_clpfd(a ins 1..2).
as_clpfd([1.5] ins 1..2).
as_clpfd([] ins a).
as_clpfd(_ #= a).
as_clpfd(_ #= 1.5).
as_clpfd(_ #= "1").
as_clpfd(_ #< _ + foo(1)).
as_clpfd(_ #< [1]).
as_clpfd(_ #< []).
as_clpfd(_ #< inf).
as_clpfd(_ #\= 1r2).
as_clpfd(1 #>= a).
as_clpfd(_ #= (1 #= 1)).
as_clpfd(_ #> #(a)).
as_clpfd((X in 1..2, X = a)).
as_clpfd((X #> _, X = f(_))).
as_clpfd((X in 1..2, X = 1.0)).
as_clpfd(sum(_, #=, 1)).
as_clpfd(sum([_|_], #=, 1)).
as_clpfd(sum([a], #=, 1)).
as_clpfd(sum([_], _, 1)).
as_clpfd(sum([_], =, 1)).
as_clpfd(sum([_], #=, a)).
as_clpfd(scalar_product([_], [_], #=, 1)).
as_clpfd(scalar_product([a], [_], #=, 1)).
as_clpfd(scalar_product([1, 2], [_], #=, 1)).
as_clpfd(all_different(_)).
as_clpfd(all_different([_|_])).
as_clpfd(all_different(a)).
as_clpfd(all_different([_, a])).
as_clpfd(all_different([_, 1 + 1])).
as_clpfd(tuples_in(_, [[1]])).
as_clpfd(tuples_in([_], [[1]])).
as_clpfd(tuples_in([[a]], [[1]])).
as_clpfd(tuples_in([[_]], _)).
as_clpfd(tuples_in([[_]], [[_]])).
as_clpfd(tuples_in([[_]], [[a]])).
as_clpfd(transpose(_, _)).
as_clpfd(transpose([a], _)).
as_clpfd(fd_dom(a, _)).
as_clpfd(fd_inf(a, _)).
as_clpfd(fd_size(1.0, _)).

raises(lsdl_solve(_), instantiation_error).
raises(lsdl_solve([_]), instantiation_error).
raises(lsdl_solve([1|_]), instantiation_error).
raises(lsdl_solve(a), type_error(list, a)).
raises(lsdl_solve([a]), type_error(integer, a)).
raises(lsdl_solve([], _), instantiation_error).
raises(lsdl_solve([], [seed(1)|_]), instantiation_error).
raises(lsdl_value(a, _, b), type_error(list, b)).
raises(lsdl_hint(_, []), instantiation_error).
raises(lsdl_hint([_], [_]), instantiation_error).
raises(lsdl_hint([_], [a]), type_error(integer, a)).
raises(lsdl_hint([a], [1]), type_error(integer, a)).
raises(lsdl_hint([_], [1, 2]), domain_error(_, [1, 2])).
raises(lsdl_batch(_), instantiation_error).
raises(lsdl_option(colour(_)), domain_error(lsdl_option, colour(_))).
raises(lsdl_statistics(colour, _), domain_error(_, colour)).
raises(Goal, Formal) :-
    bad_option(Option, Formal),
    member(Goal, [lsdl_set_option(Option), lsdl_solve([], [Option]), lsdl_value(a, _, [Option])]).

bad_option(_, instantiation_error).
bad_option(colour(red), domain_error(lsdl_option, colour(red))).
bad_option(lazy, domain_error(lsdl_option, lazy)).
bad_option(seed(1, 2), domain_error(lsdl_option, seed(1, 2))).
bad_option(seed(_), instantiation_error).
bad_option(seed(a), type_error(integer, a)).
bad_option(preset(best), domain_error(_, best)).
bad_option(mode(1), type_error(_, 1)).
bad_option(lazy(yes), type_error(_, yes)).
bad_option(time_limit(-1), domain_error(_, -1)).
bad_option(time_limit(soon), type_error(_, soon)).
bad_option(max_iterations(-1), type_error(_, -1)).
bad_option(repair_limit(1.5), type_error(_, 1.5)).
bad_option(threads(0), type_error(_, 0)).

cyclic(_ #= E) :- E = E + 1.
cyclic(_ #< E) :- E = _ + E.
cyclic(1 #< E) :- E = abs(E).
cyclic(_ #\= E) :- E = -E.
cyclic(sum([_], #=, E)) :- E = E + 1.
cyclic(_ in D) :- D = 1 \/ D.
cyclic(L ins 1..2) :- L = [_|L].
cyclic(all_different(L)) :- L = [_|L].
cyclic(sum(L, #=, 1)) :- L = [_|L].
cyclic(tuples_in([[_]], L)) :- L = [[1]|L].
cyclic(tuples_in([L], [[1]])) :- L = [_|L].
cyclic(transpose(L, _)) :- L = [[1]|L].
cyclic(lsdl_solve(L)) :- L = [1|L].
cyclic(lsdl_solve([], L)) :- L = [seed(1)|L].
cyclic(lsdl_hint(L, L)) :- L = [1|L].

%   error_of(+Goal, -Error): Goal raises Error, and harms no constraint that was posted before.

error_of(Goal, Error) :-
    queens(6, Rows),
    catch(( Goal, fail ), Error, true),
    lsdl_solve(Rows),
    safe_queens(Rows).

message_text(Error, Text) :-
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)).

:- begin_tests(errors).

test(as_clpfd, forall(as_clpfd(Goal))) :-
    queens(6, Rows),
    same_as_clpfd(Goal),
    lsdl_solve(Rows),
    safe_queens(Rows).

test(raises, forall(raises(Goal, Expected))) :-
    error_of(Goal, error(Formal, _)),
    subsumes_term(Expected, Formal).

test(cyclic, forall(clause(cyclic(_), _, Clause))) :-
    clause(cyclic(Goal), Body, Clause),
    call(Body),
    error_of(Goal, error(Formal, _)),
    functor(Formal, Kind, _),
    memberchk(Kind, [type_error, domain_error]).

test(a_bad_option_changes_no_default, After == Before) :-
    findall(Option, lsdl_option(Option), Before),
    forall(bad_option(Bad, _), catch(lsdl_set_option(Bad), error(_, _), true)),
    findall(Option, lsdl_option(Option), After).

test(half_a_post_is_undone, Domain == 1..9) :-
    X in 1..9,
    catch(tuples_in([[X], [a]], [[1]]), error(_, _), true),
    catch(X + _ #< foo, error(_, _), true),
    catch([X, a] ins 1..2, error(_, _), true),
    fd_dom(X, Domain).

test(message, forall(member(Goal-Words,
                            [ lsdl_set_option(lazy(yes))-"lazy(yes)",
                              ( pigeons(20, Ps), lsdl_solve(Ps, [time_limit(0)]) )-"time_limit",
                              ( pigeons(20, Ps), lsdl_solve(Ps, [max_iterations(1)]) )-"status(S)"
                            ]))) :-
    error_of(Goal, Error),
    message_text(Error, Text),
    once(sub_string(Text, _, _, _, Words)).

test(other_resource_errors_keep_their_message, fail) :-
    message_text(error(resource_error(memory), _), Text),
    sub_string(Text, _, _, _, "lsdl").

:- end_tests(errors).
