:- module(example_encodings,
          [ file_text/3                 % +File, -Text, -Guessed
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [nth1/3, numlist/3]).
:- autoload(library(utf8), [utf8_codes//1]).
:- use_module(bad_input).

:- set_prolog_flag(optimise, true).

/** <module> The text of a file, in whichever encoding it was saved
*/

%!  file_text(+File:atom, -Text:text, -Guessed:list(integer)) is det.
%
%   Text is all of File, decoded. Guessed has the numbers of the lines that
%   are not Unicode, and were taken to be Windows-1252 or Latin-1.
%
%   @error bad_input(Where, Cause) if File cannot be read or is not text.

file_text(File, Text, Guessed) :-
    catch(setup_call_cleanup(open_bytes(File, In),
                             stream_text(File, In, Text, Guessed),
                             close(In)),
          error(representation_error(code_point), _),
          bad_input(File, "the file is damaged: it is not valid UTF-16", [])).

open_bytes(File, _) :-
    exists_directory(File),
    !,
    bad_input(File, "this is a folder, not a file", []).
open_bytes(File, In) :-
    catch(open(File, read, In, [type(binary)]),
          error(_, context(_, Reason)),
          bad_input(File, "cannot open the file: ~w", [Reason])).

stream_text(File, In, Text, Guessed) :-
    peek_string(In, 4, Start),
    string_codes(Start, Bytes),
    (   archive(Bytes, Kind)
    ->  bad_input(File, "this is a ~w file; unpack it, or save it as text",
                  [Kind])
    ;   utf16(Bytes, Encoding)
    ->  set_stream(In, encoding(Encoding)),
        read_utf16(File, In, Text),
        Guessed = []
    ;   read_text(File, In, Latin1),
        decode_utf8_lines(Latin1, Text, Guessed)
    ).

%   Half a surrogate pair is an error once it is used. SWI-Prolog 10 replaces
%   it instead, with a warning.

read_utf16(File, In, Text) :-
    Strict = ( user:thread_message_hook(io_warning(_, _), warning, _) :-
                   throw(error(representation_error(code_point), _)) ),
    setup_call_cleanup(asserta(Strict, Hook),
                       read_text(File, In, Text),
                       erase(Hook)),
    split_string(Text, "\n", "", _).

archive([0x1F, 0x8B|_], gzip).
archive([0'P, 0'K, 3, 4], zip).

%   Without a byte-order mark, the zero half of a first ASCII character
%   gives UTF-16 away. A mark stays in the text, as a separator.

utf16([0xFF, 0xFE|_], utf16le).
utf16([0xFE, 0xFF|_], utf16be).
utf16([_, 0|_], utf16le).
utf16([0, _|_], utf16be).

decode_utf8_lines(Latin1, Text, Guessed) :-
    numlist(1, 127, Codes),
    string_codes(Ascii, Codes),
    string_concat(" 0123456789\n", Ascii, CommonFirst),
    (   made_of(CommonFirst, Latin1)
    ->  Text = Latin1,
        Guessed = []
    ;   split_string(Latin1, "\n", "", Lines),
        maplist(decode_utf8_line(CommonFirst), Lines, Decoded, Guesses),
        findall(Number, nth1(Number, Guesses, true), Guessed),
        atomic_list_concat(Decoded, '\n', Text)
    ).

decode_utf8_line(Ascii, Latin1, Line, Guessed) :-
    (   made_of(Ascii, Latin1)
    ->  Line-Guessed = Latin1-false
    ;   string_codes(Latin1, Bytes),
        phrase(utf8_codes(Codes), Bytes),
        maplist(unicode_scalar, Codes),
        string_codes(Decoded, Codes),
        string_bytes(Decoded, Shortest, utf8),
        Shortest == Bytes
    ->  Line-Guessed = Decoded-false
    ;   string_codes(Latin1, Bytes),
        maplist(windows_1252, Bytes, Codes),
        string_codes(Line, Codes),
        Guessed = true
    ).

%   It has letters and signs where Latin-1 has control characters.

windows_1252(Byte, Code) :-
    (   between(0x80, 0x9F, Byte)
    ->  Index is Byte - 0x7F,
        string_code(Index, "\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\c
                            \u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D\uFFFD\c
                            \uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\c
                            \u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178", Code)
    ;   Code = Byte
    ).

unicode_scalar(Code) :-
    Code =< 0x10FFFF,
    \+ between(0xD800, 0xDFFF, Code).

made_of(Characters, Text) :-
    split_string(Text, "", Characters, [""]).

read_text(File, In, Text) :-
    read_string(In, _, Text),
    (   sub_string(Text, Offset, _, _, "\0\")
    ->  sub_string(Text, 0, Offset, _, Before),
        ( sub_string(Before, _, _, _, "\n") -> End = "\n" ; End = "\r" ),
        split_string(Before, End, "", Lines),
        length(Lines, Number),
        bad_input(File:Number,
                  "found a NUL character, so the file is binary, damaged \c
                   or in UTF-32; save it as UTF-8 text", [])
    ;   true
    ).
