/* Usage: run [TEXT]. Runs the properties whose name, "suite/function subject",
 * contains TEXT. LSDL_TEST_SEED=N runs and traces only that seed;
 * LSDL_TEST_SCALE=N runs N times as many as usual.
 */
#include "check.h"

#include <CUnit/Basic.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  CU_pTest test;
  void (*function)(void);
  int32_t seeds, subject;
} property;

lsdl_random dice;
bool tracing;

static property properties[1024];
static int32_t property_count;
static const property *running;
static const char *filter = "", *suite_name;
static char whereabouts[256];

int64_t draw_below(int64_t bound) { return lsdl_random_below(&dice, bound); }

void check_failed(const char *condition, const char *file, unsigned line) {
  printf("%s:%u: %s\n%s", file, line, condition, whereabouts);
  CU_assertImplementation(CU_FALSE, line, condition, file, "", CU_TRUE);
  abort();
}

static void report_crash(int number) {
  if (write(STDERR_FILENO, whereabouts, strlen(whereabouts)) < 0) _Exit(EXIT_FAILURE);
  signal(number, SIG_DFL);
  raise(number);
}

int32_t current_subject(void) { return running->subject; }

static long setting(const char *name, long otherwise) {
  const char *text = getenv(name);
  return text ? strtol(text, NULL, 10) : otherwise;
}

static void run_property(void) {
  for (running = properties; running->test != CU_get_current_test(); running++) continue;
  long first = setting("LSDL_TEST_SEED", 1);
  long last = setting("LSDL_TEST_SEED", running->seeds * setting("LSDL_TEST_SCALE", 1));
  for (long seed = first; seed <= last; seed++) {
    snprintf(whereabouts, sizeof whereabouts, "  in '%s' with LSDL_TEST_SEED=%ld\n",
             running->test->pName, seed);
    dice.state = lsdl_mix((uint64_t)seed);
    running->function();
    CU_PASS("the property holds for this seed");
  }
}

void add_property(const char *name, void (*function)(void), int32_t seeds, const char *subject_name,
                  int32_t subject) {
  char title[128];
  snprintf(title, sizeof title, "%s/%s%s%s", suite_name, name, subject_name ? " " : "",
           subject_name ? subject_name : "");
  if (!strstr(title, filter)) return;
  CU_pSuite suite = CU_get_suite(suite_name);
  CU_pTest test =
      CU_add_test(suite ? suite : CU_add_suite(suite_name, NULL, NULL), title, run_property);
  if (!test || property_count == LSDL_LENGTH(properties)) {
    fprintf(stderr, "Cannot add the test '%s'.\n", title);
    exit(EXIT_FAILURE);
  }
  properties[property_count++] = (property){test, function, seeds, subject};
}

int main(int argc, char **argv) {
  if (argc > 1) filter = argv[1];
  tracing = getenv("LSDL_TEST_SEED");
  setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
  if (CU_initialize_registry() != CUE_SUCCESS) return EXIT_FAILURE;
#define ADD_SUITE(name) suite_name = #name, add_##name##_tests();
  SUITES(ADD_SUITE)
  if (!property_count) fprintf(stderr, "No test has '%s' in its name.\n", filter);
  signal(SIGABRT, report_crash);
  signal(SIGSEGV, report_crash);
  signal(SIGFPE, report_crash);
  CU_basic_set_mode(CU_BRM_NORMAL);
  bool passed =
      property_count && CU_basic_run_tests() == CUE_SUCCESS && !CU_get_number_of_failures();
  CU_cleanup_registry();
  return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
