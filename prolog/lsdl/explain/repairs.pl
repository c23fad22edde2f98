:- module(lsdl_repairs,
          [ lsdl_repairs/2,             % :Constraints, -Sets
            lsdl_repairs/3,             % :Constraints, -Sets, +Options
            repair_places/4             % :Constraints, +Count, +Budget, -Outcome
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../arithmetic').
:- use_module('../explain').
:- use_module('../reification', [as_written/2]).
:- use_module('../search/questions').
:- use_module('../store').
:- use_module(switches).

:- meta_predicate
    lsdl_repairs(:, -),
    lsdl_repairs(:, -, +),
    repair_places(:, +, +, -).

/** <module> Minimal correction sets

With each constraint behind a switch, the next set is the fewest switches that must be off,
given that one of every earlier set is on. Goals that no switch can hold take the slower way of
Reiter (1987): a set must have an element of every conflict.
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
%       `complete`; `unproved` if the sets are minimal, but a limit came before the proof that
%       no others are smaller; `partial` if it came before Count sets or the proof that there are
%       no more; or `unknown` if it came before the first, and then Sets is not bound.
%
%   @error resource_error(Limit) in place of any other status than `complete`, without status/1.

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
    (   Status == unproved,
        \+ memberchk(status(_), Own)
    ->  report_status(Own, partial, Budget, lsdl_repairs)
    ;   report_status(Own, Status, Budget, lsdl_repairs)
    ),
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
    (   keeping_values(Constraints, Outcome,
                       catch(by_switches(Module:Constraints, Count, Budget, Outcome),
                             error(representation_error(_), _),
                             fail))
    ->  true
    ;   by_conflicts(Module:Constraints, Count, Budget, Outcome)
    ),
    Outcome = Ending-Found,
    ( Outcome == partial-[] -> Status = unknown ; Status = Ending ),
    map_list_to_pairs(length, Found, Sized),
    msort(Sized, Sorted),
    pairs_values(Sorted, Sets).

by_switches(Module:Constraints, Count, Budget, Outcome) :-
    term_variables(Constraints, Vars),
    \+ ( member(Goal, Constraints), declares_domain(Module:Goal) ),
    maplist(switch(Module), Constraints, Switches),
    include(constrained, Vars, Stored),
    cover(Budget, Stored),
    \+ ( member(Var, Stored), is_unbounded(Var) ),
    length(Switches, Total),
    foldl(minus, Switches, Total, Difference),
    post_equation(Off, Difference),
    next_sets(Count, task(Switches, Off, Budget), complete, Outcome).

switch(Module, Goal, Switch) :-
    switched(Module:Goal, Switch).

minus(Term, Others, Others - Term).

% Once one optimum is not proved, no later one is tried for long.
next_sets(Count, Task, Status0, Status-Sets) :-
    Task = task(Switches, Off, Budget),
    (   Count == 0
    ->  Status-Sets = Status0-[]
    ;   exhausted(Budget, _)
    ->  Status-Sets = partial-[]
    ;   ( Status0 == complete -> Parts = 2 ; Parts = 16 ),
        answer_within(Budget, Parts, Switches, [minimize(Off)], Early),
        (   Early == unknown
        ->  answer_within(Budget, 1, Switches, [], Answer)
        ;   Answer = Early
        ),
        (   Answer == none
        ->  Status-Sets = complete-[]
        ;   minimal(Answer, Task, States)
        ->  findall(Place, nth1(Place, States, 0), Set),
            Sets = [Set|More],
            ( Answer = optimal(_) -> Status1 = Status0 ; Status1 = unproved ),
            ( Count == inf -> Fewer = inf ; Fewer is Count - 1 ),
            (   exclude_supersets(Answer, States, Task)
            ->  next_sets(Fewer, Task, Status1, Status-More)
            ;   Status-More = complete-[]
            )
        ;   Status-Sets = partial-[]
        )
    ).

exclude_supersets(Answer, States, task(Switches, Off, _)) :-
    in_state(States, Switches, 0, Dropped),
    foldl(minus, Dropped, 0, Negated),
    post_comparison('#<'(Negated, 0)),
    length(Dropped, Size),
    ( Answer = optimal(_) -> post_comparison('#>='(Off, Size)) ; true ).

in_state([], [], _, []).
in_state([State|States], [Switch|Switches], Wanted, Chosen) :-
    ( State =:= Wanted -> Chosen = [Switch|More] ; Chosen = More ),
    in_state(States, Switches, Wanted, More).

% Turns on one more switch for as long as any can be. Fails at a limit.
minimal(optimal(States), _, States).
minimal(satisfied(States), Task, Minimal) :-
    Task = task(Switches, _, Budget),
    in_state(States, Switches, 1, Kept),
    in_state(States, Switches, 0, Dropped),
    foldl(minus, Dropped, 0, Negated),
    findall(Found,
            (   maplist(=(1), Kept),
                post_comparison('#<'(Negated, 0)),
                answer_within(Budget, 1, Switches, [], Found)
            ),
            Answers),
    (   ( Answers == [] ; Answers == [none] )
    ->  Minimal = States
    ;   Answers = [Answer],
        minimal(Answer, Task, Minimal)
    ).

by_conflicts(Module:Constraints, Count, Budget, Outcome) :-
    foldl(placed(Module), Constraints, Goals, 1, _),
    widen([[]], [], Goals-Budget, Count, [], [], Outcome).

placed(Module, Goal, lsdl_repairs:at(Place, Module:Goal), Place, Next) :-
    Next is Place + 1.

:- public at/2, about/1.

at(_, Goal) :-
    call(Goal).

% The store must have a solution for the variables of the goals that are left out, too.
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
        (   lsdl_explain([lsdl_repairs:about(Goals)|Rest], Culprits, [status(Status)|Options])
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

place_of(_:at(Place, _), Place).
