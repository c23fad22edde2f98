:- module(lsdl_turns,
          [ conjuncts/2,                % +Goal, -Goals
            observed/5,                 % +Module, +Goals, -Conjunction, -Records, -Attempt
            changed_store/1,            % +Records
            attempt_records/2,          % +Attempt, -Records
            role/2                      % :Goal, -Role
          ]).
:- set_module(base(system)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../kernel/state').
:- use_module('../kernel/store').

:- meta_predicate role(:, -).
:- public before/2, after/5.

/** <module> Watching what each goal of a query does to the store

A goal's record is

    did(Result, Posts, Change, Random)

  - Result is the goal as it exited, and Posts are the constraints that it posted. They
    are one copy without attributes.
  - Change is `none`; `posted`; or `fixed` if a variable of the store was bound too.
  - Random is the state of the random numbers before it.

In a query that failed, a goal without one answer to go by has the record open(Random).
*/

%!  conjuncts(+Goal, -Goals:list) is det.

conjuncts(Goal, Goals) :-
    phrase(conjuncts(Goal), Goals).

conjuncts(Goal) -->
    (   { nonvar(Goal), Goal = (First, Rest) }
    ->  conjuncts(First),
        conjuncts(Rest)
    ;   [Goal]
    ).

%!  observed(+Module:atom, +Goals:list, -Conjunction:callable, -Records:list, -Attempt:list) is det.
%
%   Conjunction calls Goals and binds Records. Attempt keeps them when it fails. The tracer
%   shows nothing but Goals.

observed(_, [], notrace(true), [], []) :-
    !.
observed(Module, [Goal|Goals],
         ( notrace(lsdl_turns:before(Goal-Slot, Start)),
           Goal,
           notrace(lsdl_turns:after(Goal, Module, Start, Slot, Record)),
           Conjunction
         ),
         [Record|Records], [Slot|Slots]) :-
    functor(Slot, slot, 1),
    nb_setarg(1, Slot, unreached),
    observed(Module, Goals, Conjunction, Records, Slots).

before(Goal-Slot, start(Vars, Journal, Assumed, Random)) :-
    term_variables(Goal, All),
    include(constrained, All, Vars),
    state(State),
    arg(9, State, Assumed),
    arg(10, State, Journal),
    (   catch(random_property(state(Random)), error(_, _), fail)
    ->  true
    ;   Random = none
    ),
    (   arg(1, Slot, unreached)
    ->  nb_setarg(1, Slot, open(Random))
    ;   true
    ).

after(Goal, Module, start(Vars, Journal, Assumed, Random), Slot, Record) :-
    state(State),
    arg(10, State, Latest),
    entries_since(Latest, Journal, [], Entries),
    pairs_keys_values(Entries, Scopes, Posts),
    term_variables(Vars, Open),
    (   ( Open \== Vars ; member(Scope, Scopes), member(Var, Scope), nonvar(Var) )
    ->  Change = fixed
    ;   Posts == [],
        arg(9, State, Now),
        same_term(Now, Assumed),
        \+ role(Module:Goal, constraint)
    ->  Change = none
    ;   Change = posted
    ),
    copy_term_nat(did(Goal, Posts, Change, Random), Record),
    keep(Slot, Record).

entries_since(Journal, Earlier, Entries0, Entries) :-
    (   same_term(Journal, Earlier)
    ->  Entries = Entries0
    ;   Journal = [Entry|Older],
        entries_since(Older, Earlier, [Entry|Entries0], Entries)
    ).

keep(Slot, Record) :-
    arg(1, Slot, Kept),
    (   Kept = open(_)
    ->  nb_setarg(1, Slot, Record)
    ;   Kept = did(_, _, _, Random)
    ->  nb_setarg(1, Slot, retried(Random))
    ;   true
    ).

%!  changed_store(+Records:list) is semidet.

changed_store(Records) :-
    member(did(_, _, Change, _), Records),
    Change \== none,
    !.

%!  attempt_records(+Attempt:list, -Records:list) is det.
%
%   Records are for the goals that the query reached. From the first that had a second
%   answer, all are open.

attempt_records(Attempt, Records) :-
    maplist(arg(1), Attempt, Kept),
    exclude(==(unreached), Kept, Reached),
    foldl(attempt_record, Reached, Records, single, _).

attempt_record(retried(Random), open(Random), _, several).
attempt_record(open(Random), open(Random), Answers, Answers).
attempt_record(did(Result, Posts, Change, Random), Record, Answers, Answers) :-
    (   Answers == single
    ->  Record = did(Result, Posts, Change, Random)
    ;   Record = open(Random)
    ).

%!  role(:Goal, -Role:atom) is det.
%
%   Role is `constraint`, `assumption`, `unification`, `library` for lsdl's other predicates,
%   or `other`.

role(Qualified, Role) :-
    strip_module(Qualified, Module, Goal),
    (   \+ callable(Goal)
    ->  Found = other
    ;   Goal = (_ = _)
    ->  Found = unification
    ;   Goal = dif(_, _)
    ->  Found = constraint
    ;   predicate_property(Module:Goal, implementation_module(Home)),
        sub_atom(Home, 0, _, _, lsdl)
    ->  functor(Goal, Name, _),
        own_role(Name, Found)
    ;   Found = other
    ),
    Role = Found.

own_role(Name, Role) :-
    (   memberchk(Name, [lsdl_assume, lsdl_rule])
    ->  Role = assumption
    ;   memberchk(Name, [lsdl_batch, transpose])
    ->  Role = other
    ;   member(Part, [lsdl_, fd_, fdset, label, indomain, empty_interval]),
        sub_atom(Name, _, _, _, Part)
    ->  Role = library
    ;   Role = constraint
    ).
