:- module(thesis_families,
          [ family_problem/2,           % +Family, -Problem
            family_label/2,             % +Family, -Label
            binary_problem/2            % +Binary, -Problem
          ]).

/** <module> The thesis's problems: a model of each, and a check that uses no constraints
*/

:- use_module('../../../examples/lib/checkout').
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/general)).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).
:- use_module('../../../examples/lib/carseq').
:- use_module('../../bench/support/examples').
:- use_module('../../bench/support/instances').
:- use_module('../../prolog/support/data').
:- use_module(generators).

%!  family_problem(+Family:compound, -Problem:compound) is semidet.
%
%   Problem is problem(Model, Check), as for instance_problem/2. Fails if Family needs a file that
%   is absent. Like the thesis, each random family has one instance: that of the seed 1.

family_problem(queens(N), problem(Queens:queens(N), Queens:peaceful(N))) :-
    example_module(queens, lsdl, Queens).
family_problem(board(N), Problem) :-
    family_problem(queens(N), problem(_, Peaceful)),
    problem(board(N), board_shows(N, Peaceful), Problem).
family_problem(colouring(Name, Colours), Problem) :-
    instance_problem(colouring(Name, Colours), Problem).
family_problem(permutation(N), Problem) :-
    random_pattern(N, 1, Pattern),
    problem(patterned(N, Pattern), has_pattern(N, Pattern), Problem).
family_problem(chain(N, Size), Problem) :-
    problem(chain(N, Size), ascends_within(Size), Problem).
family_problem(random(N, D, Density, Tightness), Problem) :-
    random_problem(shape(N, D, Density, Tightness), 1, Binary),
    binary_problem(Binary, Problem).
family_problem(planted(Reading, N, D, Density, Tightness), Problem) :-
    planted_problem(Reading, shape(N, D, Density, Tightness), 1, Binary, _),
    binary_problem(Binary, Problem).
family_problem(cars(Name), Problem) :-
    format(atom(Relative), "carseq/~w.txt", [Name]),
    data_file(Relative, File),
    family_problem(cars_in(File), Problem).
family_problem(cars_in(File), Problem) :-
    read_carseq(File, Cars),
    problem(sequence(Cars), buildable(Cars), Problem).

:- meta_predicate problem(1, 1, -).

problem(Model, Check, problem(Model, Check)).

%!  family_label(+Family:compound, -Label:pair) is det.
%
%   Label is a cell for report_row/1.

family_label(queens(N), "~d queens"-[N]).
family_label(board(N), "~d queens"-[N]).
family_label(colouring(Name, Colours), "~w, ~d colours"-[Name, Colours]).
family_label(permutation(N), "permutation of ~d"-[N]).
family_label(chain(N, Size), "chain of ~d, ~d values"-[N, Size]).
family_label(random(N, D, P, Q), "rcsp-~w-~w-~w-~w"-[N, D, P, Q]).
family_label(planted(_, N, D, P, Q), Label) :- family_label(random(N, D, P, Q), Label).
family_label(utilisation(Percent), "~d% utilisation"-[Percent]).


                 /*******************************
                 *        FORBIDDEN PAIRS       *
                 *******************************/

%!  binary_problem(+Binary:compound, -Problem:compound) is det.
%
%   Binary is as read_frb/3 gives it. The tables are made here, since Problem is posted many times.

binary_problem(Binary, Problem) :-
    Binary = problem(N, D, Constraints),
    Last is D - 1,
    findall([A, B], (between(0, Last, A), between(0, Last, B)), All),
    maplist(allowed(All), Constraints, Tables),
    example_module(frb, lsdl, Frb),
    problem(tables(N, Last, Tables), Frb:nothing_forbidden(Binary), Problem).

allowed(All, forbidden(X, Y, Forbidden), allowed(X, Y, Allowed)) :-
    ord_subtract(All, Forbidden, Allowed).

tables(N, Last, Tables, Vars) :-
    length(Vars, N),
    Vars ins 0..Last,
    maplist(post_table(Vars), Tables).

post_table(Vars, allowed(X, Y, Allowed)) :-
    nth0(X, Vars, A),
    nth0(Y, Vars, B),
    tuples_in([[A, B]], Allowed).


                 /*******************************
                 *     CHAINS, PERMUTATIONS     *
                 *******************************/

