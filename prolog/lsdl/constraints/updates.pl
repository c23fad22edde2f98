:- module(lsdl_updates,
          [ name_variables/6,           % +Template, +Counters, +Sequence, +Arcs0, -Arcs, -Rows
            numbered_names/3,           % +Kind, +List, -Names
            instantiate/4,                 % +Counters, +Row, +Expression, -Instance
            is_total/1                  % +Expression
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(terms), [mapargs/3]).
:- use_module(domains).
:- use_module('../kernel/ground').

/** <module> The expressions that update an automaton's counters

The user's names for counters and for parts of an element are variables that no post may
see. They are replaced by counter(N) and item(N), which can be read back in the same way.
A Row lists one element's items.
*/

%!  name_variables(+Template, +Counters:list, +Sequence:list, +Arcs0:list, -Arcs:list,
%!                 -Rows:list(list)) is det.
%
%   Only the parts of Template that Arcs0 use become items. Other variables stay.

name_variables(Template, Counters, Sequence, Arcs0, Arcs, Rows) :-
    maplist(arg(4), Arcs0, Updates),
    must_be(acyclic, Template-Updates),
    phrase(paths(Template, []), AllPaths),
    include(is_used(Updates), AllPaths, Used),
    pairs_keys_values(Used, Items, Paths),
    maplist(row(Paths), Sequence, Rows),
    numbered_names(counter, Counters, CounterNames),
    numbered_names(item, Items, ItemNames),
    append(Counters, Items, Old),
    append(CounterNames, ItemNames, New),
    pairs_keys_values(Renaming, Old, New),
    maplist(rename_arc(Counters, Renaming, CounterNames), Arcs0, Arcs).

% Lists Name-Path, where Path has the argument positions from the inside out.
paths(Term, Path) -->
    (   { var(Term) ; Term = item(N), integer(N) }
    ->  [Term-Path]
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, _, Arguments) },
        argument_paths(Arguments, 1, Path)
    ;   []
    ).

argument_paths([], _, _) --> [].
argument_paths([Argument|Arguments], Place, Path) -->
    paths(Argument, [Place|Path]),
    { Next is Place + 1 },
    argument_paths(Arguments, Next, Path).

is_used(Updates, Name-_) :-
    contains_var(Name, Updates).

row(Paths, Element, Row) :-
    maplist(part(Element), Paths, Row),
    must_be_operands(Row).

part(Element, Path, Part) :-
    reverse(Path, Inward),
    foldl(arg, Inward, Element, Part).

%!  numbered_names(+Kind:atom, +List:list, -Names:list(compound)) is det.

numbered_names(Kind, List, Names) :-
    length(List, Count),
    findall(Name, ( between(1, Count, N), Name =.. [Kind, N] ), Names).

% Counters may have terms that are not variables, and then the plain arcs have them too.
rename_arc(Counters, Renaming, Names, arc(From, Label, To, Old), arc(From, Label, To, New)) :-
    (   same_term(Old, Counters)
    ->  New = Names
    ;   maplist(rename(Renaming), Old, New)
    ).

rename(Renaming, Expression, Renamed) :-
    (   \+ integer(Expression),
        member(Old-New, Renaming),
        Old == Expression
    ->  Renamed = New
    ;   ( var(Expression) ; integer(Expression) )
    ->  Renamed = Expression
    ;   ( Expression = #(Marked) ; Expression = ?(Marked) )
    ->  rename(Renaming, Marked, Renamed)
    ;   \+ \+ function(Expression, _)
    ->  mapargs(rename(Renaming), Expression, Renamed)
    ;   domain_error(clpfd_expression, Expression)
    ).

%!  instantiate(+Counters:list, +Row:list, +Expression, -Instance) is det.

instantiate(_, _, Expression, Instance), \+ compound(Expression) => Instance = Expression.
instantiate(Counters, _, counter(N), Instance) => nth1(N, Counters, Instance).
instantiate(_, Row, item(N), Instance) => nth1(N, Row, Instance).
instantiate(Counters, Row, Expression, Instance) =>
    mapargs(instantiate(Counters, Row), Expression, Instance).

%!  is_total(+Expression) is semidet.
%
%   Expression has a value whatever its variables are.

is_total(Expression) :-
    forall(( sub_term(Part, Expression), compound(Part), function(Part, Guard) ),
           ( ground(Guard), catch(Guard, error(_, _), fail) )).
