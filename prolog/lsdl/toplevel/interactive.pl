:- module(lsdl_interactive,
          [ lsdl_interactive/0,
            lsdl_undo/0,
            lsdl_redo/0,
            lsdl_drop/1,                % +Number
            lsdl_save/1,                % +File
            lsdl_load/1,                % :File
            lsdl_conversation/1,        % +Version
            lsdl_posted/0,
            lsdl_reset/0,
            lsdl_leave/0
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../constraints/assumptions').
:- use_module('../explain/evidence').
:- use_module('../search/finding').
:- use_module('../kernel/messages').
:- use_module(names).
:- use_module(replies).
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module(execution).
:- use_module(history).
:- use_module(prompt).
:- use_module(queue).
:- use_module(saving).
:- use_module(script).
:- use_module(shadows).
:- use_module(spelling).
:- use_module(variables).
:- use_module(turns).

:- meta_predicate lsdl_load(:).
:- public converse/1, start/1, finish/2.

/** <module> A store that lasts across queries

The toplevel hands its next query to converse/1, which reads and runs the following ones
itself: no hook of the toplevel lets a query go back to before an earlier one. Each is run
inside the one before, so undoing a step is backtracking. Between two queries the
conversation is

    talk(Steps, Turns, Names, Vars, Values)

  - Turns are the queries that succeeded, latest first, as in lsdl/toplevel/replay.pl. Steps counts
    those that changed the store.
  - Names has Name=Term for `$Name`, oldest first.
  - Vars are the open variables, and Values those of the last answer (see lsdl/toplevel/replies.pl).

The global variable `$lsdl_talk` has it, or else `wanted` or `off`. `$lsdl_return` is the
number of steps to go back to, or `reset`, `leave` or `none`.
*/

%!  lsdl_interactive is det.
%
%   From the next query on, the store lasts and `$X` is the very variable that an earlier
%   query called X. An answer shows the repaired values, as in `X ~ 3`, and which have
%   moved. A query that fails, raises an error or is aborted changes nothing, and one whose
%   constraints are found to have no solution fails; lsdl_why/0 then tells why.

lsdl_interactive :-
    (   in_conversation
    ->  true
    ;   nb_setval('$lsdl_talk', wanted)
    ),
    print_message(informational, lsdl(talk(welcome))).

%!  lsdl_undo is det.
%!  lsdl_reset is det.
%!  lsdl_leave is det.
%
%   Take back the last step, which is a query that changed the store; take back all and
%   forget the names; or return to the ordinary toplevel. Each takes effect when its query
%   has succeeded, so that query must not post constraints.
%
%   @error permission_error(call, lsdl_command, Name) outside lsdl_interactive/0.

lsdl_undo :-
    conversation(lsdl_undo, talk(Steps, _, _, _, _)),
    b_getval('$lsdl_order', Order),
    (   Order == none
    ->  Left is Steps - 1
    ;   integer(Order)
    ->  Left is Order - 1
    ;   Left = Order
    ),
    b_setval('$lsdl_order', Left).

lsdl_reset :-
    conversation(lsdl_reset, _),
    ( b_getval('$lsdl_order', leave) -> true ; b_setval('$lsdl_order', reset) ).

lsdl_leave :-
    (   in_conversation
    ->  b_setval('$lsdl_order', leave)
    ;   nb_setval('$lsdl_talk', off)
    ).

%!  lsdl_redo is det.
%!  lsdl_drop(+Number:positive_integer) is det.
%
%   Take the last step that was undone again, until there is a new one; or take back the step
%   with this Number in lsdl_posted/0, and keep the later ones. Both run queries again, side effects
%   included, and keep the values where they can. If a later step then fails, nothing is dropped.
%
%   @error existence_error(lsdl_step, Number) if there is no such step.
%   @error permission_error(drop, lsdl_step, Number) if a later step uses one of its names.
%   @error permission_error(call, lsdl_command, Name) outside lsdl_interactive/0.

lsdl_redo :-
    conversation(lsdl_redo, _),
    b_getval('$lsdl_order', Order),
    (   Order = redo(Count)
    ->  More is Count + 1,
        b_setval('$lsdl_order', redo(More))
    ;   only_order(redo(1))
    ).

lsdl_drop(Number) :-
    conversation(lsdl_drop, _),
    must_be(positive_integer, Number),
    must_be_droppable(Number),
    only_order(drop(Number)).

only_order(Order) :-
    (   b_getval('$lsdl_order', none)
    ->  b_setval('$lsdl_order', Order)
    ;   throw(error(permission_error(call, lsdl_command, beside_another), lsdl_own_query(_)))
    ).

%!  lsdl_save(+File:text) is det.
%!  lsdl_load(:File:text) is det.
%
%   Write the steps so far, the names and the present values as Prolog text; or enter
%   lsdl_interactive/0 and run such a file's queries, after those that there are. A name without
%   an extension gets `.pl`. Saving replaces File only once all is written.
%
%   @error permission_error(call, lsdl_command, lsdl_save) outside lsdl_interactive/0.
%   @error domain_error(lsdl_conversation, File) if lsdl_save/1 did not write it.

lsdl_save(File) :-
    conversation(lsdl_save, Talk),
    typein_module(Module),
    script(Entries),
    talk_snapshot(Talk, Snapshot),
    save_script(File, Module, Entries, Snapshot).

lsdl_load(Module:File) :-
    load_script(File, Module),
    ( in_conversation -> true ; nb_setval('$lsdl_talk', wanted) ).

%!  lsdl_conversation(+Version:compound) is det.
%
%   The directive with which a saved conversation starts. It lets consult/1 do what lsdl_load/1
%   does.

lsdl_conversation(Version) :-
    (   prolog_load_context(stream, In),
        prolog_load_context(file, File),
        prolog_load_context(module, Module)
    ->  read_script(Version, In, File, Module),
        (   in_conversation
        ->  true
        ;   lsdl_interactive,
            print_message(informational, lsdl(talk(waiting)))
        )
    ;   throw(error(context_error(nodirective, lsdl_conversation(Version)), _))
    ).

%!  lsdl_posted is det.
%
%   Print the steps so far, and the handles of the assumptions in force.
%
%   @error permission_error(call, lsdl_command, lsdl_posted) outside lsdl_interactive/0.

lsdl_posted :-
    conversation(lsdl_posted, talk(_, Turns, _, _, _)),
    reverse(Turns, Oldest),
    convlist(step_text, Oldest, Steps),
    lsdl_assumptions(Pairs),
    pairs_keys(Pairs, Repeated),
    list_to_set(Repeated, Handles),
    print_message(query, lsdl(talk(posted(Steps, Handles)))).

conversation(Command, Talk) :-
    (   in_conversation
    ->  b_getval('$lsdl_talk', Talk)
    ;   throw(error(permission_error(call, lsdl_command, Command), lsdl_not_interactive(_)))
    ).

step_text(Turn, Number-Text) :-
    Turn = turn(step(Number), _, Goals0, Recalled0, Bindings0, _),
    copy_term(Goals0-Recalled0-Bindings0, Goals-Recalled-Bindings),
    maplist(with_dollar, Recalled, Marked),
    append(Marked, Bindings, Names),
    named_texts(Names, Goals, Texts),
    atomic_list_concat(Texts, ', ', Text).

with_dollar(Name=Var, Marked=Var) :-
    atom_concat($, Name, Marked).

:- multifile user:expand_query/4.
:- dynamic user:expand_query/4.

user:expand_query(Query, (context_module(Module), lsdl_interactive:converse(Module)),
                  Bindings, Answer) :-
    note_query(Query, Bindings),
    Query \== end_of_file,
    \+ in_conversation,
    (   nb_current('$lsdl_talk', wanted)
    ->  true
    ;   conjuncts(Query, Goals),
        once(( member(Goal, Goals),
               ( Goal == lsdl_interactive ; subsumes_term(lsdl_load(_), Goal) )
             ))
    ),
    open_answer(Answer),
    % As an argument, the query would undergo goal expansion.
    b_setval('$lsdl_first', Query-Bindings).

converse(Module) :-
    take_over(Module),
    b_getval('$lsdl_first', First),
    nb_setval('$lsdl_talk', wanted),
    nb_setval('$lsdl_named', []),
    nb_setval('$lsdl_last_names', []),
    forget_failure,
    forget_undone,
    b_setval('$lsdl_script', []),
    Pending = pending(First),
    repeat,
    nb_setval('$lsdl_return', none),
    \+ carry_on(talk(0, [], [], [], values()), Pending),
    nb_getval('$lsdl_return', leave),
    !,
    nb_setval('$lsdl_talk', off),
    forget_failure,
    forget_undone,
    clear_queue,
    nb_getval('$lsdl_last_names', Names),
    nb_delete('$lsdl_last_names'),
    hand_over(Names),
    give_back.

% Fails when the conversation goes back to before Talk.
carry_on(Talk, Pending) :-
    b_setval('$lsdl_talk', Talk),
    (   Visit = first
    ;   repeat,
        Visit = again
    ),
    (   must_return(Talk)
    ->  !,
        fail
    ;   ( Visit == again -> guarded(restore_values(Talk)) ; true ),
        next_query(Pending, Query-Bindings),
        (   Query == end_of_file
        ->  end_of_input
        ;   take_turn(Query, Bindings, Talk, Next),
            carry_on(Next, Pending)
        )
    ).

must_return(talk(Steps, _, _, _, _)) :-
    nb_getval('$lsdl_return', Return),
    (   integer(Return),
        Steps =< Return
    ->  nb_setval('$lsdl_return', none),
        fail
    ;   Return \== none
    ).

next_query(Pending, Query) :-
    (   dequeued(Next)
    ->  ( Next = back_to(Steps) -> nb_setval('$lsdl_return', Steps), fail ; Query = Next )
    ;   Pending = pending(First),
        First \== none
    ->  nb_setarg(1, Pending, none),
        Query = First
    ;   guarded(read_query(Read, Bindings)),
        Query = Read-Bindings
    ).

% Backtracking leaves the tentative values as the query that it undid had them.
restore_values(talk(_, _, _, Vars, Values)) :-
    (   Values == unknown
    ->  true
    ;   compound_name_arguments(Values, _, Integers),
        hint(Vars, Integers)
    ).

end_of_input :-
    (   current_prolog_flag(break_level, Level),
        Level > 0
    ->  nb_setval('$lsdl_return', leave),
        fail
    ;   nl(user_output),
        halt
    ).

take_turn(Typed, Mentioned, Talk, Next) :-
    (   guarded(run_query(Typed, Mentioned, Talk, Next)),
        Next \== failed
    ->  Next \== none
    ;   acyclic_term(Typed),
        recalls(Typed, Mentioned, _, Recalled, Bindings),
        say_shadowed(Talk, Recalled, Bindings, failed),
        fail
    ).

run_query(Typed, Mentioned, Talk, Next) :-
    Talk = talk(_, _, Names, Vars, Values),
    must_be_query(Typed),
    typein_module(Module),
    recalls(Typed, Mentioned, Spelt, Recalled, Bindings),
    append(Recalled, Bindings, Known),
    corrected(Module, Known, Spelt, Query),
    note_query(Query, Bindings),
    maplist(recall(Names), Recalled, Terms),
    ( only_recalls(Query, Module, Terms) -> Goals = [Query = Query] ; conjuncts(Query, Goals) ),
    copy_term_nat(turn(_, Module, Goals, Recalled, Bindings, _), Turn),
    copy_term_nat(Vars-Names, Copies),
    observed(Module, Goals, Conjunction, Records, Attempt),
    state(State),
    setarg(10, State, []),
    b_setval('$lsdl_order', none),
    offer_names([]),
    % Goal expansion would walk all through the conversation if it were an argument.
    b_setval('$lsdl_turn',
             Terms-Printed-asked(Turn, Bindings, before(Vars, Values, Copies), Talk, Next)),
    execute(( notrace(lsdl_interactive:start(Recalled)),
              Conjunction,
              notrace(lsdl_interactive:finish(Recalled, Records))
            ),
            Printed, Truth),
    (   Truth == true
    ->  follow_module(Goals),
        (   Next = talk(_, [turn(_, _, _, _, Given, _)|_], _, _, _)
        ->  note_turn(Turn, Given, Recalled-Bindings, Attempt)
        ;   true
        ),
        accept(Turn, Talk, Bindings),
        ( replaying(_) -> note_replayed ; close_queue )
    ;   remember_failure(Turn, Attempt),
        Next = failed
    ).

% `$Name` alone shows its term, unless that is a goal.
only_recalls(Query, Module, [_=Term]) :-
    var(Query),
    \+ ( callable(Term), Term \= [_|_], predicate_property(Module:Term, visible) ).

must_be_query(Typed) :-
    conjuncts(Typed, Goals),
    (   var(Typed)
    ->  throw(error(instantiation_error, _))
    ;   member(Goal, Goals),
        nonvar(Goal),
        \+ callable(Goal)
    ->  throw(error(type_error(callable, Goal), _))
    ;   true
    ).

% Query is Typed with a variable for each `$Name`. Bindings are the names that remain.
recalls(Typed, Mentioned, Query, Recalled, Bindings) :-
    maplist(fresh_name, Mentioned, Fresh),
    without_dollars(Mentioned-Fresh, Typed, Query),
    term_variables(Query, Vars),
    include(occurs_in(Vars), Fresh, Recalled),
    include(remains(Vars), Mentioned, Bindings).

% From 9.2 on, the toplevel has put values for `$Name` in the query that it hands over.
remains(Vars, Name=Term) :-
    ( nonvar(Term) -> true ; occurs_in(Vars, Name=Term) ).

fresh_name(Name=_, Name=_).

without_dollars(Table, Term, Plain) :-
    (   \+ compound(Term)
    ->  Plain = Term
    ;   Term = $(Var),
        Table = Mentioned-Fresh,
        member(Name=Named, Mentioned),
        Named == Var
    ->  memberchk(Name=Plain, Fresh)
    ;   compound_name_arguments(Term, Functor, Arguments),
        maplist(without_dollars(Table), Arguments, Plains),
        compound_name_arguments(Plain, Functor, Plains)
    ).

occurs_in(Vars, _=Var) :-
    member(Other, Vars),
    Other == Var,
    !.

% A name that was undone does not go back to its value from before the conversation.
recall(Names, Name=_, Name=Term) :-
    (   memberchk(Name=Known, Names)
    ->  Term = Known
    ;   nb_getval('$lsdl_named', Named),
        \+ memberchk(Name, Named),
        earlier_value(Name, Earlier)
    ->  Term = Earlier
    ;   throw(error(existence_error(answer_variable, Name), _))
    ).

start(Recalled) :-
    b_getval('$lsdl_turn', Recalled-_-_).

finish(Recalled, Records) :-
    b_getval('$lsdl_turn', _-Printed-Asked),
    once(answer(Asked, Recalled, Records, Printed)).

answer(asked(Turn, Bindings, Before, Talk, Next), Recalled, Records, Plain) :-
    Talk = talk(Steps0, Turns, Names0, Vars0, Values0),
    ( changed_store(Records) -> Changed = true ; Changed = false ),
    b_getval('$lsdl_order', Order),
    (   Order \== none
    ->  must_only_command(Changed),
        say_undone(Order, Turns),
        Next = none,
        % The toplevel's own `true` for converse/1 is the answer to lsdl_leave/0.
        ( ( Order == leave ; compound(Order) ) -> Plain = nothing ; Plain = [] )
    ;   exclude(leaves_name(Names0), Bindings, Named),
        rename(Names0, Recalled, Named, Names),
        open_variables(Vars0, Recalled-Bindings, Vars),
        ( Changed == true, replaying(Snapshot) -> follow_snapshot(Snapshot, Names) ; true ),
        repaired(Vars, Changed, Found, Unmet),
        ( Found == Values0 -> Values = Values0 ; Values = Found ),
        (   Changed == true
        ->  Steps is Steps0 + 1,
            Origin = step(Steps)
        ;   Steps-Origin = Steps0-look
        ),
        Turn = turn(Origin, Module, Goals, Dollars, Bare, Records),
        include(rebound(Named), Bare, Given),
        Next = talk(Steps, [turn(Origin, Module, Goals, Dollars, Given, Records)|Turns], Names,
                    Vars, Values),
        (   ( replaying(_) ; has_queue )
        ->  Plain = nothing
        ;   exclude(rebound(Bindings), Recalled, Unchanged),
            append(Unchanged, Bindings, Shown),
            say_values(Shown, Names, Vars-Values, Plain),
            say_changes(Before, Vars, Values, Changed),
            say_unmet(Names, Unmet),
            functor(Origin, Outcome, _),
            say_shadowed(Talk, Recalled, Bindings, Outcome),
            (   Values-Changed == unknown-true
            ->  print_message(warning, lsdl(talk(no_solution_yet)))
            ;   true
            )
        )
    ).

say_undone(Order, Turns) :-
    (   integer(Order)
    ->  forall(( member(Turn, Turns), Turn = turn(step(Number), _, _, _, _, _), Number > Order ),
               (   step_text(Turn, Step),
                   print_message(query, lsdl(talk(undone(Step))))
               )),
        ( Order < 0 -> print_message(query, lsdl(talk(nothing_to_undo))) ; true )
    ;   true
    ).

must_only_command(Changed) :-
    (   Changed == true
    ->  throw(error(permission_error(post, constraints, beside_a_command), lsdl_own_query(_)))
    ;   true
    ).

rename(Names0, Recalled, Bindings, Names) :-
    exclude(rebound(Names0), Recalled, Imported),
    append(Names0, Imported, Known),
    exclude(rebound(Bindings), Known, Kept),
    append(Kept, Bindings, Names).

rebound(Bindings, Name=_) :-
    memberchk(Name=_, Bindings).

open_variables(Vars0, Bindings, Vars) :-
    state(State),
    arg(10, State, Journal),
    reverse(Journal, Entries),
    pairs_keys(Entries, Scopes),
    term_variables(Vars0-Bindings-Scopes, All),
    include(constrained, All, Open),
    ( Open == Vars0 -> Vars = Vars0 ; Vars = Open ).

accept(turn(Origin, _, _, _, _, _), Talk, Bindings) :-
    b_getval('$lsdl_order', Order),
    (   Order == none
    ->  nb_getval('$lsdl_named', Named0),
        findall(Name, member(Name=_, Bindings), New),
        union(New, Named0, Named),
        nb_setval('$lsdl_named', Named),
        ( Origin == look -> true ; forget_failure ),
        ( ( Origin == look ; replaying(_) ) -> true ; forget_undone )
    ;   Order == leave
    ->  arg(3, Talk, Names),
        include(is_kept, Names, Kept),
        nb_setval('$lsdl_last_names', Kept),
        nb_setval('$lsdl_return', leave)
    ;   forget_failure,
        once(obey(Order, Talk))
    ).

remember_failure(Turn, Attempt) :-
    Turn = turn(failed, _, Goals, _, _, Records),
    attempt_records(Attempt, Records),
    (   Goals = [Goal|_],
        asks_why(Goal)
    ->  true
    ;   note_failure(Turn)
    ).

:- multifile prolog:message//1, prolog:message_context//1.

prolog:message(lsdl(talk(Message))) -->
    message(Message).

message(welcome) -->
    [ 'Constraints now last across queries, and $X is the X of an earlier one.', nl,
      'Commands: lsdl_why, lsdl_why_not(Goal), lsdl_posted, lsdl_undo, lsdl_redo, lsdl_drop(N),', nl,
      'lsdl_save(File), lsdl_load(File), lsdl_reset, lsdl_leave.'
    ].
message(waiting) -->
    [ 'The saved steps run before the next query. Start with lsdl_posted, which lists them.' ].
message(no_solution_yet) -->
    [ 'No solution is known yet. lsdl_value/2 searches for longer.' ].
message(undone(Number-Text)) -->
    [ ansi(comment, '% Undid step ~d: ~w.', [Number, Text]) ].
message(nothing_to_undo) -->
    [ ansi(comment, '% There is no step to undo.', []) ].
message(posted([], _)) -->
    !,
    [ 'Nothing is posted.' ].
message(posted([First|Steps], Handles)) -->
    step(First),
    foldl(next_step, Steps),
    (   { Handles == [] }
    ->  []
    ;   { term_text(Handles, Text) },
        [ nl, 'Assumptions in force: ~w'-[Text] ]
    ).

next_step(Step) -->
    [nl],
    step(Step).

step(Number-Text) -->
    [ '~t~d~3|. ~w.'-[Number, Text] ].

prolog:message_context(Context) -->
    { nonvar(Context) },
    context(Context).

context(lsdl_not_interactive(_)) -->
    [ nl, 'It is for the queries that follow lsdl_interactive/0.' ].
context(lsdl_own_query(_)) -->
    [ nl, 'Give lsdl_undo, lsdl_redo, lsdl_drop, lsdl_reset and lsdl_leave \c
           a query of their own.'
    ].
