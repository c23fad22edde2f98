:- module(lsdl_replay,
          [ replay/4,                   % +Turns, +Names0, -Names, -Rules
            plain_rules/2               % +Posts, -Rules
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../kernel/state').
:- use_module(turns).
:- autoload(library(sandbox), [safe_goal/1]).

:- public called_last/1.

/** <module> The constraints of a conversation, on variables that nothing has bound

In the store a fixed variable is an integer, and the reason for it is gone. So the queries
are gone through again, from their text and their records (see lsdl/toplevel/turns.pl). A goal of
the user's is called again only if its record lacks a variable, and then its posts are just written
down.

A variable that stands for one of the store has an attribute.
*/

%!  replay(+Turns:list, +Names0:list, -Names:list, -Rules:list) is det.
%
%   A turn is turn(Origin, Module, Goals, Recalled, Bindings, Records), and is bound by
%   this. Recalled has Name=Var for each `$Name`. Rules has rule(Origin, Shown, Goal) for
%   each constraint, where calling Goal posts it. The variables of Names0 are plain, and
%   stand for some of the store.

replay(Turns, Names0, Names, Rules) :-
    term_variables(Names0, Known),
    maplist(mark, Known),
    foldl(replay_turn, Turns, Names0-Rules, Names-[]),
    term_attvars(Turns-Names0-Rules, Marked),
    maplist(del_attrs, Marked).

replay_turn(turn(Origin, Module, Goals, Recalled, Bindings, Records), Names0-Rules0, Names-Rules) :-
    maplist(recall(Names0), Recalled),
    same_length(Records, Reached),
    append(Reached, _, Goals),
    foldl(replay_goal(Module), Reached, Records, Found, []),
    foldl(rule(Origin), Found, Rules0, Rules),
    exclude(renamed(Bindings), Names0, Kept),
    append(Kept, Bindings, Names).

recall(Names, Name=Var) :-
    ignore(memberchk(Name=Var, Names)).

renamed(Bindings, Name=_) :-
    memberchk(Name=_, Bindings).

rule(Origin, Shown-Goal) -->
    [rule(Origin, Shown, Goal)].

replay_goal(Module, Goal, Record) -->
    { role(Module:Goal, Role) },
    (   { cyclic_term(Goal-Record) }
    ->  []
    ;   replay_goal(Role, Module, Goal, Record)
    ->  []
    ;   []
    ).

replay_goal(unification, _, Left = Right, _) -->
    meet(binding, Left, Right).
replay_goal(constraint, Module, Goal, Record) -->
    stated(Module:Goal),
    learn(Goal, Record).
replay_goal(assumption, Module, lsdl_assume(Constraint, Handle), Record) -->
    { ignore(Record = did(lsdl_assume(_, Handle), _, _, _)) },
    posts([lsdl_assume(Module:Constraint, Handle)]),
    learn(lsdl_assume(Constraint, Handle), Record).
replay_goal(assumption, Module, lsdl_rule(Name, Constraint), Record) -->
    { ignore(Record = did(lsdl_rule(Name, _), _, _, _)) },
    posts([lsdl_assume(Module:Constraint, lsdl_rule(Name))]),
    learn(lsdl_rule(Name, Constraint), Record).
replay_goal(library, _, Goal, did(Result, _, Change, _)) -->
    { Change == fixed -> Manner = binding ; Manner = quiet },
    meet(Manner, Goal, Result).
replay_goal(other, Module, Goal, did(Result, Posts, Change, Random)) -->
    (   { worth_calling(Change, Module:Goal, Result, Posts),
          answers(Module:Goal, Result, Random, [Answer|More]),
          ( More == [] ; Change == none )
        }
    ->  answer(Goal, Answer),
        meet(quiet, Goal, Result)
    ;   { Change == fixed -> Manner = binding ; Manner = quiet },
        meet(Manner, Goal, Result),
        posts(Posts)
    ).
replay_goal(other, Module, Goal, open(Random)) -->
    { \+ acts(Module:Goal) },
    (   { answers(Module:Goal, _, Random, Answers) }
    ->  (   { Answers = [Answer] }
        ->  answer(Goal, Answer)
        ;   stated(Module:Goal)
        )
    ;   { mark_all(Goal) },
        [Goal-(lsdl_replay:called_last(Module:Goal))]
    ).

% The goal may search, so lsdl_explain/3 must not call it before the others. It puts off
% whatever has two answers.
called_last(Goal) :-
    ( true ; true ),
    call(Goal).

acts(Module:Goal) :-
    (   var(Goal)
    ->  true
    ;   predicate_property(Module:Goal, built_in),
        functor(Goal, Name, _),
        \+ memberchk(Name, [ (;), (->), call, once, between, length, is, <, >, =<, >=, =:=, =\=,
                             memberchk
                           ])
    ).

stated(Module:Goal) -->
    { mark_all(Goal) },
    [Goal-(Module:Goal)].

posts(Posts) -->
    { plain_rules(Posts, Rules),
      mark_all(Rules)
    },
    foldl(item, Rules).

item(Item) --> [Item].

%!  plain_rules(+Posts:list(callable), -Rules:list(pair)) is det.
%
%   Rules has Shown-Goal for each of the store's Posts that is no wish.

plain_rules(Posts, Rules) :-
    convlist(plain_rule, Posts, Rules).

plain_rule(Post, Rule) :-
    strip_module(lsdl:Post, Module, Goal),
    (   Goal = lsdl_assume(Written, Handle)
    ->  strip_module(lsdl:Written, Caller, Constraint),
        ( callable(Constraint) -> Called = Caller:Constraint ; Called = (Constraint = 1) ),
        Rule = lsdl_assume(Constraint, Handle)-Called
    ;   Goal \= lsdl_soft(_, _),
        Rule = Goal-(Module:Goal)
    ).

learn(Goal, Record) -->
    (   { Record = did(Result, _, _, _) }
    ->  meet(quiet, Goal, Result)
    ;   []
    ).

% A goal that only looked is called again to see where it passed a fixed variable.
worth_calling(none, Goal, Result, _) :-
    term_variables(Goal, Vars),
    \+ maplist(attvar, Vars),
    lost_variable(Goal, Result),
    catch(safe_goal(Goal), error(_, _), fail).
worth_calling(posted, Goal, Result, Posts) :-
    Posts \== [],
    lost_variable(Goal, Result).
worth_calling(fixed, _, _, _).

lost_variable(_:Goal, Result) :-
    term_attvars(Goal, Marked),
    copy_term_nat(Marked-Goal, Copies-Copy),
    \+ \+ ( Copy = Result, member(Value, Copies), integer(Value) ).

% Answers are up to two terms Instance-Posts, where Instance is a copy of Goal that fits
% Result. Fails if Goal cannot be called like this, as when it searches.
answers(Module:Goal, Result, Random, Answers) :-
    copy_term_nat(Goal, Instance),
    state(State),
    Recording = ( setarg(5, State, recorded([])),
                  call(Module:Instance),
                  ( var(Result) -> true ; subsumes_term(Instance, Result) ),
                  arg(5, State, recorded(Latest)),
                  pairs_keys(Latest, Reversed),
                  reverse(Reversed, Posts)
                ),
    ( Random == none -> true ; set_random(state(Random)) ),
    catch(call_with_inference_limit(findall(Instance-Posts, limit(2, Recording), Answers),
                                    20000000, Ending),
          error(_, _),
          fail),
    Ending \== inference_limit_exceeded,
    term_attvars(Answers, []).

answer(Goal, Instance-Posts) -->
    meet(binding, Goal, Instance),
    posts(Posts).

% Unify two terms, except that the store's variables stay unbound. With `binding`, what
% would bind one is a constraint.
meet(Manner, Left, Right) -->
    (   { var(Left), \+ attvar(Left) ; var(Right), \+ attvar(Right) }
    ->  { Left = Right }
    ;   { var(Left) }
    ->  equated(Manner, Left, Right)
    ;   { var(Right) }
    ->  equated(Manner, Right, Left)
    ;   { Left = [Head1|Tail1], Right = [Head2|Tail2] }
    ->  meet(Manner, Head1, Head2),
        meet(Manner, Tail1, Tail2)
    ;   { compound(Left),
          compound(Right),
          compound_name_arguments(Left, Name, Lefts),
          compound_name_arguments(Right, Name, Rights)
        }
    ->  meet(Manner, Lefts, Rights)
    ;   []
    ).

equated(Manner, Var, Other) -->
    (   { Var == Other }
    ->  []
    ;   { compound(Other) }
    ->  { del_attrs(Var), Var = Other }
    ;   { Manner == binding }
    ->  [(Var = Other)-(Var = Other)]
    ;   []
    ).

mark_all(Term) :-
    term_variables(Term, Vars),
    maplist(mark, Vars).

mark(Var) :-
    put_attr(Var, lsdl_replay, true).

attr_unify_hook(_, _).
