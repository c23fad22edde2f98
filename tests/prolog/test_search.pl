:- module(test_search, []).

/** <module> Searching: results, limits, options, statistics and repeatable runs
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/checkout).
:- use_module(support/enumerate).
:- use_module(support/growth).
:- use_module(support/models).
:- use_module(support/settings).
:- use_module(support/subprocess).
:- use_module(support/vocabulary).

limit(time_limit(0.02), time_limit).
limit(time_limit(0), time_limit).
limit(max_iterations(100), max_iterations).
limit(max_iterations(0), max_iterations).

% Random constraints of all kinds that one hidden assignment satisfies.
planted(Seed, Size, Vars, Goals, Definitions) :-
    set_random(seed(Seed)),
    length(Hidden, Size),
    maplist(random_between(-3, 4), Hidden),
    length(Vars, Size),
    pairs_keys_values(Pairs, Vars, Hidden),
    findall(Goal-Definition, entry(Goal, Definition, _), Entries),
    length(Goals, Size),
    maplist(planted_goal(Entries, Pairs), Goals, Definitions).

planted_goal(Entries, Pairs, lsdl:Goal, Definition) :-
    repeat,
    random_member(Entry, Entries),
    copy_term(Entry, Goal-Definition),
    term_variables(Goal, Operands),
    same_length(Operands, Chosen),
    maplist(random_pair(Pairs), Chosen),
    pairs_keys_values(Chosen, Vars, Values),
    \+ \+ ( Operands = Values, Definition ),
    !,
    Operands = Vars.

random_pair(Pairs, Pair) :-
    random_member(Pair, Pairs).

%   trace_of(+Options, -Trace): what a fresh thread finds, and the work that it took.

trace_of(Options, Trace) :-
    thread_self(Me),
    thread_create(( run(Options, Sent), thread_send_message(Me, Sent) ), Thread),
    thread_join(Thread),
    thread_get_message(Trace).

run(Options, Rows-Vars-Totals) :-
    maplist(lsdl_set_option, Options),
    queens(40, Rows),
    lsdl_solve(Rows),
    pigeons(12, Pigeons),
    lsdl_value(Pigeons, _, [max_iterations(1000), status(unknown)]),
    length(Vars, 20),
    Vars ins 1..300,
    all_different(Vars),
    sum(Vars, #=, 1000),
    lsdl_solve(Vars),
    maplist(lsdl_statistics, [iterations, moves, multiplier_updates, pruned, nodes], Totals).

traces(Traces) :-
    findall(Trace, ( preset(Preset), trace_of([preset(Preset), seed(3)], Trace) ), Traces).

:- begin_tests(search).

test(queens, forall(setting(Options))) :-
    with_options(Options, ( queens(20, Rows), lsdl_solve(Rows) )),
    safe_queens(Rows).

test(planted_solutions_are_found, forall(member(Domain, [-3..4, -40..40, -1000..1000]))) :-
    forall(( between(1, 15, Seed), planted(Seed, 12, Vars, Goals, Definitions) ),
           (   Vars ins Domain,
               maplist(call, Goals),
               lsdl_solve(Vars, [max_iterations(1000000)]),
               maplist(call, Definitions)
           ->  true
           ;   throw(lost(Seed))
           )).

test(auto_proves_that_there_is_none, [forall(member(Lazy, [true, false])), fail]) :-
    pigeons(6, Pigeons),
    lsdl_solve(Pigeons, [lazy(Lazy)]).

test(integers_and_repeats_among_the_variables) :-
    X in 1..9,
    lsdl_solve([]),
    lsdl_solve([3, X, X], [status(Status)]),
    integer(X),
    Status == satisfied.

test(only_the_given_variables_are_bound) :-
    [X, Y] ins 1..9,
    X #\= Y,
    lsdl_solve([X]),
    var(Y),
    \+ in_domain(Y, X).

test(connected_constraints_count, fail) :-
    pigeons(5, [Pigeon|_]),
    X #> Pigeon,
    lsdl_solve([X]).

test(unconnected_constraints_do_not, Status == unknown) :-
    pigeons(20, _),
    queens(8, Rows),
    lsdl_solve(Rows),
    safe_queens(Rows),
    lsdl_status(Status).

test(value_leaves_the_term_open) :-
    queens(8, Rows),
    lsdl_value(board(Rows, Free, a), board(First, Kept, a)),
    safe_queens(First),
    var(Free),
    var(Kept),
    Rows = [Row|_],
    First = [Old|_],
    Row #\= Old,
    lsdl_value(Rows, Second),
    safe_queens(Second),
    Second \== First.

test(a_limit_raises, forall(( limit(Limit, Name), preset(Preset) ))) :-
    pigeons(20, Pigeons),
    forall(member(Search, [lsdl_solve(Pigeons), lsdl_value(Pigeons, _)]),
           catch(( call(Search, [Limit, preset(Preset)]), fail ),
                 error(resource_error(Name), _),
                 true)).

test(a_limit_with_status_binds_nothing, forall(( limit(Limit, _), preset(Preset) ))) :-
    pigeons(20, Pigeons),
    lsdl_solve(Pigeons, [Limit, preset(Preset), status(Status)]),
    lsdl_value(Pigeons, Copy, [Limit, preset(Preset), status(Again)]),
    Status-Again == unknown-unknown,
    maplist(var, [Copy|Pigeons]).

test(a_limit_may_be_a_default, error(resource_error(max_iterations))) :-
    pigeons(20, Pigeons),
    with_options([max_iterations(10)], lsdl_solve(Pigeons)).

test(status_does_not_hide_a_proof, fail) :-
    pigeons(4, Pigeons),
    lsdl_solve(Pigeons, [status(_)]).

test(max_iterations_is_kept, [forall(preset(Preset)), Growth == 50]) :-
    pigeons(20, Pigeons),
    growth(iterations, lsdl_solve(Pigeons, [max_iterations(50), preset(Preset), status(_)]),
           Growth).

test(the_first_of_two_options_wins, Growth == 5) :-
    pigeons(20, Pigeons),
    growth(iterations, lsdl_solve(Pigeons, [max_iterations(5), max_iterations(9), status(_)]),
           Growth).

test(defaults, forall(member(Option, [mode(incremental), preset(auto), lazy(true), threads(1),
                                      propagation(true), time_limit(inf), max_iterations(inf)]))) :-
    lsdl_option(Option).

test(every_default_can_be_set_again, After == Before) :-
    findall(Option, lsdl_option(Option), Before),
    maplist(lsdl_set_option, Before),
    findall(Option, lsdl_option(Option), After).

test(defaults_outlive_backtracking, Mode == batch) :-
    with_options([mode(incremental)],
                 ( \+ \+ lsdl_set_option(mode(batch)), lsdl_option(mode(Mode)) )).

test(a_search_leaves_the_defaults, Preset == auto) :-
    lsdl_solve([], [preset(max)]),
    lsdl_option(preset(Preset)).

test(statistics_grow, forall(member(Key, [iterations, moves, multiplier_updates, nodes,
                                          search_time, memory]))) :-
    growth(Key, ( pigeons(100, _), pigeons(6, Few), \+ lsdl_solve(Few) ), Growth),
    Growth > 0.

test(statistics_enumerate) :-
    findall(Key, ( lsdl_statistics(Key, Value), number(Value) ), Keys),
    subset([iterations, moves, multiplier_updates, pruned, nodes, search_time, memory], Keys).

test(backtracking_frees_memory) :-
    _ in 1..2,
    Round = forall(between(1, 20, _), ( queens(12, Rows), lsdl_solve(Rows) )),
    growth(memory, Round, _),
    growth(memory, forall(between(1, 5, _), Round), Growth),
    Growth < 10000.

test(runs_repeat, Again == Trace) :-
    trace_of([], Trace),
    trace_of([], Again).

test(the_seed_matters) :-
    trace_of([seed(1)], One),
    trace_of([seed(2)], Other),
    One \== Other.

test(portable_kernels_give_the_same_run, Portable == Traces) :-
    traces(Traces),
    current_prolog_flag(executable, Swipl),
    checkout_path(prolog, Library),
    atom_concat('library=', Library, SearchPath),
    module_property(test_search, file(File)),
    must_run(Swipl,
             [ '-f', none, '--no-packs', '-p', SearchPath,
               '-g', 'test_search:traces(Traces), writeq(Traces)', '-t', halt, File
             ],
             [environment(['LSDL_KERNELS'=portable])], Output),
    term_string(Portable, Output).

:- end_tests(search).
