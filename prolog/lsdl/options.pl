:- module(lsdl_options,
          [ default_option/1,           % ?Option
            option_setting/2,           % +Option, -Setting
            in_option/2                 % +Option, :Goal
          ]).
:- set_module(base(system)).
:- use_module(library(error)).
:- use_module(library(lists)).

:- meta_predicate in_option(+, 0).

/** <module> The table of options, and their encoding for the C core */

% option(?Name, ?Type, ?Default). A choice is encoded as its position, so the
% alternatives stand in the order of the core's enumerations.
option(mode,                choice([incremental, batch]),                 incremental).
option(repair_limit,        automatic(auto, count),                       auto).
option(time_limit,          seconds,                                      inf).
option(max_iterations,      count,                                        inf).
option(seed,                seed,                                         0).
option(threads,             automatic(auto, positive_count),              1).
option(progress,            automatic(auto, boolean),                     auto).
option(preset,              choice([auto, genet, max, general, dynamic]), auto).
option(lazy,                boolean,                                      true).
option(propagation,         boolean,                                      true).
option(objective,           parameter([zero, violation, count]),          preset).
option(update,              parameter([many, one, synchronous]),          preset).
option(start,               parameter([random, greedy]),                  preset).
option(initial_multipliers, automatic(preset, multiplier),                preset).
option(multiplier_update,   parameter([stable, every]),                   preset).

%!  default_option(?Option:compound) is nondet.
%
%   Option has its value in a new thread.

default_option(Option) :-
    option(Name, _, Default),
    Option =.. [Name, Default].

%!  option_setting(+Option:compound, -Setting:pair) is det.
%
%   Setting is Name-Integer for the C core.
%
%   @error domain_error(lsdl_option, Option) if there is no such option.

option_setting(Option, Name-Code) :-
    must_be(nonvar, Option),
    (   compound(Option),
        compound_name_arguments(Option, Name, [Value]),
        option(Name, Type, _)
    ->  in_option(Option, encode(Type, Value, Code))
    ;   domain_error(lsdl_option, Option)
    ).

%!  in_option(+Option:compound, :Goal) is nondet.
%
%   Call Goal, whose errors are about Option.

in_option(Option, Goal) :-
    catch(Goal, error(Formal, _), throw(error(Formal, lsdl_option(Option)))).

encode(choice(Choices), Value, Code) :-
    must_be(atom, Value),
    (   nth0(Code, Choices, Value)
    ->  true
    ;   domain_error(oneof(Choices), Value)
    ).
encode(boolean, Value, Code) :-
    must_be(boolean, Value),
    encode(choice([false, true]), Value, Code).
encode(count, Value, Code) :-
    (   Value == inf
    ->  no_limit(Code)
    ;   must_be(nonneg, Value),
        no_limit(Most),
        Code is min(Value, Most)
    ).
encode(positive_count, Value, Code) :-
    must_be(positive_integer, Value),
    encode(count, Value, Code).
encode(automatic(Word, Type), Value, Code) :-
    (   Value == Word
    ->  Code = -1
    ;   encode(Type, Value, Code)
    ).
encode(parameter(Choices), Value, Code) :-
    encode(choice([preset|Choices]), Value, Position),
    Code is Position - 1.
encode(multiplier, Value, Code) :-
    (   Value == violation
    ->  Code = 0
    ;   must_be(integer, Value),
        must_be(between(1, 1000000), Value),
        Code = Value
    ).
encode(seconds, Value, Code) :-
    (   Value == inf
    ->  no_limit(Code)
    ;   must_be(number, Value),
        Value >= 0
    ->  (   Value > 1.0e12
        ->  no_limit(Code)
        ;   Code is ceiling(Value * 1000000)
        )
    ;   domain_error(not_less_than_zero, Value)
    ).
encode(seed, Value, Code) :-
    must_be(integer, Value),
    Code is Value mod (1 << 63).

no_limit(0x7fffffffffffffff).
