#include "swi/flatzinc_lexer.h"

#include <stdio.h>

enum { POLL_INTERVAL = 1 << 16, END_OF_FILE = -1 };

bool lsdl_fzn_raise(const lsdl_fzn_lexer *lexer, const char *kind, const char *culprit) {
  if (PL_exception(0) || Sferror(lexer->stream)) return false;
  term_t error = PL_new_term_ref();
  return error &&
         PL_unify_term(error, PL_FUNCTOR_CHARS, "error", 2, PL_FUNCTOR_CHARS, kind, 1, PL_CHARS,
                       culprit, PL_FUNCTOR_CHARS, "line", 1, PL_INT64, lexer->line) &&
         PL_raise_exception(error);
}

bool lsdl_fzn_expected(const lsdl_fzn_lexer *lexer, const char *wanted) {
  static const char *const kinds[] = {
      "the end of the file", "a name", "an integer", "a float", "a string", "`..`", "`::`"};
  char found[80], message[160];
  int32_t token = lexer->token;
  if (token == LSDL_FZN_NAME) snprintf(found, sizeof found, "`%.60s`", lexer->name);
  else if (token >= LSDL_FZN_END) snprintf(found, sizeof found, "%s", kinds[token - LSDL_FZN_END]);
  else snprintf(found, sizeof found, "`%c`", token);
  snprintf(message, sizeof message, "expected %s, found %s", wanted, found);
  return lsdl_fzn_raise(lexer, "syntax_error", message);
}

/* An exception from a signal or the stream looks like the end of the file. */
static void step(lsdl_fzn_lexer *lexer) {
  int32_t last = lexer->ahead;
  if (last == END_OF_FILE) return;
  if (!(++lexer->count % POLL_INTERVAL) && PL_handle_signals() < 0) lexer->ahead = END_OF_FILE;
  else lexer->ahead = lexer->is_wide ? Sgetcode(lexer->stream) : Snpgetc(lexer->stream);
  lexer->at_line += last == '\n' || (last == '\r' && lexer->ahead != '\n');
}

static bool skip(lsdl_fzn_lexer *lexer, int32_t character) {
  if (lexer->ahead != character) return false;
  step(lexer);
  return true;
}

static bool is_digit(int32_t c) { return c >= '0' && c <= '9'; }
static bool is_letter(int32_t c) { return c == '_' || ((c | 32) >= 'a' && (c | 32) <= 'z'); }
static bool ends_line(int32_t c) { return c == '\n' || c == '\r' || c == END_OF_FILE; }

static void skip_layout(lsdl_fzn_lexer *lexer) {
  for (int32_t c; (c = lexer->ahead) == ' ' || c == '%' || (c >= '\t' && c <= '\r'); step(lexer))
    while (c == '%' && !ends_line(lexer->ahead)) step(lexer);
}

static bool read_name(lsdl_fzn_lexer *lexer) {
  for (lexer->length = 0; is_letter(lexer->ahead) || is_digit(lexer->ahead); step(lexer)) {
    if (lexer->length == LSDL_FZN_MAX_NAME)
      return lsdl_fzn_raise(lexer, "resource_error", "flatzinc_name_length");
    lexer->name[lexer->length++] = (char)lexer->ahead;
  }
  lexer->name[lexer->length] = '\0';
  lexer->token = LSDL_FZN_NAME;
  return true;
}

static int32_t digit_value(int32_t c) {
  return is_digit(c) ? c - '0' : (c | 32) >= 'a' && (c | 32) <= 'f' ? (c | 32) - 'a' + 10 : 16;
}

/* The magnitude stops growing once it is too large for an int64_t. */
static bool read_digits(lsdl_fzn_lexer *lexer, int32_t base, lsdl_wide *magnitude) {
  if (digit_value(lexer->ahead) >= base)
    return lsdl_fzn_raise(lexer, "syntax_error", "a number lacks its digits");
  for (int32_t digit; (digit = digit_value(lexer->ahead)) < base; step(lexer))
    if (*magnitude <= INT64_MAX) *magnitude = *magnitude * base + digit;
  return true;
}

