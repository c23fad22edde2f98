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
                           or element")
                 ], Options),
    read_carseq(File, Problem),
    option(form(Form), Options, tuples),
    solve(car_sequence(Form, Problem, Cars), Cars, Options),
    must_hold(within_capacity(Problem, Cars)),
    Problem = cars(Count, Capacities, Classes),
    forall(( nth1(Position, Cars, Car),
             nth1(Car, Classes, class(Class, _, _))
           ),
           format("~d ~d~n", [Position, Class])),
    maplist(length, [Capacities, Classes], Sizes),
    solved("cars ~d, options ~d, classes ~d", [Count|Sizes]).

%!  car_sequence(+Form:oneof([tuples,element]), +Problem, -Cars:list) is semidet.
%
%   The model: Cars has a variable for each position on the line. Its
%   value is a place in the list of classes, from 1.

car_sequence(Form, cars(Count, Capacities, Classes), Cars) :-
    length(Cars, Count),
    findall(Car-Demand, nth1(Car, Classes, class(_, Demand, _)), Demands),
    global_cardinality(Cars, Demands),
    maplist(fitted(Form, Classes), Cars, FlagsByCar),
    transpose(FlagsByCar, FlagsByOption),
    maplist(station, Capacities, FlagsByOption).

fitted(tuples, Classes, Car, Flags) :-
    findall([I|Row], nth1(I, Classes, class(_, _, Row)), Table),
    Table = [First|_],
    same_length(First, [Car|Flags]),
    tuples_in([[Car|Flags]], Table).
fitted(element, Classes, Car, Flags) :-
    findall(Row, member(class(_, _, Row), Classes), Rows),
    transpose(Rows, Columns),
    maplist(element(Car), Columns, Flags).

station(P/Q, Flags) :-
    length(Window, Q),
    (   append(Window, _, Flags)
    ->  sum(Window, #=<, P),
        Flags = [_|Later],
        station(P/Q, Later)
    ;   true
    ).

%!  within_capacity(+Problem, +Cars:list) is semidet.
%
%   The check, which uses no constraints.

within_capacity(cars(_, Capacities, Classes), Cars) :-
    findall(Car,
            (   nth1(Car, Classes, class(_, Demand, _)),
                between(1, Demand, _)
            ),
            Ordered),
    msort(Cars, Built),
    Built == Ordered,
    \+ ( nth1(Option, Capacities, P/Q),
         length(Window, Q),
         append([_, Window, _], Cars),
         include(has_option(Classes, Option), Window, Fitted),
         length(Fitted, Load),
         Load > P
       ).

has_option(Classes, Option, Car) :-
    nth1(Car, Classes, class(_, _, Flags)),
    nth1(Option, Flags, 1).
