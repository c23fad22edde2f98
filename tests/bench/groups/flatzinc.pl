:- module(bench_flatzinc, []).

/** <module> Reading and posting large FlatZinc files
*/

:- use_module(library(lsdl/flatzinc)).
:- use_module(library(random), [random_between/3]).
:- use_module('../support/measure').
:- use_module('../support/report').

:- public measure/1.

measure(Seeds) :-
    maplist(time_size(Seeds), [10, 100], [Small, Large]),
    Ratio is Large / Small,
    report_table("FlatZinc",
                 "Median CPU time of `lsdl_load_flatzinc/2`. The model is written as MiniZinc \c
                  writes it: reified comparisons, clauses, sums and elements on random variables.",
                 ["File", "Reading and posting (s)", "Target", "Result"]),
    report_row(["10 MB", "~2f"-[Small], "under 3 s", target(Small < 3)]),
    report_row(["100 MB", "~2f"-[Large], "~1f times a tenth's time; at most 15"-[Ratio],
                target(Ratio =< 15)]).

time_size(Seeds, Megabytes, Seconds) :-
    setup_call_cleanup(tmp_file_stream(text, File, Out),
                       ( call_cleanup(write_model(Out, Megabytes), close(Out)),
                         maplist(time_load(File), Seeds, Times)
                       ),
                       delete_file(File)),
    median(Times, Seconds).

time_load(File, Seed, Seconds) :-
    isolated([seed(Seed)], load(File), Seconds).

% The stacks may grow as they may in fzn-lsdl.
load(File, Seconds) :-
    set_prolog_flag(stack_limit, 16 000 000 000),
    cpu_seconds(lsdl_load_flatzinc(File, _), Seconds).

% A block has six variables and six constraints, in over a thousand bytes.
write_model(Out, Megabytes) :-
    set_random(seed(1)),
    Blocks is Megabytes * 1000,
    format(Out, "array [1..2] of int: unit = [1,-1];~n\c
                 array [1..8] of int: prices = [3,1,4,1,5,9,2,6];~n", []),
    forall(between(1, Blocks, Block), declare(Out, Block)),
    forall(between(1, Blocks, Block), constrain(Out, Blocks, Block)),
    format(Out, "solve satisfy;~n", []),
    byte_count(Out, Bytes),
    assertion(Bytes >= Megabytes * 1 000 000).

declare(Out, Block) :-
    block_names(Block, [Choice|Defined]),
    format(Out, "var 1..8: ~w;~n", [Choice]),
    maplist(declare_defined(Out), [bool, bool, '0..1', '1..9', '0..99'], Defined).

declare_defined(Out, Type, Name) :-
    format(Out, "var ~w: ~w ::var_is_introduced :: is_defined_var;~n", [Type, Name]).

constrain(Out, Blocks, Block) :-
    block_names(Block, [Choice, Equal, Before, Count, Price, Total]),
    random_between(1, Blocks, Other),
    block_names(Other, [Rival, RivalEqual, _, _, RivalPrice, _]),
    random_between(1, 8, Value),
    forall(member(Format-Arguments,
                  [ "int_eq_reif(~w,~d,~w):: defines_var(~w)"-[Choice, Value, Equal, Equal],
                    "int_lin_le_reif(unit,[~w,~w],2,~w):: defines_var(~w)"-
                    [Choice, Rival, Before, Before],
                    "bool_clause([~w,~w],[~w])"-[Equal, Before, RivalEqual],
                    "bool2int(~w,~w):: defines_var(~w)"-[Before, Count, Count],
                    "array_int_element(~w,prices,~w):: defines_var(~w)"-[Choice, Price, Price],
                    "int_lin_eq([5,2,1,-1],[~w,~w,~w,~w],0):: defines_var(~w)"-
                    [Count, Price, RivalPrice, Total, Total]
                  ]),
           format(Out, "constraint ~@;~n", [format(Format, Arguments)])).

block_names(Block, Names) :-
    First is 6 * Block,
    Last is First + 5,
    findall(Name, ( between(First, Last, N), format(atom(Name), "X_INTRODUCED_~d_", [N]) ), Names).
