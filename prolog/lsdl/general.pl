:- module(lsdl_general,
          [ illegal/2,                  % +Vars, +Values
            atmost/3,                   % +Count, +Vars, +Values
            atleast/3,                  % +Count, +Vars, +Values
            among/4                     % +Counts, +Vars, +Offsets, +Values
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../lsdl', []).
:- use_module(constraints/domains).
:- use_module(kernel/store).

/** <module> The general constraints of the thesis, which library(clpfd) lacks */

:- multifile lsdl_reification:global/2.

lsdl_reification:global(illegal(_, _), lsdl_general).
lsdl_reification:global(atmost(_, _, _), lsdl_general).
lsdl_reification:global(atleast(_, _, _), lsdl_general).
lsdl_reification:global(among(_, _, _, _), lsdl_general).

%!  illegal(+Vars:list(integer), +Values:list(integer)) is semidet.
%
%   Vars is not Values: at least one of them differs from its value.

illegal(Vars, Values) :-
    must_be_operands(Vars),
    must_be_integer_for_each(Vars, Values),
    post(lsdl_general:illegal(Vars, Values), illegal(Vars, Values)).

%!  atmost(+Count:nonneg, +Vars:list(integer), +Values:list(integer)) is semidet.
%!  atleast(+Count:nonneg, +Vars:list(integer), +Values:list(integer)) is semidet.
%
%   At most, or at least, Count of Vars are among Values.

atmost(Count, Vars, Values) :-
    must_be(nonneg, Count),
    post_count(atmost(Count, Vars, Values), 0-Count, Vars, Values).

atleast(Count, Vars, Values) :-
    must_be(nonneg, Count),
    post_count(atleast(Count, Vars, Values), Count-sup, Vars, Values).

post_count(Goal, Bounds, Vars, Values) :-
    must_be_operands(Vars),
    must_be(list(integer), Values),
    same_length(Vars, Offsets),
    maplist(=(0), Offsets),
    count_form(Bounds, Vars, Offsets, Values, Form),
    post(lsdl_general:Goal, Form).

% Bounds beyond the number of terms all mean the same, however large they are.
count_form(Low0-High0, Vars, Offsets, Values, among([Low, High], Vars, Offsets, Values)) :-
    length(Vars, Length),
    maplist(within(Length), [Low0, High0], [Low, High]).

within(Length, Bound0, Bound) :-
    (   integer(Bound0)
    ->  Bound is max(-1, min(Bound0, Length + 1))
    ;   Bound = Bound0
    ).

%!  among(+Counts, +Vars:list(integer), +Offsets:list(integer), +Values:list(integer)) is semidet.
%
%   Each of Vars, plus its offset, is a term. Counts says how many terms are
%   among Values:
%
%     - N
%       Exactly N, which may be a variable.
%     - [Low, High]
%       From Low to High.
%     - [Low, High, Size]
%       From Low to High in every Size consecutive terms.
%     - [Low, High, Size, Least, Most]
%       The same, and from Least to Most in all.
%     - [Low, High, Size, MoreLow, MoreHigh, Step]
%       From Low to High in the first Size terms. With each Step terms more, the
%       bounds rise by MoreLow and MoreHigh. The steps must end at the last term.

among(Counts, Vars, Offsets, Values) :-
    must_be_operands(Vars),
    must_be_integer_for_each(Vars, Offsets),
    must_be(list(integer), Values),
    length(Vars, Length),
    spans(Counts, Length, Spans),
    compound_name_arguments(VarAt, vars, Vars),
    compound_name_arguments(OffsetAt, offsets, Offsets),
    maplist(span_form(VarAt, OffsetAt, Values), Spans, Forms),
    post(lsdl_general:among(Counts, Vars, Offsets, Values), Forms).

span_form(VarAt, OffsetAt, Values, span(First, Last, Bounds), Form) :-
    findall(Place, between(First, Last, Place), Places),
    maplist(argument(VarAt), Places, Vars),
    maplist(argument(OffsetAt), Places, Offsets),
    count_form(Bounds, Vars, Offsets, Values, Form).

argument(Term, Place, Argument) :-
    arg(Place, Term, Argument).

% A span(First, Last, Low-High) bounds the count of the terms First to Last.
spans(Count, Length, [span(1, Length, Count-Count)]) :-
    ( var(Count) ; integer(Count) ),
    !.
spans(Counts, Length, Spans) :-
    must_be(list(nonneg), Counts),
    (   listed_spans(Counts, Length, Spans)
    ->  true
    ;   domain_error(among_counts, Counts)
    ).

listed_spans([Low, High], Length, [span(1, Length, Low-High)]).
listed_spans([Low, High, Size], Length, Spans) :-
    between(1, Length, Size),
    findall(span(First, Last, Low-High),
            ( between(Size, Length, Last), First is Last - Size + 1 ),
            Spans).
listed_spans([Low, High, Size, Least, Most], Length, [span(1, Length, Least-Most)|Spans]) :-
    listed_spans([Low, High, Size], Length, Spans).
listed_spans([Low0, High0, Size, MoreLow, MoreHigh, Step], Length, Spans) :-
    between(1, Length, Size),
    Step > 0,
    (Length - Size) mod Step =:= 0,
    Steps is (Length - Size) // Step,
    findall(span(1, Last, Low-High),
            ( between(0, Steps, Taken),
              Last is Size + Taken*Step,
              Low is Low0 + Taken*MoreLow,
              High is High0 + Taken*MoreHigh
            ),
            Spans).
