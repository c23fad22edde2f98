:- module(example_timetable_counting,
          [ overfull/4                  % +School, +Session, -Rules, -Conclusion
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(clash).

:- set_prolog_flag(optimise, true).

/** <module> Timetables that counting shows to be impossible

A search would have to try every way to put 21 exams in 20 slots.
*/

%!  overfull(+School, +Session, -Rules:list, -Conclusion:pair) is semidet.
%
%   The Rules of timetable.pl cannot all hold, for the reason in the sentence
%   Conclusion. Failure proves nothing.

overfull(School, session(Days, PerDay, Seats), [slots|Rules], Conclusion) :-
    Slots is Days * PerDay,
    once(shortage(School, Slots, Seats, Rules, Conclusion)).

shortage(school(Exams, _, _), _, Seats, [seats|Rules], "An exam must fit in one slot"-[]) :-
    larger_than(Exams, Seats, Rules),
    Rules \== [].
shortage(school(Exams, _, _), Slots, Seats, [seats],
         "The exams need ~D seats in all, and the slots have ~D"-[Needed, Offered]) :-
    integer(Seats),
    aggregate_all(sum(Sitters), member(exam(_, Sitters), Exams), Needed),
    Offered is Slots * Seats,
    Needed > Offered.
shortage(school(_, Students, _), Slots, _, [sits(Name, Sat)],
         "These ~D exams need a slot each"-[Count]) :-
    member(Name-Sat, Students),
    length(Sat, Count),
    Count > Slots.
shortage(school(Exams, _, _), Slots, Seats, [seats|Rules],
         "A slot holds at most ~D of these ~D exams"-[Most, Count]) :-
    integer(Seats),
    length(Exams, Total),
    Limit is Total // Slots,
    between(1, Limit, Most),
    Size is Seats // (Most + 1),
    larger_than(Exams, Size, Rules),
    length(Rules, Count),
    Count > Most * Slots.
shortage(school(Exams, Students, Links), Slots, Seats, Rules,
         "No two of these ~D exams can share a slot: ~w"-[Count, Listed]) :-
    findall(A-B, ( member(link(A, B, _), Links) ; too_large_together(Exams, Seats, A, B) ), Edges),
    length(Exams, Total),
    Count is Slots + 1,
    clique(Total, Edges, Count, Clique),
    clique_rules(Clique, Students, Rules),
    findall(Name, ( member(Exam, Clique), nth1(Exam, Exams, exam(Name, _)) ), Names),
    listed(Names, Listed).

larger_than(Exams, Size, Rules) :-
    findall(size(Exam), ( nth1(Exam, Exams, exam(_, Sitters)), Sitters > Size ), Rules).

too_large_together(Exams, Seats, A, B) :-
    integer(Seats),
    nth1(A, Exams, exam(_, Large)),
    2 * Large > Seats,
    nth1(B, Exams, exam(_, Other)),
    A =\= B,
    Large + Other > Seats.

%   Few students who between them link the exams, those who sit most of them
%   first. Any pair that is left is kept apart by the seats.

clique_rules(Clique, Students, Rules) :-
    findall(A-B, ( append(_, [A|Later], Clique), member(B, Later) ), Pairs),
    findall(Count-sits(Name, Sat),
            (   member(Name-All, Students),
                intersection(All, Clique, Sat),
                length(Sat, Count),
                Count > 1
            ),
            Counted),
    sort(1, @>=, Counted, Sorted),
    pairs_values(Sorted, Candidates),
    linking(Candidates, Pairs, Rules).

linking(_, [], []) :-
    !.
linking([], Pairs, [seats|Rules]) :-
    findall(size(Exam), ( member(A-B, Pairs), member(Exam, [A, B]) ), Sizes),
    sort(Sizes, Rules).
linking([sits(Name, Sat)|Candidates], Pairs, Rules) :-
    exclude(both_in(Sat), Pairs, Left),
    ( Left == Pairs -> Rules = Others ; Rules = [sits(Name, Sat)|Others] ),
    linking(Candidates, Left, Others).

both_in(Set, A-B) :-
    memberchk(A, Set),
    memberchk(B, Set).


                 /*******************************
                 *            CLIQUES           *
                 *******************************/

%   From each vertex in turn, keep adding the neighbour that leaves the most
%   candidates. A set of vertices is an integer with a bit for each.

clique(Vertices, Edges, Size, Clique) :-
    findall(From-To, ( member(A-B, Edges), member(From-To, [A-B, B-A]) ), Arcs),
    keysort(Arcs, Sorted),
    group_pairs_by_key(Sorted, Adjacent),
    functor(Neighbours, neighbours, Vertices),
    maplist(set_neighbours(Neighbours), Adjacent),
    member(Start-_, Adjacent),
    arg(Start, Neighbours, Candidates),
    Missing is Size - 1,
    grow(Missing, Candidates, Neighbours, Others),
    !,
    sort([Start|Others], Clique).

set_neighbours(Neighbours, Vertex-List) :-
    foldl(add_vertex, List, 0, Set),
    arg(Vertex, Neighbours, Set).

add_vertex(Vertex, Set0, Set) :-
    Set is Set0 \/ 1 << Vertex.

grow(0, _, _, []) :-
    !.
grow(Missing, Candidates, Neighbours, [Vertex|Vertices]) :-
    popcount(Candidates) >= Missing,
    best_candidate(Candidates, Candidates, Neighbours, -1, none, Vertex),
    arg(Vertex, Neighbours, Set),
    Left is Candidates /\ Set,
    Fewer is Missing - 1,
    grow(Fewer, Left, Neighbours, Vertices).

best_candidate(0, _, _, _, Best, Best) :-
    !.
best_candidate(Untried, Candidates, Neighbours, Most, Best0, Best) :-
    Vertex is lsb(Untried),
    Rest is Untried /\ (Untried - 1),
    arg(Vertex, Neighbours, Set),
    Count is popcount(Candidates /\ Set),
    (   Count > Most
    ->  best_candidate(Rest, Candidates, Neighbours, Count, Vertex, Best)
    ;   best_candidate(Rest, Candidates, Neighbours, Most, Best0, Best)
    ).
