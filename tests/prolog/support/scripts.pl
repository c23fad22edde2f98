:- module(test_scripts,
          [ random_script/1,            % -Script
            script_goal/2,              % +Script, -Goal
            step_goal/3,                % +Step, +Vars, -Goal
            block_goal/3,               % ?Kind, ?Body, ?Goal
            has_own_variables/1,        % +Goal
            smaller_script/2            % +Script, -Smaller
          ]).

/** <module> Random sequences of everything that a program can do to the store

A script is script(Values, Vars, Steps). Vars start with Values as their domain. A step is written
on Vars, and applies to whichever copy of them is current. A constraint in a step is
Goal-Definition, as in vocabulary.pl.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(lsdl)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(formulas).
:- use_module(meaning).
:- use_module(vocabulary).

:- dynamic known/4.                     % Family, Number, Goal, Definition
:- dynamic families/1.                  % Pairs Family-Size

% Comparisons have most of the entries, so a family is drawn first.
index_entries :-
    findall(Family-(Goal-Definition),
            ( entry(Goal, Definition, _), strip_module(Goal, _, Plain), functor(Plain, Family, _) ),
            Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    forall(( member(Family-Entries, Groups), nth1(Number, Entries, Goal-Definition) ),
           assertz(known(Family, Number, Goal, Definition))),
    findall(Family-Size, ( member(Family-Entries, Groups), length(Entries, Size) ), Sizes),
    assertz(families(Sizes)).

:- initialization(index_entries).

shape(3, [0, 1, 2]).
shape(4, [0, 1, 2]).
shape(4, [1, 2, 3]).
shape(3, [-1, 0, 1, 2]).
shape(3, [0, 1, 2, 3, 4]).
shape(3, [-70, 0, 1, 100]).
shape(3, [-0x3fffffffffffffff, 0, 1, 0x3fffffffffffffff]).
shape(6, [0, 1]).
shape(2, [-3, -2, -1, 0, 1, 2, 3, 4, 5]).

%!  random_script(-Script) is det.

random_script(script(Values, Vars, Steps)) :-
    findall(Count-Some, shape(Count, Some), Shapes),
    random_member(Count-Values, Shapes),
    length(Vars, Count),
    maplist(drawn_from(Values), Vars, Planted),
    World = world(Values, Vars, Planted),
    some(0, 3, random_default, Defaults),
    some(3, 12, guarded_step(World), Middle),
    random_step(enumerate, World, 0, Last),
    append([Defaults, Middle, [look, Last]], Steps).

drawn_from(List, _, Element) :-
    random_member(Element, List).

some(Least, Most, Draw, List) :-
    random_between(Least, Most, Length),
    length(List, Length),
    maplist(Draw, List).

guarded_step(World, block(cut, [Step])) :-
    any_step(World, 2, Step).

any_step(World, Depth, Step) :-
    random_member(Kind, [ post, post, post, post, post, unify, bind, hook, assume, assume, assume,
                          retract, retract, wish, wish, wish, copy, swap, merge, block, block,
                          solve, value, value, value, label, enumerate, look, look, hint, default
                        ]),
    (   random_step(Kind, World, Depth, Step)
    ->  true
    ;   any_step(World, Depth, Step)
    ).

random_step(post, World, _, post(Constraint)) :-
    likely_constraint(World, Constraint).
random_step(unify, world(_, Vars, _), _, post((X = Y)-(X =:= Y))) :-
    random_permutation(Vars, [X, Y|_]).
random_step(bind, world(_, Vars, Planted), _, post((Some = Values)-(Some == Values))) :-
    pairs_keys_values(Pairs, Vars, Planted),
    some(1, 2, random_of(Pairs), Chosen),
    pairs_keys_values(Chosen, Some, Values).
random_step(hook, world(Values, Vars, _), _, hook(Hook)) :-
    random_permutation(Vars, [X, Y|_]),
    random_member(N, Values),
    random_member(Hook, [ dif(X, Y)-(X =\= Y), dif(X-Y, N-N)-(X-Y \== N-N),
                          freeze(X, X =\= N)-(X =\= N), freeze(X, Y #>= X)-(Y >= X)
                        ]).
random_step(assume, World, _, assume(Constraint, Handle)) :-
    side_constraint(World, Constraint),
    random_member(Handle, [a, b]).
random_step(retract, _, _, retract(Handle)) :-
    random_member(Handle, [a, b]).
random_step(wish, World, _, wish(Constraint, Weight)) :-
    side_constraint(World, Constraint),
    random_member(Weight, [1, 1, 2, 3, 5, 1000]).
random_step(copy, World, _, copy(How)) :-
    likely_constraint(World, Constraint),
    random_member(How, [term, findall(true-true), findall(Constraint)]).
random_step(swap, _, _, swap).
random_step(merge, _, _, merge).
random_step(block, World, Depth, block(Kind, Steps)) :-
    succ(Below, Depth),
    random_member(Kind, [backtrack, backtrack, throw, cut, batch]),
    some(1, 4, any_step(World, Below), Steps).
random_step(solve, World, _, search(solve, Some, Options)) :-
    random_search(World, Some, Options).
random_step(value, World, _, search(value, Some, Options)) :-
    random_search(World, Some, Options).
random_step(label, World, _, label(Some, Options)) :-
    random_labeling(World, Some, Options).
random_step(enumerate, World, _, enumerate(Some, Options)) :-
    random_labeling(World, Some, Options).
random_step(look, _, _, look).
random_step(hint, world(Values, Vars, _), _, post(lsdl_hint(Vars, Hints)-true)) :-
    maplist(drawn_from([7|Values]), Vars, Hints).
random_step(default, _, _, Step) :-
    random_default(Step).

random_of(List, Element) :-
    random_member(Element, List).

% A preset of the thesis may never end under repair_limit(inf), so the two are set together.
random_default(defaults(Options)) :-
    random_member(Preset, [genet, max, general, dynamic]),
    random_member(Options,
                  [ [mode(batch)], [mode(incremental)], [propagation(false)], [propagation(false)],
                    [propagation(true)], [lazy(false)], [repair_limit(0)], [repair_limit(1)],
                    [preset(auto), repair_limit(inf)], [preset(auto), repair_limit(inf)],
                    [repair_limit(20), preset(Preset)], [seed(7)], [threads(2)]
                  ]).

% Most hard constraints agree on one assignment, or few stores would have a solution.
likely_constraint(World, Goal-Definition) :-
    World = world(_, Vars, Planted),
    random_constraint(World, Goal0-Definition0),
    (   ( maybe(1, 6) ; \+ \+ ( Vars = Planted, Definition0 ) )
    ->  Goal-Definition = Goal0-Definition0
    ;   likely_constraint(World, Goal-Definition)
    ).

% The operands of a connective are 0 or 1 whether or not it is met, so those are left out. So is
% zcompare/3 with an open order, which does more than post.
side_constraint(World, Constraint) :-
    (   maybe(1, 6),
        side_constraint(World, First-Holds),
        side_constraint(World, Second-Too),
        \+ has_own_variables(First-Second)
    ->  Constraint = (First, Second)-(Holds, Too)
    ;   ( maybe -> likely_constraint(World, Drawn) ; random_constraint(World, Drawn) ),
        (   (   Drawn = (test_vocabulary:on_truths(_))-_,
                ( \+ arg(1, World, [0, 1]) ; has_own_variables(Drawn) )
            ;   Drawn = (_:ordered_later(_, _))-_
            )
        ->  side_constraint(World, Constraint)
        ;   Constraint = Drawn
        )
    ).

%!  has_own_variables(+Goal) is semidet.
%
%   Goal has a constraint that makes variables of its own. Reified, that waits in when/2, which no
%   conjunction or goal that is wished or assumed may do.

has_own_variables(Goal) :-
    sub_term(Part, Goal),
    compound(Part),
    compound_name_arity(Part, Name, _),
    memberchk(Name, [rises, chosen, cost]),
    !.

random_constraint(World, Constraint) :-
    World = world(Values, Vars, _),
    random_between(1, 10, Die),
    (   Die =< 2
    ->  append([Vars, Vars, Values], Leaves),
        random_formula(1, Leaves, Formula),
        Constraint = Formula-(test_meaning:holds(Formula))
    ;   Die =< 4
    ->  random_comparison(0, [1|Vars], Comparison),
        Constraint = Comparison-(test_meaning:holds(Comparison))
    ;   random_entry(World, Goal, Definition),
        (   Die =< 7,
            ( reifiable(Goal) ; lsdl_reification:is_global(Goal, _) )
        ->  random_member(B, Vars),
            random_member(Constraint,
                          [ (test_vocabulary:on_truths(B #<==> Goal))-
                                (Definition -> B =:= 1 ; B =:= 0),
                            (#\ Goal)-(\+ Definition),
                            (B #= 1 #\/ Goal)-(B =:= 1 -> true ; Definition)
                          ])
        ;   Constraint = Goal-Definition
        )
    ).

random_entry(world(Values, Vars, _), Goal, Definition) :-
    families(Families),
    random_member(Family-Size, Families),
    random_between(1, Size, Number),
    once(known(Family, Number, Goal, Definition)),
    term_variables(Goal, Places),
    random_member(Value, Values),
    random_permutation(Vars, Shuffled),
    (   maybe(3, 4),
        append(Places, _, Shuffled)
    ->  true
    ;   maplist(drawn_from([Value|Vars]), Places, Places)
    ).

some_variables(Vars, Some) :-
    ( maybe(3, 4) -> Some = Vars ; some(1, 2, random_of(Vars), Some) ).

random_search(World, Some, Options) :-
    World = world(_, Vars, _),
    some_variables(Vars, Some),
    random_member(Count, [0, 0, 1, 1, 2, 3]),
    some(Count, Count, random_objective(World, Some), Objectives),
    random_between(-2, 4, Target),
    random_member(Preset, [genet, max, general, dynamic]),
    random_member(Limit, [0, 1, 5, 40]),
    random_member(Method, [ [preset(auto)], [preset(auto)], [preset(auto)],
                            [preset(auto), max_iterations(Limit)],
                            [preset(Preset), max_iterations(Limit)]
                          ]),
    include(now_and_then,
            [target(Target), wishes(false), lazy(false), threads(2), seed(3), trace(_)],
            Extras),
    append([Objectives, Method, Extras], Options).

now_and_then(_) :-
    maybe(1, 7).

random_objective(world(Values, Vars, _), Some, Objective) :-
    random_cost(Vars, Cost),
    maplist(drawn_from([_, 7|Values]), Some, Wanted),
    random_member(Objective, [minimize(Cost), minimize(Cost), maximize(Cost), near(Wanted)]).

random_cost(Vars, Cost) :-
    (   maybe
    ->  foldl(add_multiple, Vars, 0, Cost)
    ;   random_expression(2, [2|Vars], Cost)
    ).

add_multiple(Var, Sum, Sum + Factor*Var) :-
    random_between(-2, 3, Factor).

random_labeling(world(_, Vars, _), Some, Options) :-
    some_variables(Vars, Some),
    random_cost(Some, Cost),
    random_cost(Some, Other),
    maplist(random_member, Parts,
            [ [[], [], [leftmost], [ff], [ffc], [min], [max], [random_variable(1)]],
              [[], [], [], [down], [random_value(2)]],
              [[], [enum], [bisect]],
              [[], [], [], [], [min(Cost)], [max(Cost), min(Other)]]
            ]),
    append(Parts, Options).

%!  step_goal(+Step, +Vars, -Goal) is det.
%
%   What a Step on Vars calls, if it is no block and works on one copy.

step_goal(post(Goal-_), _, Goal).
step_goal(hook(Goal-_), _, Goal).
step_goal(assume(Goal-_, Handle), _, lsdl_assume(Goal, Handle)).
step_goal(retract(Handle), _, catch(lsdl_retract(Handle), error(existence_error(_, _), _), true)).
step_goal(wish(Goal-_, Weight), _, lsdl_soft(Goal, Weight)).
step_goal(search(solve, Some, Options), _,
          lsdl_solve(Some, [status(_), penalty(_), unmet(_)|Options])).
step_goal(search(value, Some, Options), _,
          lsdl_value(Some, _, [status(_), penalty(_), unmet(_)|Options])).
step_goal(label(Some, Options), _, limit(2, labeling(Options, Some))).
step_goal(enumerate(Some, Options), _, findall(Some, labeling(Options, Some), _)).
step_goal(look, Vars, ( maplist(fd_dom, Vars, _), lsdl_status(_) )).
step_goal(defaults(Options), _, maplist(lsdl_set_option, Options)).

%!  block_goal(?Kind, ?Body, ?Goal) is nondet.

block_goal(backtrack, Body, ( Body, fail ; true )).
block_goal(throw, Body, catch(( Body, throw(ball) ), ball, true)).
block_goal(cut, Body, ignore(Body)).
block_goal(batch, Body, lsdl_batch(Body)).

%!  script_goal(+Script, -Goal) is det.
%
%   Goal does what Script does, and checks nothing.

script_goal(script([Value|Values], Template, Steps), ( Vars ins Domain, Goal )) :-
    foldl(join, Values, Value, Domain),
    same_length(Template, Vars),
    steps_goal(Steps, Template, Goal, [Vars], _).

join(Value, Domain, Domain \/ Value).

steps_goal([], _, true, Copies, Copies).
steps_goal([Step|Steps], Template, Goal, Copies0, Copies) :-
    written(Step, Template, First, Copies0, Copies1),
    steps_goal(Steps, Template, Rest, Copies1, Copies),
    ( Rest == true -> Goal = First ; First == true -> Goal = Rest ; Goal = (First, Rest) ).

written(block(Kind, Steps), Template, Goal, Copies0, Copies) =>
    steps_goal(Steps, Template, Body, Copies0, Inner),
    block_goal(Kind, Body, Goal),
    ( memberchk(Kind, [cut, batch]) -> Copies = Inner ; Copies = Copies0 ).
written(copy(How), Template, Goal, [Vars|Others], Copies) =>
    same_length(Vars, Copy),
    Copies = [Copy, Vars|Others],
    (   copy_term(Template-How, Vars-findall(Post-_))
    ->  Goal = findall(Vars, Post, [Copy])
    ;   Goal = copy_term(Vars, Copy)
    ).
written(swap, _, Goal, [Vars|Others], Copies) =>
    Goal = true,
    append(Others, [Vars], Copies).
written(merge, _, Goal, Copies0, Copies) =>
    (   Copies0 = [Vars, Copy|Others]
    ->  Goal-Copies = (Vars = Copy)-[Vars|Others]
    ;   Goal-Copies = true-Copies0
    ).
written(Step, Template, Goal, Copies0, Copies) =>
    Copies0 = [Vars|_],
    Copies = Copies0,
    copy_term(Template-Step, Vars-Instance),
    step_goal(Instance, Vars, Goal).

%!  smaller_script(+Script, -Smaller) is nondet.

smaller_script(script(Values, Vars, Steps), script(Values, Vars, Fewer)) :-
    smaller_steps(Steps, Fewer).
smaller_script(script(Values, Vars, Steps), script(Fewer, Vars, Steps)) :-
    select(_, Values, Fewer),
    Fewer = [_, _|_].

smaller_steps(Steps, Fewer) :-
    select(_, Steps, Fewer).
smaller_steps(Steps, Smaller) :-
    append(Before, [Step|After], Steps),
    simpler(Step, Instead),
    append([Before, Instead, After], Smaller).

simpler(block(_, Steps), Steps).
simpler(block(Kind, Steps), [block(Kind, Smaller)]) :-
    smaller_steps(Steps, Smaller).
simpler(copy(findall(_)), [copy(term)]).
simpler(search(How, Some, Options), [search(How, Some, Fewer)]) :-
    select(Option, Options, Fewer),
    Option \= preset(_),
    ( Option = max_iterations(_) -> memberchk(preset(auto), Fewer) ; true ).
simpler(label(Some, Options), [label(Some, Fewer)]) :-
    select(_, Options, Fewer).
simpler(enumerate(Some, Options), [enumerate(Some, Fewer)]) :-
    select(_, Options, Fewer).
simpler(post(Constraint), [post(Part)]) :-
    part(Constraint, Part).
simpler(assume(Constraint, Handle), [assume(Part, Handle)]) :-
    part(Constraint, Part).
simpler(wish(Constraint, Weight), [wish(Part, Weight)]) :-
    part(Constraint, Part).

part((Goal, _)-(Definition, _), Goal-Definition).
part((_, Goal)-(_, Definition), Goal-Definition).