/* A float's value is never needed. */
static bool skip_float(lsdl_fzn_lexer *lexer, bool has_fraction) {
  lsdl_wide ignored = 0;
  lexer->token = LSDL_FZN_FLOAT;
  if (has_fraction && !read_digits(lexer, 10, &ignored)) return false;
  if (!skip(lexer, 'e') && !skip(lexer, 'E')) return true;
  if (!skip(lexer, '-')) skip(lexer, '+');
  return read_digits(lexer, 10, &ignored);
}

static bool read_number(lsdl_fzn_lexer *lexer) {
  bool negative = skip(lexer, '-'), zero = skip(lexer, '0');
  int32_t base = !zero ? 10 : skip(lexer, 'x') ? 16 : skip(lexer, 'o') ? 8 : 10;
  lsdl_wide magnitude = 0;
  if ((!zero || base != 10 || is_digit(lexer->ahead)) && !read_digits(lexer, base, &magnitude))
    return false;
  if (base == 10) {
    bool dot = skip(lexer, '.');
    if (dot ? lexer->ahead != '.' : (lexer->ahead | 32) == 'e') return skip_float(lexer, dot);
    lexer->after_dot = dot;
  }
  if (magnitude > INT64_MAX) return lsdl_fzn_raise(lexer, "representation_error", "int64_t");
  lexer->token = LSDL_FZN_INTEGER;
  lexer->integer = (int64_t)(negative ? -magnitude : magnitude);
  return true;
}

static bool skip_string(lsdl_fzn_lexer *lexer) {
  for (step(lexer); !skip(lexer, '"'); step(lexer)) {
    skip(lexer, '\\');
    if (ends_line(lexer->ahead))
      return lsdl_fzn_raise(lexer, "syntax_error", "a string is not closed");
  }
  lexer->token = LSDL_FZN_STRING;
  return true;
}

static bool read_punctuation(lsdl_fzn_lexer *lexer) {
  int32_t c = lexer->ahead;
  if (c > 127)
    return lsdl_fzn_raise(lexer, "syntax_error", "only comments and strings may go beyond ASCII");
  if (c <= ' ' || c > '~') {
    char message[64];
    snprintf(message, sizeof message, "unexpected character with code %d", c);
    return lsdl_fzn_raise(lexer, "syntax_error", message);
  }
  step(lexer);
  lexer->token = c == '.' && skip(lexer, c)   ? LSDL_FZN_DOTS
                 : c == ':' && skip(lexer, c) ? LSDL_FZN_COLONS
                                              : c;
  return true;
}

bool lsdl_fzn_advance(lsdl_fzn_lexer *lexer) {
  if (lexer->after_dot) {
    assert(lexer->ahead == '.');
    step(lexer);
    lexer->after_dot = false, lexer->token = LSDL_FZN_DOTS;
    return true;
  }
  skip_layout(lexer);
  int32_t c = lexer->ahead;
  /* The end of the file is reported on the line of the last token. */
  if (c == END_OF_FILE) {
    lexer->token = LSDL_FZN_END;
    return !PL_exception(0) && !Sferror(lexer->stream);
  }
  lexer->line = lexer->at_line;
  if (is_letter(c)) return read_name(lexer);
  if (is_digit(c) || c == '-') return read_number(lexer);
  return c == '"' ? skip_string(lexer) : read_punctuation(lexer);
}

bool lsdl_fzn_start(lsdl_fzn_lexer *lexer, IOSTREAM *stream) {
  IOENC encoding = stream->encoding;
  *lexer = (lsdl_fzn_lexer){.stream = stream, .ahead = ' ', .at_line = 1, .line = 1};
  lexer->is_wide = encoding != ENC_OCTET && encoding != ENC_ASCII && encoding != ENC_ISO_LATIN_1 &&
                   encoding != ENC_ANSI && encoding != ENC_UTF8;
  return lsdl_fzn_advance(lexer);
}
