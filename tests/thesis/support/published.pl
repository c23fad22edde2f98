:- module(thesis_published, [published/3]).

/** <module> The figures published by Choi (1998)
*/

%!  published(?Table:atom, ?Family:compound, ?Figures:list) is nondet.
%
%   A row of a table. Figures are means unless stated, and times are on the thesis's machines.
%   To save time, Tables 6.25, 6.26 and 7.2 have every second row, and Table 7.6 every fourth.

% Differential equations, seconds.
published('5.1', queens(4), [88, 0.49]).
published('5.1', queens(5), [165, 1.50]).
published('5.1', queens(6), [278, 5.70]).
published('5.1', queens(7), [434, 14.84]).
published('5.1', queens(8), [640, 52.19]).
published('5.1', queens(9), [903, 124.05]).
published('5.1', queens(10), [1230, 267.83]).

% Iterations of GENET when it updates many variables, and one.
published('6.6', queens(10), [51.6, 13.8]).
published('6.6', queens(20), [14.8, 62.2]).
published('6.6', queens(30), [51.2, 50.2]).
published('6.6', queens(40), [38.5, 42.2]).
published('6.6', queens(50), [40.3, 62.5]).
published('6.6', queens(60), [35.1, 69.0]).
published('6.6', queens(70), [34.9, 58.3]).
published('6.6', queens(80), [31.2, 84.8]).
published('6.6', queens(90), [30.6, 89.5]).
published('6.6', queens(100), [49.2, 86.5]).
published('6.6', queens(110), [43.2, 80.1]).
published('6.6', queens(120), [41.9, 129.2]).
published('6.7', colouring('DSJC125.5', 17), [708400, 1737300]).
published('6.7', colouring('DSJC125.5', 18), [6125.8, 6119.3]).
published('6.7', colouring('g250.15', 15), [24.0, 455.1]).
published('6.7', colouring('DSJC250.5', 29), [337500, 1060800]).

% Seconds of GENET and MAX.
published('6.15', queens(10), [0.005, 0.003]).
published('6.15', queens(20), [0.003, 0.007]).
published('6.15', queens(30), [0.020, 0.010]).
published('6.15', queens(40), [0.028, 0.018]).
published('6.15', queens(50), [0.040, 0.030]).
published('6.15', queens(60), [0.068, 0.047]).
published('6.15', queens(70), [0.090, 0.067]).
published('6.15', queens(80), [0.178, 0.132]).
published('6.15', queens(90), [0.642, 0.493]).
published('6.15', queens(100), [1.078, 0.858]).
published('6.15', queens(110), [1.588, 1.062]).
published('6.15', queens(120), [2.033, 1.532]).
published('6.16', colouring('DSJC125.5', 17), [4.7*60, 3.2*60]).
published('6.16', colouring('DSJC125.5', 18), [4.5, 1.1]).
published('6.16', colouring('g250.15', 15), [0.418, 0.328]).
published('6.16', colouring('DSJC250.5', 29), [14.6*60, 11.3*60]).
published('6.17', random(100, 10, 25, 15), [2.742, 2.577]).
published('6.17', random(110, 10, 23, 15), [11.253, 7.038]).
published('6.17', random(120, 10, 21, 15), [7.983, 4.248]).
published('6.17', random(130, 10, 19, 15), [9.077, 2.452]).
published('6.17', random(140, 10, 18, 15), [11.000, 5.475]).
published('6.17', random(150, 10, 16.5, 15), [7.935, 2.923]).

% Iterations of GENET and MAX.
published('6.18', random(100, 10, 25, 15), [7245.5, 4978.4]).
published('6.18', random(110, 10, 23, 15), [33634.4, 12150.0]).
published('6.18', random(120, 10, 21, 15), [23589.6, 6665.5]).
published('6.18', random(130, 10, 19, 15), [22570.8, 3290.3]).
published('6.18', random(140, 10, 18, 15), [27130.4, 7072.7]).
published('6.18', random(150, 10, 16.5, 15), [17389.3, 3968.7]).

% Seconds without and with lazy arc consistency, under GENET and then under MAX.
published('6.19', queens(10), [0.005, 0.002]).
published('6.19', queens(20), [0.003, 0.005]).
published('6.19', queens(30), [0.020, 0.023]).
published('6.19', queens(40), [0.028, 0.028]).
published('6.19', queens(50), [0.040, 0.048]).
published('6.19', queens(60), [0.068, 0.078]).
published('6.19', queens(70), [0.090, 0.098]).
published('6.19', queens(80), [0.178, 0.273]).
published('6.19', queens(90), [0.642, 0.787]).
published('6.19', queens(100), [1.078, 1.285]).
published('6.19', queens(110), [1.588, 1.748]).
published('6.19', queens(120), [2.033, 2.330]).
published('6.20', queens(10), [0.003, 0.000]).
published('6.20', queens(20), [0.007, 0.003]).
published('6.20', queens(30), [0.010, 0.010]).
published('6.20', queens(40), [0.018, 0.018]).
published('6.20', queens(50), [0.030, 0.032]).
published('6.20', queens(60), [0.047, 0.047]).
published('6.20', queens(70), [0.067, 0.068]).
published('6.20', queens(80), [0.132, 0.242]).
published('6.20', queens(90), [0.493, 0.557]).
published('6.20', queens(100), [0.858, 0.920]).
published('6.20', queens(110), [1.062, 1.193]).
published('6.20', queens(120), [1.532, 1.563]).

