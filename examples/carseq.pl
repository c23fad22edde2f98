/*  Order the cars on an assembly line so that no station that fits an
    option gets more cars in a row than it can handle.

        swipl examples/carseq.pl examples/data/cars12.txt
*/

:- use_module(lib/example).
:- use_module(lib/carseq).
:- use_module(library(lsdl)).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    command_line(Argv,
                 [ about("Sequence cars. Prints a line `POSITION CLASS` \c
                          for each car."),
                   argument('FILE', file, File,
                            "A problem in the format of CSPLib problem 001"),
                   option(form, oneof([tuples, element]), 'NAME',
                          "Link classes to options by: tuples (the default) \c
                           or element"),
                   option(soft, boolean, -,
                          "Allow overloaded windows, and find the fewest within \c
                           the time limit, which is then 10 by default"),
                   optimising(soft(true)),
                   picture("the options of each car")
                 ], Options),
    within_limit(Options, read_carseq(File, Problem)),
    option(form(Form), Options, tuples),
    (   option(soft(true), Options)
    ->  optimise(soft_car_sequence(Form, Problem, Cars), Cars, [penalty(Violations)],
                 Options, Status),
        must_hold(violations(Problem, Cars, Violations)),
        report_overloads(Problem, Cars),
        status_words(Status, Words),
        format(string(Remark), ", violations ~d; ~w", [Violations, Words])
    ;   solve(car_sequence(Form, Problem, Cars), Cars, Options),
        must_hold(within_capacity(Problem, Cars)),
        Remark = ""
    ),
    save_picture(Options, options_grid(Problem, Cars)),
    Problem = cars(Count, Capacities, Classes),
    forall(( nth1(Position, Cars, Car),
             nth1(Car, Classes, class(Class, _, _))
           ),
           format("~d ~d~n", [Position, Class])),
    maplist(length, [Capacities, Classes], [OptionCount, ClassCount]),
    solved("cars ~d, options ~d, classes ~d~w", [Count, OptionCount, ClassCount, Remark]).

%!  car_sequence(+Form:oneof([tuples,element]), +Problem, -Cars:list) is semidet.
%!  soft_car_sequence(+Form:oneof([tuples,element]), +Problem, -Cars:list) is semidet.
%
%   The model: Cars has a variable for each position on the line. Its
%   value is a place in the list of classes, from 1. In the soft model the
%   limit on each window is a wish.

car_sequence(Form, Problem, Cars) :-
    assembly_line(required, Form, Problem, Cars).

soft_car_sequence(Form, Problem, Cars) :-
    assembly_line(wished, Form, Problem, Cars).

assembly_line(Strength, Form, cars(Count, Capacities, Classes), Cars) :-
    length(Cars, Count),
    findall(Car-Demand, nth1(Car, Classes, class(_, Demand, _)), Demands),
    global_cardinality(Cars, Demands),
    maplist(fitted(Form, Classes), Cars, FlagsByCar),
    transpose(FlagsByCar, FlagsByOption),
    maplist(station(Strength), Capacities, FlagsByOption).

fitted(tuples, Classes, Car, Flags) :-
    findall([I|Row], nth1(I, Classes, class(_, _, Row)), Table),
    Table = [First|_],
    same_length(First, [Car|Flags]),
    tuples_in([[Car|Flags]], Table).
fitted(element, Classes, Car, Flags) :-
    findall(Row, member(class(_, _, Row), Classes), Rows),
    transpose(Rows, Columns),
    maplist(element(Car), Columns, Flags).

station(Strength, P/Q, Flags) :-
    length(Window, Q),
    (   append(Window, _, Flags)
    ->  at_most(Strength, Window, P),
        Flags = [_|Later],
        station(Strength, P/Q, Later)
    ;   true
    ).

at_most(required, Window, P) :- sum(Window, #=<, P).
at_most(wished, Window, P)   :- lsdl_soft(sum(Window, #=<, P), 1).

%!  within_capacity(+Problem, +Cars:list) is semidet.
%!  violations(+Problem, +Cars:list, ?Count:integer) is semidet.
%
%   The check, which uses no constraints: Cars meets the demands, and Count
%   windows are overloaded.

within_capacity(Problem, Cars) :-
    violations(Problem, Cars, 0).

violations(Problem, Cars, Count) :-
    Problem = cars(_, _, Classes),
    findall(Car,
            (   nth1(Car, Classes, class(_, Demand, _)),
                between(1, Demand, _)
            ),
            Ordered),
    msort(Cars, Built),
    Built == Ordered,
    aggregate_all(count, overload(Problem, Cars, _), Count).

overload(cars(_, Capacities, Classes), Cars, overload(Option, First, Last, Load, P)) :-
    nth1(Option, Capacities, P/Q),
    length(Window, Q),
    append([Before, Window, _], Cars),
    include(has_option(Classes, Option), Window, Fitted),
    length(Fitted, Load),
    Load > P,
    length([_|Before], First),
    Last is First + Q - 1.

has_option(Classes, Option, Car) :-
    nth1(Car, Classes, class(_, _, Flags)),
    nth1(Option, Flags, 1).

report_overloads(Problem, Cars) :-
    forall(overload(Problem, Cars, overload(Option, First, Last, Load, P)),
           format(user_error, "Overloaded: ~d of the cars ~d to ~d have option ~d; \c
                               the limit is ~d.~n", [Load, First, Last, Option, P])).

options_grid(Problem, Cars, grid(Rows, [ title("Options of the cars on the line"),
                                         rows(Names), columns(Positions) | Key ])) :-
    Problem = cars(Count, Capacities, Classes),
    numlist(1, Count, Positions),
    findall(Overload, overload(Problem, Cars, Overload), Overloads),
    ( Overloads == [] -> Key = [] ; Key = [mark_label("In an overloaded window")] ),
    findall(Name-Row,
            (   nth1(Option, Capacities, P/Q),
                format(string(Name), "Option ~d: ~d in ~d", [Option, P, Q]),
                maplist(option_cell(Classes, Overloads, Option-Name), Positions, Cars, Row)
            ),
            Pairs),
    pairs_keys_values(Pairs, Names, Rows).

option_cell(Classes, Overloads, Option-Name, Position, Car, Cell) :-
    (   \+ has_option(Classes, Option, Car)
    ->  Cell = ''
    ;   member(overload(Option, First, Last, _, _), Overloads),
        between(First, Last, Position)
    ->  Cell = cell('', [group(Name), marked(true)])
    ;   Cell = cell('', [group(Name)])
    ).
