:- module(lsdl_predicates,
          [ post_predicate/1,           % :Goal
            tabulate_bounded/0,
            with_modules/3              % +Module, +Constraint, -Qualified
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(terms), [mapargs/3]).
:- use_module('../kernel/big', [withdraw/3]).
:- use_module('../kernel/core').
:- use_module(domains).
:- use_module('../kernel/sandbox', [must_be_safe/2]).
:- use_module(reification, [connective/1]).
:- use_module('../kernel/state').
:- use_module('../kernel/store').

:- meta_predicate post_predicate(0).
:- public template/4, holds/2, guess/3.

/** <module> Prolog goals as constraints

The C core keeps one template for all goals that are variants, and calls back with values
for its variables. The store is busy then, so the goal runs on another.
*/

%!  post_predicate(:Goal) is semidet.

post_predicate(Qualified) :-
    strip_module(Qualified, Module, Plain),
    must_be(callable, Plain),
    ( Plain = Qualifier:_ -> must_be(atom, Qualifier) ; true ),
    must_be(acyclic, Plain),
    Goal = Module:Plain,
    term_variables(Plain, Vars),
    (   Vars == []
    ->  holds([]-Goal, [])
    ;   Post = lsdl_constraint(Goal),
        post_with_new(Post, Vars, [], predicate(Goal)),
        note_if_unbounded(Post)
    ).

note_if_unbounded(Post) :-
    state(State),
    (   arg(7, State, [Cell|_]),
        arg(3, Cell, Latest),
        same_term(Latest, Post),
        is_unbounded(Cell)
    ->  unbounded_cells(Cells),
        b_setval('$lsdl_unbounded', State-[Cell|Cells])
    ;   true
    ).

unbounded_cells(Cells) :-
    (   nb_current('$lsdl_unbounded', Owner-Noted),
        state(State),
        same_term(Owner, State)
    ->  Cells = Noted
    ;   Cells = []
    ).

is_unbounded(cell(open, _, Post)) :-
    term_variables(Post, Vars),
    member(Var, Vars),
    extent_of(Var, _, _, sup),
    !.

%!  tabulate_bounded is semidet.
%
%   Post again the goals that came before their domains, and may now be small enough for a table.

tabulate_bounded :-
    unbounded_cells(Cells),
    (   Cells == []
    ->  true
    ;   state(State),
        partition(is_unbounded, Cells, Unbounded, Others),
        b_setval('$lsdl_unbounded', State-Unbounded),
        include(is_active(State), Others, Latest),
        reverse(Latest, Bounded),
        atomically(State, ( maplist(withdraw(State), Bounded, Posts), post_again(Posts) ))
    ).

is_active(State, cell(open, Id, _)) :-
    active_(State, Id).

template(Goal, Vars, Template, Key) :-
    term_variables(Goal, Vars),
    copy_term_nat(Vars-Goal, Template),
    variant_sha1(Template, Key).

holds(Values-Goal, Values) :-
    \+ \+ call_aside(Goal).

% A repair has made these values up, and the domains that rule them out may be posted next.
guess(Template, Values, Error) :-
    catch(holds(Template, Values), error(Formal, _), Error = error(Formal)).

%!  with_modules(+Module:atom, +Constraint, -Qualified) is det.
%
%   Qualified is the Constraint that was written in Module, with a module on the goal of each
%   lsdl_constraint/1 in it. Connectives, conjunctions and lists are looked into.

with_modules(Module, Constraint, Qualified) :-
    with_modules(Module, Module, Constraint, Qualified).

with_modules(Caller, Context, Term, Qualified) :-
    (   \+ compound(Term)
    ->  Qualified = Term
    ;   Term = Module:Inner,
        atom(Module)
    ->  Qualified = Module:Within,
        with_modules(Caller, Module, Inner, Within)
    ;   Term = lsdl_constraint(Written)
    ->  strip_module(Context:Written, Module, Goal),
        must_be_safe(Caller, Module:Goal),
        Qualified = lsdl_constraint(Module:Goal)
    ;   ( connective(Term) ; Term = (_, _) ; Term = [_|_] )
    ->  mapargs(with_modules(Caller, Context), Term, Qualified)
    ;   Qualified = Term
    ).
