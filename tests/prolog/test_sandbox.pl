:- module(test_sandbox, []).

/** <module> What library(sandbox) makes of lsdl's goals

The goals that must be refused are only checked, or else harmless.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/general)).
:- use_module(library(lsdl/kernel/safety)).
:- use_module(library(lsdl/plot)).
:- use_module(library(plunit)).
:- use_module(library(sandbox)).
:- if(exists_source(library(pengines))).
:- use_module(library(pengines)).
:- use_module(library(pengines_sandbox)).
:- use_module(pengine_sandbox:library(lsdl)).

:- multifile pengines:prepare_module/3.

pengines:prepare_module(_, _, _) :-
    lsdl_set_option(time_limit(30)).
:- endif.

public_export(Library, Indicator) :-
    member(Name, [lsdl, lsdl/general, lsdl/globals, lsdl/flatzinc, lsdl/plot]),
    absolute_file_name(library(Name), File, [file_type(prolog), access(read), file_errors(fail)]),
    use_module(File, []),
    module_property(Library, file(File)),
    module_property(Library, exports(Exports)),
    member(Indicator, Exports).

rule(Library, Indicator, accepted) :-
    accepted(Library, Indicator).
rule(Library, Name/Arity, checked) :-
    calls_back(Library, Template),
    functor(Template, Name, Arity).
rule(Library, Indicator, refused) :-
    refused(Library, Indicator).

verdict(Goal, Verdict) :-
    catch(( safe_goal(test_sandbox:Goal), Verdict = accepted ),
          error(Formal, _),
          (   Formal = permission_error(call, sandboxed, _)
          ->  Verdict = refused
          ;   Verdict = Formal
          )).

% Its comparisons are compiled.
model(Vs) :-
    Vs = [X, Y, Z],
    Vs ins 1..3,
    all_different(Vs),
    X #> Z,
    abs(X - Y) #= 2.

before(X, Y) :- X #< Y.

solve_with(Options, X) :- lsdl_solve([X], Options).

writes_a_file :- open(unwanted, write, _).

% callback(?Callback, ?Goal): Goal would call Callback.
callback(G, lsdl_batch(G)).
callback(G, lsdl_constraint(G)).
callback(G, _ #<==> #\ lsdl_constraint(G)).
callback(G, lsdl_soft(_ #\/ lsdl_constraint(G), 1)).
callback(G, lsdl_soft(G, 1)).
callback(G, lsdl_soft((_ #> 1, [_ #< 3, G]), 1)).
callback(G, lsdl_assume(G, _)).
callback(G, lsdl_assume(test_sandbox:[G], _)).
callback(G, lsdl_explain([_ #> 1, G], _)).
callback(G, lsdl_explain([G], _, [])).
callback(G, lsdl_rule(_, G)).
callback(G, lsdl_why_not(G)).
callback(G, lsdl_why_not(lsdl_soft(G, 1), _, [count(1)])).
callback(G, lsdl_repairs([_ #> 1, G], _)).
callback(G, lsdl_repairs([G], _, [count(1)])).
callback(G, lsdl_solve(_, [on_solution(G)])).
callback(G, lsdl_value(_, _, test_sandbox:[seed(1), on_solution(G)])).
callback(G, solve_with([on_solution(G)], _)).

% with_option(?Option, ?Goal)
with_option(O, lsdl_solve(_, [O])).
with_option(O, lsdl_value(_, _, [seed(1), O])).
with_option(O, lsdl_explain([], _, [O])).
with_option(O, lsdl_possible(_, _, [undecided(_), O])).
with_option(O, lsdl_diverse(_, _, _, [within(1), O])).
with_option(O, lsdl_repairs([], _, [count(1), O])).
with_option(O, lsdl_why(_, [variable_names(_), O])).
with_option(O, lsdl_set_option(O)).

under_limits(Goal) :-
    thread_create(( maplist(lsdl_set_option, [time_limit(5), max_iterations(1000)]), Goal ),
                  Thread),
    thread_join(Thread).

pengine_event(Query, Template, Event) :-
    pengine_create([ask(Query), template(Template), src_text("small(X) :- X in 1..3.")]),
    pengine_event(create(_, Properties), [timeout(60)]),
    memberchk(answer(Answer), Properties),
    ( Answer = destroy(_, Event) -> true ; Event = Answer ).

:- begin_tests(sandbox).

test(a_closure_is_checked_with_its_argument, error(permission_error(call, sandboxed, _))) :-
    safe_goal(lsdl_solve(_, [gap(0.1), on_bound(integer)])),
    safe_goal(lsdl_solve(_, [on_bound(nl)])).

% A new export needs a line in prolog/lsdl/kernel/safety.pl.
test(every_export_has_one_rule, Undecided == []) :-
    findall(Library:Indicator,
            (   public_export(Library, Indicator),
                \+ findall(Rule, rule(Library, Indicator, Rule), [_])
            ),
            Undecided).

test(the_rules_take_effect, Wrong == []) :-
    findall(Library:Goal,
            (   public_export(Library, Name/Arity),
                rule(Library, Name/Arity, Rule),
                functor(Goal, Name, Arity),
                (   Rule \== checked
                ->  Expected = Rule
                ;   sub_atom(Name, 0, _, _, #)
                ->  Expected = accepted
                ;   Expected = instantiation_error
                ),
                \+ ( verdict(Library:Goal, Verdict), Verdict == Expected )
            ),
            Wrong).

test(what_is_accepted_outright_has_no_goal_argument, Meta == []) :-
    findall(Head,
            (   accepted(Library, Name/Arity),
                functor(Goal, Name, Arity),
                predicate_property(Library:Goal, meta_predicate(Head))
            ),
            Meta).

test(a_program, Verdict == accepted) :-
    verdict(( model(Vs), Vs = [X|_], atmost(1, Vs, [1]), lsdl_soft(1, 1),
              lsdl_soft(X #> 1 #\/ _, 2),
              lsdl_solve(Vs, [minimize(X), time_limit(_), status(_)])
            ),
            Verdict).

test(callbacks_are_checked,
     [ forall(( member(Callback-Expected,
                       [before(_, _)-accepted, writes_a_file-refused, _-instantiation_error]),
                callback(Callback, Goal)
              )),
       Verdict == Expected
     ]) :-
    verdict(Goal, Verdict).

test(a_truth_that_is_bound_later_is_checked_then,
     forall(member(Post, [_ #<==> Truth, lsdl_soft(#\ Truth, 1), lsdl_assume([#\ Truth], _)]))) :-
    verdict(Post, accepted),
    \+ \+ ( Truth = lsdl_constraint(_ > 1), test_sandbox:Post ),
    Truth = lsdl_constraint(nb_setval(unwanted, _)),
    catch(( test_sandbox:Post, fail ), error(permission_error(call, sandboxed, _), _), true).

test(lists_must_be_known,
     [ forall(member(Goal, [ lsdl_solve(_, [seed(1)|_]), lsdl_solve(_, [_]), lsdl_solve(_, _:[]),
                             lsdl_explain([true|_], _), lsdl_soft([true|_], 1), solve_with(_, _)
                           ])),
       Verdict == instantiation_error
     ]) :-
    verdict(Goal, Verdict).

test(options,
     [ forall(( member(Option-Expected,
                       [ threads(1)-accepted, threads(2)-refused, threads(auto)-refused,
                         threads(_)-instantiation_error, memory_limit(1000000)-accepted,
                         memory_limit(17179869185)-refused, memory_limit(inf)-refused,
                         time_limit(inf)-accepted, no_such_option(1)-refused
                       ]),
                with_option(Option, Goal)
              )),
       Verdict == Expected
     ]) :-
    verdict(Goal, Verdict).

test(the_limits_of_the_server_stand,
     forall(member(Option-Expected,
                   [ time_limit(4.5)-accepted, time_limit(6)-refused, time_limit(inf)-refused,
                     time_limit(_)-instantiation_error, max_iterations(1000)-accepted,
                     max_iterations(1001)-refused, repair_limit(auto)-accepted,
                     repair_limit(inf)-refused
                   ]))) :-
    under_limits(( verdict(lsdl_solve(_, [Option]), Verdict), Verdict == Expected )).

test(every_default_is_accepted, [forall(lsdl_option(Option)), Verdict == accepted]) :-
    verdict(lsdl_set_option(Option), Verdict).

test(private_predicates_are_refused,
     [ forall(member(Goal, [ lsdl_state:set_default(threads(2)), lsdl_core:configure_(_, _),
                             lsdl_arithmetic:post_comparison(all_different(_))
                           ])),
       true(Verdict \== accepted)
     ]) :-
    verdict(Goal, Verdict).

test(a_like_name_is_not_trusted, Verdict == refused) :-
    assertz(lsdl_application:(label(_) :- open(unwanted, write, _))),
    lsdl_application:export(label/1),
    verdict(lsdl_application:label(_), Verdict).

test(a_pengine_answers, [condition(current_module(pengines)), Answers == [3]]) :-
    pengine_event(( small(X), lsdl_solve([X], [maximize(X)]) ), X, Event),
    Event =.. [success, _, Answers|_].

test(a_pengine_refuses,
     [condition(current_module(pengines)), forall(member(Option, [threads(2), time_limit(31)]))]) :-
    pengine_event(( small(X), lsdl_solve([X], [Option]) ), X, Event),
    subsumes_term(error(_, error(permission_error(call, sandboxed, Option), _)), Event).

:- end_tests(sandbox).
