:- module(thesis_trials,
          [ trial/4,                    % +Problem, +Options, +Seed, -Run
            trials/4,                   % +Family, +Variants, +Seeds, -RunLists
            more_seeds/3,               % +Factor, +Seeds, -More
            mean/3,                     % +Key, +Runs, -Mean
            mean_cell/3,                % +Key, +Runs, -Cell
            having/3,                   % +Status, +Runs, -Count
            published_rows/4            % +Heading, +Explanation, +Columns, :Cells
          ]).

/** <module> Runs under the thesis's conditions, and tables of them
*/

:- use_module('../../../examples/lib/checkout').
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(option), [select_option/4]).
:- use_module('../../../examples/lib/outcome', [must_hold/1]).
:- use_module('../../bench/support/instances', [absent_data/1]).
:- use_module('../../bench/support/measure').
:- use_module('../../bench/support/report').
:- use_module(families).
:- use_module(published).

:- meta_predicate published_rows(+, +, +, 3).

:- dynamic remembered/4.                % Family, Options, Seed, Run

%!  trial(+Problem:compound, +Options:list, +Seed:integer, -Run:dict) is det.
%
%   Post Problem with no repair or propagation, search with no lazy pruning unless Options ask for
%   it, and check any solution. Run has lsdl's four counts, the CPU `seconds` of the search, and a
%   `status`: `satisfied`, `unknown` or `failed`. Options are lsdl's, and max_moves(N).

trial(Problem, Options, Seed, Run) :-
    select_option(max_moves(Moves), Options, Given, inf),
    append([mode(batch), propagation(false), lazy(false)|Given], [seed(Seed)], Settings),
    isolated(Settings, post_and_search(Problem, Moves), Run).

post_and_search(problem(Model, Check), Moves, Run) :-
    (   call(Model, Vars)
    ->  garbage_collect,
        cpu_seconds(search(Moves, Vars, Status), Seconds)
    ;   Status = failed, Seconds = 0
    ),
    (   Status == satisfied
    ->  must_hold(call(Check, Vars))
    ;   true
    ),
    findall(Key-Count,
            (   member(Key, [iterations, moves, multiplier_updates, pruned]),
                lsdl_statistics(Key, Count)
            ),
            Counts),
    dict_pairs(Run, run, [status-Status, seconds-Seconds|Counts]).

search(inf, Vars, Status) :-
    !,
    (   lsdl_solve(Vars, [status(Found)])
    ->  Status = Found
    ;   Status = failed
    ).
search(Limit, Vars, Status) :-          % lsdl limits iterations only, so moves are checked between
    lsdl_set_option(max_iterations(20)),
    search(inf, Vars, Found),
    lsdl_statistics(moves, Moves),
    (   Moves > Limit
    ->  Status = unknown
    ;   Found == unknown
    ->  search(Limit, Vars, Status)
    ;   Status = Found
    ).

%!  trials(+Family:compound, +Variants:list(list), +Seeds:list(integer),
%!         -RunLists:list(list(dict))) is semidet.
%
%   The runs of each variant, which is a list of options. Variants take turns, so that a change in
%   the machine's load affects all alike. No run is made twice. Fails if Family's file is absent.

trials(Family, Variants, Seeds, RunLists) :-
    findall(Options-Seed,
            (   member(Seed, Seeds),
                member(Options, Variants),
                \+ remembered(Family, Options, Seed, _)
            ),
            Due),
    (   Due == []
    ->  true
    ;   family_problem(Family, Problem),
        forall(( member(Options-Seed, Due), trial(Problem, Options, Seed, Run) ),
               assertz(remembered(Family, Options, Seed, Run)))
    ),
    maplist(recall(Family, Seeds), Variants, RunLists).

recall(Family, Seeds, Options, Runs) :-
    findall(Run, ( member(Seed, Seeds), remembered(Family, Options, Seed, Run) ), Runs).

%!  more_seeds(+Factor:number, +Seeds:list(integer), -More:list(integer)) is det.
%
%   More has Factor times as many seeds, rounded up.

more_seeds(Factor, Seeds, More) :-
    length(Seeds, Count),
    Last is ceiling(Factor * Count),
    numlist(1, Last, More).

%!  mean(+Key:atom, +Runs:list(dict), -Mean:number) is det.

mean(Key, Runs, Mean) :-
    maplist(get_dict(Key), Runs, Values),
    sum_list(Values, Sum),
    length(Values, Count),
    Mean is Sum / Count.

%!  mean_cell(+Key:atom, +Runs:list(dict), -Cell:pair) is det.

mean_cell(Key, Runs, "~1f"-[Mean]) :-
    mean(Key, Runs, Mean).

%!  having(+Status:atom, +Runs:list(dict), -Count:nonneg) is det.

having(Status, Runs, Count) :-
    aggregate_all(count, ( member(Run, Runs), get_dict(status, Run, Status) ), Count).

%!  published_rows(+Heading:pair, +Explanation:text, +Columns:list, :Cells) is det.
%
%   Print a row for each of the thesis's table, with Heading `Table-Title`. After the problem's name
%   come the cells of call(Cells, Family, PublishedFigures, Row), which fails if data is absent.

published_rows(Table-Title, Explanation, Columns, Cells) :-
    format(string(Heading), "Table ~w: ~w", [Table, Title]),
    report_table(Heading, Explanation, ["Problem"|Columns]),
    forall(published(Table, Family, Figures),
           (   family_label(Family, Label),
               (   call(Cells, Family, Figures, Row)
               ->  report_row([Label|Row])
               ;   absent_data(Reason),
                   report_skipped([Label], ["Problem"|Columns], Reason)
               )
           )).
