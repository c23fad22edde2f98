:- module(lsdl_shadows,
          [ say_shadowed/4,             % +Talk, +Recalled, +Bindings, +Outcome
            leaves_name/2               % +Names, +Binding
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../kernel/recording', [split_variables/4]).
:- use_module('../kernel/store').

/** <module> Pointing out a forgotten dollar */

%!  say_shadowed(+Talk:compound, +Recalled:list, +Bindings:list, +Outcome:atom) is det.
%
%   Print a line if the query had a bare name where it may have meant `$Name`. Talk is from
%   before it, and its Outcome is `step`, `look` or `failed`.

say_shadowed(talk(_, _, Names, Vars, _), Recalled, Bindings, Outcome) :-
    (   member(Name=New, Bindings),
        \+ sub_atom(Name, 0, _, _, '_'),
        \+ memberchk(Name=_, Recalled),
        memberchk(Name=Old, Names),
        ( is_open(Old) -> true ; integer(Old), constrained(New) ),
        split_variables(New, Vars, [], _)
    ->  (   ( Outcome == failed ; leaves_name(Names, Name=New) )
        ->  Advice = write
        ;   Advice = Outcome
        ),
        print_message(query, lsdl(shadowed(Name, Advice)))
    ;   true
    ).

is_open(Term) :-
    term_variables(Term, Vars),
    member(Var, Vars),
    constrained(Var),
    !.

%!  leaves_name(+Names:list, +Binding) is semidet.
%
%   The query did nothing with this variable, so the name stays with the one that has it in Names.

leaves_name(Names, Name=New) :-
    var(New),
    \+ attvar(New),
    memberchk(Name=Old, Names),
    is_open(Old).

:- multifile prolog:message//1.

prolog:message(lsdl(shadowed(Name, Advice))) -->
    { advice(Advice, Text) },
    [ ansi(comment, Text, [Name, Name]) ].

advice(write, '% ~w is a new variable. For the earlier one, write $~w.').
advice(step, '% ~w is a new variable. For the earlier one, undo this and write $~w.').
advice(look, '% ~w is a new variable, and $~w no longer means the earlier one.').
