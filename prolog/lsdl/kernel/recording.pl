:- module(lsdl_recording,
          [ recorded_posts/2,           % :Goal, -Posts
            record_post/1,              % +Post
            within_rule/1,              % :Goal
            is_within_rule/0,
            split_variables/4           % +Term, +Other, -Shared, -Own
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(state).

:- meta_predicate recorded_posts(0, -), within_rule(0).

/** <module> What a goal would post, without posting it

The goal runs on a copy whose variables are plain. The store writes down each
post that it is asked for, and whatever the goal binds becomes an equation.
*/

%!  recorded_posts(:Goal, -Posts:list(pair)) is semidet.
%
%   Posts has a pair Constraint-Form for each, as post/2 takes them. Fails if Goal
%   does, which means that it cannot hold.
%
%   @error domain_error(lsdl_constraint, Goal) if Goal has several answers, or leaves
%   goals of another library.

recorded_posts(Qualified, Posts) :-
    strip_module(Qualified, Module, Written),
    posting_goal(Written, Plain),
    Goal = Module:Plain,
    term_variables(Goal, Vars),
    copy_term_nat(Vars-Goal, Copies-Copy),
    state(State),
    findall(Copies-Latest,
            limit(2, ( setarg(5, State, recorded([])),
                       call(Copy),
                       arg(5, State, recorded(Latest))
                     )),
            [Found|Others]),
    (   Others == [],
        term_attvars(Found, [])
    ->  Found = Results-Reversed,
        reverse(Reversed, Made),
        foldl(claim, Vars, Results, Posts, Made),
        maplist(restore, Vars, Results)
    ;   no_constraint(Written)
    ).

%!  record_post(+Post:pair) is semidet.
%
%   Write down Post, which is Constraint-Form. Fails unless posts are being recorded.

record_post(Post) :-
    state(State),
    arg(5, State, recorded(Posts)),
    setarg(5, State, recorded([Post|Posts])).

no_constraint(Goal) :-
    throw(error(domain_error(lsdl_constraint, Goal), lsdl_not_only_posts(_))).

% A test would run on the copy, and so hold or fail whatever values the variables get.
posting_goal(Written, Goal) :-
    (   var(Written)
    ->  instantiation_error(Written)
    ;   Written == []
    ->  Goal = true
    ;   ( Written = (First, Rest) ; Written = [First|Rest] )
    ->  Goal = (One, Others),
        posting_goal(First, One),
        posting_goal(Rest, Others)
    ;   functor(Written, Name, _),
        memberchk(Name, [\=, ==, \==, \+, not, forall, @<, @=<, @>, @>=, <, =<, >, >=, =:=, =\=]),
        \+ ground(Written)
    ->  no_constraint(Written)
    ;   Goal = Written
    ).

% A variable of the copy belongs to the first original that has it as its result.
claim(Var, Result) -->
    (   { integer(Result) }
    ->  equation(Var, Result)
    ;   { get_attr(Result, lsdl_recording, Owner) }
    ->  equation(Var, Owner)
    ;   { var(Result) -> put_attr(Result, lsdl_recording, Var) ; true }
    ).

equation(Left, Right) -->
    ['#='(Left, Right)-'#='(Left, Right)].

% A compound result is an output, such as automaton/8's list of final counters.
restore(Var, Result) :-
    (   get_attr(Result, lsdl_recording, Owner)
    ->  del_attr(Result, lsdl_recording),
        Result = Owner
    ;   ( var(Result) ; integer(Result) )
    ->  true
    ;   Var = Result
    ).

%!  within_rule(:Goal) is semidet.
%!  is_within_rule is semidet.
%
%   Goal records a whole rule, so the names of rules in it do not matter.

within_rule(Goal) :-
    ( is_within_rule -> Outer = true ; Outer = false ),
    b_setval('$lsdl_in_rule', true),
    once(Goal),
    b_setval('$lsdl_in_rule', Outer).

is_within_rule :-
    nb_current('$lsdl_in_rule', true).

%!  split_variables(+Term, +Other, -Shared:list(var), -Own:list(var)) is det.
%
%   Of Term's variables, Shared are in Other too, and Own are not.

split_variables(Term, Other, Shared, Own) :-
    variables_beyond(Other, Term, Own),
    variables_beyond(Own, Term, Shared).

variables_beyond(Known, Term, New) :-
    term_variables(Known, Old),
    term_variables(Old-Term, All),
    append(Old, New, All).
