:- module(test_disjunctions, []).

/** <module> Spellings of "these two do not overlap", and near misses, under an objective

A model is a list of goals. Searches are limited by iterations, which repeat on any machine.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/formulas).
:- use_module(support/meaning).

%   either(?Spelling, +Big, +Cases)//: one of the cases, each End #=< Start, holds.

either(or, _, Cases) --> { joined(#\/, Cases, Any) }, [Any].
either(not_all, _, Cases) --> { maplist(denial, Cases, Nots), joined(#/\, Nots, All) }, [#\ All].
either(implication, _, [First|Cases]) -->
    { denial(First, Not), joined(#\/, Cases, Any) },
    [Not #==> Any].
either(switch, _, [First|Cases]) -->
    { joined(#\/, Cases, Any) },
    [B in 0..1, B #==> First, B #= 0 #==> Any].
either(big_switch, Big, [P, Q]) --> flag(big(Big), P, B), { relaxed(Q, Big*B, Goal) }, [Goal].
either(truths, _, Cases) --> flags(truth, Cases, Sum), [Sum #>= 1].
either(guards, _, Cases) --> flags(guard, Cases, Sum), [Sum #= 1].
either(big, Big, Cases) --> flags(big(Big), Cases, Sum), [Sum #>= 1].
either(waivers, Big, Cases) --> flags(waiver(Big), Cases, Sum), { length(Cases, N) }, [Sum #< N].

%   These say less, more or something else.

near_miss(Cases) --> flags(converse, Cases, Sum), [Sum #>= 1].
near_miss(Cases) --> flags(truth, Cases, Sum), [Sum #=< 1].
near_miss(Cases) --> flags(truth, Cases, Sum), [Sum #\= 1].
near_miss(Cases) --> flags(guard, Cases, _).
near_miss(Cases) --> flags(waiver(20), Cases, Sum), [Sum #>= 1].
near_miss(Cases) --> { joined(#\, Cases, Odd) }, [Odd].
near_miss(Cases) --> { joined(#\/, Cases, Any) }, flags(truth, [Any], _).
near_miss(Cases) --> { joined(#\/, Cases, Any) }, [B in 0..1, Any #\/ B].
near_miss([P, Q|_]) --> flag(guard, P, B), [B #==> Q].
near_miss([P, Q|_]) --> flag(guard, P, B), [#\ B #<== Q].
near_miss([P, Q|_]) --> [P #==> Q].
near_miss([P, Q|_]) --> [#\ (P #/\ Q)].
near_miss([P|Cases]) --> { relaxed(P, 1, Looser) }, either(or, _, [Looser|Cases]).
near_miss(_) --> [].

flags(Kind, Cases, Sum) --> foldl(flag(Kind), Cases, Bs), { joined(+, Bs, Sum) }.

flag(Kind, Case, B) --> { link(Kind, Case, B, Goal) }, [B in 0..1, Goal].

link(truth, Case, B, B #<==> Case).
link(guard, Case, B, B #==> Case).
link(converse, Case, B, B #<== Case).
link(big(Big), Case, B, Goal) :- relaxed(Case, Big*(1 - B), Goal).
link(waiver(Big), Case, B, Goal) :- relaxed(Case, Big*B, Goal).

relaxed(End #=< Start, Slack, End #=< Start + Slack).

denial(End #=< Start, Start #< End).

joined(Operator, [First|Rest], Term) :- foldl(join(Operator), Rest, First, Term).

join(Operator, Right, Left, Term) :- Term =.. [Operator, Left, Right].

spelling(Spelling) :-
    member(Spelling, [or, not_all, implication, switch, big_switch, truths, guards, big, waivers]).

%   An item is a list of Start-Size, one for each axis. A row is a side of size 1.

cases([], [], []).
cases([S1-D1|A], [S2-D2|B], [S1 + D1 #=< S2, S2 + D2 #=< S1|Cases]) :- cases(A, B, Cases).

apart(rows, _, [A, R1-_], [B, R2-_]) -->
    !,
    { cases([A], [B], [P, Q]) },
    [R1 #= R2 #==> P #\/ Q].
apart(Spelling, Big, A, B) --> { cases(A, B, Cases) }, either(Spelling, Big, Cases).

%   Each item comes with its constraints on the earlier ones, in a list for each pair.

items([], _, _, _) --> [].
items([Item|Items], Earlier, Place, Part) -->
    call(Place, Item),
    foldl(pair(Part, Item), Earlier),
    items(Items, [Item|Earlier], Place, Part).

pair(Part, A, B) --> { phrase(call(Part, A, B), Goals) }, [Goals].

%   Small random models. The first axis is the long one.

random_item(Shape, Makespan, [Start-Size|Across]) -->
    [Start in 0..6],
    random_size(3, Size),
    [Start + Size #=< Makespan],
    random_across(Shape, Across).

random_across(line, []) --> [].
random_across(rows, [Row-1]) -->
    { random_member(Rows, [0..1, 0..1, 0..1, 1..2, 1..1]) },
    [Row in Rows].
random_across(plane, [Y-Size]) --> random_size(2, Size), [Y in 0..2, Y + Size #=< 3].

random_size(Most, Size) -->
    (   { maybe(0.1) }
    ->  { random_between(0, 1, Least) },
        [Size in Least..Most]
    ;   { maybe(0.1) -> Size = 0 ; random_between(1, Most, Size) }
    ).

random_apart(Shape, Oddity, A, B) -->
    (   { maybe(Oddity) }
    ->  { cases(A, B, Cases), random_permutation(Cases, Shuffled) },
        any_of(near_miss(Shuffled))
    ;   { Shape == rows }
    ->  apart(rows, _, A, B)
    ;   { random_member(Big, [2, 4, 20, 20, 20, 20]) },
        any_of(apart(_, Big, A, B))
    ).

any_of(Body, Goals, Rest) :-
    term_variables(Body, Vars),
    findall(Vars-Some, phrase(Body, Some), All),
    random_member(Vars-Chosen, All),
    append(Chosen, Rest, Goals).

flag_of(B in 0..1, B).

random_side([[A-_|_], [B-_|_]|_], Flags, Goal) :-
    random_member(P, [0|Flags]),
    random_member(Q, [1|Flags]),
    random_member(Goal, [0 #= 0, A #= 1, A #\= B + 1, B #=< A + 1, A + B #= 4, P #= Q, P #\= Q,
                         P #= 0, Q #= 1, Q #==> A #>= 2]).

random_model(Makespan, Cost, Goals) :-
    random_member(Shape-Count, [line-3, line-4, rows-4, plane-3]),
    random_member(Oddity, [0.0, 0.15, 0.4]),
    length(Items, Count),
    phrase(items(Items, [], random_item(Shape, Makespan), random_apart(Shape, Oddity)), Core),
    flatten(Core, Flat),
    convlist(flag_of, Flat, Flags),
    random_side(Items, Flags, Side),
    random_member(Flag, [0|Flags]),
    last(Items, [Last-_|_]),
    random_member(Extra, [0, 0, 0, 2*Flag, 2 - 2*Flag, Last]),
    Goals = [Side, Cost #= Makespan + Extra, Makespan in 0..9|Core].

%   Brute force, with no constraints. The first two goals are all that share a pair's Booleans.

ground_optimum(Cost, [Side, Price|Goals], Optimum) :-
    flatten(Goals, Flat),
    (   between(0, 15, Cost),
        maplist(guess(Flat), [Price, Side]),
        maplist(satisfy, Goals)
    ->  Optimum = optimal(Cost)
    ;   Optimum = impossible
    ).

guess(Goals, Goal) :-
    term_variables(Goal, Vars),
    maplist(guess_value(Goals), Vars),
    holds(Goal).

guess_value(Goals, X) :-
    once(( member(Y in Domain, Goals), Y == X )),
    satisfy(X in Domain).

satisfy(X in Low..High) => between(Low, High, X).
satisfy(Pair), is_list(Pair) => once(maplist(satisfy, Pair)).
satisfy(Goal) => holds(Goal).

%   A small model would be proved before any search on the order of tasks had a turn.

found_optimum(Makespan, Cost, Model, Optimum) :-
    flatten(Model, Goals),
    term_variables(Goals, Vars),
    length(Ballast, 260),
    (   Cost in 0..15,
        Ballast ins 0..20,
        maplist(#=<(Makespan), Ballast),
        random_permutation(Goals, Shuffled),
        partition(subsumes_term(_ in _), Shuffled, Domains, Others),
        maplist(call, Domains),
        ( maybe -> maplist(call, Others) ; lsdl_batch(maplist(call, Others)) ),
        lsdl_solve(Vars, [minimize(Cost), status(Status)])
    ->  assertion(maplist(holds, Goals)),
        Optimum =.. [Status, Cost]
    ;   Optimum = impossible
    ).

agrees_with_brute_force :-
    random_model(Makespan, Cost, Goals),
    findall(Optimum, ground_optimum(Cost, Goals, Optimum), Expected),
    findall(Optimum, found_optimum(Makespan, Cost, Goals, Optimum), Found),
    Found == Expected.

%   With fixed rows, disjoint2/1 says no more than its pairs.

in_row(Makespan, [Start-Size, Row-1]) -->
    { random_between(1, 3, Size), random_between(0, 2, Row) },
    [Start in 0..6, Start + Size #=< Makespan].

rectangle(across, [X-W, Y-H], r(X, W, Y, H)).
rectangle(upright, [Y-H, X-W], r(X, W, Y, H)).

rows_agree_with_brute_force :-
    length(Items, 5),
    phrase(items(Items, [], in_row(Makespan), apart(rows, _)), Core),
    random_side(Items, [], Side),
    Model = [Side, Cost #= Makespan, Makespan in 0..9|Core],
    findall(Optimum, ground_optimum(Cost, Model, Optimum), Expected),
    random_member(Way, [across, upright]),
    maplist(rectangle(Way), Items, Rectangles),
    exclude(is_list, Model, Unpaired),
    disjoint2(Rectangles),
    found_optimum(Makespan, Cost, Unpaired, Found),
    [Found] == Expected.

%   Larger models, which only the searches on orders solve within the limit.

in_strip(Length, [X-W, Y-H]) --> [X in 0..900, X + W #=< Length, Y in 0..40, Y + H #=< 40].

in_line(Length, [X-W]) --> [X in 0..900, X + W #=< Length].

least_length(Items, Place, Spelling, Options, Length) :-
    phrase(items(Items, [], call(Place, Length), apart(Spelling, 1000)), Model),
    flatten(Model, Goals),
    lsdl_batch(maplist(call, Goals)),
    term_variables(Items, Vars),
    lsdl_solve(Vars, [minimize(Length), max_iterations(50_000)|Options]).

:- begin_tests(disjunctions).

test(random_models_against_brute_force) :-
    each_seed(150, agrees_with_brute_force).

test(fixed_rows_against_brute_force) :-
    each_seed(30, rows_agree_with_brute_force).

test(a_busy_machine_is_proved, [forall(spelling(Spelling)), Status-Length == optimal-390]) :-
    findall([_-Size], between(19, 33, Size), Items),
    once(least_length(Items, in_line, Spelling, [status(Status)], Length)).

test(pieces_fill_a_strip, [forall((spelling(Spelling), Spelling \== big_switch)), Length == 100]) :-
    findall([_-W, _-H],
            (   member(W-Hs, [13-[7, 14, 19], 17-[5, 17, 18], 19-[9, 11, 20], 22-[10, 12, 18],
                              29-[6, 15, 19]]),
                member(H, Hs)
            ),
            Items),
    once(least_length(Items, in_strip, Spelling, [target(100)], Length)).

:- end_tests(disjunctions).
