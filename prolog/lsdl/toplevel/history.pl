:- module(lsdl_history,
          [ obey/2,                     % +Order, +Talk
            must_be_droppable/1,        % +Number
            forget_undone/0,
            talk_snapshot/2             % +Talk, -Snapshot
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(names).
:- use_module(turns, [conjuncts/2]).
:- use_module(queue).
:- use_module(script).

/** <module> Going back in a conversation, and forward again

Going back is backtracking, to the number of steps in `$lsdl_return` (see
lsdl/toplevel/interactive.pl). Going forward is running queries again. `$lsdl_undone` has
Entries-Snapshot for each step that can be redone, the next first.
*/

%!  obey(+Order, +Talk:compound) is det.
%
%   Order is `reset`, the number of steps to keep, redo(Count) or drop(Number).

obey(reset, _) :-
    forget_undone,
    nb_setval('$lsdl_return', reset).
obey(Steps, Talk) :-
    integer(Steps),
    Return is max(0, Steps),
    First is Return + 1,
    script(Entries),
    steps_from(First, Entries, Later),
    step_groups(Later, Groups),
    talk_snapshot(Talk, Snapshot),
    findall(Group-Snapshot, member(Group, Groups), New),
    undone(Old),
    append(New, Old, All),
    nb_setval('$lsdl_undone', All),
    nb_setval('$lsdl_return', Return).
obey(redo(Count), _) :-
    forall(between(1, Count, _), redo_one).
obey(drop(Number), Talk) :-
    script(Entries),
    steps_from(Number, Entries, [Dropped|Later]),
    exclude(is_orphan(Dropped, Later), Later, Kept),
    talk_snapshot(Talk, Snapshot),
    Return is Number - 1,
    forget_undone,
    enqueue(Kept, Snapshot, lsdl(talk(dropped(Dropped))), restore(Return, [Dropped|Later])),
    nb_setval('$lsdl_return', Return).

redo_one :-
    (   undone([Group-Snapshot|Rest])
    ->  Group = [Step|_],
        enqueue(Group, Snapshot, lsdl(talk(redone(Step))), stop),
        nb_setval('$lsdl_undone', Rest)
    ;   enqueue([], [], lsdl(talk(nothing_to_redo)), stop)
    ).

undone(Groups) :-
    ( nb_current('$lsdl_undone', Kept) -> Groups = Kept ; Groups = [] ).

%!  forget_undone is det.

forget_undone :-
    nb_setval('$lsdl_undone', []).

% A query that only named a part of what the dropped step made.
is_orphan(Dropped, Later, Entry) :-
    Entry \= entry(step(_), _, _, _, _),
    once(( append(Between, [Same|_], Later), same_term(Same, Entry) )),
    foldl(lost_names, Between, Dropped, Lost),
    needed_by(Lost, [Entry], _).

% What such a query names is lost too.
lost_names(Entry, Lost0, entry(name, true, [], [], Names)) :-
    arg(5, Lost0, Names0),
    arg(5, Entry, Binds),
    (   needed_by(Lost0, [Entry], _)
    ->  union(Names0, Binds, Names)
    ;   subtract(Names0, Binds, Names)
    ).

%!  must_be_droppable(+Number:integer) is det.
%
%   @error existence_error(lsdl_step, Number) if there is none.
%   @error permission_error(drop, lsdl_step, Number) if a later step recalls one of its names.

must_be_droppable(Number) :-
    script(Entries),
    (   steps_from(Number, Entries, [Dropped|Later]),
        arg(1, Dropped, step(Number))
    ->  foldl(must_not_need(Number), Later, Dropped, _)
    ;   existence_error(lsdl_step, Number)
    ).

must_not_need(Number, Entry, Lost0, Lost) :-
    (   arg(1, Entry, step(Other)),
        needed_by(Lost0, [Entry], Name-_)
    ->  throw(error(permission_error(drop, lsdl_step, Number), lsdl_needed(Other, Name)))
    ;   lost_names(Entry, Lost0, Lost)
    ).

%!  talk_snapshot(+Talk:compound, -Snapshot:list) is det.

talk_snapshot(talk(_, _, Names, Vars, Values), Snapshot) :-
    snapshot(Names, Vars-Values, Snapshot).

entry_text(entry(_, Query, Mentioned, _, _), Text) :-
    conjuncts(Query, Goals),
    with_dollar_names(Goals, Mentioned, Plain, Names),
    named_texts(Names, Plain, Texts),
    atomic_list_concat(Texts, ', ', Text).

:- multifile prolog:message//1, prolog:message_context//1.

prolog:message(lsdl(talk(Message))) -->
    message(Message).

message(redone(Entry)) -->
    remark('Redid', Entry).
message(dropped(Entry)) -->
    remark('Dropped', Entry).
message(nothing_to_redo) -->
    [ ansi(comment, '% There is no step to redo.', []) ].
message(loaded(File)) -->
    { file_base_name(File, Name) },
    [ ansi(comment, '% Loaded the conversation in ~w.', [Name]) ].
message(restored(Entry)) -->
    { entry_text(Entry, Text) },
    [ ansi(comment, '% The step stays, since this fails without it: ~w.', [Text]) ].
message(stopped(Entry, Count)) -->
    { entry_text(Entry, Text) },
    [ 'This query no longer succeeds: ~w.'-[Text] ],
    ( { Count > 0 } -> [ nl, 'The ~D after it were not run.'-[Count] ] ; [] ).

remark(Verb, Entry) -->
    { arg(1, Entry, step(Number)),
      entry_text(Entry, Text)
    },
    [ ansi(comment, '% ~w step ~d: ~w.', [Verb, Number, Text]) ].

prolog:message_context(Context) -->
    { subsumes_term(lsdl_needed(_, _), Context),
      Context = lsdl_needed(Step, Name)
    },
    [ nl, 'Step ~d uses $~w, which comes from it.'-[Step, Name] ].
