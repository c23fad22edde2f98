:- module(lsdl_spelling,
          [ corrected/4                 % +Module, +Names, +Query, -Corrected
          ]).
:- set_module(base(system)).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2]).
:- use_module(prompt).

/** <module> Offering to correct a misspelt predicate, as the toplevel does */

%!  corrected(+Module:atom, +Names:list, +Query, -Corrected) is det.
%
%   A goal that is left undefined raises its error when it is called.

corrected(Module, Names, Query, Corrected) :-
    (   at_terminal,
        acyclic_term(Query)
    ->  goal(Module, Names, Query, Corrected)
    ;   Corrected = Query
    ).

goal(Module, Names, Goal, Corrected) :-
    (   \+ callable(Goal)
    ->  Corrected = Goal
    ;   Goal = Other:Inner
    ->  ( atom(Other) -> goal(Other, Names, Inner, Right) ; Right = Inner ),
        Corrected = Other:Right
    ;   \+ predicate_property(Module:Goal, visible),
        similar(Module, Goal, Goals),
        member(Similar, Goals),
        confirmed(Names, Similar)
    ->  arguments(Module, Names, Similar, Corrected)
    ;   arguments(Module, Names, Goal, Corrected)
    ).

arguments(Module, Names, Goal, Corrected) :-
    (   predicate_property(Module:Goal, meta_predicate(Head)),
        compound(Goal)
    ->  compound_name_arguments(Head, _, Modes),
        compound_name_arguments(Goal, Name, Arguments),
        maplist(argument(Module, Names), Modes, Arguments, Right),
        compound_name_arguments(Corrected, Name, Right)
    ;   Corrected = Goal
    ).

argument(Module, Names, Mode, Argument, Corrected) :-
    ( Mode == 0 -> goal(Module, Names, Argument, Corrected) ; Corrected = Argument ).

similar(Module, Goal, Goals) :-
    Goal =.. [_|Arguments],
    length(Arguments, Arity),
    findall(Name,
            (   dwim_predicate(Module:Goal, Found),
                strip_module(Found, _, Head),
                functor(Head, Name, Arity),
                predicate_property(Module:Head, visible)
            ),
            Repeated),
    sort(Repeated, Names),
    maplist(with_arguments(Arguments), Names, Goals).

with_arguments(Arguments, Name, Goal) :-
    Goal =.. [Name|Arguments].

confirmed(Names, Goal) :-
    copy_term_nat(Names-Goal, Copies-Copy),
    maplist(name_variable, Copies),
    format(string(Text), '~W', [Copy, [quoted(true), numbervars(true), max_depth(10)]]),
    print_message(query, lsdl(spelling(offer(Text)))),
    get_single_char(Key),
    ( memberchk(Key, `yY \r\n`) -> Reply = yes ; Reply = no ),
    print_message(query, lsdl(spelling(reply(Reply)))),
    Reply == yes.

name_variable(Name=Term) :-
    ignore(Term = '$VAR'(Name)).

:- multifile prolog:message//1.

prolog:message(lsdl(spelling(offer(Text)))) -->
    [ 'Correct to: ~q? '-[Text], flush ].
prolog:message(lsdl(spelling(reply(Reply)))) -->
    [ at_same_line, '~w'-[Reply] ].
