:- module(lsdl_queue,
          [ enqueue/4,                  % +Entries, +Snapshot, +Success, +Failure
            has_queue/0,
            close_queue/0,
            clear_queue/0,
            dequeued/1,                 % -Next
            replaying/1,                % -Snapshot
            note_replayed/0
          ]).
:- set_module(base(system)).
:- use_module(library(lists)).

/** <module> Queries that a conversation runs before it reads another

Redoing, dropping and loading all put entries of lsdl/toplevel/script.pl here. The queue
outlives backtracking.
An item is start(Snapshot, Failure), run(Entry), say(Message) or `true`.
*/

%!  enqueue(+Entries:list, +Snapshot:list, +Success, +Failure) is det.
%
%   Run Entries without answers, at the values of Snapshot, and then print the message Success.
%   If one fails the rest are dropped. Failure is then `stop`, or restore(Steps, Entries): go back
%   to so many steps, and run those instead.

enqueue(Entries, Snapshot, Success, Failure) :-
    findall(run(Entry), member(Entry, Entries), Runs),
    queue(Items),
    append([Items, [start(Snapshot, Failure)], Runs, [say(Success)]], All),
    nb_setval('$lsdl_queue', All).

queue(Items) :-
    ( nb_current('$lsdl_queue', Kept) -> Items = Kept ; Items = [] ).

%!  has_queue is semidet.
%!  close_queue is det.
%!  clear_queue is det.
%
%   Closing gives the answer `true` at the end, for the query that filled the queue.

has_queue :-
    queue([_|_]).

close_queue :-
    queue(Items),
    ( Items == [] -> true ; append(Items, [true], All), nb_setval('$lsdl_queue', All) ).

clear_queue :-
    nb_setval('$lsdl_queue', []),
    note_replayed.

%!  dequeued(-Next) is semidet.
%
%   Next is Query-Bindings, or back_to(Steps). Fails if the queue is empty.

dequeued(Next) :-
    queue(Items),
    (   nb_current('$lsdl_running', Entry),
        Entry \== none
    ->  give_up(Entry, Items, Next)
    ;   Items = [Item|Rest],
        nb_linkval('$lsdl_queue', Rest),
        take(Item, Next)
    ).

take(start(Snapshot, Failure), Next) :-
    nb_setval('$lsdl_run', Snapshot-Failure),
    dequeued(Next).
take(run(Entry), Query-Mentioned) :-
    nb_setval('$lsdl_running', Entry),
    duplicate_term(Entry, entry(_, Query, Mentioned, _, _)).
take(say(Message), Next) :-
    print_message(query, Message),
    dequeued(Next).
take(true, true-[]).

give_up(Entry, Items, Next) :-
    clear_queue,
    nb_getval('$lsdl_run', Snapshot-Failure),
    (   Failure = restore(Steps, Entries)
    ->  enqueue(Entries, Snapshot, lsdl(talk(restored(Entry))), stop),
        close_queue,
        Next = back_to(Steps)
    ;   findall(Left, ( member(run(Left), Items), arg(1, Left, step(_)) ), Skipped),
        length(Skipped, Count),
        print_message(warning, lsdl(talk(stopped(Entry, Count)))),
        fail
    ).

%!  replaying(-Snapshot:list) is semidet.
%!  note_replayed is det.
%
%   The query in progress is from the queue; it has succeeded.

replaying(Snapshot) :-
    nb_current('$lsdl_running', Entry),
    Entry \== none,
    nb_getval('$lsdl_run', Snapshot-_).

note_replayed :-
    nb_setval('$lsdl_running', none).
