/* The tokens of FlatZinc, read from a Prolog stream. Functions return false with an exception, or
 * with an error on the stream, which releasing it raises. */
#ifndef LSDL_FLATZINC_LEXER_H
#define LSDL_FLATZINC_LEXER_H

#include "base/basics.h"

#include <SWI-Stream.h>
/* This one declares more if it comes second. */
#include <SWI-Prolog.h>

enum { LSDL_FZN_MAX_NAME = 4096 };

/* A token of one character is that character. */
enum {
  LSDL_FZN_END = 256,
  LSDL_FZN_NAME,
  LSDL_FZN_INTEGER,
  LSDL_FZN_FLOAT,
  LSDL_FZN_STRING,
  LSDL_FZN_DOTS,
  LSDL_FZN_COLONS
};

typedef struct {
  IOSTREAM *stream;
  bool is_wide;    /* its bytes are not ASCII's, as in UTF-16 */
  bool after_dot;  /* the dot before ahead was read with a number, but is no part of it */
  int32_t ahead;   /* the next character, or -1 */
  uint32_t count;  /* of characters, to know when to poll for signals */
  int64_t at_line; /* of ahead */

  int32_t token;
  int64_t line;
  int64_t integer;
  size_t length;
  char name[LSDL_FZN_MAX_NAME + 1];
} lsdl_fzn_lexer;

/* Reads the first token. */
bool lsdl_fzn_start(lsdl_fzn_lexer *lexer, IOSTREAM *stream);

bool lsdl_fzn_advance(lsdl_fzn_lexer *lexer);

/* Raises error(Kind(Culprit), line(Line)) for the current token. */
bool lsdl_fzn_raise(const lsdl_fzn_lexer *lexer, const char *kind, const char *culprit);

/* Raises a syntax error that names what was wanted and the current token. */
bool lsdl_fzn_expected(const lsdl_fzn_lexer *lexer, const char *wanted);

#endif
