/*  A product configurator: after each choice, exactly the options that are still possible.

        swipl -p library=prolog examples/short/configurator.pl
*/

:- use_module(library(lsdl)).

:- initialization(main, main).

% part(Name, Options, Prices)
part(frame, [steel, alloy, carbon], [200, 350, 900]).
part(drive, [chain, belt], [40, 160]).
part(gears, [single, hub, derailleur], [0, 220, 120]).
part(motor, [none, small, large], [0, 600, 950]).
part(brakes, [rim, disc], [30, 140]).

bicycle([frame-Frame, drive-Drive, gears-Gears, motor-Motor, brakes-Brakes], Price) :-
    foldl(add_price, [frame-Frame, drive-Drive, gears-Gears, motor-Motor, brakes-Brakes], 0, Sum),
    Price #= Sum,
    lsdl_rule(belts_cannot_shift, Drive #= 2 #==> Gears #\= 3),
    lsdl_rule(motors_need_discs, Motor #> 1 #==> Brakes #= 2),
    lsdl_rule(motors_need_gears, Motor #> 1 #==> Gears #> 1),
    lsdl_rule(steel_takes_no_discs, Frame #= 1 #==> Brakes #= 1).

add_price(Name-Choice, Sum, Sum + Price) :-
    part(Name, _, Prices),
    element(Choice, Prices, Price).

main :-
    bicycle(Parts, Price),
    maplist(choose(Parts, Price), [budget(1500), motor-small, drive-belt, frame-steel]).

choose(Parts, Price, Choice) :-
    format("~nChoosing ~w~n", [Choice]),
    constraint(Choice, Parts, Price, Constraint),
    (   lsdl_why_not(Constraint, ruled_out(Rules))
    ->  findall(Name, member(lsdl_rule(Name, _), Rules), Names),
        format("  is ruled out by ~w~n", [Names])
    ;   lsdl_rule(Choice, Constraint),
        pairs_keys_values(Parts, Names, Vars),
        lsdl_possible(Vars, Domains),
        maplist(show, Names, Domains)
    ).

constraint(budget(Most), _, Price, Price #=< Most).
constraint(Name-Option, Parts, _, Var #= Number) :-
    memberchk(Name-Var, Parts),
    part(Name, Options, _),
    nth1(Number, Options, Option).

show(Name, Domain) :-
    part(Name, Options, _),
    findall(Option, ( nth1(Number, Options, Option), Number in Domain ), Left),
    format("  ~w: ~w~n", [Name, Left]).
