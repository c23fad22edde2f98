:- module(example_enrolments,
          [ read_enrolments/2,          % +File, -School
            school/2                    % +Enrolments, -School
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(bad_input).
:- use_module(csv_table).

/** <module> Who sits which exam

A School is school(Exams, Students, Links). Exams has exam(Name, Sitters) in the
order of the names, and an exam's number is its place there. Students has pairs
`Name-Numbers`. Links has link(A, B, Names) for the exams A < B that the students
Names both sit.
*/

%!  read_enrolments(+File:atom, -School:compound) is det.
%
%   File has a row for each student and exam.
%
%   @error bad_input(Where, Cause) if File is malformed or has no row.

read_enrolments(File, School) :-
    read_table(File,
               [ required(student, [ 'student id', studentid, 'student number', 'student no',
                                     'candidate number', student, candidate, pupil,
                                     'student name', name, id ]),
                 required(exam, [ 'exam code', 'exam id', examid, exam, 'exam name', examination,
                                  paper, 'course code', course, module, subject ])
               ], Rows),
    findall(Student-Exam, member(_-[Student, Exam], Rows), Enrolments),
    (   Enrolments == []
    ->  bad_input(File, "there is no student and exam below the header", [])
    ;   school(Enrolments, School),
        School = school(Exams, _, _),
        maplist(arg(1), Exams, Names),
        note_likely_slips(File, exams, Names)
    ).

%!  school(+Enrolments:list(pair(atom, atom)), -School:compound) is det.
%
%   Enrolments has pairs `Student-Exam`. Repeats count once, and a name keeps
%   its first spelling.

school(Enrolments, school(Exams, Students, Links)) :-
    pairs_keys_values(Enrolments, StudentColumn, ExamColumn),
    numbered(StudentColumn, StudentNames, StudentNumbers),
    numbered(ExamColumn, ExamNames, ExamNumbers),
    groups(ExamNumbers, StudentNumbers, SittersByExam),
    maplist(exam, ExamNames, SittersByExam, Exams),
    groups(StudentNumbers, ExamNumbers, ExamsByStudent),
    pairs_keys_values(Students, StudentNames, ExamsByStudent),
    findall((A-B)-Name,
            ( member(Name-Sat, Students), append(_, [A|Later], Sat), member(B, Later) ),
            Shared),
    keysort(Shared, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    findall(link(A, B, Names), member((A-B)-Names, Grouped), Links).

numbered(Column, Names, Numbers) :-
    list_to_set(Column, Spellings),
    map_list_to_pairs(name_key, Spellings, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    findall(Name, member(_-[Name|_], Grouped), Names),
    findall(Spelling-Number, ( nth1(Number, Grouped, _-Alike), member(Spelling, Alike) ), Pairs),
    list_to_assoc(Pairs, NumberOf),
    maplist(number_of(NumberOf), Column, Numbers).

number_of(NumberOf, Name, Number) :-
    get_assoc(Name, NumberOf, Number).

groups(Keys, Values, Groups) :-
    pairs_keys_values(Pairs, Keys, Values),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    pairs_values(Grouped, Groups).

exam(Name, Sitters, exam(Name, Count)) :-
    length(Sitters, Count).
