/* How the tests know a constraint: a way to draw it, a way to post it, and a
 * naive definition. To test a new one, add an entry to a table in a
 * specimens_*.c file. Every suite picks it up. */
#ifndef TESTS_SPECIMEN_H
#define TESTS_SPECIMEN_H

#include "check.h"
#include "constraints/post.h"

enum { MAX_OPERANDS = 12, MAX_NUMBERS = 128, MAX_NODES = 160, MAX_PROBES = 6 };

/* The values of a variable that brute force tries. */
typedef struct {
  int64_t at[MAX_PROBES];
  int32_t count;
} probes;

typedef struct specimen specimen;

/* One drawn constraint. Its operands come ready-made, and may be constants or
 * repeat a variable. */
typedef struct {
  const specimen *specimen;
  int32_t arity;
  lsdl_operand operands[MAX_OPERANDS];
  probes probes[MAX_OPERANDS];

  /* The specimen's own. */
  int64_t numbers[MAX_NUMBERS];
  lsdl_node nodes[MAX_NODES]; /* a variable node holds a position among the
                                 operands */
  int32_t number_count, node_count;
} instance;

struct specimen {
  const char *name;
  int32_t min_arity, max_arity;
  void (*draw)(instance *c); /* fills in numbers and nodes; NULL if it has none */
  bool (*post)(lsdl_store *store, const instance *c, lsdl_operand *operands);
  /* On the operands' values, sharing no code with the core. LSDL_OVERFLOW if it
   * cannot tell. */
  lsdl_status (*holds)(const instance *c, const int64_t *values);
};

/* Each ends with an entry that has no name. */
extern const specimen arithmetic_specimens[], global_specimens[], assignment_specimens[],
    sequence_specimens[], scheduling_specimens[];

int32_t specimen_count(void);
const specimen *specimen_at(int32_t index);
const specimen *specimen_named(const char *name);

/* Adds the property once for each specimen, whose index is its subject. */
#define SPECIMEN_PROPERTY(function, seeds)                                                         \
  for (int32_t i_ = 0; i_ < specimen_count(); i_++)                                                \
  add_property(#function, function, seeds, specimen_at(i_)->name, i_)

/* A value that the operand can take; and one that is now and then a little off.
 */
int64_t likely_value(const instance *c, int32_t position);
int64_t nearby_value(const instance *c, int32_t position);

void add_number(instance *c, int64_t number);

/* The numbers as a list of constants, written to room. */
lsdl_operands number_list(const instance *c, lsdl_operand *room);

/* Posts through the registry, as the host does. */
bool post_named(lsdl_store *store, const char *name, const lsdl_operands *lists);

#endif
