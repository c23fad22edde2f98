:- module(bench_bounds, []).

/** <module> Costs and bounds on 0/1 programs, beside CP-SAT and the linear relaxation

A program is program(Costs, Rows). The sum of Costs is minimised, and a row is
row(Terms, Relation, Limit), with terms Coefficient-Place.
*/

:- use_module(library(http/json), [json_write/3]).
:- use_module(library(lsdl)).
:- use_module(library(random), [random_between/3]).
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../../prolog/support/checkout').
:- use_module('../../prolog/support/subprocess').
:- use_module('../contest/options').
:- use_module('../solvers/solvers').
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

measure(Seeds) :-
    time_limit(10, Limit),
    Early is Limit / 5,
    format(string(Explanation),
           "Generated 0/1 programs: a knapsack with 300 items and 10 dimensions, whose gains \c
            count as negative costs, and uncapacitated facility location with 50 sites and 250 \c
            customers as a matrix. Costs after ~w s and lsdl's bound after ~w s of wall time, \c
            posting included. CP-SAT has one worker; GLOP solves the relaxation. Each seed has an \c
            instance of its own, and a figure is the median of theirs.", [Limit, Early]),
    Columns = ["Model", "lsdl", "CP-SAT", "Above it", "Within 1%", "Bound", "Relaxation",
               "Below it", "Within 1%"],
    report_table("Costs and bounds", Explanation, Columns),
    solver_state(cpsat, State),
    forall(member(Model, [knapsack(300, 10), facilities(50, 250)]),
           (   State = absent(Reason)
           ->  report_skipped(["~w"-[Model]], Columns, Reason)
           ;   maplist(run(Model, Limit, Early), Seeds, Runs),
               report_model(Model, Runs)
           )).

report_model(Model, Runs) :-
    column_medians(Runs, [Cost, Peer, Above, Bound, Relaxed, Below]),
    report_row(["~w"-[Model], Cost, Peer, "~2f%"-[Above], target(Above =< 1),
                Bound, "~1f"-[Relaxed], "~2f%"-[Below], target(Below =< 1)]).

run(Model, Limit, Early, Seed, [Cost, Peer, Above, Bound, Relaxed, Below]) :-
    set_random(seed(Seed)),
    program(Model, Program),
    isolated([seed(Seed)], solve(Program, Limit), Cost-_),
    isolated([seed(Seed)], solve(Program, Early), _-Bound),
    peers(Program, Seed, Limit, Peer, Relaxed),
    must_hold(Bound =< min(Cost, Peer)),
    (   Cost == inf
    ->  Above is inf
    ;   Peer == inf
    ->  Above is -inf
    ;   Above is 100 * (Cost - Peer) / abs(Peer)
    ),
    Below is 100 * (Relaxed - Bound) / abs(Relaxed).

solve(program(Costs, Rows), Limit, Found-Bound) :-
    get_time(Start),
    same_length(Costs, Xs),
    Vars =.. [vars|Xs],
    lsdl_batch(( Xs ins 0..1, maplist(post_row(Vars), Rows), scalar_product(Costs, Xs, #=, Cost) )),
    get_time(Posted),
    Left is max(0, Limit - (Posted - Start)),
    lsdl_solve(Xs, [minimize(Cost), time_limit(Left), status(Status), bound(Bound)]),
    (   Status == unknown
    ->  Found = inf
    ;   must_hold(maplist(row_holds(Vars), Rows)),
        aggregate_all(sum(C * X), ( nth1(Place, Costs, C), arg(Place, Vars, X) ), Found)
    ).

post_row(Vars, row(Terms, Relation, Limit)) :-
    pairs_keys_values(Terms, Coefficients, Places),
    maplist(variable_at(Vars), Places, Xs),
    scalar_product(Coefficients, Xs, Relation, Limit).

variable_at(Vars, Place, X) :- arg(Place, Vars, X).

row_holds(Vars, row(Terms, Relation, Limit)) :-
    aggregate_all(sum(C * X), ( member(C-Place, Terms), arg(Place, Vars, X) ), Sum),
    ( Relation == (#=) -> Sum =:= Limit ; Sum =< Limit ).

peers(program(Costs, Rows), Seed, Limit, Cost, Relaxed) :-
    findall([Coefficients, Places, Relation, Most],
            (   member(row(Terms, Relation, Most), Rows),
                pairs_keys_values(Terms, Coefficients, Places)
            ),
            Lists),
    cpsat_python(Python),
    checkout_path('tests/bench/solvers/linear.py', Script),
    setup_call_cleanup(tmp_file_stream(text, File, Stream),
                       ( call_cleanup(json_write(Stream, [Costs, Lists], [width(0)]),
                                      close(Stream)),
                         must_run(Python, [Script, File, Seed, Limit], [], Output)
                       ),
                       delete_file(File)),
    term_string(Cost-Relaxed, Output).

% After Chu and Beasley (1998): gains follow the weights, and a quarter of each total fits.
program(knapsack(Items, Dimensions), program(Costs, Rows)) :-
    findall(Weights, ( between(1, Dimensions, _), random_list(Items, 1000, Weights) ), Matrix),
    transpose(Matrix, Columns),
    findall(Cost,
            (   member(Column, Columns),
                sum_list(Column, Weight),
                Cost is -(Weight // Dimensions + random(500))
            ),
            Costs),
    numlist(1, Items, Places),
    findall(row(Terms, #=<, Room),
            (   member(Weights, Matrix),
                sum_list(Weights, Total),
                Room is Total // 4,
                pairs_keys_values(Terms, Weights, Places)
            ),
            Rows).
% The sites' variables come first, and then one row of the matrix for each customer.
program(facilities(Sites, Customers), program(Costs, Rows)) :-
    maplist(random_points, [Sites, Customers], [Places, Homes]),
    findall(Opening, ( member(_, Places), random_between(1000, 3000, Opening) ), Openings),
    findall(Distance,
            (   member([X, Y], Homes),
                member([U, V], Places),
                Distance is round(sqrt((X - U) ** 2 + (Y - V) ** 2))
            ),
            Distances),
    append(Openings, Distances, Costs),
    findall(Row, ( between(1, Customers, Customer), service_row(Sites, Customer, Row) ), Rows).

service_row(Sites, Customer, row(Terms, #=, 1)) :-
    findall(1-Place, ( between(1, Sites, Site), Place is Customer * Sites + Site ), Terms).
service_row(Sites, Customer, row([1-Place, -1-Site], #=<, 0)) :-
    between(1, Sites, Site),
    Place is Customer * Sites + Site.

random_points(Count, Points) :-
    findall(Point, ( between(1, Count, _), random_list(2, 1000, Point) ), Points).

random_list(Length, Most, List) :-
    length(List, Length),
    maplist(random_between(1, Most), List).
