:- module(lsdl_counters,
          [ post_counters/7             % +Sequence, +Template, +Signature, +Automaton,
                                        % +Counters, +Initials, +Finals
          ]).
:- set_module(base(system)).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(when)).
:- use_module(automata).
:- use_module('../kernel/ground').
:- use_module('../kernel/state').
:- use_module('../kernel/store').
:- use_module(updates).

/** <module> Automata with counters, on hidden variables

Each step has a hidden state and hidden counters. A table of the arcs links the states to
the step's label, and has a column for each counter. That holds what the arc adds, if all
arcs just add constants; otherwise it selects the arc's expression by element/3.

The table's first column is a key, made of the state and the label. If the automaton is
deterministic, local search can then compute all hidden variables from the user's.
*/

%!  post_counters(+Sequence:list, +Template, +Signature:list, +Automaton:compound,
%!                +Counters:list, +Initials:list, +Finals:list) is semidet.

post_counters(Sequence, Template, Signature, Written, Counters, Initials, Finals) :-
    Written = automaton(Names, Sources, Sinks, Arcs0),
    Automaton = automaton(Names, Sources, Sinks, Arcs),
    name_variables(Template, Counters, Sequence, Arcs0, Arcs, Rows),
    forall(member(Final, Finals), ( var(Final) ; integer(Final) )),
    Input = input(Automaton, Signature, Rows, Initials),
    (   ( ground(Input) ; Signature == [] )
    ->  run(Input, Finals)
    ;   input_goal(Input, Finals, Goal),
        phrase(forms(Input, Finals), Forms),
        post(Goal, Forms),
        % Propagation alone may leave open which path a known word takes.
        (   ( is_deterministic(Sources, Arcs) ; recording )
        ->  true
        ;   term_variables(Input, Open),
            when(ground(Open), lsdl:Goal)
        )
    ).

input_goal(input(Automaton, Signature, Rows, Initials), Finals,
           automaton(Rows, Template, Signature, Nodes, Arcs, Counters, Initials, Finals)) :-
    automaton_terms(Automaton, Nodes, Arcs),
    Rows = [Row|_],
    numbered_names(item, Row, Template),
    numbered_names(counter, Initials, Counters).

is_deterministic([_], Arcs) :-
    findall(From-Label, member(arc(From, Label, _, _), Arcs), Choices),
    is_set(Choices).

% Follows all paths at once, each as State-Counters.
run(input(automaton(_, Sources, Sinks, Arcs), Signature, Rows, Initials), Finals) :-
    (   Signature == []
    ->  once(( member(State, Sources), memberchk(State, Sinks) )),
        Finals = Initials
    ;   findall(Source-Initials, member(Source, Sources), Starts),
        foldl(follow(Arcs), Signature, Rows, Starts, Ends),
        setof(Counters, Sink^( member(Sink-Counters, Ends), memberchk(Sink, Sinks) ), Outcomes),
        (   Outcomes = [Only]
        ->  Finals = Only
        ;   lsdl:tuples_in([Finals], Outcomes)
        )
    ).

follow(Arcs, Label, Row, Before, After) :-
    findall(To-Values,
            (   member(From-Counters, Before),
                member(arc(From, Label, To, Expressions), Arcs),
                maplist(instantiate(Counters, Row), Expressions, Instances),
                maplist(ground_value, Instances, Values)
            ),
            Reached),
    sort(Reached, After).

forms(input(automaton(_, Sources, Sinks, Arcs), Signature, Rows, Initials), Finals) -->
    { Arcs \== [],
      maplist(arg(4), Arcs, Updates),
      lsdl:transpose(Updates, ByCounter),
      numbered_names(counter, Initials, Names),
      maplist(plan, Names, ByCounter, Plans, Columns),
      lsdl:transpose(Columns, Entries),
      key_stride(Arcs, Stride),
      foldl(table_row(Stride), Arcs, Entries, Cells, []),
      length([_Key, _From, _Label, _To|Initials], Width)
    },
    [ tables([1], [First], Sources),
      tables([1], [Last], Sinks)
    ],
    steps(Signature, Rows, Stride-Plans, First-Initials, Last-Finals, Tuples),
    [tables([Width], Tuples, Cells)].

% Keys from labels that lie far apart could overflow, so those are keys on their own.
key_stride(Arcs, Stride) :-
    aggregate_all(max(Label) - min(Label), member(arc(_, Label, _, _), Arcs), Max - Min),
    (   max(Max, -Min) < 1 << 30
    ->  Stride is Max - Min + 1
    ;   Stride = 0
    ).

% How one counter changes, and its column of the table.
plan(Counter, Expressions, Plan, Column) :-
    (   maplist(increment(Counter), Expressions, Column)
    ->  Plan = add(Counter)
    ;   list_to_set(Expressions, Distinct),
        Plan = select(Distinct),
        maplist(place_in(Distinct), Expressions, Column)
    ).

increment(Counter, Expression, N), Expression == Counter => N = 0.
increment(Counter, Counter + K, N), integer(K) => N = K.
increment(Counter, K + Counter, N), integer(K) => N = K.
increment(Counter, Counter - K, N), integer(K) => N is -K.
increment(_, _, _) => fail.

place_in(Distinct, Expression, Place) :-
    nth1(Place, Distinct, Member),
    Member == Expression,
    !.

table_row(Stride, arc(From, Label, To, _), Entries, [Key, From, Label, To|Cells], More) :-
    Key is From*Stride + Label,
    append(Entries, More, Cells).

% Tuples are the steps' tuples for the table, end to end.
steps([], [], _, End, End, []) --> [].
steps([Label|Labels], [Row|Rows], Stride-Plans, From-Before, End, [Key, From, Label, To|Tuples]) -->
    ['#='(Key, From*Stride + Label)],
    updates(Plans, instantiate(Before, Row), Entries, After),
    { append(Entries, More, Tuples) },
    steps(Labels, Rows, Stride-Plans, To-After, End, More).

updates([], _, [], []) --> [].
updates([Plan|Plans], Instantiate, [Entry|Entries], [Value|Values]) -->
    update(Plan, Instantiate, Entry, Value),
    updates(Plans, Instantiate, Entries, Values).

update(add(Counter), Instantiate, Increment, Value) -->
    { call(Instantiate, Counter, Old) },
    ['#='(Value, Old + Increment)].
update(select(Expressions), Instantiate, Place, Value) -->
    { maplist(Instantiate, Expressions, Instances) },
    (   { Instances = [Only] }
    ->  ['#='(Value, Only)]
    ;   alternatives(Instances, 1, Place, Operands),
        [element([Place], Operands, [Value])]
    ).

% An expression without a value, such as 1//0, only rules out its own arcs.
alternatives([], _, _, []) --> [].
alternatives([Expression|Expressions], Own, Place, [Operand|Operands]) -->
    (   { \+ compound(Expression) }
    ->  { Operand = Expression }
    ;   { is_total(Expression) }
    ->  ['#='(Operand, Expression)]
    ;   [ '#==>'('#='(Place, Own), '#='(Operand, Expression)),
          '#==>'('#\\='(Place, Own), '#='(Operand, 0))
        ]
    ),
    { Next is Own + 1 },
    alternatives(Expressions, Next, Place, Operands).
