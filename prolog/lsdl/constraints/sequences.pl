:- module(lsdl_sequences,
          [ automaton/3,                % +Vars, +Nodes, +Arcs
            automaton/8,                % ?Sequence, ?Template, +Signature, +Nodes, +Arcs,
                                        % +Counters, +Initials, ?Finals
            lex_chain/1,                % +Lists
            chain/2,                    % +Vars, +Relation
            zcompare/3                  % ?Order, ?Left, ?Right
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(automata).
:- use_module(counters).
:- use_module(domains).
:- use_module(order).
:- use_module('../kernel/state').
:- use_module('../kernel/store').

/** <module> Constraints on sequences, and on the order of integers */

%!  automaton(+Vars:list(integer), +Nodes:list(compound), +Arcs:list(compound)) is semidet.
%
%   Vars are the labels along a path from a source to a sink. Nodes has the terms
%   source(State) and sink(State), and Arcs the terms arc(From, Label, To). A
%   state is any term and a label is an integer. A state may have several arcs
%   with one label.
%
%   Every value that is left belongs to such a path, unless a variable occurs twice.
%
%   ```
%   ?- automaton([X,Y,Z], [source(even), sink(odd)],
%                [arc(even,0,even), arc(even,1,odd), arc(odd,0,odd), arc(odd,1,even)]),
%      X = 1, Y = 1.
%   X = Y, Y = Z, Z = 1.
%   ```

automaton(Vars, Nodes, Arcs) :-
    automaton(Vars, _, Vars, Nodes, Arcs, [], [], _).

%!  automaton(?Sequence:list, ?Template, +Signature:list(integer), +Nodes:list(compound),
%!            +Arcs:list(compound), +Counters:list(var), +Initials:list(integer),
%!            ?Finals:list(integer)) is semidet.
%
%   As automaton/3 on Signature, with counters that start as Initials and end as
%   Finals. Taking an arc(From, Label, To, Expressions) gives the counters the
%   values of Expressions; any other arc leaves them alone. In Expressions, the
%   variables of Counters stand for the values before the arc, and those of
%   Template for the matching parts of that step's element of Sequence. An
%   unbound Sequence becomes Signature.
%
%   Residual goals write these variables as counter(N) and item(N).
%
%   ```
%   ?- automaton([5,7,9], Price, [1,0,1], [source(s), sink(s)],
%                [arc(s,0,s), arc(s,1,s,[Sum+Price])], [Sum], [0], [Total]).
%   Total = 14.
%   ```

automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initials, Finals) :-
    must_be_operands(Signature),
    (   var(Sequence)
    ->  Sequence = Signature
    ;   must_be(list, Sequence)
    ),
    must_be(list, Counters),
    must_be_operands(Initials),
    read_automaton(Nodes, Arcs, Counters, Automaton),
    maplist(same_length, [Signature, Counters, Counters], [Sequence, Initials, Finals]),
    (   Counters == []
    ->  post_automaton(Signature, Automaton)
    ;   post_counters(Sequence, Template, Signature, Automaton, Counters, Initials, Finals)
    ).

%!  lex_chain(+Lists:list(list(integer))) is semidet.
%
%   Each of Lists is equal to the next, or less at the first place where they
%   differ. Two neighbours of unequal length must have such a place.

lex_chain(Lists) :-
    must_be(list(list), Lists),
    maplist(must_be_operands, Lists),
    neighbours(Lists, lex_pair).

% One post for each pair, so that unifying two variables posts little again.
lex_pair(Xs, Ys) :-
    common_part(Xs, Ys, Lefts, Rights, Strict),
    (   ground(Lefts-Rights)
    ->  ( Strict =:= 1 -> Lefts @< Rights ; Lefts @=< Rights )
    ;   post(lex_chain([Xs, Ys]), lex([Strict], Lefts, Rights))
    ).

common_part([X|Xs], [Y|Ys], Lefts0, Rights0, Strict) =>
    Lefts0 = [X|Lefts],
    Rights0 = [Y|Rights],
    common_part(Xs, Ys, Lefts, Rights, Strict).
common_part(Xs, Ys, Lefts, Rights, Strict) =>
    Lefts = [],
    Rights = [],
    ( Xs == Ys -> Strict = 0 ; Strict = 1 ).

%!  chain(+Vars:list(integer), +Relation:atom) is semidet.
%
%   Each of Vars is in Relation with the next: `#=`, `#<`, `#=<`, `#>` or `#>=`.

chain(Vars, Relation) :-
    must_be_operands(Vars),
    must_be(ground, Relation),
    (   memberchk(Relation, ['#=', '#<', '#=<', '#>', '#>='])
    ->  post_chain(Vars, lsdl:Relation)
    ;   domain_error(chain_relation, Relation)
    ).

:- meta_predicate post_chain(+, 2), neighbours(+, 2).

% As one change, a long chain is not run through again for each of its links.
post_chain(Vars, Relation) :-
    length(Vars, Length),
    (   Length > 256
    ->  state(State),
        atomically(State, neighbours(Vars, Relation))
    ;   neighbours(Vars, Relation)
    ).

neighbours([Left, Right|More], Goal) =>
    call(Goal, Left, Right),
    neighbours([Right|More], Goal).
neighbours(_, _) =>
    true.

%!  zcompare(?Order:atom, ?Left:integer, ?Right:integer) is semidet.
%
%   As compare/3 on integers, in every mode. Order is bound to `<`, `=` or `>`
%   once the bounds of Left and Right decide it, and binding it posts that
%   comparison.

zcompare(Order, Left, Right) :-
    (   integer(Left),
        integer(Right)
    ->  compare(Found, Left, Right),
        Order = Found
    ;   ( var(Order) -> true ; memberchk(Order, [<, =, >]) ),
        must_be_operand(Left),
        must_be_operand(Right),
        post_order(Order, Left, Right)
    ).
