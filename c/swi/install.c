#include "swi/predicates.h"
#include "swi/terms.h"

/* On Windows, install_t itself exports the function. */
#ifdef _WIN32
#define EXPORTED
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

EXPORTED install_t install_lsdl(void);

/* A later release returns a bool where this one expects an int, with any bits above it. */
static foreign_t built_for_(term_t version) {
  return PL_unify_integer(version, PLVERSION) ? TRUE : FALSE;
}

/* Releases renumber the constants of SWI-Prolog.h, so under another one than its own the library
 * would load, misread terms and answer wrongly. It then only tells which one it was built for. */
install_t install_lsdl(void) {
  LSDL_REGISTER(built_for_, 1);
  if (PL_version_info(PL_VERSION_SYSTEM) != PLVERSION) return;
  lsdl_install_calls();
  lsdl_install_terms();
  lsdl_install_flatzinc();
  lsdl_install_goals();
  lsdl_install_labeling();
  lsdl_install_lists();
  lsdl_install_posting();
  lsdl_install_questions();
  lsdl_install_reading();
  lsdl_install_searching();
  lsdl_install_sizes();
  lsdl_install_toplevel();
  lsdl_install_watching();
  lsdl_install_wishes();
}
