:- module(lsdl_flatzinc_posting,
          [ post_items/3                % +Variables, +Constraints, +Objective
          ]).
:- set_module(base(system)).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../lsdl').
:- use_module(builtins).
:- use_module(globals).
:- use_module(reader).

/** <module> From FlatZinc's items to the store */

%!  post_items(+Variables:list, +Constraints:list, +Objective) is semidet.
%
%   The items are as in reader.pl. All are checked before any is posted, so that a model is
%   refused whether or not it has a solution.
%
%   @error error(Formal, line(Line)) for an item that is not supported.

post_items(Variables, Constraints, Objective) :-
    maplist(must_be_integer_variable, Variables),
    checked(Constraints, Posts, Tables),
    keysort(Tables, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(shared_table, Groups, Shared),
    lsdl_batch(( post_domains(Variables),
                 post_all(Posts, Objective),
                 post_all(Shared, Objective)
               )).

% MiniZinc leaves an empty array of sets as it is.
must_be_integer_variable(variable(Name, Domain, Value, _, Line)) :-
    (   ( Domain == float ; Domain == set ),
        Value \== []
    ->  throw(error(domain_error(flatzinc_integer_variable, Domain:Name), line(Line)))
    ;   true
    ).

% Unifying costs least before the variables have constraints.
checked([], [], []).
checked([constraint(Call, Codes, Annotations, Line)|Constraints], Posts, Tables) :-
    functor(Call, Name, _),
    (   form(Name, Codes, Form)
    ->  true
    ;   refuse(Name, Codes, Line)
    ),
    (   alias(Call, X, Y),
        X = Y
    ->  checked(Constraints, Posts, Tables)
    ;   large_table(Call, Table, Tuple)
    ->  Tables = [Table-(Line-Tuple)|More],
        checked(Constraints, Posts, More)
    ;   nonvars(Annotations, Notes),
        Posts = [post(Form, Call, Notes, Line)|More],
        checked(Constraints, More, Tables)
    ).

nonvars([], []).
nonvars([Term|Terms], Kept) :-
    ( var(Term) -> Kept = More ; Kept = [Term|More] ),
    nonvars(Terms, More).

% The tuples of a large table share one post, so that its rows are read once. Those of a small
% one stay apart, for an explanation to name.
large_table(lsdl_table(Tuple, Cells), Arity-Cells, Tuple) :-
    length(Cells, Count),
    Count > 1000,
    length(Tuple, Arity).

shared_table((_-Cells)-Uses, post(tuples, Tuples-Cells, [], Line)) :-
    pairs_keys_values(Uses, [Line|_], Tuples).

alias(bool2int(X, Y), X, Y).
alias(bool_eq(X, Y), X, Y).
alias(int_eq(X, Y), X, Y).

% How to post the calls with this name and these types.
:- table form/3.

form(Name, Codes, Form) :-
    length(Codes, Arity),
    once(signature(Name, Arity, Types, Form)),
    maplist(has_type, Codes, Types).

signature(Name, Arity, Types, Form) :-
    functor(Call, Name, Arity),
    (   clause(builtin(Call, Types, _), _),
        Form = builtin
    ;   clause(global(Call, Types, _), _),
        Form = global
    ;   clause(truth(Call, Types, _), _),
        Form = truth
    ).
signature(Name, Arity, Types, reified(Post, Base)) :-
    member(Suffix-Post, ['_reif'-post_equivalent, '_imp'-post_implied]),
    atom_concat(Base, Suffix, Name),
    succ(BaseArity, Arity),
    functor(Call, Base, BaseArity),
    clause(truth(Call, BaseTypes, _), _),
    append(BaseTypes, [var_bool], Types).

refuse(Name, Codes, Line) :-
    length(Codes, Arity),
    (   signature(Name, Arity, Types, _)
    ->  once(( nth1(Place, Codes, Code), nth1(Place, Types, Type), \+ has_type(Code, Type) )),
        Formal = type_error(Type, argument(Place, Name/Arity))
    ;   Formal = existence_error(flatzinc_constraint, Name/Arity)
    ),
    throw(error(Formal, line(Line))).

% Neighbours with one domain share a post. The items of an array mostly have theirs already.
post_domains([]).
post_domains([variable(_, _, Value, _, _)|Variables]) :-
    Value == [],
    !,
    post_domains(Variables).
post_domains([variable(_, Domain, Value, _, _)|Variables]) :-
    values(Domain, Values),
    (   \+ is_list(Value)
    ->  neighbours(Variables, Values, Others, Rest),
        Terms = [Value|Others]
    ;   Domain = set(_)
    ->  Terms-Rest = Value-Variables
    ;   term_variables(Value, Vars),
        exclude(fd_var, Vars, Terms),
        Rest = Variables
    ),
    Terms ins Values,
    post_domains(Rest).

neighbours(Variables, Values, Terms, Rest) :-
    (   Variables = [variable(_, Domain, Value, _, _)|Later],
        values(Domain, Values),
        \+ is_list(Value)
    ->  Terms = [Value|More],
        neighbours(Later, Values, More, Rest)
    ;   Terms-Rest = []-Variables
    ).

values(set(Values), Values).
values(bool, 0..1).
values(int, inf..sup).

post_all([], _).
post_all([post(Form, Call, Annotations, Line)|Posts], Objective) :-
    catch(post(Form, Call, Annotations, Objective),
          error(Formal, Context),
          at_line(Formal, Context, Line)),
    !,
    post_all(Posts, Objective).

at_line(Formal, Context, Line) :-
    (   Formal = resource_error(_)
    ->  throw(error(Formal, Context))
    ;   throw(error(Formal, line(Line)))
    ).

% An equation on the objective that defines nothing else is taken to define the objective.
post(builtin, Call, Annotations, Objective) :-
    (   compound(Objective),
        \+ memberchk(defines_var(_), Annotations)
    ->  arg(1, Objective, Cost),
        builtin(Call, _, [defines_var(Cost)])
    ;   builtin(Call, _, Annotations)
    ).
post(global, Call, Annotations, _) :-
    global(Call, _, Annotations).
post(tuples, Tuples-Cells, _, _) :-
    post_table(Tuples, Cells).
post(truth, Call, _, _) :-
    truth(Call, _, Truth),
    post_true(Truth).
post(reified(Post, Base), Call, _, _) :-
    Call =.. [_|Arguments],
    without_last(Arguments, BaseArguments, Boolean),
    BaseCall =.. [Base|BaseArguments],
    truth(BaseCall, _, Truth),
    call(Post, Boolean, Truth).

without_last([Item|Items], Others, Last) :-
    (   Items == []
    ->  Others-Last = []-Item
    ;   Others = [Item|More],
        without_last(Items, More, Last)
    ).
