:- module(bench_catalogue,
          [ chosen_instance/2,          % ?Use, -Instance
            instance_name/2,            % +Instance, -Name
            instance_family/2,          % +Instance, -Family
            best_known/2,               % ?Instance, ?Cost
            needs_proof/1,              % +Instance
            must_know_chosen_instances/0
          ]).

/** <module> Which instances are measured, and what is asked of lsdl on each

An instance is a term whose name is its family. problems.pl turns it into data.
*/

:- use_module(library(lists), [list_to_set/2, member/2]).
:- use_module(options).

%   entry(?Use, ?Instance). Use is one of:
%
%     - compared: satisfiable, and run under every solver
%     - within(Seconds): satisfiable, and lsdl should take less than this
%     - hard: satisfiable, and slow enough to show what threads gain
%     - spelt: optimised in several spellings, with no best known cost
%     - optimised(Goal): Goal is `proof`, `optimum`, percent(P) or plus(N) above the best known

entry(compared, colouring(Graph, Colours)) :-
    member(Graph-Colours,
           [ myciel5-6, queen8_8-9, school1-14, le450_15c-15, flat300_20_0-20, 'DSJC125.1'-5,
             'DSJC125.5'-17, 'DSJC250.1'-8, 'DSJC250.5'-29, 'g250.15'-15
           ]).
entry(compared, frb(Name)) :-
    member(Name, ['frb30-15-1', 'frb35-17-1', 'frb40-19-1']).
entry(compared, celar(Name)) :-
    member(Name, ['2-f24', '8-f10', '11', '14-f27']).
entry(compared, carseq(Name)) :-
    member(Name, ['60-01', '75-05', '90-05', hard/'4-72', hard/'16-81', hard/'41-66']).
entry(compared, queens(N)) :-
    member(N, [100, 500, 2000]).
entry(compared, magic(N)) :-
    member(N, [10, 20, 30]).
entry(compared, qwh(Name)) :-
    member(Name, ['qwh-o30-h374-01', 'qwh-o30-h374-02', 'qwh-o30-h375-01']).
entry(within(2), Instance) :-
    member(Instance,
           [ colouring('DSJC125.5', 17), colouring('DSJC250.5', 29), colouring(le450_15c, 15),
             frb('frb40-19-1'), celar('11'), celar('8-f10'), celar('14-f27')
           ]).
entry(within(10), magic(30)).
entry(within(30), colouring('DSJC250.5', 28)).
entry(within(30), qwh(Name)) :-
    entry(compared, qwh(Name)).
entry(hard, rb(N)) :-
    member(N, [45, 48, 50, 53]).
entry(hard, latin(N)) :-
    member(N, [42, 44]).
entry(spelt, Instance) :-
    member(Instance, [ packing(60), packing(120), packing(250), flexible(10), flexible(15),
                       flexible(20), routing(30), routing(60), routing(100)
                     ]).
entry(optimised(Goal), Instance) :-
    optimised(Instance, _, Goal).

%   optimised(?Instance, ?BestKnown, ?Goal). The costs are those that the public data lists.

optimised(jobshop(ft06), 55, proof).
optimised(jobshop(la01), 666, proof).
optimised(jobshop(ft10), 930, percent(2)).
optimised(jobshop(la16), 945, percent(2)).
optimised(jobshop(la21), 1046, percent(2)).
optimised(rcpsp(j301_1), 43, plus(1)).
optimised(rcpsp(j305_1), 53, plus(1)).
optimised(rcpsp(j3013_1), 58, plus(1)).
optimised(rcpsp(j3025_1), 93, plus(1)).
optimised(rcpsp(j3045_1), 82, plus(1)).
optimised(rcpsp(j601_1), 77, percent(3)).
optimised(rcpsp(j605_1), 76, percent(3)).
optimised(rcpsp(j6021_1), 103, percent(3)).
optimised(tsp(berlin52), 7542, optimum).
optimised(tsp(kroA100), 21282, percent(1)).
optimised(wishes(hard/'6-76'), 6, plus(1)).
optimised(wishes(hard/'10-93'), 3, plus(1)).
optimised(wishes(hard/'19-71'), 2, plus(1)).
optimised(assignment(50), computed, percent(1)).

quick(colouring(le450_15c, 15)).
quick(frb('frb30-15-1')).
quick(celar('11')).
quick(carseq('90-05')).
quick(queens(100)).
quick(magic(10)).
quick(qwh('qwh-o30-h374-01')).
quick(jobshop(ft10)).
quick(rcpsp(j301_1)).
quick(tsp(berlin52)).
quick(wishes(hard/'6-76')).
quick(assignment(50)).
quick(packing(60)).
quick(flexible(10)).
quick(routing(30)).

%!  chosen_instance(?Use:callable, -Instance:compound) is nondet.
%
%   Instance has this Use, and the command line does not leave it out.

chosen_instance(Use, Instance) :-
    entry(Use, Instance),
    instance_family(Instance, Family),
    chosen(families, Family),
    instance_name(Instance, Name),
    chosen(instances, Name),
    (   setting(quick(true))
    ->  quick(Instance)
    ;   true
    ).

%!  must_know_chosen_instances is det.
%
%   Halt with a message if the command line names an unknown family or instance.

must_know_chosen_instances :-
    forall(member(Option-Naming, [families-instance_family, instances-instance_name]),
           (   findall(Name, ( entry(_, Instance), call(Naming, Instance, Name) ), All),
               list_to_set(All, Names),
               must_list_only(Option, Names)
           )).

%!  best_known(?Instance:compound, ?Cost:integer) is nondet.
%
%   Cost is the published one.

best_known(Instance, Cost) :-
    optimised(Instance, Cost, _),
    integer(Cost).

%!  needs_proof(+Instance:compound) is semidet.

needs_proof(Instance) :-
    once(optimised(Instance, _, proof)).

%!  instance_family(+Instance:compound, -Family:atom) is det.

instance_family(Instance, Family) :-
    functor(Instance, Family, _).

%!  instance_name(+Instance:compound, -Name:atom) is det.

instance_name(colouring(Graph, Colours), Name) :-
    !,
    atomic_list_concat([Graph, Colours], /, Name).
instance_name(Instance, Name) :-
    Instance =.. [Family, Which],
    (   memberchk(Family, [frb, qwh, jobshop, rcpsp, tsp])
    ->  Name = Which
    ;   Which = _Folder/File
    ->  atomic_list_concat([Family, File], -, Name)
    ;   atomic_list_concat([Family, Which], -, Name)
    ).
