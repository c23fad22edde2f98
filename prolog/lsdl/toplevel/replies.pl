:- module(lsdl_replies,
          [ repaired/4,                 % +Vars, +Changed, -Values, -Unmet
            say_values/4,               % +Bindings, +Names, +Solution, -Plain
            say_changes/4,              % +Before, +Vars, +Values, +Changed
            say_unmet/2                 % +Names, +Unmet
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../kernel/answers').
:- use_module('../kernel/core').
:- use_module('../constraints/domains').
:- use_module('../explain/evidence').
:- use_module('../search/finding').
:- use_module(names).
:- use_module('../kernel/options').
:- use_module('../explain/relaxation').
:- use_module('../search/search').
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module(turns).

/** <module> The answers of the interactive mode

Values is values(V1, V2, ...) for the list Vars, or `unknown`.
*/

%!  repaired(+Vars:list(var), +Changed:boolean, -Values, -Unmet:list) is semidet.
%
%   Search briefly for values that meet the constraints, and then the wishes, of which
%   Unmet are left. Fails if a query that Changed the store has left it no solution.

repaired(Vars, true, Values, Unmet) :-
    outcome(Vars, time_limit(1), Outcome),
    (   Outcome = solution(Some)
    ->  wished(Vars, Some, Best, Unmet),
        compound_name_arguments(Values, values, Best)
    ;   unbounded_variables(Vars, Unbounded),
        \+ refuted(Unbounded),
        Values-Unmet = unknown-[]
    ).
repaired(Vars, false, Values, []) :-
    (   outcome(Vars, max_iterations(0), solution(Some))
    ->  compound_name_arguments(Values, values, Some)
    ;   Values = unknown
    ).

% What the search prunes is undone, so that only the user's constraints bind variables.
outcome(Vars, Limit, Outcome) :-
    maplist(option_setting, [Limit, progress(false)], Settings),
    catch(findall(Found, find_values(Vars, Settings, only_dif, Found), [Outcome]),
          error(representation_error(_), _),
          Outcome = gave_up(range)).

wished(Vars, Some, Best, Unmet) :-
    (   state(State),
        has_wishes_(State),
        only_dif(Vars),
        solution_copy(Vars, Found, [time_limit(0.25), progress(false), status(Status), unmet(Left)]),
        Status \== unknown
    ->  Best-Unmet = Found-Left
    ;   Best-Unmet = Some-[]
    ).

%!  say_values(+Bindings:list, +Names:list, +Solution:pair, -Plain:list) is det.
%
%   Print the Bindings that have open variables of the store. Plain are the others, for
%   the toplevel to print. Solution is Vars-Values.

say_values(Bindings, Names, Vars-Values, Plain) :-
    partition(is_tentative, Bindings, Tentative, Others),
    offered_names(Offered),
    (   Offered == []
    ->  Plain = Others
    ;   copy_term_nat(Offered-Others, Copies-Plain),
        apply_names(Copies)
    ),
    exclude(is_anonymous, Tentative, Public),
    partition(holds_constraints, Public, Stated, Visible),
    maplist(constraint_line(Names), Stated, Statements),
    (   Values == unknown
    ->  maplist(domain_line, Visible, Lines)
    ;   compound_name_arguments(Values, _, Integers),
        copy_term_nat(Vars-Visible, Integers-Valued),
        maplist(value_line, Valued, Lines)
    ),
    append(Lines, Statements, All),
    forall(member(Line, All), print_message(query, lsdl(reply(Line)))).

is_tentative(_=Term) :-
    (   term_variables(Term, Vars)
    ;   term_attvars(Term, Vars)
    ),
    member(Var, Vars),
    constrained(Var),
    !.

is_anonymous(Name=_) :-
    sub_atom(Name, 0, _, _, '_').

% As from lsdl_explain/2 or lsdl_assumptions/1. With values for variables, they would mean nothing.
holds_constraints(_=Term) :-
    ( is_list(Term) -> first(20, Term, Items, _) ; Items = [Term] ),
    member(Item, Items),
    compound(Item),
    ( Item = _-Goal -> true ; Goal = Item ),
    compound(Goal),
    (   Goal = lsdl_soft(_, _)
    ;   role(lsdl:Goal, Role),
        memberchk(Role, [constraint, assumption])
    ),
    !.

constraint_line(Names, Name=Term, line(Name, =, Text)) :-
    exclude(is_named(Term), Names, Others),
    named_texts(Others, [Term], [Text]).

is_named(Term, _=Named) :-
    Named == Term.

value_line(Name=Term, line(Name, ~, Text)) :-
    term_variables(Term, Free),
    maplist(=('$VAR'('_')), Free),
    term_text(Term, Text).

domain_line(Name=Term, line(Name, Relation, Text)) :-
    (   constrained(Term)
    ->  domain_of(Term, Domain),
        Relation = (in),
        term_text(Domain, Text)
    ;   copy_term_nat(Term, Copy),
        value_line(Name=Copy, line(_, Relation, Text))
    ).

%!  say_changes(+Before:compound, +Vars:list(var), +Values, +Changed:boolean) is det.
%
%   Before is before(OldVars, OldValues, Copies-Names): the last answer, and a copy of
%   its variables and names from before this query bound any.

say_changes(before(OldVars, OldValues, Copies-Names), Vars, Values, Changed) :-
    (   ( OldValues == unknown ; Values == unknown ; OldVars == [] )
    ->  true
    ;   compound_name_arguments(OldValues, _, Old),
        compound_name_arguments(Values, _, Integers),
        copy_term_nat(Vars-OldVars, Integers-New),
        moves(Copies, Old, New, Moved, Moves),
        ( Moved == [] -> Labels = [] ; variable_labels(Names, Moved, Labels) ),
        foldl(named_move, Labels, Moves, Named, []),
        (   Named == [],
            Changed == false
        ->  true
        ;   print_message(query, lsdl(reply(changes(Named))))
        )
    ).

moves([], [], [], [], []).
moves([Var|Vars], [Old|Olds], [New|News], Moved, Moves) :-
    (   Old == New
    ->  moves(Vars, Olds, News, Moved, Moves)
    ;   Moved-Moves = [Var|MoreMoved]-[Old-New|MoreMoves],
        moves(Vars, Olds, News, MoreMoved, MoreMoves)
    ).

% A variable without a name is the model's own business.
named_move(Label, Old-New) -->
    (   { Label == '_' }
    ->  []
    ;   [move(Label, Old, New)]
    ).

%!  say_unmet(+Names:list, +Unmet:list) is det.

say_unmet(Names, Unmet) :-
    (   Unmet == []
    ->  true
    ;   foldl(add_weight, Unmet, 0, Weight),
        first(3, Unmet, Some, More),
        maplist(wish, Some, Wishes),
        named_texts(Names, Wishes, Texts),
        print_message(query, lsdl(reply(unmet(Weight, Texts, More))))
    ).

add_weight(lsdl_soft(_, Weight), Sum0, Sum) :-
    Sum is Sum0 + Weight.

wish(lsdl_soft(Qualified, _), Wish) :-
    strip_module(Qualified, _, Wish).

first(Most, List, Some, More) :-
    length(List, Count),
    More is max(0, Count - Most),
    Taken is Count - More,
    length(Some, Taken),
    append(Some, _, List).

:- multifile prolog:message//1.

prolog:message(lsdl(reply(Reply))) -->
    reply(Reply).

reply(line(Name, Relation, Text)) -->
    [ '~w ~w ~w'-[Name, Relation, Text] ].
reply(changes([])) -->
    !,
    [ ansi(comment, '% Nothing moved.', []) ].
reply(changes(Moves)) -->
    { first(6, Moves, Some, More),
      maplist(move_text, Some, Texts)
    },
    remark('Moved', Texts, More).
reply(unmet(Weight, Texts, More)) -->
    { format(atom(Heading), 'Unmet wishes, of weight ~D', [Weight]) },
    remark(Heading, Texts, More).

move_text(move(Label, Old, New), Text) :-
    format(atom(Text), '~w ~w -> ~w', [Label, Old, New]).

remark(Heading, Texts, More) -->
    { atomic_list_concat(Texts, ', ', List) },
    (   { More =:= 0 }
    ->  [ ansi(comment, '% ~w: ~w.', [Heading, List]) ]
    ;   [ ansi(comment, '% ~w: ~w and ~D more.', [Heading, List, More]) ]
    ).
