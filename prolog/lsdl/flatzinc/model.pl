:- module(lsdl_flatzinc_model,
          [ load_model/2,               % +Source, -Model
            must_be_model/1,            % @Term
            model_declarations/2,       % +Model, -Declarations
            model_variables/2,          % +Model, -Vars
            model_objective/2,          % +Model, -Objective
            model_phases/2,             % +Model, -Phases
            named_variable/3,           % +Model, +Name, -Value
            own_variable/3,             % +Model, -Name, -Value
            output_ranges/2             % +Annotations, -Ranges
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../../lsdl').
:- use_module(annotations).
:- use_module(messages).
:- use_module(posting).
:- use_module(reader).

/** <module> A FlatZinc model in the store */

%!  load_model(+Source, -Model:compound) is semidet.
%
%   Source is a file or stream(Stream). Fails if posting proves that there is no solution.

load_model(Source, Model) :-
    (   subsumes_term(stream(_), Source)
    ->  Source = stream(Stream),
        ( stream_property(Stream, file_name(Name)) -> true ; Name = 'FlatZinc' ),
        load_stream(Stream, Name, Model)
    ;   setup_call_cleanup(open(Source, read, Stream, [bom(true)]),
                           load_stream(Stream, Source, Model),
                           close(Stream))
    ).

load_stream(Stream, Name, Model) :-
    catch(load_stream(Stream, Model),
          error(Formal, Context),
          in_file(Formal, Context, Name)).

load_stream(Stream, flatzinc(Declarations, Objective, Phases)) :-
    read_flatzinc(Stream, Declarations, Constraints, solve(Objective, Annotations)),
    post_items(Declarations, Constraints, Objective),
    search_phases(Annotations, Phases),
    warm_start(Annotations).

in_file(Formal, Context, Name) :-
    (   subsumes_term(line(_), Context)
    ->  Context = line(Line),
        throw(error(Formal, file(Name, Line, -1, 0)))
    ;   throw(error(Formal, Context))
    ).

%!  must_be_model(@Term) is det.

must_be_model(Term) :-
    must_be(nonvar, Term),
    ( Term = flatzinc(_, _, _) -> true ; type_error(lsdl_model, Term) ).

%!  model_declarations(+Model:compound, -Declarations:list(compound)) is det.
%!  model_variables(+Model:compound, -Vars:list(var)) is det.
%!  model_objective(+Model:compound, -Objective) is det.
%!  model_phases(+Model:compound, -Phases:list(pair)) is det.
%
%   Declarations are the variable/5 terms of reader.pl, and Vars those of them that are still
%   open. Phases are as in annotations.pl.

model_declarations(flatzinc(Declarations, _, _), Declarations).

model_variables(flatzinc(Declarations, _, _), Vars) :-
    term_variables(Declarations, Vars).

model_objective(flatzinc(_, Objective, _), Objective).

model_phases(flatzinc(_, _, Phases), Phases).

%!  named_variable(+Model:compound, +Name:atom, -Value) is semidet.
%!  own_variable(+Model:compound, -Name:atom, -Value) is nondet.
%
%   An array is nested as its index sets say. The model's own names are not MiniZinc's.

named_variable(flatzinc(Declarations, _, _), Name, Value) :-
    memberchk(variable(Name, _, Flat, Annotations, _), Declarations),
    shaped(Flat, Annotations, Value).

own_variable(flatzinc(Declarations, _, _), Name, Value) :-
    member(variable(Name, _, Flat, Annotations, _), Declarations),
    \+ sub_atom(Name, 0, _, _, 'X_INTRODUCED_'),
    shaped(Flat, Annotations, Value).

shaped(Flat, Annotations, Value) :-
    (   nonvar(Flat),
        Flat = [_|_],
        output_ranges(Annotations, Ranges),
        nested(Ranges, Nested, Flat, [])
    ->  Value = Nested
    ;   Value = Flat
    ).

nested([], Item) --> [Item].
nested([Low..High|Ranges], Items) -->
    (   { Low > High }
    ->  { Items = [] }
    ;   { Items = [Item|Others], Next is Low + 1 },
        nested(Ranges, Item),
        nested([Next..High|Ranges], Others)
    ).

%!  output_ranges(+Annotations:list, -Ranges:list(compound)) is semidet.
%
%   The annotations ask for an array to be printed, with these index sets Low..High.

output_ranges(Annotations, Ranges) :-
    member(Annotation, Annotations),
    subsumes_term(output_array([_|_]), Annotation),
    Annotation = output_array(Sets),
    ground(Sets),
    maplist(range, Sets, Ranges),
    !.

range(set(Domain), Low..High) :-
    (   Domain = Low..High
    ->  integer(Low),
        integer(High)
    ;   integer(Domain),
        Low-High = Domain-Domain
    ).
