:- module(lsdl_evidence,
          [ account/2,                  % +Subject, -Account
            aside/2,                    % ?Template, :Goal
            in_conversation/0,
            last_answer/2,              % -Vars, -Values
            known_names/1,              % -Names
            note_query/2,               % +Query, +Bindings
            asks_why/1,                 % @Query
            note_failure/1,             % +Turn
            note_unsolvable/0,
            forget_failure/0,
            offer_names/1,              % +Names
            offered_names/1             % -Names
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../constraints/assumptions').
:- use_module(explain).
:- use_module('../toplevel/replay').
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module('../toplevel/turns').

:- meta_predicate aside(?, 0).

/** <module> What lsdl_why/0 has to go on

The store as it stands is always known, but has integers where variables were fixed. A
conversation (see lsdl/toplevel/interactive.pl) can be replayed with all its variables.
*/

%!  account(+Subject, -Account:compound) is nondet.
%
%   Account is account(Names, Rules, Restore, Trust), with plain variables and Rules as in
%   replay/4. Restore makes them the store's variables where it can. Trust is `exact` or
%   `replayed`. The more telling come first. Subject is `failure` for the last query that
%   failed, if there is one; or asked(Goal), and then Goal is there with the origin `asked`.

account(asked(Goal), Account) :-
    (   conversation(talk(_, Turns, Names, Vars, Values)),
        untouched(Vars),
        asking_turn(Turn),
        replayed(Turns, [Turn], Names-Vars-Values, Account)
    ;   known_names(Names),
        standing([Goal|Names], account([Copy|Copies], Rules, Restore, Trust)),
        strip_module(Copy, _, Shown),
        append(Rules, [rule(asked, Shown, Copy)], All),
        Account = account(Copies, All, Restore, Trust)
    ).
account(failure, Account) :-
    (   conversation(talk(_, Turns, Names, Vars, Values)),
        untouched(Vars)
    ->  ( failure(Failed), Failed = turn(_, _, _, _, _, _) -> Last = [Failed] ; Last = [] ),
        (   replayed(Turns, Last, Names-Vars-Values, Account)
        ;   standing(Names, account(Copies, Rules, _, _)),
            copy_term(Last, Fresh),
            quietly(replay(Fresh, Copies, AllNames, More)),
            append(Rules, More, All),
            ( Last == [] -> Trust = exact ; Trust = replayed ),
            Account = account(AllNames, All, true, Trust)
        )
    ;   (   known_names(Names),
            standing(Names, Account)
        ;   failure(Kept),
            Kept = account(_, _, _, _),
            Account = Kept
        )
    ).

% The query in progress as far as its one lsdl_why_not goal, with the constraint in its place.
asking_turn(turn(asked, Module, Goals, Recalled, Bindings, Records)) :-
    b_getval('$lsdl_turn', _-_-Asked),
    arg(1, Asked, Turn),
    copy_term_nat(Turn, turn(_, Module, Typed, Recalled, Bindings, _)),
    include(asks_why_not, Typed, [Question]),
    once(( append(Before, [Goal|_], Typed), Goal == Question )),
    arg(1, Question, Argument),
    ( subsumes_term(lsdl_soft(_, _), Argument) -> arg(1, Argument, Wanted) ; Wanted = Argument ),
    conjuncts(Wanted, Parts),
    append(Before, Parts, Goals),
    same_length(Goals, Records),
    maplist(=(open(none)), Records).

asks_why_not(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, lsdl_why_not, _).

conversation(Talk) :-
    nb_current('$lsdl_talk', Talk),
    compound(Talk),
    Talk = talk(_, _, _, _, _).

%!  in_conversation is semidet.

in_conversation :-
    conversation(_).

%!  last_answer(-Vars:list, -Values:list(integer)) is semidet.
%
%   The conversation's open variables had these values.

last_answer(Vars, Values) :-
    conversation(talk(_, _, _, Vars, Known)),
    untouched(Vars),
    Known \== unknown,
    compound_name_arguments(Known, _, Values).

% The query in progress has posted and bound nothing.
untouched(Vars) :-
    state(State),
    arg(10, State, []),
    term_variables(Vars, Open),
    Open == Vars.

%!  known_names(-Names:list) is det.
%
%   Name=Term for the toplevel's variables.

known_names(Names) :-
    ( nb_current('$lsdl_bindings', Bindings) -> true ; Bindings = [] ),
    ( conversation(talk(_, _, Earlier, _, _)) -> true ; Earlier = [] ),
    append(Earlier, Bindings, Names).

replayed(Latest, Last, Shown, account(Names, Rules, true, replayed)) :-
    reverse(Latest, Turns),
    copy_term(Turns-Last, Before-Failed),
    quietly(replay(Before, [], EarlierNames, Earlier)),
    lsdl_assumptions(Pairs),
    pairs_keys(Pairs, Handles),
    sort(Handles, InForce),
    withdraw(Before, Earlier, InForce, Standing),
    admits(Shown, EarlierNames, Standing),
    quietly(replay(Failed, EarlierNames, Names, More)),
    append(Standing, More, All),
    withdraw(Failed, All, any, Rules).

% Leaves out the assumptions that a turn retracts after they were made, and those whose
% handles are not in force.
withdraw(Turns, Rules0, InForce, Rules) :-
    findall(Handle-Origin,
            (   member(turn(Origin, _, _, _, _, Records), Turns),
                member(did(lsdl_retract(Given), _, _, _), Records),
                member(Handle, [Given, lsdl_rule(Given)])
            ),
            Retracted),
    exclude(withdrawn(Retracted, InForce), Rules0, Rules).

withdrawn(Retracted, InForce, rule(Origin, Shown, _)) :-
    subsumes_term(lsdl_assume(_, _), Shown),
    arg(2, Shown, Handle),
    (   InForce \== any,
        \+ memberchk(Handle, InForce)
    ->  true
    ;   member(Handle-Later, Retracted),
        Origin = step(Made),
        ( Later = step(Number) -> Number > Made ; true )
    ).

% A goal may do something else when it is called again. Then the last answer gives it away.
admits(Names-Vars-Values, Replayed, Rules) :-
    (   Values == unknown
    ->  true
    ;   compound_name_arguments(Values, _, Integers),
        copy_term_nat(Vars-Names, Integers-Answer),
        maplist(arg(3), Rules, Goals),
        aside(_, ( maplist(take_value(Answer), Replayed),
                   catch(\+ lsdl_explain([lsdl_evidence:maplist(call, Goals)], _,
                                         [max_iterations(10000), status(minimal)]),
                         error(_, _),
                         fail)
                 ))
    ).

take_value(Answer, Name=Term) :-
    (   memberchk(Name=Value, Answer)
    ->  Term = Value
    ;   true
    ).

quietly(Goal) :-
    (   catch(random_property(state(Random)), error(_, _), fail)
    ->  Reset = set_random(state(Random))
    ;   Reset = true
    ),
    call_cleanup(aside(Goal, Goal), Reset).

%!  aside(?Template, :Goal) is semidet.
%
%   Call Goal once with an empty store and no output. Only Template is bound, to a copy.

aside(Template, Goal) :-
    with_output_to(string(_), findall(Template, call_aside(Goal), [Template])).

standing(Names, account(NameCopies, Rules, Copies = Vars, exact)) :-
    state(State),
    arg(4, State, Table),
    term_variables(Table, Slots),
    include(constrained, Slots, Stored),
    foldl(own_posts, Stored, Numbered, []),
    sort(1, @=<, Numbered, Ordered),
    pairs_values(Ordered, Repeated),
    list_to_set(Repeated, Posts),
    other_libraries(Stored, Foreign),
    lsdl_assumptions(Pairs),
    maplist(assumption_post, Pairs, Assumed),
    append([Posts, Foreign, Assumed], All),
    term_variables(Names-All, Vars),
    copy_term_nat(Vars-Names-All, Copies-NameCopies-Copied),
    plain_rules(Copied, Plain),
    maplist(stored_rule, Plain, Rules).

own_posts(Var) -->
    { get_attr(Var, lsdl_store, v(_, _, Cells)),
      reverse(Cells, Oldest)
    },
    foldl(own_post, Oldest).

own_post(cell(Mark, Id, Goal)) -->
    (   { Mark == open, Goal \= lsdl_assume(_, _) }
    ->  [Id-Goal]
    ;   []
    ).

assumption_post(Handle-Constraint, lsdl_assume(Constraint, Handle)).

stored_rule(Shown-Goal, rule(store, Shown, Goal)).

other_libraries(Vars, Goals) :-
    (   member(Var, Vars),
        \+ get_attrs(Var, att(_, _, []))
    ->  term_attvars(Vars, All),
        copy_term(All, Copies, Residual),
        exclude(own_goal, Residual, Goals),
        Copies = All
    ;   Goals = []
    ).

own_goal(Module:Goal) :-
    Goal \= post_propagator(_, _),
    sub_atom(Module, 0, _, _, lsdl).

%!  note_query(+Query, +Bindings:list) is det.
%
%   The toplevel has read Query. Outside a conversation, only the next query can ask
%   about the last.

note_query(Query, Bindings) :-
    nb_linkval('$lsdl_bindings', Bindings),
    (   failure(account(_, _, _, _)),
        \+ asks_why(Query)
    ->  forget_failure
    ;   true
    ).

%!  asks_why(@Query) is semidet.

asks_why(Query) :-
    conjuncts(Query, [Goal|_]),
    member(Question, [lsdl_why, lsdl_why(_), lsdl_why(_, _)]),
    subsumes_term(Question, Goal),
    !.

%!  note_failure(+Turn:compound) is det.
%!  note_unsolvable is det.
%!  forget_failure is det.
%
%   Keep a turn that failed, or the store of an answer that has no solution.

note_failure(Turn) :-
    nb_setval('$lsdl_failure', Turn).

note_unsolvable :-
    known_names(Names),
    standing(Names, account(Copies, Rules, _, Trust)),
    nb_setval('$lsdl_failure', account(Copies, Rules, true, Trust)).

forget_failure :-
    nb_setval('$lsdl_failure', none).

failure(Failure) :-
    nb_current('$lsdl_failure', Kept),
    subsumes_term(Failure, Kept),
    copy_term(Kept, Failure).

%!  offer_names(+Names:list) is det.
%!  offered_names(-Names:list) is det.
%
%   The answer to this query should call fresh variables by these Names.

offer_names(Names) :-
    b_setval('$lsdl_offered', Names).

offered_names(Names) :-
    ( nb_current('$lsdl_offered', Offered) -> Names = Offered ; Names = [] ).
