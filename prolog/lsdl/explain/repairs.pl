:- module(lsdl_repairs,
          [ lsdl_repairs/2,             % :Constraints, -Sets
            lsdl_repairs/3,             % :Constraints, -Sets, +Options
            repair_places/4,            % :Constraints, +Count, +Budget, -Outcome
            about/1                     % ?Term
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(explain).
:- use_module('../constraints/reification', [as_written/2]).
:- use_module('../search/questions').
:- use_module(cores, [lsdl_at/2]).
:- use_module(switches).

:- meta_predicate
    lsdl_repairs(:, -),
    lsdl_repairs(:, -, +),
    repair_places(:, +, +, -).

/** <module> Minimal correction sets

With each constraint behind a switch, the C core finds them. Goals that no switch can hold, and
models that the learner cannot take, go the slower way of Reiter (1987): a set must have an
element of every conflict.
*/

%!  lsdl_repairs(:Constraints:list(callable), -Sets:list(list(callable))) is det.
%!  lsdl_repairs(:Constraints:list(callable), -Sets:list(list(callable)), +Options:list) is det.
%
%   Each of Sets is a sublist of Constraints without which the rest have a solution with the
%   store, and none of whose elements could stay. The smallest come first. Sets is `[[]]` if
%   nothing need go, and `[]` if the store has no solution on its own. Assumptions count as
%   part of the store, and wishes do not. Nothing is left bound or posted.
%
%   ```
%   ?- X in 1..9, lsdl_repairs([X #> 5, X #< 4, X #< 3], Sets).
%   Sets = [[X#>5], [X#<4, X#<3]].
%   ```
%
%   Elements are goals, as for lsdl_explain/2. Options are those of lsdl_set_option/1, whose
%   limits cover the whole call, and
%
%     - count(+Count)
%       The most sets to give, or `inf`. Default `10`.
%     - status(-Status)
%       `complete`; `partial` if a limit came before Count sets or the proof that there are no
%       more; or `unknown` if it came before the first, and then Sets is not bound.
%
%   @error resource_error(Limit) at a limit, without status/1.

lsdl_repairs(Constraints, Sets) :-
    lsdl_repairs(Constraints, Sets, []).

lsdl_repairs(Qualified, Sets, Options) :-
    strip_module(Qualified, Module, Constraints),
    must_be(list, Constraints),
    maplist(must_be(callable), Constraints),
    maplist(as_written, Constraints, _),
    question_options(Options, [status, count], Own, Budget),
    option(count(Count), Own, 10),
    repair_places(Module:Constraints, Count, Budget, Status-PlaceSets),
    report_status(Own, Status, Budget, lsdl_repairs),
    (   Status == unknown
    ->  true
    ;   compound_name_arguments(Table, goals, Constraints),
        maplist(maplist(at_place(Table)), PlaceSets, Sets)
    ).

at_place(Table, Place, Item) :-
    arg(Place, Table, Item).

%!  repair_places(:Constraints:list, +Count, +Budget:compound, -Outcome:pair) is det.
%
%   Outcome is Status-Sets, where a set has places in Constraints, counted from 1.

repair_places(Module:Constraints, Count, Budget, Status-Sets) :-
    (   keeping_values(Constraints, Answer, by_switches(Module:Constraints, Count, Budget, Answer)),
        Answer =.. [Ending, Found],
        ( Ending == complete -> true ; exhausted(Budget, _) )
    ->  true
    ;   foldl(placed(Module), Constraints, Goals, 1, _),
        widen([[]], [], Goals-Budget, Count, [], [], Ending-Found)
    ),
    ( Ending-Found == partial-[] -> Status = unknown ; Status = Ending ),
    map_list_to_pairs(length, Found, Sized),
    msort(Sized, Sorted),
    pairs_values(Sorted, Sets).

by_switches(Module:Constraints, Count, Budget, Answer) :-
    \+ ( member(Goal, Constraints), declares_domain(Module:Goal) ),
    maplist(switch(Module), Constraints, Switches),
    all_bounded(Constraints),
    share(Budget, 1, Options),
    min_member(Most, [Count, 0x7fffffff]),
    (   ask_switches(Most, Switches, Constraints, Options, Found)
    ->  Answer = Found
    ;   Answer = complete([])
    ).

switch(Module, Goal, Switch) :-
    switched(Module:Goal, Switch).

placed(Module, Goal, lsdl_at(Place, Module:Goal), Place, Next) :-
    Next is Place + 1.

%!  about(?Term) is det.
%
%   In a list to explain, this makes the searches cover the variables of Term.

about(_).

% Candidates of one size are tried in turn, and those that leave a conflict make the Larger ones.
widen(Candidates, Larger, Task, Count, Cores, Sets, Outcome) :-
    (   ( Count == 0 ; Candidates-Larger == []-[] )
    ->  Outcome = complete-Sets
    ;   Candidates == []
    ->  sort(Larger, Next),
        widen(Next, [], Task, Count, Cores, Sets, Outcome)
    ;   Candidates = [Candidate|Others],
        (   member(Set, Sets),
            ord_subset(Set, Candidate)
        ->  widen(Others, Larger, Task, Count, Cores, Sets, Outcome)
        ;   conflict_without(Candidate, Task, Cores, Known, Verdict),
            (   Verdict = conflict(Core)
            ->  maplist(ord_add_element(Candidate), Core, Extended),
                append(Extended, Larger, All),
                widen(Others, All, Task, Count, Known, Sets, Outcome)
            ;   Verdict == solution
            ->  ( Count == inf -> Fewer = inf ; Fewer is Count - 1 ),
                widen(Others, Larger, Task, Fewer, Cores, [Candidate|Sets], Outcome)
            ;   Outcome = partial-Sets
            )
        )
    ).

conflict_without(Candidate, Goals-Budget, Cores, Known, Verdict) :-
    (   exhausted(Budget, _)
    ->  Verdict = unknown
    ;   member(Core, Cores),
        ord_disjoint(Core, Candidate)
    ->  Known-Verdict = Cores-conflict(Core)
    ;   exclude(is_at(Candidate), Goals, Rest),
        share(Budget, 1, Options),
        (   lsdl_explain([about(Goals)|Rest], Culprits, [status(Status)|Options])
        ->  (   Status == unknown
            ->  Verdict = unknown
            ;   convlist(place_of, Culprits, Core),
                Known-Verdict = [Core|Cores]-conflict(Core)
            )
        ;   Verdict = solution
        )
    ).

is_at(Places, Goal) :-
    place_of(Goal, Place),
    ord_memberchk(Place, Places).

place_of(lsdl_at(Place, _), Place).
