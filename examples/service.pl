/*  A JSON service that keeps plans of meetings between requests, and repairs them as rules come
    and go. docs/deploying.md shows its requests.

        swipl examples/service.pl [PORT]

    A store belongs to its thread. So each plan has a thread, and the HTTP workers send it their
    requests. Do not share an engine between workers instead: that can abort SWI-Prolog 9.0.
*/

:- use_module(lib/checkout).
:- use_module(library(lsdl)).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [domain_error/2, existence_error/2, must_be/2]).
:- use_module(library(http/http_json), [http_read_json_dict/3, reply_json_dict/2]).
:- use_module(library(http/thread_httpd), [http_server/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).

:- initialization(main, main).

:- dynamic plan_thread/2.               % Name, Thread

main :-
    current_prolog_flag(argv, Arguments),
    (   ( Arguments == [] ; Arguments = [Word], atom_number(Word, Port), integer(Port) )
    ->  http_server(handle, [port('127.0.0.1':Port), silent(true)]),
        format("Listening on port ~d~n", [Port]),
        flush_output,
        thread_get_message(stop)
    ;   format(user_error, "Usage: swipl examples/service.pl [PORT]~n", []),
        halt(2)
    ).

% In an HTTP worker

handle(Request) :-
    memberchk(method(Method), Request),
    memberchk(path(Path), Request),
    atomic_list_concat([_|Parts], /, Path),
    catch(( body(Method, Request, Body), once(route(Method, Parts, Body, Reply)) ),
          error(Formal, _),
          error_reply(Formal, Reply)),
    Reply = Code-Json,
    reply_json_dict(Json, [status(Code)]).

body(Method, Request, Body) :-
    (   Method == put
    ->  http_read_json_dict(Request, Body, [value_string_as(atom)]),
        must_be(dict, Body)
    ;   Body = none
    ).

route(put, [plans, Plan], Body, Reply) :-
    ( _{meetings: Names, slots: Count} :< Body -> true ; domain_error(plan, Body) ),
    must_be(list(atom), Names),
    must_be(integer, Count),
    must_be(between(1, 1000000), Count),
    sort(Names, Meetings),
    with_mutex(plans, start_plan(Plan, Meetings, Count)),
    ask(Plan, look, Reply).
route(get, [plans, Plan], _, Reply) :-
    ask(Plan, look, Reply).
route(delete, [plans, Plan], _, Reply) :-
    ask(Plan, stop, Reply).
route(put, [plans, Plan, Name], Rule, Reply) :-
    ask(Plan, add(Name, Rule), Reply).
route(delete, [plans, Plan, Name], _, Reply) :-
    ask(Plan, remove(Name), Reply).
route(Method, Parts, _, _) :-
    existence_error(route, Method-Parts).

error_reply(Formal, Code-_{error: Text}) :-
    (   Formal = existence_error(_, _)
    ->  Code = 404
    ;   Formal = resource_error(_)
    ->  Code = 503
    ;   Code = 400
    ),
    format(string(Text), "~p", [Formal]).

start_plan(Plan, Meetings, Count) :-
    (   retract(plan_thread(Plan, Old))
    ->  thread_send_message(Old, request(stop, nobody))
    ;   true
    ),
    thread_create(plan(Meetings, Count), Thread, [detached(true)]),
    assertz(plan_thread(Plan, Thread)).

% Under the mutex, no request can follow the one that stops a thread.
ask(Plan, Action, Reply) :-
    setup_call_cleanup(message_queue_create(Queue),
                       (   with_mutex(plans, send(Plan, request(Action, Queue))),
                           thread_get_message(Queue, Reply)
                       ),
                       message_queue_destroy(Queue)).

send(Plan, Request) :-
    ( plan_thread(Plan, Thread) -> true ; existence_error(plan, Plan) ),
    ( Request = request(stop, _) -> retractall(plan_thread(Plan, _)) ; true ),
    thread_send_message(Thread, Request).

% In a plan's thread

plan(Meetings, Count) :-
    pairs_keys_values(Slots, Meetings, Vars),
    Vars ins 1..Count,
    serve(Slots).

% What a request posts stays, unless it fails or raises an error, which undoes it.
serve(Slots) :-
    thread_get_message(request(Action, Queue)),
    (   Action == stop
    ->  answer(Queue, 200-_{})
    ;   (   catch(( act(Action, Slots), solution(Slots, Reply) ),
                  error(Formal, _),
                  error_reply(Formal, Reply))
        ->  true
        ;   Reply = 409-_{error: "The plan has no solution with this rule."}
        ),
        answer(Queue, Reply),
        serve(Slots)
    ).

answer(Queue, Reply) :-
    ( Queue == nobody -> true ; thread_send_message(Queue, Reply) ).

act(look, _).
act(add(Name, Rule), Slots) :-
    constraint(Rule, Slots, Constraint),
    lsdl_assumptions(Rules),
    ( memberchk(Name-_, Rules) -> lsdl_retract(Name) ; true ),
    lsdl_assume(Constraint, Name).
act(remove(Name), _) :-
    lsdl_retract(Name).

constraint(Rule, Slots, Constraint) :-
    (   dict_pairs(Rule, _, [Kind-Arguments]),
        is_list(Arguments),
        maplist(operand(Slots), Arguments, Operands),
        meaning(Kind, Operands, Constraint)
    ->  true
    ;   domain_error(rule, Rule)
    ).

operand(Slots, Argument, Operand) :-
    (   integer(Argument)
    ->  Operand = Argument
    ;   memberchk(Argument-Operand, Slots)
    ->  true
    ;   domain_error(meeting, Argument)
    ).

meaning(before, [A, B], A #< B).
meaning(at, [A, B], A #= B).
meaning(apart, Slots, all_different(Slots)).

solution(Slots, 200-_{slots: Json}) :-
    lsdl_value(Slots, Values, [time_limit(2)]),
    dict_pairs(Json, _, Values).
