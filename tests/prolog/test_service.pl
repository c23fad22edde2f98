:- module(test_service, []).

/** <module> examples/service.pl, on loopback
*/

:- use_module(library(apply)).
:- use_module(library(http/http_client), [http_get/3]).
:- use_module(library(http/http_json), []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(library(thread), [concurrent/3]).
:- use_module(support/checkout).

:- dynamic server/2.                    % Pid, Port

start_server :-
    current_prolog_flag(executable, Swipl),
    checkout_path('examples/service.pl', Program),
    process_create(Swipl, ['-f', none, '--no-packs', Program],
                   [stdin(null), stdout(pipe(Out)), process(Pid)]),
    call_cleanup(read_line_to_string(Out, Line), close(Out)),
    string_concat("Listening on port ", Digits, Line),
    number_string(Port, Digits),
    assertz(server(Pid, Port)).

stop_server :-
    retract(server(Pid, _)),
    process_kill(Pid, kill),
    process_wait(Pid, _).

request(Method, Path, Code, Reply) :-
    server(_, Port),
    atomic_list_concat([''|Path], /, Location),
    (   Method = put(Text),
        string(Text)
    ->  Options = [method(put), post(string('application/json', Text))]
    ;   Method = put(Json)
    ->  Options = [method(put), post(json(Json))]
    ;   Options = [method(Method)]
    ),
    http_get([host('127.0.0.1'), port(Port), path(Location)], Found,
             [status_code(Status), json_object(dict), bypass_proxy(true), timeout(60)|Options]),
    Code-Reply = Status-Found.

slots(Method, Path, Slots) :-
    request(Method, Path, 200, Reply),
    get_dict(slots, Reply, Dict),
    dict_pairs(Dict, _, Pairs),
    pairs_values(Pairs, Slots).

new_plan(Plan, Meetings, Count) :-
    request(put(_{meetings: Meetings, slots: Count}), [plans, Plan], 200, _).

% Each client puts its own plan in its own order, and adds one link to a chain that all share.
client(Number) :-
    Meetings = [a, b, c, d],
    findall(Order, permutation(Meetings, Order), Orders),
    nth1(Number, Orders, Order),
    new_plan(Number, Meetings, 4),
    forall(nextto(A, B, Order), slots(put(_{before: [A, B]}), [plans, Number, A], _)),
    Next is Number + 1,
    maplist(atom_concat(m), [Number, Next], Link),
    slots(put(_{before: Link}), [plans, shared, Number], Shared),
    nth1(Number, Shared, Earlier),
    nth1(Next, Shared, Later),
    Earlier < Later,
    slots(get, [plans, Number], Slots),
    maplist({Order}/[Meeting, Slot]>>nth1(Slot, Order, Meeting), Meetings, Slots).

:- begin_tests(service, [setup(start_server), cleanup(stop_server)]).

test(rules_come_and_go, Chained-Kept-Turned == [1, 2, 3]-[1, 2, 3]-[2, 3, 1]) :-
    new_plan(week, [a, b, c], 3),
    slots(put(_{apart: [a, b, c]}), [plans, week, room], _),
    slots(put(_{before: [a, b]}), [plans, week, first], _),
    slots(put(_{before: [b, c]}), [plans, week, second], Chained),
    request(put(_{at: [c, 1]}), [plans, week, early], 409, _),
    request(put(_{before: [c, c]}), [plans, week, first], 409, _),
    slots(get, [plans, week], Kept),
    slots(delete, [plans, week, second], _),
    slots(put(_{at: [c, 1]}), [plans, week, early], Turned),
    request(delete, [plans, week], 200, _),
    request(get, [plans, week], 404, _).

test(a_bad_request_changes_nothing,
     [ forall(member(Method-Path-Expected,
                     [ put(_{before: [a, nobody]})-[day, r]-400, put(_{after: [a, b]})-[day, r]-400,
                       put(_{before: a})-[day, r]-400, put("{\"at\": ")-[day, r]-400,
                       put("[1]")-[day, r]-400, put(_{meetings: [a]})-[day]-400,
                       put(_{meetings: [a], slots: 1.5})-[day]-400, delete-[day, s]-404,
                       get-[night]-404, get-[day, r, s]-404
                     ])),
       Code-Slots == Expected-[1, 2]
     ]) :-
    new_plan(day, [a, b], 2),
    slots(put(_{before: [a, b]}), [plans, day, r], _),
    request(Method, [plans|Path], Code, _),
    slots(get, [plans, day], Slots).

test(concurrent_clients, Slots == [1, 2, 3, 4, 5, 6, 7, 8, 9]) :-
    numlist(1, 9, Numbers),
    maplist(atom_concat(m), Numbers, Meetings),
    new_plan(shared, Meetings, 9),
    findall(client(Number), between(1, 8, Number), Clients),
    concurrent(8, Clients, []),
    slots(get, [plans, shared], Slots).

:- end_tests(service).
