/*  Give a ward's shifts to its staff, as evenly as their limits allow. When
    someone drops out, plan again and change as little as possible.

        swipl examples/roster.pl --output=week.csv
        swipl examples/roster.pl --previous=week.csv --absent='Nurse A:Tue'
        swipl examples/roster.pl staff.csv cover.csv days_off.csv --days=28
*/

:- use_module(lib/example).
:- use_module(lib/bad_input).
:- use_module(lib/calendar).
:- use_module(lib/clash).
:- use_module(lib/csv_records).
:- use_module(lib/previous_roster).
:- use_module(lib/roster_counting).
:- use_module(lib/samples).
:- use_module(lib/ward).
:- use_module(library(lsdl)).
:- use_module(library(lsdl/general)).

:- initialization(reporting_outcome(main), main).

main(Argv) :-
    command_line(Argv,
                 [ about("Plan shifts. Prints CSV with a row for each person and a column for \c
                          each day.\nWithout files, it plans for a made-up ward."),
                   optional('STAFF.csv', file, StaffFile,
                            "Columns `name` and perhaps `max shifts` a week, `can work`"),
                   optional('COVER.csv', file, CoverFile,
                            "Columns `day`, `shift`, `needed` and perhaps `start`, `end`"),
                   optional('DAYS_OFF.csv', file, OffFile,
                            "Columns `name`, `day` and perhaps `until`"),
                   option(previous, file, 'FILE',
                          "An earlier roster, to change as little as possible"),
                   option(absent, atom, 'NAME:DAY',
                          "One more day off, or DAY..DAY; may be repeated"),
                   option(days, between(1, 366), 'N', "Plan this many days, repeating the cover"),
                   option(run, natural, 'N', "The most days of work in a row; the default is 5"),
                   option(rest, between(0, 72), 'HOURS',
                          "The least time between two shifts; the default is 11"),
                   option(output, file, 'FILE', "Write the CSV to this file"),
                   optimising,
                   picture("the roster")
                 ], Options),
    include(nonvar, [StaffFile, CoverFile, OffFile], Given),
    input_files(Given, Files),
    within_limit(Options, read_ward(Files, Options, Ward)),
    (   option(previous(File), Options)
    ->  within_limit(Options, read_previous(File, Ward, Before)),
        replan(Ward, Before, Options, Rows, Changes, Status),
        length(Changes, Count),
        format(string(Summary), "changes ~d", [Count])
    ;   plan(Ward, Options, Rows, Status),
        Changes = [],
        maplist(workload, Rows, Loads),
        min_list(Loads, Least),
        max_list(Loads, Most),
        format(string(Summary), "shifts each ~d to ~d", [Least, Most])
    ),
    must_hold(workable(Ward, Rows)),
    save_picture(Options, roster_grid(Ward, Rows, Changes, Summary, Status)),
    write_roster(Options, Ward, Rows),
    maplist(report_change(Ward), Changes),
    Rows = [Row|_],
    maplist(length, [Rows, Row], [People, Days]),
    solved(Status, "staff ~d, days ~d, ~w", [People, Days, Summary]).

input_files([], Files) :-
    !,
    maplist(sample_file, ['staff.csv', 'cover.csv', 'days_off.csv'], Files).
input_files([_], _) :-
    !,
    bad_input(command_line, "COVER.csv is missing (--help for help)", []).
input_files(Files, Files).

plan(Ward, Options, Rows, Status) :-
    open_rows(Ward, Rows),
    search(Ward, Rows, shared_evenly(Ward, Rows, Unevenness), [minimize(Unevenness)], Options,
           Found),
    ( Found == optimal -> Status = optimal ; Status = satisfied ). % unevenness is not printed

%   Counting often proves at once what the search would take long to.

replan(Ward, Before, Options, Rows, Changes, Status) :-
    open_rows(Ward, Rows),
    append(Before, Values),
    within_limit(Options, unavoidable_changes(Ward, Before, Least)),
    search(Ward, Rows, true, [near(Values), target(Least)], Options, Found),
    findall(Change, change(Before, Rows, Change), Changes),
    (   length(Changes, Least)
    ->  Status = optimal
    ;   Found = at_least(Proved)
    ->  Bound is max(Least, Proved),
        Status = at_least(Bound)
    ;   Status = Found
    ).

search(Ward, Rows, Objective, SearchOptions, Options, Status) :-
    (   within_limit(Options, understaffed(Ward, Rules, Conclusion))
    ->  maplist(words(Ward), Rules, Sentences),
        refuse(Sentences, Conclusion)
    ;   append(Rows, Cells),
        findall(Rule, rule(Ward, Rule), Rules),
        catch(optimise(( maplist(post(Ward, Rows), Rules), Objective ), Cells, SearchOptions,
                       Options, Status),
              impossible,
              refuse_by_search(post(Ward, Rows), words(Ward), [], Rules, Options))
    ).


                 /*******************************
                 *           THE MODEL          *
                 *******************************/

%   Rows has a list for each person, with the number of each day's shift, or 0.

open_rows(ward(Staff, Shifts, _, Cover, _), Rows) :-
    same_length(Staff, Rows),
    maplist(same_length(Cover), Rows),
    append(Rows, Cells),
    length(Shifts, Count),
    Cells ins 0..Count.

%   Each rule is one thing that a person can understand, and could give up.

rule(ward(_, _, _, Cover, _), cover(Day, Needs)) :-
    nth1(Day, Cover, Needs).
rule(ward(Staff, _, _, _, _), Rule) :-
    nth1(Person, Staff, person(_, _, _, Off)),
    (   member(Day, Off),
        Rule = off(Person, [Day])
    ;   member(Rule, [only(Person), weekly(Person), run(Person), rest(Person)])
    ).

post(_, Rows, cover(Day, Needs)) :-
    !,
    maplist(nth1(Day), Rows, Column),
    findall(Shift-People, member(need(Shift, People, _), Needs), Counts),
    aggregate_all(sum(People), member(_-People, Counts), Working),
    length(Rows, Everyone),
    Free is Everyone - Working,
    global_cardinality(Column, [0-Free|Counts]).
post(Ward, Rows, Rule) :-
    Ward = ward(Staff, _, _, _, _),
    arg(1, Rule, Person),
    nth1(Person, Staff, Details),
    nth1(Person, Rows, Row),
    personal(Rule, Ward, Details, Row).

personal(off(_, [Day]), _, _, Row) :-
    nth1(Day, Row, Cell),
    Cell #= 0.
personal(only(_), _, person(_, _, Allowed, _), Row) :-
    foldl(add_value, Allowed, 0, Domain),
    Row ins Domain.
personal(weekly(_), _, person(_, Limit, _, _), Row) :-
    weeks(Row, Weeks),
    maplist(works_at_most(Limit), Weeks).
personal(run(_), ward(_, _, _, _, limits(Run, _)), _, Row) :-
    Length is Run + 1,
    stretches(Row, Length, Stretches),
    maplist(works_at_most(Run), Stretches).
personal(rest(_), Ward, _, Row) :-
    findall(Days-Pair, too_close(Ward, Days, Pair), Found),
    keysort(Found, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    maplist(keep_apart(Ward, Row), Grouped).

add_value(Value, Domain, Domain \/ Value).

works_at_most(Limit, Cells) :-
    length(Cells, Days),
    Free is max(0, Days - Limit),
    atleast(Free, Cells, [0]).

weeks(Row, [Week|Weeks]) :-
    length(Week, 7),
    append(Week, [Next|Later], Row),
    !,
    weeks([Next|Later], Weeks).
weeks(Row, [Row]).

stretches(Row, Length, [Stretch|Stretches]) :-
    length(Row, Days),
    Length =< Days,
    !,
    length(Stretch, Length),
    append(Stretch, _, Row),
    Row = [_|Later],
    stretches(Later, Length, Stretches).
stretches(_, _, []).

keep_apart(ward(_, Shifts, _, _, _), Row, (Day-Later)-Forbidden) :-
    length(Shifts, Count),
    findall([A, B], ( between(0, Count, A), between(0, Count, B), \+ memberchk([A, B], Forbidden) ),
            Allowed),
    nth1(Day, Row, X),
    nth1(Later, Row, Y),
    tuples_in([[X, Y]], Allowed).

%   With Unevenness 0, all work Share shifts or one fewer, or as many as they can.

shared_evenly(Ward, Rows, Unevenness) :-
    even_share(Ward, Share, Capacities),
    Rows = [Row|_],
    length(Row, Days),
    Unevenness in 0..Days,
    maplist(near_share(Share, Unevenness), Capacities, Rows).

near_share(Share, Unevenness, Capacity, Row) :-
    length(Row, Days),
    findall(0, member(_, Row), Offsets),
    among(Free, Row, Offsets, [0]),
    Days - Free #=< Share + Unevenness,
    Days - Free #>= min(Capacity, Share - 1) - Unevenness.


                 /*******************************
                 *           THE CHECK          *
                 *******************************/

%!  workable(+Ward, +Rows:list(list(integer))) is semidet.
%
%   The check, which uses no constraints.

workable(ward(Staff, _, _, Cover, Limits), Rows) :-
    ground(Rows),
    maplist(same_length(Cover), Rows),
    forall(nth1(Day, Cover, Needs),
           (   findall(Shift, ( member(Row, Rows), nth1(Day, Row, Shift), Shift =\= 0 ), Worked),
               msort(Worked, Sorted),
               clumped(Sorted, Counts),
               findall(Shift-People, member(need(Shift, People, _), Needs), Counts)
           )),
    maplist(bearable(Cover, Limits), Staff, Rows).

bearable(Cover, limits(Run, Rest), person(_, Limit, Allowed, Off), Row) :-
    findall(duty(Day, Shift, Hours),
            (   nth1(Day, Row, Shift),
                nth1(Day, Cover, Needs),
                memberchk(need(Shift, _, Hours), Needs)
            ),
            Duties),
    forall(member(duty(Day, Shift, _), Duties),
           ( \+ memberchk(Day, Off), memberchk(Shift, Allowed) )),
    findall(Week, ( member(duty(Day, _, _), Duties), Week is (Day - 1) // 7 ), Weeks),
    clumped(Weeks, Counts),
    forall(member(_-Count, Counts), Count =< Limit),
    \+ ( append(_, [duty(Day, _, _)|Later], Duties),
         nth1(Run, Later, duty(Last, _, _)),
         Last - Day =:= Run
       ),
    \+ ( append(_, [duty(Day, _, _-End)|Later], Duties),
         member(duty(Next, _, Start-_), Later),
         (Next - Day) * 1440 + Start - End < Rest * 60
       ).

workload(Row, Load) :-
    exclude(==(0), Row, Shifts),
    length(Shifts, Load).

change(Before, Rows, change(Person, Day, Old, New)) :-
    nth1(Person, Before, OldRow),
    nth1(Person, Rows, NewRow),
    nth1(Day, OldRow, Old),
    nonvar(Old),
    nth1(Day, NewRow, New),
    Old =\= New.


                 /*******************************
                 *            OUTPUT            *
                 *******************************/

words(Ward, cover(Day, Needs), "~w needs ~w"-[Name, Text]) :-
    !,
    day_name(Ward, Day, Name),
    findall(Part,
            (   member(need(Shift, People, _), Needs),
                shift_name(Ward, Shift, ShiftName),
                format(atom(Part), "~d on ~w", [People, ShiftName])
            ),
            Parts),
    ( Parts == [] -> Text = nobody ; listed(Parts, Text) ).
words(Ward, Rule, Format-[Name, Text]) :-
    Ward = ward(Staff, _, _, _, _),
    arg(1, Rule, Person),
    nth1(Person, Staff, Details),
    arg(1, Details, Name),
    personal_words(Rule, Ward, Details, Format, Text).

personal_words(off(_, Days), Ward, _, "~w is off on ~w", Text) :-
    maplist(day_name(Ward), Days, Names),
    listed(Names, Text).
personal_words(only(_), Ward, person(_, _, Allowed, _), "~w can work only ~w", Text) :-
    maplist(shift_name(Ward), Allowed, Names),
    listed(Names, Text).
personal_words(weekly(_), _, person(_, Limit, _, _), "~w works at most ~w a week", Text) :-
    counted(Limit, shift, Text).
personal_words(run(_), ward(_, _, _, _, limits(Run, _)), _,
               "~w works at most ~w in a row (--run)", Text) :-
    counted(Run, day, Text).
personal_words(rest(_), ward(_, _, _, _, limits(_, Rest)), _,
               "~w rests at least ~w between shifts (--rest)", Text) :-
    counted(Rest, hour, Text).

day_name(ward(_, _, Calendar, _, _), Day, Name) :-
    day_names(Calendar, Names),
    nth1(Day, Names, Name).

shift_name(ward(_, Shifts, _, _, _), Shift, Name) :-
    nth0(Shift, [off|Shifts], Name).

write_roster(Options, ward(Staff, Shifts, Calendar, _, _), Rows) :-
    day_names(Calendar, Days),
    maplist(record([''|Shifts]), Staff, Rows, Records),
    write_records(Options, [[name|Days]|Records]).

record(Words, person(Name, _, _, _), Row, [Name|Cells]) :-
    findall(Cell, ( member(Shift, Row), nth0(Shift, Words, Cell) ), Cells).

report_change(Ward, change(Person, Day, Old, New)) :-
    Ward = ward(Staff, _, _, _, _),
    nth1(Person, Staff, person(Name, _, _, _)),
    day_name(Ward, Day, DayName),
    maplist(shift_name(Ward), [Old, New], [From, To]),
    format(string(Raw), "Changed: ~w on ~w, from ~w to ~w.", [Name, DayName, From, To]),
    printable_text(Raw, Text),
    format(user_error, "~w~n", [Text]).

roster_grid(Ward, Rows, Changes, Summary, Status,
            grid(Cells, [ title("Roster"), subtitle(Subtitle), rows(Names), columns(Days),
                          groups(Shifts) | Key ])) :-
    Ward = ward(Staff, Shifts, Calendar, _, _),
    maplist(arg(1), Staff, Names),
    day_names(Calendar, Days),
    status_words(Status, Words),
    format(string(Subtitle), "~w; ~w", [Summary, Words]),
    ( Changes == [] -> Key = [] ; Key = [mark_label(changed)] ),
    findall(RowCells,
            (   nth1(Person, Rows, Row),
                findall(Cell,
                        (   nth1(Day, Row, Shift),
                            grid_cell(Ward, Changes, Person, Day, Shift, Cell)
                        ),
                        RowCells)
            ),
            Cells).

grid_cell(Ward, Changes, Person, Day, Shift, cell(Text, [marked(Changed)|Group])) :-
    Ward = ward(Staff, _, _, _, _),
    nth1(Person, Staff, person(_, _, _, Off)),
    ( memberchk(change(Person, Day, _, _), Changes) -> Changed = true ; Changed = false ),
    (   Shift > 0
    ->  shift_name(Ward, Shift, Text),
        Group = [group(Text)]
    ;   ( memberchk(Day, Off) -> Text = away ; Text = '' ),
        Group = []
    ).
