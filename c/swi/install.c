#include "swi/predicates.h"
#include "swi/terms.h"

__attribute__((visibility("default"))) install_t install_lsdl(void);

install_t install_lsdl(void) {
  lsdl_install_calls();
  lsdl_install_terms();
  lsdl_install_flatzinc();
  lsdl_install_labeling();
  lsdl_install_lists();
  lsdl_install_posting();
  lsdl_install_reading();
  lsdl_install_searching();
  lsdl_install_sizes();
  lsdl_install_watching();
  lsdl_install_wishes();
}
