:- module(lsdl_options,
          [ default_option/1,           % ?Option
            call_option/2,              % +Option, -Type
            option_setting/2,           % +Option, -Setting
            in_option/2                 % +Option, :Goal
          ]).
:- set_module(base(system)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(option_table).

:- meta_predicate in_option(+, 0).

/** <module> Checking options, and encoding them for the C core */

% option(?Name, ?Type, ?Default), for those that the core takes.
option(Name, Type, Default) :-
    ( var(Name) -> true ; functor(Option, Name, 1) ),
    option(Option, Scope, Type, Default, _),
    \+ memberchk(Scope, [call, question]),
    functor(Option, Name, 1).

%!  call_option(+Option, -Type) is semidet.
%
%   Option is one that only a search takes.

call_option(Option, Type) :-
    compound(Option),
    compound_name_arity(Option, Name, 1),
    functor(Entry, Name, 1),
    option(Entry, call, Type, _, _).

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
