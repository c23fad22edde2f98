/*  A generated product with options that require and exclude each other, groups of which one
    is taken, and budgets. The rules are data, so that other solvers can read them.
*/

:- use_module(library(lsdl)).
:- use_module(library(random), [random_between/3, randseq/3]).

%   Options are numbered from 1. Each rule is drawn until a hidden product meets it, and the budgets
%   are a little above what that one uses.

product_rules(Count, Rules) :-
    Groups is Count // 10,
    findall(Group,
            ( between(1, Groups, G), First is 4*G - 3, Last is 4*G, numlist(First, Last, Group) ),
            Members),
    findall(Bit,
            (   member(Group, Members),
                random_member(Taken, Group),
                member(Option, Group),
                ( Option == Taken -> Bit = 1 ; Bit = 0 )
            ;   Free is 4*Groups + 1,
                between(Free, Count, _),
                ( maybe(0.3) -> Bit = 1 ; Bit = 0 )
            ),
            Bits),
    Hidden =.. [product|Bits],
    findall(Rule,
            (   member(Group, Members),
                Rule = one_of(Group)
            ;   member(Kind-Share, [requires-0.5, requires_one-0.5, excludes-0.6]),
                Many is round(Share * Count),
                between(1, Many, _),
                drawn_rule(Kind, Count, Hidden, Rule)
            ;   between(1, 3, _),
                drawn_budget(Bits, Rule)
            ),
            Rules).

drawn_rule(Kind, Count, Hidden, Rule) :-
    repeat,
    randseq(3, Count, [A, B, C]),
    maplist(option_at(Hidden), [A, B, C], [X, Y, Z]),
    (   Kind == requires
    ->  X =< Y, Rule = requires(A, [B])
    ;   Kind == requires_one
    ->  X =< Y + Z, Rule = requires(A, [B, C])
    ;   X + Y =< 1, Rule = excludes(A, B)
    ),
    !.

drawn_budget(Bits, budget(Prices, Most)) :-
    same_length(Bits, Prices),
    maplist(random_between(1, 100), Prices),
    foldl([Price, Bit, Sum0, Sum]>>(Sum is Sum0 + Price*Bit), Prices, Bits, 0, Used),
    Most is Used * 21 // 20.

product(Count, Rules, Options) :-
    length(Options, Count),
    Options ins 0..1,
    Table =.. [options|Options],
    maplist(product_rule(Table), Rules).

product_rule(Table, one_of(Group)) :-
    maplist(option_at(Table), Group, Options),
    sum(Options, #=, 1).
product_rule(Table, requires(Number, Numbers)) :-
    maplist(option_at(Table), [Number|Numbers], [Option, First|Others]),
    foldl([Other, Any, Any #\/ Other]>>true, Others, First, Needed),
    Option #==> Needed.
product_rule(Table, excludes(First, Second)) :-
    maplist(option_at(Table), [First, Second], [A, B]),
    #\ (A #/\ B).
product_rule(Table, budget(Prices, Most)) :-
    Table =.. [_|Options],
    scalar_product(Prices, Options, #=<, Most).

option_at(Table, Number, Option) :-
    arg(Number, Table, Option).
