:- module(test_domains, []).

/** <module> Domains, their reflection, and the propagation that clpfd's users expect
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/reference).
:- use_module(support/settings).

domain(1..5).
domain(-7.. -2).
domain(3).
domain(3..3).
domain(5..1).
domain(inf..sup).
domain(inf.. -1).
domain(0..sup).
domain(inf..0 \/ 2..sup).
domain(7 \/ 1..2 \/ -4).
domain(1..3 \/ 4..6 \/ 2..5).
domain(1..2 \/ 9..3).
domain(0..63).
domain(0..64).
domain(-1000000000000 \/ 0 \/ 1000000000000).

propagates(_ #= 1+2).
propagates(3 #= _+2).
propagates(7 #= 2*_).
propagates(-6 #= 2*_).
propagates(abs(_) #= 3).
propagates(abs(_) #= -1).
propagates(abs(_) #=< 3).
propagates(_ #= abs(_)).
propagates(_ #> 3).
propagates(_ #\= 3).
propagates(X #\= X).
propagates(X #< X).
propagates(X #= X).
propagates(X + X #= 4).
propagates(#(_) #= ?(3) + 1).
propagates((X #> 3, X #< 5)).
propagates((X #= Y, X in 1..3, Y in 3..5)).
propagates(([X, Y] ins 1..5, X #< Y)).
propagates(([X, Y, Z] ins 1..3, X #< Y, Y #< Z)).
propagates(([X, Y] ins 1..50, X #< Y, Y #< X)).
propagates(([X, Y] ins 1..5, X #\= Y, X = 3)).
propagates(([X, Y] ins 1..5, X #\= Y, X = Y)).
propagates(([X, Y] ins 1..5, X #\= Y + 1, Y = 2)).
propagates(([X, Y] ins 1..9, abs(X - Y) #\= 2, X = 5)).
propagates(([X, Y] ins 1..9, abs(X - Y) #= 2, X = 5)).
propagates(([X, Y] ins 1..9, abs(X - Y) #> 2, X = 5)).
propagates((X in 1..3 \/ 7, _ #= X + 10)).
propagates(([X, Y] ins 0..10, X + Y #= 17)).
propagates(([X, Y] ins 0..10, _ #= X - Y)).
propagates(([X, Y] ins 0..sup, X + Y #= 30, 2*X + 4*Y #= 74)).
propagates((X in 0..sup, Y #> X, _ #> Y)).
propagates((X in 1..5, Y in 4..9, X = Y)).
propagates((X in 1..4, Y in 4..9, X = Y)).
propagates((X in 1..3, Y in 4..9, X = Y)).
propagates((X in 1..3, X = 4)).
propagates(([X, Y, Z] ins 0..1, sum([X, Y, Z], #=, 3))).
propagates(([X, Y, Z] ins 0..5, sum([X, Y, Z], #=<, 2))).
propagates(([X, Y] ins 0..5, scalar_product([2, 3], [X, Y], #=, _))).
propagates(sum([1, 2], #=, _)).
propagates(sum([], #<, _)).
propagates(([X, Y, Z] ins 1..4, all_different([X, Y, Z]), X = 2)).
propagates((X in 1..2, Y in 1..3, all_different([1, X, Y]))).
propagates((all_different([X, _]), X = 0)).
propagates(all_different([])).
propagates(all_different([1, 2, 1])).
propagates(tuples_in([[_, _]], [[1, 2], [1, 5], [4, 0]])).
propagates((tuples_in([[X, _]], [[1, 2], [1, 5], [4, 0]]), X #> 1)).
propagates(tuples_in([[1, 2]], [[2, 1]])).
propagates(tuples_in([], [])).
propagates(transpose([[1, 2, 3], [4, 5, 6]], _)).
propagates(transpose([[1, 2], [3]], _)).
propagates(transpose([[], []], _)).
propagates(transpose([], _)).

reflection(X, (fd_inf(X, _), fd_sup(X, _), fd_size(X, _), fd_dom(X, _))).

% The ranges lie on both sides of the size at which a domain changes its representation.
random_narrowing(Range, X, Goal) :-
    Low is -Range,
    random_between(Low, Range, A),
    random_between(A, Range, B),
    C is A + 2,
    random_member(Goal, [X #\= A, X #\= A, X #\= B, X in inf..A \/ B..sup, X in inf..A \/ C..sup,
                         X #=< B, X #>= A]).

:- begin_tests(domains).

test(reflected_as_by_clpfd, forall(domain(Domain))) :-
    reflection(X, Reflection),
    same_as_clpfd((X in Domain, Reflection)).

test(intersected_as_by_clpfd) :-
    forall(( domain(A), domain(B) ),
           (   same_as_clpfd((X in A, X in B)),
               same_as_clpfd((X in A, Y in B, X = Y))
           )).

test(narrowed_as_by_clpfd, forall(member(Range, [5, 31, 33, 200]))) :-
    set_random(seed(Range)),
    Low is -Range,
    forall(between(1, 50, _),
           (   length(Goals, 8),
               maplist(random_narrowing(Range, X), Goals),
               reflection(X, Reflection),
               same_as_clpfd((X in Low..Range, maplist(call, Goals), Reflection))
           )).

test(reflection_without_a_domain, forall(member(X, [_, 7]))) :-
    reflection(X, Reflection),
    same_as_clpfd(Reflection).

test(integers_are_tested, forall(member(Value, [0, 1, 3, 4]))) :-
    same_as_clpfd([Value] ins 1..2 \/ 4..sup).

test(fd_var) :-
    \+ fd_var(_),
    \+ fd_var(1),
    freeze(X, true),
    \+ fd_var(X),
    X #> _,
    fd_var(X).

test(reflection_does_not_constrain, fail) :-
    fd_dom(X, _),
    fd_var(X).

test(fd_degree, Degrees == [0, 2, 1]) :-
    [X, Y, Z] ins 1..5,
    fd_degree(X, Alone),
    X #\= Y,
    X #\= Z,
    fd_degree(X, Both),
    Y = 1,
    fd_degree(X, One),
    Degrees = [Alone, Both, One].

test(propagates_as_clpfd, forall(propagates(Goal))) :-
    same_as_clpfd(Goal).

test(posts_leave_no_choice_point, forall(propagates(Goal))) :-
    (   call_cleanup(Goal, Exited = true)
    ->  Exited == true
    ;   \+ Goal
    ).

test(equal_variables_are_unified) :-
    X #= Y,
    X == Y.

test(without_propagation_nothing_narrows, Domains == [1..5, 1..5]) :-
    with_options([propagation(false), lazy(false)], ( [X, Y] ins 1..5, X #< Y )),
    maplist(fd_dom, [X, Y], Domains).

test(an_endless_descent_ends_and_is_no_solution) :-
    \+ ( X #> Y, Y #> X, X #> 0,
         catch(lsdl_solve([X, Y], [max_iterations(200)]), error(resource_error(_), _), fail)
       ).

:- end_tests(domains).
