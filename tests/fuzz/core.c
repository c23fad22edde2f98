/* A libFuzzer target: its input makes the choices of a scenario, which drives the C core as a host
 * does and checks each outcome against naive definitions. */
#include "../c/audit.h"
#include "../c/scenario.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_STEPS = 60 };

lsdl_random dice;
bool tracing;

static const uint8_t *input, *input_end;

/* Where the input ends, dice take over, so that a loop that draws until it is lucky ends too. */
int64_t draw_below(int64_t bound) {
  if (input == input_end) return lsdl_random_below(&dice, bound);
  uint64_t bits = 0;
  for (uint64_t rest = (uint64_t)bound - 1; rest && input < input_end; rest >>= 8)
    bits = bits << 8 | *input++;
  return (int64_t)(bits % (uint64_t)bound);
}

void check_failed(const char *condition, const char *file, unsigned line) {
  (void)fprintf(stderr, "%s:%u: %s\n", file, line, condition);
  abort();
}

int32_t current_subject(void) { return 0; }

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  input = data, input_end = data + size, dice.state = 0, tracing = getenv("LSDL_TRACE");
  scenario *sc = open_scenario();
  climate kind = draw_climate();
  restart_scenario(sc, kind, kind == SMALL_DOMAINS && one_in(2));
  for (int32_t i = 0; i < MAX_STEPS && input < input_end; i++) {
    sc->injected = one_in(16) ? LSDL_NO_MEMORY : LSDL_OK;
    sc->engine.store.heap.countdown = sc->injected == LSDL_OK ? 0 : (uint64_t)draw(1, 64);
    random_step(sc);
    sc->engine.store.heap.countdown = 0;
    audit(sc->engine.searcher);
  }
  close_scenario(sc);
  return 0;
}
