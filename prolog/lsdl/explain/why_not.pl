:- module(lsdl_why_not,
          [ lsdl_why_not/1,             % :Constraint
            lsdl_why_not/2,             % :Constraint, -Answer
            lsdl_why_not/3              % :Constraint, -Answer, +Options
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../constraints/assumptions').
:- use_module(blame).
:- use_module(evidence).
:- use_module('../toplevel/names').
:- use_module('../constraints/reification', [as_written/2]).
:- use_module('../search/costs').
:- use_module('../search/questions').
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module('../constraints/wishes').

:- meta_predicate
    lsdl_why_not(:),
    lsdl_why_not(:, -),
    lsdl_why_not(:, -, +).

/** <module> What stands in the way of one more constraint

A plan is plan(Values, Truths, Penalty), for some variables and the wishes on them.
*/

%!  lsdl_why_not(:Constraint) is det.
%
%   Print a minimal set of the posted constraints that rules Constraint out, and ways out; or
%   else the fewest changes to the present solution that would meet it, and what they cost in
%   wishes. Constraint is as for lsdl_assume/2, or an lsdl_soft/2 goal. It is not posted. The
%   time limit is that of lsdl_why/0.

lsdl_why_not(Constraint) :-
    patience(Options),
    question_options(Options, [], _, Budget),
    known_names(Names),
    outlook(Constraint, Budget, Goal, Outlook),
    (   Outlook == ruled_out
    ->  say_blame(asked(Goal), Budget)
    ;   Outlook = allowed(Status, Vars, Wishes, Now, Then, Cheapest)
    ->  changes(Vars, Now, Then, Changes),
        maplist(arg(1), Changes, Moved),
        wishes_lost(Wishes, Now, Then, Lost),
        wishes_lost(Wishes, Then, Now, Gained),
        append([Moved, Lost, Gained], Terms),
        named_texts(Names, Terms, Texts),
        maplist(same_length, [Moved, Lost, Gained], Parts),
        append(Parts, Texts),
        alternative(Vars, Now, Then, Cheapest, Alternative),
        maplist(arg(3), [Now, Then], [Before, After]),
        print_message(query,
                      lsdl(why_not(allowed(Status, Changes, Parts, Before-After, Alternative))))
    ;   print_message(query, lsdl(why_not(undecided)))
    ).

alternative(Vars, Now, plan(_, _, Penalty), Cheapest, Alternative) :-
    (   Cheapest = plan(_, _, Least),
        Least < Penalty
    ->  changes(Vars, Now, Cheapest, Changes),
        length(Changes, Count),
        Alternative = cheaper(Count, Least)
    ;   Alternative = none
    ).

%!  lsdl_why_not(:Constraint, -Answer:compound) is det.
%!  lsdl_why_not(:Constraint, -Answer:compound, +Options:list) is det.
%
%   Answer is one of
%
%     - ruled_out(Constraints)
%       These posted constraints, as from lsdl_why/1, have no solution together with Constraint,
%       and none is spare.
%     - allowed(Changes, Broken, Cost)
%       Changes has change(Var, Old, New) for the fewest variables that must move. Broken are the
%       lsdl_soft/2 goals that were met and then are not. Cost is the rise in the weight of unmet
%       wishes, the least for so few changes.
%
%   The present solution is the last answer of lsdl_interactive/0, where only variables with
%   names count. Elsewhere it is the tentative one, or the nearest that meets the wishes best.
%
%   Options are those of lsdl_why/2. The status of `allowed` is `optimal`, or `satisfied` if a
%   limit came before the proof that no fewer changes will do.

lsdl_why_not(Constraint, Answer) :-
    lsdl_why_not(Constraint, Answer, []).

lsdl_why_not(Constraint, Answer, Options) :-
    question_options(Options, [status, repairs, count, variable_names], Own, Budget),
    outlook(Constraint, Budget, Goal, Outlook),
    (   Outlook == ruled_out,
        blamed(asked(Goal), Own, Budget, Constraints)
    ->  ( var(Constraints) -> true ; Answer = ruled_out(Constraints) )
    ;   Outlook = allowed(Status, Vars, Wishes, Now, Then, _)
    ->  (   Status == satisfied,
            \+ memberchk(status(_), Own)
        ->  report_status(Own, partial, Budget, lsdl_why_not)
        ;   report_status(Own, Status, Budget, lsdl_why_not)
        ),
        changes(Vars, Now, Then, Changes),
        broken_wishes(Wishes, Now, Then, Broken),
        maplist(arg(3), [Now, Then], [Before, After]),
        Cost is After - Before,
        Answer = allowed(Changes, Broken, Cost),
        ( memberchk(repairs(Sets), Own) -> Sets = [[]] ; true ),
        ( memberchk(variable_names(Names), Own) -> known_names(Names) ; true )
    ;   report_status(Own, unknown, Budget, lsdl_why_not)
    ).

changes(Vars, plan(Old, _, _), plan(New, _, _), Changes) :-
    foldl(change, Vars, Old, New, Changes, []).

change(Var, Old, New) -->
    ( { Old == New } -> [] ; [change(Var, Old, New)] ).

broken_wishes(Wishes, plan(_, Old, _), plan(_, New, _), Goals) :-
    maplist(kept, Old, New, Truths),
    unmet_wishes(Wishes, Truths, Goals).

kept(Old, New, Truth) :-
    ( Old > New -> Truth = 0 ; Truth = 1 ).

wishes_lost(Wishes, From, To, Constraints) :-
    broken_wishes(Wishes, From, To, Goals),
    maplist(wished, Goals, Constraints).

wished(lsdl_soft(Qualified, _), Constraint) :-
    strip_module(Qualified, _, Constraint).

% Outlook is `ruled_out`, `unknown` or allowed(Status, Vars, Wishes, Now, Then, Cheapest).
outlook(Qualified, Budget, Goal, Outlook) :-
    strip_module(Qualified, Module, Plain),
    ( subsumes_term(lsdl_soft(_, _), Plain) -> arg(1, Plain, Wanted) ; Wanted = Plain ),
    Goal = Module:Wanted,
    as_written(Goal, _),
    term_attvars(Goal, Reachable),
    include(constrained, Reachable, Connected),
    state(State),
    (   enrol(Connected, State)
    ->  counted(Connected, Vars),
        keeping_values(Connected, Found, plans(Goal, Connected, Vars, Budget, Found)),
        (   Found = plans(Status, Wishes, Now, Then, Cheapest)
        ->  Outlook = allowed(Status, Vars, Wishes, Now, Then, Cheapest)
        ;   Outlook = Found
        )
    ;   Outlook = ruled_out
    ).

% A variable without a name is the model's own business, if there are any names.
counted(Connected, Vars) :-
    term_variables(Connected, Open),
    known_names(Names),
    variable_labels(Names, Open, Labels),
    pairs_keys_values(Pairs, Labels, Open),
    exclude(subsumes_term('_'-_), Pairs, Named),
    ( in_conversation, Named \== [] -> pairs_values(Named, Vars) ; Vars = Open ).

plans(Goal, Connected, Vars, Budget, Found) :-
    cover(Budget, Connected),
    present_values(Vars, Present, Ranking),
    (   stated_penalty(Connected, Wishes, Penalty)
    ->  maplist(arg(3), Wishes, Truths),
        Plan = plan(Vars, Truths, Penalty),
        best_plan(Ranking, Plan, Present, Budget, 3, Before)
    ;   Before = none
    ),
    (   compound(Before)
    ->  arg(1, Before, Now),
        arg(1, Now, Values),
        lsdl_assume(Goal, lsdl_why_not),
        cover(Budget, Connected-Goal),
        best_plan(changes, Plan, Values, Budget, 2, After)
    ;   After = Before
    ),
    (   After =.. [Status, Then]
    ->  (   arg(3, Then, 0)
        ->  Cheapest = none
        ;   best_plan(wishes, Plan, Values, Budget, 2, Best),
            ( compound(Best) -> arg(1, Best, Cheapest) ; Cheapest = none )
        ),
        copy_term_nat(Wishes, Copies),
        Found = plans(Status, Copies, Now, Then, Cheapest)
    ;   After == none
    ->  Found = ruled_out
    ;   Found = unknown
    ).

% A value is unbound where none is known.
present_values(Vars, Values, Ranking) :-
    (   last_answer(Known, Integers)
    ->  copy_term_nat(Known-Vars, Integers-Values),
        Ranking = changes
    ;   ( findall(Found, tentative_values(Vars, Found), [Values]) -> true ; true ),
        Ranking = wishes
    ).

best_plan(Ranking, Plan, Values, Budget, Parts, Answer) :-
    arg(3, Plan, Penalty),
    Near = near(plan(Values, _, _)-_),
    ( Ranking == changes -> Ranks = [Near, minimize(Penalty)] ; Ranks = [minimize(Penalty), Near] ),
    answer_within(Budget, Parts, Plan, Ranks, Early),
    ( Early == unknown -> answer_within(Budget, 1, Plan, Ranks, Answer) ; Answer = Early ).

:- multifile prolog:message//1.

prolog:message(lsdl(why_not(Message))) -->
    message(Message).

message(undecided) -->
    [ 'The search reached its limit before it knew whether that is possible.', nl,
      'lsdl_set_option(time_limit(Seconds)) gives it longer.'
    ].
message(allowed(_, [], [_, [], []], _, _)) -->
    !,
    [ 'That holds already.' ].
message(allowed(Status, Changes, [Moved, Lost, Gained], Before-After, Alternative)) -->
    { length(Changes, Count),
      ( Count =:= 1 -> Noun = change ; Noun = changes ),
      maplist(change_text, Changes, Moved, Lines)
    },
    (   { Status == optimal }
    ->  [ 'That is possible, and takes ~D ~w:'-[Count, Noun] ]
    ;   [ 'That is possible with ~D ~w, and perhaps with fewer:'-[Count, Noun] ]
    ),
    lines(Lines),
    ( { Lost == [] } -> [] ; [ nl, 'These wishes would no longer be met:' ], lines(Lost) ),
    ( { Gained == [] } -> [] ; [ nl, 'These wishes would then be met:' ], lines(Gained) ),
    (   { Lost-Gained == []-[] }
    ->  []
    ;   [ nl, 'The weight of unmet wishes would go from ~D to ~D.'-[Before, After] ]
    ),
    (   { Alternative = cheaper(More, Least) }
    ->  [ nl, 'With ~D changes it could be ~D.'-[More, Least] ]
    ;   []
    ).

change_text(change(_, Old, New), Label, Text) :-
    format(string(Text), '~w ~w -> ~w', [Label, Old, New]).

lines(Texts) -->
    { length(Shown, 20),
      append(Shown, Hidden, Texts),
      length(Hidden, Count),
      Count > 0
    },
    !,
    lines(Shown),
    [ nl, '    and ~D more, which lsdl_why_not/2 lists.'-[Count] ].
lines(Texts) -->
    foldl(line, Texts).

line(Text) -->
    [ nl, '    ~w'-[Text] ].
