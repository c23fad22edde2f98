:- module(bench_classics_catalogue,
          [ classic/2,                  % ?Name, ?Kind
            classic_case/4,             % ?Name, ?Scale, ?Size, ?Answer
            classic_module/3            % +Name, +Library, -Module
          ]).

/** <module> The classic programs, with their sizes and known answers

No answer here comes from a constraint solver alone. Each is the problem's well-known one, or was
found by exhaustive search without constraints.
*/

:- use_module(examples).

%!  classic(?Name:atom, ?Kind:atom) is nondet.

classic(Name, Kind) :-
    program(Name, Kind, _, _).

%!  classic_case(?Name:atom, ?Scale:oneof([smallest,timed]), ?Size, ?Answer) is nondet.
%
%   The program Name must give Answer for Size.

classic_case(Name, smallest, Size, Answer) :-
    program(Name, _, Size-Answer, _).
classic_case(Name, timed, Size, Answer) :-
    program(Name, _, Smallest, Timed),
    (   Timed == same
    ->  Size-Answer = Smallest
    ;   Size-Answer = Timed
    ).

%!  classic_module(+Name:atom, +Library:oneof([lsdl,clpfd]), -Module:atom) is det.
%
%   Module holds the program Name, which defines answer(+Size, -Answer).

classic_module(Name, Library, Module) :-
    format(atom(Relative), "tests/bench/classics/~w.pl", [Name]),
    program_module(Relative, Library, Module).

%   program(?Name, ?Kind, ?Smallest, ?Timed): the last two are Size-Answer.

program(cryptarithm, puzzle,
        ([send, more]=money)-[[9567, 1085]], ([donald, gerald]=robert)-[[526485, 197485]]).
program(alpha, puzzle,
        26-[[ 5, 13, 9, 16, 20, 4, 24, 21, 25, 17, 23, 2, 8, 12, 10, 19, 7, 11, 15, 3, 1, 26, 6, 22,
              14, 18 ]],
        same).
program(zebra, puzzle, 14-(1-[japanese]), 11-(804-[english, japanese, norwegian, ukrainian])).
program(magic_series, puzzle,
        4-[[1, 2, 1, 0], [2, 0, 2, 0]], 15-[[11, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0]]).
program(packing, puzzle, squares(4, 7, 5)-fit, squares(6, 13, 8)-no_room).
program(knight, puzzle, 6-36, 8-64).
program(sudoku, 'no labeling',
        9-[ 693784512, 487512936, 125963874, 932651487, 568247391, 741398625, 319475268, 856129743,
            274836159 ],
        same).
program(nonogram, 'no labeling',
        arrow-[ "..#..",
                ".###.",
                "#.#.#",
                "..#..",
                "..#.." ],
        boat-[ "......#.....",
               ".....###....",
               "....##.##...",
               "...###.###..",
               "..####.####.",
               "......#.....",
               "############",
               ".##.##.##.#.",
               "..########..",
               "##..##..##.#" ]).
program(factorial, 'no labeling', 5-([5]-3), 20-([20]-19)).
program(queens, enumeration, 4-2, 8-92).
program(langford, enumeration, 4-1, 7-26).
program(block_design, enumeration, design(4, 4, 3, 3, 2)-1, design(7, 14, 6, 3, 2)-24).
program(triples, enumeration, 20-6, 100-52).
program(armstrong, enumeration, 3-[153, 370, 371, 407], 4-[1634, 8208, 9474]).
program(schur, enumeration, 4-30, 13-18).
program(golomb, optimisation, 4-6, 7-25).
program(knapsack, optimisation, 6-159, 14-374).
program(job_shop, optimisation, 3-12, 5-16).
program(project, optimisation, 4-9, 9-17).
program(salesman, optimisation, 5-244, 8-314).
