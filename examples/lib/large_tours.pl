:- module(example_large_tours,
          [ first_tour/3,               % +Measure, +Cities, -Tour
            legs/3,                     % +Measure, +Tour, -Distances
            best_tour/7                 % :Shortest, +Measure, +Options, +First, -Tour, -Status,
                                        % -Samples
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(distances).
:- use_module(time_limit).

:- set_prolog_flag(optimise, true).

/** <module> A tour in time, however many cities there are

The model of n cities holds n^2 distances, which may be more than there is time or memory for.
Those of a stretch of the tour are few, so the same model then shortens one stretch after another.
A tour is a list of cities, as in distances.pl.
*/

:- meta_predicate best_tour(5, +, +, +, -, -, -).

%!  first_tour(+Measure, +Cities:list, -Tour:list) is det.
%
%   Tour follows a curve that fills the space, so the cities of a stretch lie close together.
%   Cities without coordinates keep their order.

first_tour(listed(_, _, _), Cities, Cities) :-
    !.
first_tour(Type, Cities, Tour) :-
    dimensions(Type, Dimensions),
    length(Cities, Count),
    ( Dimensions =:= 2 -> Axes = [2, 3] ; Axes = [2, 3, 4] ),
    phrase(curve(Count, Cities, Axes), Tour).

%   Hilbert's curve, cut at medians so that it suits any density. An axis is an argument of
%   city/4, negated if the curve runs against it. The curve starts where all Axes do, and ends at
%   the far end of the first. In space, a third axis takes the place of the second in turns.

curve(Count, Cities, [Along, Across|Others]) -->
    (   { Count =< 1 }
    ->  foldl(emit, Cities)
    ;   { halves(Along, Count-Cities, Near, Far),
          Back is -Along,
          Down is -Across,
          halves(Across, Near, N1-First, N2-Second),
          halves(Down, Far, N3-Third, N4-Fourth),
          append(Others, [Along], Left),
          append(Others, [Across], Ahead),
          append(Others, [Back], Right)
        },
        curve(N1, First, [Across|Left]),
        curve(N2, Second, [Along|Ahead]),
        curve(N3, Third, [Along|Ahead]),
        curve(N4, Fourth, [Down|Right])
    ).

emit(City) --> [City].

halves(Axis, Count-Cities, Half-Front, Rest-Back) :-
    Argument is abs(Axis),
    ( Axis > 0 -> Order = (@=<) ; Order = (@>=) ),
    sort(Argument, Order, Cities, Sorted),
    Half is Count // 2,
    Rest is Count - Half,
    length(Front, Half),
    append(Front, Back, Sorted).

%!  legs(+Measure, +Tour:list, -Distances:list(integer)) is det.
%
%   Distances has the distance from each city of Tour to the next, and from the last to the first.

legs(Measure, [First|Others], Distances) :-
    append(Others, [First], Nexts),
    maplist(distance(Measure), [First|Others], Nexts, Distances).

tour_length(Measure, Tour, Length) :-
    legs(Measure, Tour, Legs),
    sum_list(Legs, Length).

%!  best_tour(:Shortest, +Measure, +Options:list, +First:list, -Tour:list,
%!            -Status, -Samples:list) is det.
%
%   Tour is the shortest that is found within the time limit, at worst First. Samples is a trace for
%   library(lsdl/plot), with pairs Seconds-Bound among them. Status is as for optimise/5.
%   call(Shortest, Distances, Options, Places, Status, Samples) solves the model: Places are those
%   of the rows of Distances, from 1, in the order of a tour.

best_tour(Shortest, Measure, Options, First, Tour, Status, [Sample|Samples]) :-
    get_time(Start),
    Job = job(Shortest, Measure, Options, Start),
    sample(Job, First, Sample),
    length(First, Count),
    (   affordable(at_ease, Count, Options, Size),
        Size >= Count
    ->  phrase(whole(Job, Options, First, Tour, Status), Samples)
    ;   phrase(in_passes(Job, Options, Count, First, Tour, Status), Samples)
    ),
    !.

%   The short first pass leaves a fair tour even if a larger model never gets to its search.

in_passes(Job, Options, Count, First, Tour, Status) -->
    pass(Job, Options, 8, First, Fair),
    (   { affordable(barely, Count, Options, Size), Size >= Count }
    ->  whole(Job, Options, Fair, Tour, Status)
    ;   pass(Job, Options, 2, Fair, Good),
        pass(Job, Options, 1, Good, Tour),
        { Status = satisfied }
    ).

%   Models of Size cities each have Count * Size distances in all. One of 3,500 cities takes about
%   a gigabyte.

affordable(Margin, Count, Options, Size) :-
    seconds_left(Options, Seconds),
    distances_a_second(Margin, Rate),
    ( Seconds == inf -> Size = 3500 ; Size is truncate(min(3500, Rate * (Seconds / Count))) ).

%   One to two million can be computed, posted and read by the search in a second.

distances_a_second(at_ease, 400_000).
distances_a_second(barely,  750_000).

sample(job(_, Measure, _, Start), Tour, sample(Seconds, 0, [Length])) :-
    tour_length(Measure, Tour, Length),
    get_time(Now),
    Seconds is Now - Start.

%   In the order of the file, so that the search does not depend on the tour so far.

whole(Job, Options, Tour0, Tour, Status) -->
    { sample(Job, Tour0, sample(Offset, _, [Known])),
      msort(Tour0, Cities)
    },
    (   { solved(Job, Options, Cities, =, Tour, Status, Trace),
          sample(Job, Tour, sample(_, _, [Length])),
          Length =< Known
        }
    ->  foldl(later_sample(Offset, Known), Trace)
    ;   { Tour-Status = Tour0-satisfied }
    ).

later_sample(Offset, _, Seconds-Bound) -->
    { Later is Offset + Seconds },
    [Later-Bound].
later_sample(Offset, Known, sample(Seconds, _, Costs)) -->
    { Later is Offset + Seconds,
      min_list([Known|Costs], Length)
    },
    [sample(Later, 0, [Length])].

%   Fails if time runs out. call(Adjust, Table, Distances) gives the model's distances.

:- meta_predicate solved(+, +, +, 2, -, -, -).

solved(job(Shortest, Measure, Options, _), Share, Cities, Adjust, Tour, Status, Trace) :-
    catch(findall(Places-Status-Trace,
                  (   get_time(Start),
                      within_limit(Options, distance_table(Measure, Cities, Table)),
                      call(Adjust, Table, Distances),
                      get_time(Now),
                      Spent is Now - Start,
                      allowance(Options, Share, Spent, Seconds),
                      once(call(Shortest, Distances, [started(Now), time_limit(Seconds)|Options],
                                Places, Status, Trace))
                  ),
                  [Places-Status-Trace]),
          time_limit_exceeded,
          fail),
    CityAt =.. [cities|Cities],
    maplist(city_at(CityAt), Places, Tour).

%   A model has the time of Share, but more if that would not let it get to its search. Posting it,
%   and checking and freeing it afterwards, take time in proportion to that Spent on its table.

allowance(Options, Share, Spent, Seconds) :-
    maplist(seconds_left, [Options, Share], [Left, Due]),
    (   Due == inf
    ->  Seconds = inf
    ;   Seconds is min(Left - Spent / 3, max(Due, 3 * Spent + 0.002))
    ).

city_at(CityAt, Place, City) :-
    arg(Place, CityAt, City).

%   A pass takes one of so many Parts of the time. It turns the tour by half a stretch, so that the
%   stretches of the next straddle the ends of its own.

pass(Job, Options, Parts, Tour0, Tour) -->
    { share(Options, Parts, Share),
      length(Tour0, Count),
      affordable(at_ease, Count, Share, Size),
      Stretches is max(2, ceiling(Count / max(20, Size))),
      phrase(stretches(Stretches, Count, Tour0, Job, Share), Shorter),
      Shift is Count // Stretches // 2,
      length(Front, Shift),
      append(Front, Back, Shorter),
      append(Back, Front, Tour),
      sample(Job, Tour, Sample)
    },
    [Sample].

share(Options, Parts, [started(Now), time_limit(Seconds)|Options]) :-
    seconds_left(Options, Left),
    get_time(Now),
    ( Left == inf -> Seconds = inf ; Seconds is Left / Parts ).

stretches(0, _, _, _, _) -->
    !.
stretches(Stretches, Count, Cities, Job, Options) -->
    { Size is Count // Stretches,
      length(Stretch, Size),
      append(Stretch, Later, Cities),
      share(Options, Stretches, Share),
      ( shorter(Job, Share, Stretch, Path) -> true ; Path = Stretch ),
      Fewer is Stretches - 1,
      Rest is Count - Size
    },
    foldl(emit, Path),
    stretches(Fewer, Rest, Later, Job, Options).

%   Path has the ends of Stretch. It is a round trip in which the way back is too cheap to miss.

shorter(Job, Share, Stretch, Path) :-
    Job = job(_, Measure, Options, _),
    \+ seconds_left(Options, 0),
    Stretch = [First|Others],
    once(append([Second|Inner], [Last], Others)),
    tour_length(Measure, Stretch, Before),
    Reward is -abs(Before) - 1,
    solved(Job, Share, [First, Last, Second|Inner], way_back(Measure, Reward), [First|Round], _, _),
    ( Round = [Last|_] -> reverse(Round, Onward) ; Onward = Round ),
    last(Onward, Last),
    Path = [First|Onward],
    tour_length(Measure, Path, After),
    After < Before.

%   Symmetric distances stay so, since they are searched better.

way_back(Measure, Reward, [[0, Direct|FromFirst], [_|FromLast]|Rows],
         [[0, There|FromFirst], [Reward|FromLast]|Rows]) :-
    ( Measure = listed(full, _, _) -> There = Direct ; There = Reward ).
