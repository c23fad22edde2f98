:- module(lsdl_flatzinc_output,
          [ model_outputs/2,            % +Model, -Outputs
            solution_text/2,            % +Outputs, -Text
            print_statistics/1          % +Pairs
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../lsdl').
:- use_module(model).

/** <module> Solutions and statistics as MiniZinc reads them */

%!  model_outputs(+Model:compound, -Outputs:list(compound)) is det.
%
%   Outputs has the variables that the model asks to be printed, and no others.

model_outputs(Model, Outputs) :-
    model_declarations(Model, Declarations),
    convlist(output, Declarations, Outputs).

output(variable(Name, Domain, Value, Annotations, _), Output) :-
    (   is_list(Value)
    ->  output_ranges(Annotations, Ranges),
        Output = array(Name, Domain, Ranges, Value)
    ;   member(Annotation, Annotations),
        Annotation == output_var
    ->  Output = scalar(Name, Domain, Value)
    ).

%!  solution_text(+Outputs:list(compound), -Text:string) is det.

solution_text(Outputs, Text) :-
    with_output_to(string(Text),
                   ( maplist(print_output, Outputs),
                     format("----------~n")
                   )).

print_output(scalar(Name, Domain, Value)) :-
    literal(Domain, Value, Literal),
    format("~w = ~w;~n", [Name, Literal]).
print_output(array(Name, Domain, Ranges, Values)) :-
    length(Ranges, Dimensions),
    format("~w = array~dd(", [Name, Dimensions]),
    forall(member(Low..High, Ranges), format("~d..~d, ", [Low, High])),
    maplist(literal(Domain), Values, Literals),
    format("~W);~n", [Literals, [spacing(next_argument)]]).

literal(Domain, Value, Literal) :-
    (   Domain \== bool
    ->  Literal = Value
    ;   Value =:= 1
    ->  Literal = true
    ;   Literal = false
    ).

%!  print_statistics(+Pairs:list(pair)) is det.

print_statistics(Pairs) :-
    forall(member(Name-Value, Pairs),
           (   float(Value)
           ->  format("%%%mzn-stat: ~w=~6f~n", [Name, Value])
           ;   format("%%%mzn-stat: ~w=~w~n", [Name, Value])
           )),
    format("%%%mzn-stat-end~n").
