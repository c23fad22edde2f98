:- module(test_flatzinc_builtins, []).

/** <module> Each built-in of FlatZinc has the solutions that MiniZinc's evaluator gives it

One run of minizinc evaluates every definition on constants, which involves no solver.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/minizinc).
:- use_module(support/subprocess).

% definition(Call, Meaning): x, y and z are integers, and a, b, c and d are Booleans.
definition(int_eq(x, y), "x = y").
definition(int_ne(x, y), "x != y").
definition(int_le(x, y), "x <= y").
definition(int_lt(x, y), "x < y").
definition(int_ge(x, y), "x >= y").
definition(int_gt(x, y), "x > y").
definition(int_abs(x, y), "abs(x) = y").
definition(int_plus(x, y, z), "x + y = z").
definition(int_times(x, y, z), "x * y = z").
definition(int_div(x, y, z), "x div y = z").
definition(int_mod(x, y, z), "x mod y = z").
definition(int_min(x, y, z), "min(x, y) = z").
definition(int_max(x, y, z), "max(x, y) = z").
definition(int_pow(x, y, z), "if y < 0 then 1 div pow(x, -y) else pow(x, y) endif = z").
definition(int_pow_fixed(x, 3, z), "pow(x, 3) = z").
definition(int_pow_fixed(x, -1, z), "1 div x = z").
definition(int_lin_eq([2, -1, 1], [x, y, z], 1), "2*x - y + z = 1").
definition(int_lin_eq([], [], 0), "true").
definition(int_lin_ne([2, -1, 0], [x, y, z], 1), "2*x - y != 1").
definition(int_lin_le([-1, 3, 1], [x, y, z], -2), "-x + 3*y + z <= -2").
definition(int_lin_le([], [], -1), "false").
definition(set_in(x, '{2,-3,0}'), "x in {2, -3, 0}").
definition(set_in(x, '-1..2'), "x in -1..2").
definition(set_in(x, '{}'), "false").
definition(array_int_minimum(x, [y, z, 2]), "x = min([y, z, 2])").
definition(array_int_maximum(x, [y, -1, z]), "x = max([y, -1, z])").
definition(array_int_maximum(x, [y]), "x = y").
definition(array_int_element(x, [2, -1], y), "[2, -1][x] = y").
definition(array_int_element(x, [], y), "false").
definition(array_var_int_element(x, [y, 1, x], z), "[y, 1, x][x] = z").
definition(array_bool_element(x, [true, false], a), "x in 1..2 /\\ a = (x = 1)").
definition(array_var_bool_element(x, [a, b, true], c), "x in 1..3 /\\ [a, b, true][x] = c").
definition(bool2int(a, x), "bool2int(a) = x").
definition(bool_eq(a, b), "a = b").
definition(bool_ne(a, b), "a != b").
definition(bool_le(a, b), "a <= b").
definition(bool_lt(a, b), "a < b").
definition(bool_ge(a, b), "a >= b").
definition(bool_gt(a, b), "a > b").
definition(bool_not(a, b), "a = not b").
definition(bool_xor(a, b), "a xor b").
definition(bool_and(a, b), "a /\\ b").
definition(bool_or(a, b), "a \\/ b").
definition(bool_clause([a, b], [c, d]), "a \\/ b \\/ not c \\/ not d").
definition(bool_clause([], [a]), "not a").
definition(bool_clause([a], []), "a").
definition(bool_clause([], []), "false").
definition(bool_clause([a, b, a, b, a], [c, d, c, d, c]), "a \\/ b \\/ not c \\/ not d").
definition(array_bool_and([a, b, c]), "forall([a, b, c])").
definition(array_bool_and([]), "true").
definition(array_bool_or([a, b, c]), "exists([a, b, c])").
definition(array_bool_or([]), "false").
definition(array_bool_xor([a, b, c, d]), "xorall([a, b, c, d])").
definition(array_bool_xor([]), "false").
definition(bool_lin_eq([2, -1], [a, b], x), "2*a - b = x").
definition(bool_lin_ne([2, -1], [a, b], x), "2*a - b != x").
definition(bool_lin_le([2, -1, 1], [a, b, c], 1), "2*a - b + c <= 1").

% FlatZinc reifies these under their own names too.
takes_result(bool_and).
takes_result(bool_or).
takes_result(bool_xor).
takes_result(array_bool_and).
takes_result(array_bool_or).

type(Name, '-3..3') :- memberchk(Name, [x, y, z]).
type(Name, bool) :- memberchk(Name, [a, b, c, d, r]).

values(Name, Values) :-
    ( type(Name, bool) -> Values = [0, 1] ; numlist(-3, 3, Values) ).

names(Call, Names) :-
    findall(Name, ( sub_term(Name, Call), atom(Name), type(Name, _) ), All),
    sort(All, Names).

:- dynamic rows/2.

evaluate_definitions :-
    findall(Line, ( definition(Call, Meaning), comprehension(Call, Meaning, Line) ), Lines),
    in_scratch_directory(Directory,
        ( write_file(Directory, 'rows.mzn', Lines),
          must_run(minizinc, ['-c', '--solver', 'org.minizinc.mzn-fzn', 'rows.mzn'],
                   [cwd(Directory)], Output)
        )),
    split_string(Output, "\n", "", Printed),
    forall(( member(Text, Printed), sub_string(Text, 0, _, _, "rows(") ),
           ( term_string(Fact, Text), assertz(Fact) )).

% The 0 that starts each row makes it an array of integers.
comprehension(Call, Meaning, Line) :-
    names(Call, Names),
    maplist(generator, Names, Generators),
    atomic_list_concat(["once in 1..1"|Generators], ", ", Over),
    format(string(Line),
           "constraint trace(\"rows(~q, [\" ++ join(\",\", [show(~w) \c
            | ~w where ~w]) ++ \"])\\n\");",
           [Call, [0|Names], Over, Meaning]).

generator(Name, Generator) :-
    ( type(Name, bool) -> Values = "[false, true]" ; Values = "-3..3" ),
    format(string(Generator), "~w in ~w", [Name, Values]).

% Posted is Call in this mode, with r for its truth.
mode(plain, Call, Call).
mode(Mode, Call, Posted) :-
    Call =.. [Base|Arguments],
    (   member(Mode-Suffix, [reified-'_reif', implied-'_imp'])
    ;   takes_result(Base),
        Mode-Suffix = reified-''
    ),
    atom_concat(Base, Suffix, Name),
    append(Arguments, [r], All),
    Posted =.. [Name|All].

holds(Mode, Call, Assignment) :-
    names(Call, Names),
    maplist(value_in(Assignment), Names, Row),
    rows(Call, Rows),
    ( memberchk([0|Row], Rows) -> Truth = 1 ; Truth = 0 ),
    (   Mode == plain
    ->  Truth =:= 1
    ;   memberchk(r-R, Assignment),
        ( Mode == reified -> R =:= Truth ; R =< Truth )
    ).

value_in(Assignment, Name, Value) :-
    memberchk(Name-Value, Assignment).

% With seed 0 each name is a variable. Otherwise it may be a constant, or an earlier name.
declaration(Seed, Names, Name, Name-Meaning, Line) :-
    type(Name, Type),
    values(Name, Values),
    findall(Other, ( member(Other, Names), Other @< Name, type(Other, Type) ), Others),
    (   Seed > 0,
        maybe(0.3)
    ->  random_member(Meaning, Values),
        ( Type == bool -> nth0(Meaning, [false, true], Text) ; Text = Meaning ),
        format(string(Line), "var ~w: ~w = ~w;", [Type, Name, Text])
    ;   Seed > 0,
        maybe(0.3),
        random_member(Meaning, Others)
    ->  format(string(Line), "var ~w: ~w = ~w;", [Type, Name, Meaning])
    ;   Meaning = free,
        format(string(Line), "var ~w: ~w;", [Type, Name])
    ).

assign(Name-Meaning, Earlier, [Name-Value|Earlier]) :-
    (   Meaning == free
    ->  values(Name, Values),
        member(Value, Values)
    ;   atom(Meaning)
    ->  memberchk(Meaning-Value, Earlier)
    ;   Value = Meaning
    ).

agrees(Mode, Call, Posted, Seed) :-
    set_random(seed(Seed)),
    names(Posted, Names),
    maplist(declaration(Seed, Names), Names, Meanings, Declarations),
    ( random_member(Defined, Names) -> Note = defines_var(Defined) ; Note = domain ),
    format(string(Item), "constraint ~w :: ~w; solve satisfy;", [Posted, Note]),
    append(Declarations, [Item], Lines),
    findall(Row,
            ( foldl(assign, Meanings, [], Assignment),
              holds(Mode, Call, Assignment),
              maplist(value_in(Assignment), Names, Row)
            ),
            Expected),
    findall(Row,
            ( load_text(Lines, Model), named_solutions(Model, Names, Rows), member(Row, Rows) ),
            Found),
    Found == Expected.

:- begin_tests(flatzinc_builtins, [condition(has_minizinc), setup(evaluate_definitions)]).

test(all_solutions, [forall(definition(Call, _)), Wrong == []]) :-
    findall(Posted-Seed,
            ( mode(Mode, Call, Posted), between(0, 12, Seed), \+ agrees(Mode, Call, Posted, Seed) ),
            Wrong).

test(none_is_left_out, Missing == []) :-
    findall(Name,
            ( member(Head, [truth(Call, _, _), builtin(Call, _, _)]),
              clause(lsdl_flatzinc_builtins:Head, _),
              functor(Call, Name, _),
              \+ ( definition(Tested, _), functor(Tested, Name, _) )
            ),
            Missing).

:- end_tests(flatzinc_builtins).
