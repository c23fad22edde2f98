/*  Give each radio link a frequency that keeps its distance from the
    frequencies of the links near it.

        swipl examples/celar.pl examples/data/var-valley.txt
*/

:- use_module(lib/example).
:- use_module(lib/celar).
:- use_module(library(lsdl)).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    command_line(Argv,
                 [ about("Assign radio frequencies. Prints a line \c
                          `LINK FREQUENCY` for each link."),
                   argument('FILE', file, File,
                            "varID.txt, with domID.txt and ctrID.txt beside it"),
                   picture("the course of the search")
                 ], Options),
    within_limit(Options, read_celar(File, Network)),
    solve(frequency_plan(Network, Frequencies), Frequencies, Options, Samples),
    must_hold(interference_free(Network, Frequencies)),
    save_picture(Options, trace(Samples, [title("Frequency assignment"), subtitle(File)])),
    Network = network(Links, Distances),
    maplist(print_link, Links, Frequencies),
    maplist(length, [Links, Distances], Sizes),
    solved("links ~d, constraints ~d", Sizes).

print_link(Link-_, Frequency) :-
    format("~d ~d~n", [Link, Frequency]).

%!  frequency_plan(+Network, -Frequencies:list) is semidet.
%
%   The model: Frequencies has a variable for each link.

frequency_plan(network(Links, Distances), Frequencies) :-
    maplist(link_frequency, Links, Frequencies),
    FrequencyOf =.. [frequencies|Frequencies],
    maplist(keep_distance(FrequencyOf), Distances).

link_frequency(_-[First|Others], Frequency) :-
    foldl(add_value, Others, First, Domain),
    Frequency in Domain.

add_value(Value, Domain, Domain \/ Value).

keep_distance(FrequencyOf, distance(I, J, Op, K)) :-
    arg(I, FrequencyOf, F),
    arg(J, FrequencyOf, G),
    apart(Op, F, G, K).

apart(>, F, G, K) :- abs(F-G) #> K.
apart(=, F, G, K) :- abs(F-G) #= K.

%!  interference_free(+Network, +Frequencies:list) is semidet.
%
%   The check, which uses no constraints.

interference_free(network(Links, Distances), Frequencies) :-
    maplist(integer, Frequencies),
    pairs_values(Links, Allowed),
    maplist(memberchk, Frequencies, Allowed),
    FrequencyOf =.. [frequencies|Frequencies],
    forall(member(distance(I, J, Op, K), Distances),
           (   arg(I, FrequencyOf, F),
               arg(J, FrequencyOf, G),
               Gap is abs(F-G),
               compare(Op, Gap, K)
           )).