chain(N, Size, [First|Others]) :-
    length(Others, N),
    [First|Others] ins 1..Size,
    foldl(above, Others, First, _).

above(X, Previous, X) :-
    Previous #< X.

ascends_within(Size, Values) :-
    sort(Values, Values),
    maplist(between(1, Size), Values).

patterned(N, Pattern, Vars) :-
    length(Vars, N),
    Vars ins 1..N,
    follow(Pattern, N, [], Vars).

follow([], _, _, _).
follow([Monotony-Advance|Pattern], N, Earlier, [X, Next|Later]) :-
    (   Monotony =:= 1
    ->  X #< Next
    ;   X #> Next
    ),
    maplist(#\=(X), Later),
    (   Advance =:= 1
    ->  X #\= N,
        maplist(not_successor(X), Earlier)
    ;   maplist(not_successor(X), [Next|Later])
    ),
    follow(Pattern, N, [X|Earlier], [Next|Later]).

not_successor(X, Y) :-
    Y #\= X + 1.

has_pattern(N, Pattern, Values) :-
    numlist(1, N, Numbers),
    msort(Values, Numbers),
    permutation_pattern(Values, Pattern).


                 /*******************************
                 *   QUEENS AS BOOLEAN SQUARES  *
                 *******************************/

%   Constraints 7.41 to 7.43.

board(N, Squares) :-
    findall(Row/Column-_, ( between(1, N, Row), between(1, N, Column) ), Board),
    pairs_values(Board, Squares),
    Squares ins 0..1,
    maplist(lines(Board), [1*0, 0*1, 1*1, 1* -1], [1, 1, [0, 1], [0, 1]]).

lines(Board, Direction, Queens) :-
    maplist(line_of(Direction), Board, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Lines),
    maplist(line_holds(Queens), Lines).

line_of(P*Q, Row/Column-Square, Line-Square) :-
    Line is P*Row + Q*Column.

line_holds(Queens, _-Squares) :-
    findall(0, member(_, Squares), Offsets),
    among(Queens, Squares, Offsets, [1]).

:- meta_predicate board_shows(+, 1, +).

board_shows(N, Peaceful, Squares) :-
    findall(Row-Column,
            ( nth0(Index, Squares, 1), Row is Index // N, Column is Index mod N + 1 ),
            Queens),
    sort(1, @<, Queens, Queens),
    pairs_values(Queens, Columns),
    call(Peaceful, Columns).


                 /*******************************
                 *        CAR SEQUENCING        *
                 *******************************/

%   One atmost/3 for each class and for each block of each option (section 7.4.3).

sequence(Cars, Slots) :-
    Cars = cars(Count, _, [class(First, _, _)|Classes]),
    length(Slots, Count),
    foldl(add_class, Classes, First, Domain),
    Slots ins Domain,
    findall(Limit, limit(Cars, Limit), Limits),
    maplist(post_limit(Slots), Limits).

add_class(class(Class, _, _), Domain, Domain \/ Class).

%   At most Most of any Length cars in a row may be of these Classes.

limit(cars(Count, _, Classes), limit(Most, Count, [Class])) :-
    member(class(Class, Most, _), Classes).
limit(cars(_, Capacities, All), limit(Most, Length, Classes)) :-
    nth1(Option, Capacities, Most/Length),
    findall(Class, ( member(class(Class, _, Flags), All), nth1(Option, Flags, 1) ), Classes).

post_limit(Slots, limit(Most, Length, Classes)) :-
    (   length(Block, Length),
        append(Block, _, Slots)
    ->  atmost(Most, Block, Classes),
        Slots = [_|Later],
        post_limit(Later, limit(Most, Length, Classes))
    ;   true
    ).

buildable(Cars, Slots) :-
    Cars = cars(_, _, All),
    findall(Class, ( member(class(Class, Demand, _), All), between(1, Demand, _) ), Demanded),
    msort(Demanded, Sorted),
    msort(Slots, Sorted),
    \+ ( limit(Cars, limit(Most, Length, Classes)),
         findall(At, ( nth1(At, Slots, Class), memberchk(Class, Classes) ), Places),
         append(_, [First|Later], Places),
         nth0(Most, [First|Later], OneTooMany),
         OneTooMany - First < Length
       ).
