:- module(lsdl_messages, []).
:- set_module(base(system)).
:- use_module(library(lists)).

/** <module> The words for lsdl's errors and notices */

:- multifile prolog:message//1, prolog:message_context//1.

prolog:message(lsdl(no_solution)) -->
    [ 'These constraints have no solution.' ].
prolog:message(lsdl(no_solution_yet)) -->
    [ 'No solution is known yet. lsdl_solve/1 searches for longer.' ].
prolog:message(error(resource_error(Limit), Context)) -->
    { subsumes_term(lsdl_gave_up(_), Context) },
    [ 'lsdl gave up at its ~w, with neither a solution nor a proof that there is none.'-[Limit], nl,
      'Raise the limit, or pass status(S) to get `unknown` instead of this error.'
    ].

prolog:message(error(resource_error(expression_size), _)) -->
    [ 'This term has more than 2^24 nodes, counting a shared subterm wherever it occurs.', nl,
      'Give such a subterm a variable of its own.'
    ].

prolog:message(lsdl(progress(Place, Seconds, Violations, Costs, Bounds, Rate))) -->
    ( { Place == terminal } -> [at_same_line, '\r'-[]] ; [] ),
    [ 'lsdl: ~1f s, '-[Seconds] ],
    (   { Costs == [] }
    ->  [ '~D violated'-[Violations] ]
    ;   { atomic_list_concat(Costs, ' / ', Best) },
        [ 'best ~w'-[Best] ]
    ),
    (   { member(Bound, Bounds), integer(Bound) }
    ->  { atomic_list_concat(Bounds, ' / ', Proved) },
        [ ', bound ~w'-[Proved] ]
    ;   []
    ),
    { Moves is round(Rate) },
    [ ', ~D moves/s'-[Moves] ],
    ( { Place == terminal } -> ['\e[K'-[], flush] ; [] ).
prolog:message(lsdl(progress_ended)) -->
    [ at_same_line, '\r\e[K'-[], flush ].
prolog:message(lsdl(verbose(Seconds, Event))) -->
    [ '% lsdl, ~3f s: '-[Seconds] ],
    event(Event).

event(store(Variables, Constraints)) -->
    [ 'store: variables ~D, constraints ~D'-[Variables, Constraints] ].
event(learner(Variables, Clauses, Sets, Edges, Rows, Propagators, Defaults)) -->
    [ 'learner: variables ~D, clauses ~D, at-most-ones ~D, differences ~D, rows ~D, \c
       propagators ~D, constraints with only the default reason ~D'-
      [Variables, Clauses, Sets, Edges, Rows, Propagators, Defaults]
    ].
event(applies(Method)) -->
    [ 'using ~w'-[Method] ].
event(solution(Method, Costs)) -->
    (   { Costs == [] }
    ->  [ 'a solution, by ~w'-[Method] ]
    ;   { atomic_list_concat(Costs, ' / ', Best) },
        [ 'best ~w, by ~w'-[Best, Method] ]
    ).
event(bounds(Method, Bounds)) -->
    { atomic_list_concat(Bounds, ' / ', Proved) },
    [ 'bound ~w, by ~w'-[Proved, Method] ].
event(refuted(Method)) -->
    [ 'no solution, by ~w'-[Method] ].

prolog:message_context(Context) -->
    { nonvar(Context) },
    context(Context).

context(lsdl_option(Option)) -->
    [ ' in the option ~p'-[Option] ].
context(lsdl_range(Culprit)) -->
    [ nl, 'Global constraints and searches take integers within 2^62-1 of zero' ],
    (   { var(Culprit) }
    ->  []
    ;   [ ': ~W'-[Culprit, [max_depth(12), quoted(true), portray(true), module(lsdl)]] ]
    ).
context(lsdl_unbounded(Objective)) -->
    [ nl, 'The objective ~W has no bound: it improves beyond 2^60.'-
          [Objective, [max_depth(12), quoted(true), portray(true), module(lsdl)]]
    ].
context(lsdl_not_only_posts(_)) -->
    [ nl, 'A wish or an assumption must have one answer, and do nothing but post constraints.' ].
context(lsdl_memory_limit(_)) -->
    [ nl, 'The store would exceed its option memory_limit/1.' ].
context(lsdl_wrong_solution(_)) -->
    [ nl, 'A solution failed its final check and was withheld. This is a bug in lsdl.' ].