% The same, and values pruned.
published('6.21', permutation(10), [0.002, 0.002, 1.2]).
published('6.21', permutation(20), [0.007, 0.008, 1.0]).
published('6.21', permutation(30), [0.153, 0.055, 2.6]).
published('6.21', permutation(40), [0.047, 0.050, 0.9]).
published('6.21', permutation(50), [0.052, 0.048, 0.7]).
published('6.21', permutation(60), [0.098, 0.112, 0.7]).
published('6.21', permutation(70), [0.138, 0.168, 0.9]).
published('6.21', permutation(80), [0.398, 0.392, 0.6]).
published('6.21', permutation(90), [0.813, 0.873, 0.5]).
published('6.21', permutation(100), [1.192, 1.162, 0.6]).
published('6.22', permutation(10), [0.005, 0.002, 3.9]).
published('6.22', permutation(20), [0.010, 0.008, 1.9]).
published('6.22', permutation(30), [0.015, 0.057, 3.1]).
published('6.22', permutation(40), [0.020, 0.028, 2.1]).
published('6.22', permutation(50), [0.053, 0.040, 2.0]).
published('6.22', permutation(60), [0.075, 0.100, 2.8]).
published('6.22', permutation(70), [0.180, 0.182, 1.3]).
published('6.22', permutation(80), [0.408, 0.400, 1.7]).
published('6.22', permutation(90), [0.782, 0.770, 0.4]).
published('6.22', permutation(100), [1.043, 1.132, 3.1]).
published('6.23', chain(10, 11), [0.033, 0.008, 31.8]).
published('6.23', chain(20, 21), [1.065, 0.260, 261.8]).
published('6.23', chain(30, 31), [8.318, 1.492, 638.5]).
published('6.23', chain(40, 41), [36.267, 5.552, 1234.7]).
published('6.23', chain(50, 51), [107.372, 15.678, 2007.3]).
published('6.23', chain(10, 20), [0.030, 0.052, 44.0]).
published('6.23', chain(20, 40), [2.008, 0.787, 144.1]).
published('6.23', chain(30, 60), [15.837, 8.438, 480.6]).
published('6.23', chain(40, 80), [80.680, 34.383, 873.5]).
published('6.23', chain(50, 100), [306.522, 109.290, 1482.5]).
published('6.24', chain(10, 11), [0.017, 0.005, 24.2]).
published('6.24', chain(20, 21), [0.865, 0.123, 227.4]).
published('6.24', chain(30, 31), [6.965, 0.713, 520.9]).
published('6.24', chain(40, 41), [26.775, 1.860, 779.7]).
published('6.24', chain(50, 51), [85.592, 4.507, 1275.7]).
published('6.24', chain(10, 20), [0.045, 0.000, 0.0]).
published('6.24', chain(20, 40), [0.330, 0.077, 51.8]).
published('6.24', chain(30, 60), [6.430, 0.407, 142.7]).
published('6.24', chain(40, 80), [41.175, 3.530, 367.0]).
published('6.24', chain(50, 100), [97.852, 11.507, 677.9]).

% Iterations without and with lazy arc consistency, and values pruned.
published('6.25', planted(_, 120, 10, 60, 75), [152.4, 11.0, 1011.4]).
published('6.25', planted(_, 140, 10, 60, 75), [147.3, 11.0, 1183.0]).
published('6.25', planted(_, 160, 10, 60, 75), [167.4, 11.0, 1355.3]).
published('6.26', planted(_, 120, 10, 60, 75), [26.6, 11.0, 1018.1]).
published('6.26', planted(_, 140, 10, 60, 75), [27.1, 8.0, 831.7]).
published('6.26', planted(_, 160, 10, 60, 75), [23.0, 8.8, 1101.1]).

% Iterations until failure, and values pruned.
published('6.27', random(100, 10, 70, 90), [10.0, 934.6]).
published('6.27', random(110, 10, 70, 90), [10.0, 1025.5]).
published('6.27', random(120, 10, 70, 90), [10.0, 1116.4]).
published('6.28', random(100, 10, 70, 90), [10.0, 907.8]).
published('6.28', random(110, 10, 70, 90), [10.0, 1000.6]).
published('6.28', random(120, 10, 70, 90), [10.0, 1093.0]).

% Seconds of GENERAL.
published('7.2', board(20), [0.083]).
published('7.2', board(40), [0.550]).
published('7.2', board(60), [1.888]).
published('7.2', board(80), [2.952]).
published('7.2', board(100), [7.357]).

% Percentage of runs that GENERAL solved, and their median repairs.
published('7.4', utilisation(60), [100, 301.5]).
published('7.4', utilisation(65), [99, 322.0]).
published('7.4', utilisation(70), [100, 348.5]).
published('7.4', utilisation(75), [98, 424.5]).
published('7.4', utilisation(80), [75, 643.0]).

% Seconds of GENERAL and of its dynamic variant.
published('7.6', queens(40), [1.060, 0.463]).
published('7.6', queens(80), [7.180, 4.848]).
published('7.6', queens(120), [24.657, 16.463]).
published('7.6', queens(160), [60.047, 37.605]).
published('7.6', queens(200), [96.715, 67.098]).

% The same, each with the runs solved out of 10.
published('7.7', colouring('DSJC125.5', 17), [none, 0, 4.8*3600, 2]).
published('7.7', colouring('DSJC125.5', 18), [1.2*60, 10, 1.0*60, 10]).
published('7.7', colouring('g250.15', 15), [14.1, 10, 6.1, 10]).
published('7.7', colouring('DSJC250.5', 29), [none, 0, 18.9*3600, 8]).
