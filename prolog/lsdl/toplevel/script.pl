:- module(lsdl_script,
          [ note_turn/4,                % +Turn, +Given, +Actual, +Attempt
            script/1,                   % -Entries
            steps_from/3,               % +Number, +Entries, -Later
            step_groups/2,              % +Entries, -Groups
            needed_by/3,                % +Entry, +Later, -Need
            with_dollar_names/4,        % +Goals, +Mentioned, -Plain, -Names
            snapshot/3,                 % +Names, +Solution, -Snapshot
            follow_snapshot/2           % +Snapshot, +Names
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../search/finding', [hint/2]).
:- use_module('../kernel/store').
:- use_module(turns).

/** <module> The queries that would have this conversation again

An entry is

    entry(Kind, Query, Mentioned, Recalls, Binds)

  - Kind is step(Number); `name` for a query that only made names; or `result` if nothing
    is lost without it unless a later one recalls a name.
  - Query has `$Name` as it was typed, and Mentioned the names of its variables.
  - Recalls and Binds are the names that it has with a dollar and without.

What a search or the user chose is written into the query, so that it comes out the same.
*/

%!  script(-Entries:list) is det.
%
%   Oldest first. Backtracking takes entries back along with their queries.

script(Entries) :-
    latest_first(Latest),
    reverse(Latest, Entries).

latest_first(Entries) :-
    ( nb_current('$lsdl_script', Kept), is_list(Kept) -> Entries = Kept ; Entries = [] ).

%!  note_turn(+Turn:compound, +Given:list, +Actual:pair, +Attempt:list) is det.
%
%   Turn has succeeded, and those of its bindings that are in Given have taken their names. Actual
%   is Recalled-Bindings as it left them, and Attempt is from observed/5.

note_turn(Turn, Given0, Actual, Attempt) :-
    Turn = turn(Origin, Module, Goals0, Recalled0, Bindings0, Records),
    (   Origin-Given0 == look-[]
    ->  true
    ;   copy_term(Goals0-Recalled0-Bindings0-Given0, Goals-Recalled-Bindings-Given),
        said_again(Origin, Module, Goals-Records, Recalled-Given, Actual, Attempt, Kind, Said),
        term_variables(Said, Vars),
        include(is_among(Vars), Recalled, Needed),
        maplist(maplist(arg(1)), [Needed, Given], [Recalls, Binds]),
        include(is_among(Vars), Bindings, Bare),
        foldl(put_dollar, Needed, Bare, Mentioned),
        conjunction(Said, Query),
        latest_first(Entries),
        b_setval('$lsdl_script', [entry(Kind, Query, Mentioned, Recalls, Binds)|Entries])
    ).

said_again(Origin, Module, Goals-Records, Recalled-Bindings, Actual, Attempt, Kind, Said) :-
    Actual = ActualRecalled-ActualBindings,
    (   Origin == look,
        forall(member(Name=_, Bindings), ( memberchk(Name=Value, ActualBindings), ground(Value) ))
    ->  Kind = result,
        foldl(equation(ActualBindings), Bindings, Said, [])
    ;   pinned(Goals, Records, Module, Bindings, true, Said, Choices),
        (   memberchk(slot(retried(_)), Attempt)
        ->  foldl(equation(ActualRecalled), Recalled, Choices, More),
            foldl(equation(ActualBindings), Bindings, More, [])
        ;   Choices = []
        ),
        (   Origin \== look
        ->  Kind = Origin
        ;   member(Goal, Goals),
            role(Module:Goal, library)
        ->  Kind = result
        ;   Kind = name
        )
    ).

equation(Actual, Name=Var) -->
    (   { memberchk(Name=Value, Actual), ground(Value) }
    ->  [Var = Value]
    ;   []
    ).

pinned([], [], _, _, _) --> [].
pinned([Goal|Goals], [did(Result, _, _, _)|Records], Module, Bindings, Before) -->
    (   { role(Module:Goal, Role),
          memberchk(Role, [library, assumption]),
          chosen(Goal, Place, Manner),
          arg(Place, Goal, Term),
          arg(Place, Result, Value),
          ground(Value),
          \+ ground(Term),
          \+ ( Before = (Pinned = _), Pinned == Term ),
          ( Manner == instead -> Goals \== [] ; true )
        }
    ->  (   { Manner == instead }
        ->  [Term = Value]
        ;   { Manner == handle, \+ ( member(_=Var, Bindings), Var == Term ),
              Value = assumption(_), Term = Value
            }
        ->  [Goal]
        ;   [Term = Value, Goal]
        )
    ;   [Goal]
    ),
    pinned(Goals, Records, Module, Bindings, Goal).

% chosen(+Goal, -Place, -Manner): another call might give that argument another value.
chosen(indomain(_), 1, before).
chosen(label(_), 1, before).
chosen(labeling(_, _), 2, before).
chosen(lsdl_solve(_), 1, before).
chosen(lsdl_solve(_, _), 1, before).
chosen(lsdl_value(_, _), 2, instead).
chosen(lsdl_assume(_, _), 2, handle).

is_among(Vars, _=Var) :-
    member(Other, Vars),
    Other == Var,
    !.

put_dollar(Name=Var, Mentioned0, Mentioned) :-
    Var = $(Named),
    (   memberchk(Name=Named, Mentioned0)
    ->  Mentioned = Mentioned0
    ;   append(Mentioned0, [Name=Named], Mentioned)
    ).

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

%!  with_dollar_names(+Goals:list, +Mentioned:list, -Plain:list, -Names:list) is det.
%
%   For writing: Plain has a variable for each `$Name`, which Names calls so.

with_dollar_names(Goals, Mentioned, Plain, Names) :-
    maplist(dollar_name, Mentioned, Dollars),
    mapsubterms(recalled(Mentioned, Dollars), Goals, Plain),
    append(Mentioned, Dollars, Names).

dollar_name(Name=_, Marked=_) :-
    atom_concat($, Name, Marked).

recalled(Mentioned, Dollars, $(Var), Stand) :-
    nth1(Place, Mentioned, _=Named),
    Named == Var,
    !,
    nth1(Place, Dollars, _=Stand).

%!  steps_from(+Number:integer, +Entries:list, -Later:list) is det.
%
%   Later starts with the first step that has at least this Number.

steps_from(Number, Entries, Later) :-
    (   append(_, Later, Entries),
        Later = [entry(step(Own), _, _, _, _)|_],
        Own >= Number
    ->  true
    ;   Later = []
    ).

%!  step_groups(+Entries:list, -Groups:list(list)) is det.
%
%   Entries start with a step. A group is a step and what came before the next.

step_groups([], []).
step_groups([Step|Entries], [[Step|Others]|Groups]) :-
    steps_from(0, Entries, Later),
    same_length(Later, Rest),
    once(append(Others, Rest, Entries)),
    step_groups(Later, Groups).

%!  needed_by(+Entry:compound, +Later:list, -Need:pair) is semidet.
%
%   Need is Name-Other for the first of Later that recalls a name which Entry gave.

needed_by(entry(_, _, _, _, Names), Later, Need) :-
    first_need(Later, Names, Need).

first_need([Entry|Entries], Names, Need) :-
    Entry = entry(_, _, _, Recalls, Binds),
    (   member(Name, Recalls),
        memberchk(Name, Names)
    ->  Need = Name-Entry
    ;   subtract(Names, Binds, Left),
        first_need(Entries, Left, Need)
    ).

%!  snapshot(+Names:list, +Solution:pair, -Snapshot:list) is det.
%!  follow_snapshot(+Snapshot:list, +Names:list) is det.
%
%   Solution is Vars-Values as in lsdl/toplevel/replies.pl. Snapshot has Name=Term with those
%   values, for enough of Names to cover the variables. Following it makes them the tentative values
%   again, wherever a name still has that shape.

snapshot(Names, Vars-Values, Snapshot) :-
    (   Values == unknown
    ->  Snapshot = []
    ;   include(acyclic_term, Names, Finite),
        copy_term_nat(Vars-Finite, Marks-Marked),
        maplist(open_mark, Marks),
        foldl(covering, Finite, Marked, Covering, []),
        compound_name_arguments(Values, _, Integers),
        copy_term_nat(Vars-Covering, Integers-Snapshot)
    ).

open_mark(Mark) :-
    put_attr(Mark, lsdl_script, open).

covering(Binding, Marked) -->
    { term_attvars(Marked, Uncovered),
      maplist(del_attrs, Uncovered)
    },
    ( { Uncovered == [] } -> [] ; [Binding] ).

follow_snapshot(Snapshot, Names) :-
    foldl(named_hints(Names), Snapshot, Pairs, []),
    maplist(hint_pair, Pairs, Vars, Values),
    hint(Vars, Values).

hint_pair(Var-Value, Var, Value).

named_hints(Names, Name=Value) -->
    ( { memberchk(Name=Term, Names), acyclic_term(Term) } -> hints(Term, Value) ; [] ).

hints(Term, Value) -->
    (   { constrained(Term), integer(Value) }
    ->  [Term-Value]
    ;   { compound(Term),
          compound(Value),
          compound_name_arguments(Term, Name, Terms),
          compound_name_arguments(Value, Name, Values),
          same_length(Terms, Values)
        }
    ->  foldl(hints, Terms, Values)
    ;   []
    ).
