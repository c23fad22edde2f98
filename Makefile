# Builds, tests and packages lsdl. docs/install.md lists the targets and variables.
#
# pack_install runs `all`, `check`, `install` and `distclean`. It copies a directory without its
# file modes, so scripts are run through their interpreter.

SWIPL ?= swipl
BUILD = build
LIBDIR = $(SWIPL_MODULE_DIR)
DISTDIR = .
CLANG_FORMAT ?= clang-format
CLANG_TIDY ?= clang-tidy
PYTHON ?= python3
VENV ?= $(BUILD)/venv

# pack_install sets these. Otherwise swipl is asked, but only once a recipe needs the answer:
# `demo` and `test` must start on a machine that has no swipl yet.
SWIPL_INCLUDE_DIRS ?= $(call swipl_variable,PLBASE)/include
SWIPL_MODULE_DIR ?= lib/$(call swipl_variable,PLARCH)
SWIPL_MODULE_EXT ?= $(call swipl_variable,PLSOEXT)
SWIPL_MODULE_LDFLAGS ?= -shared $(if $(links_swipl),-L"$(call swipl_variable,PLLIBDIR)")
SWIPL_MODULE_LIB ?= $(if $(links_swipl),-lswipl)
SWIPL_VERSION ?= $(call swipl_variable,PLVERSION)
ifeq ($(origin CC),default)
CC = $(or $(SWIPL_CC),cc)
endif

# $(call cached,NAME,COMMAND) is the output of COMMAND, which runs at most once.
cached = $(if $(filter undefined,$(origin $1)),$(eval $1 := $$(shell $2)))$($1)
swipl_variable = $(or $(call cached,$1,$(ask_swipl) | sed -n 's/^$1="\(.*\)";/\1/p'),$(no_swipl))
ask_swipl = "$(SWIPL)" --dump-runtime-variables 2>/dev/null
no_swipl = $(error Cannot run $(SWIPL). Install SWI-Prolog 9.0 or later, or run `make demo`)

# Only ELF lets a library leave Prolog's symbols to the program that loads it.
links_swipl = $(strip $(foreach system,darwin win64 cygwin, \
  $(findstring $(system),$(call swipl_variable,PLARCH))))

# The user's init file and an installed copy of this pack must not affect a check.
PROLOG = "$(SWIPL)" -f none --no-packs -p library=prolog

LTO = $(call cached,lto_flag,sh scripts/lto-flag.sh $(CC))
LANGUAGE_FLAGS = -std=c11 -D_POSIX_C_SOURCE=200809L -Ic
SWI_FLAGS = -isystem "$(SWIPL_INCLUDE_DIRS)"
# Fused multiply-adds would make a run depend on the processor.
COMMON_FLAGS = $(LANGUAGE_FLAGS) -Wall -Wextra -ffp-contract=off -pthread $(CPPFLAGS)
LIBRARY_CC = $(CC) $(COMMON_FLAGS) $(SWI_FLAGS) -O3 -DNDEBUG -fPIC -fvisibility=hidden $(LTO) $(CFLAGS)
CUNIT_CC = $(CC) $(COMMON_FLAGS) -O1 -g $(CFLAGS)

SOURCES := $(sort $(wildcard c/*/*.c c/*/*/*.c))
LIBRARY_OBJECTS = $(SOURCES:%.c=$(BUILD)/library/%.o)
# The C tests have their own build of the core, unless the library's has assertions too.
TESTED_CORE = cunit
CUNIT_OBJECTS = $(patsubst %.c,$(BUILD)/$(TESTED_CORE)/%.o,$(filter-out c/swi/%,$(SOURCES))) \
  $(patsubst %.c,$(BUILD)/cunit/%.o,$(sort $(wildcard tests/c/*.c)))
LIBRARY_LINK = $(LIBRARY_OBJECTS) $(SWIPL_MODULE_LDFLAGS) $(LDFLAGS) $(SWIPL_MODULE_LIB) -lm
CUNIT_LINK = $(CUNIT_OBJECTS) $(LDFLAGS) -lcunit -lm
LIBRARY = $(LIBDIR)/lsdl.$(SWIPL_MODULE_EXT)
FZN_LSDL = prolog/lsdl/flatzinc/minizinc/fzn-lsdl

.SUFFIXES:
.DELETE_ON_ERROR:

# Building

.PHONY: all install clean distclean packages swipl-version FORCE

# Renamed into place, since a running process may have the old library mapped.
all: $(BUILD)/library/lsdl.so
	@[ -x $(FZN_LSDL) ] || chmod +x $(FZN_LSDL)
	@mkdir -p "$(LIBDIR)"
	@cmp -s $< "$(LIBRARY)" || { cp $< "$(LIBRARY).$$$$" && mv -f "$(LIBRARY).$$$$" "$(LIBRARY)" && \
	  echo "Built $(LIBRARY)"; }

# A pack is used where it is built.
install: all

$(BUILD)/library/lsdl.so: $(LIBRARY_OBJECTS) $(BUILD)/library/link.command
	$(call announce,LD)$(LIBRARY_CC) -o $@ $(LIBRARY_LINK)

$(BUILD)/library/%.o: %.c $(BUILD)/library/compile.command
	@mkdir -p $(@D)
	$(call announce,CC)$(LIBRARY_CC) -MMD -MP -c -o $@ $<

$(BUILD)/cunit/run: $(CUNIT_OBJECTS) $(BUILD)/cunit/link.command
	$(call announce,LD)$(CUNIT_CC) -o $@ $(CUNIT_LINK)

$(BUILD)/cunit/%.o: %.c $(BUILD)/cunit/compile.command
	@mkdir -p $(@D)
	$(call announce,CC)$(CUNIT_CC) -MMD -MP -c -o $@ $<

announce = $(if $(V),,@echo "  $1 $@"; )

# A .command file changes only when its command does, which rebuilds what depends on it. It holds
# the directory too, because the file times in a copied tree mean nothing.
record = @mkdir -p $(@D); text='$(subst ','\'',$(CURDIR): $1)'; \
  [ "$$text" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$text" >$@

$(BUILD)/library/compile.command: swipl-version FORCE
	$(call record,$(SWIPL_VERSION) $(LIBRARY_CC))
$(BUILD)/library/link.command: packages FORCE
	$(call record,$(LIBRARY_LINK))
$(BUILD)/cunit/compile.command: packages FORCE
	$(call record,$(CUNIT_CC))
$(BUILD)/cunit/link.command: FORCE
	$(call record,$(CUNIT_LINK))

# Only `make demo` and `make test` install anything.
packages:
ifneq ($(filter demo test,$(MAKECMDGOALS)),)
	@SWIPL="$(SWIPL)" CC="$(CC)" sh scripts/install-packages.sh build $(filter test,$(MAKECMDGOALS))
endif

# pack_install does not enforce the version that pack.pl requires.
swipl-version: packages
	@[ $(SWIPL_VERSION) -ge 90000 ] || { echo "lsdl needs SWI-Prolog 9.0 or later." >&2; exit 1; }

-include $(LIBRARY_OBJECTS:.o=.d) $(CUNIT_OBJECTS:.o=.d)

clean:
	rm -rf "$(BUILD)"

distclean: clean
	rm -rf lib buildenv.sh lsdl-*.tgz

# Running and testing

.PHONY: demo bench bench-quick thesis soak check test test-c test-prolog test-install test-threads
.PHONY: sanitized-tree test-sanitized test-sanitized-c test-sanitized-prolog fuzz

demo: all
	"$(SWIPL)" examples/demo.pl

bench: all
	"$(SWIPL)" tests/bench/run.pl $(BENCH)

bench-quick: all
	"$(SWIPL)" tests/bench/run.pl peers optimise --quick --seeds=1 --time-limit=1.5 $(BENCH)

.PHONY: bench-challenge test-challenge

bench-challenge: all
	$(if $(CHALLENGE),,$(error Set CHALLENGE to a copy of the archive MiniZinc/mzn-challenge))
	$(PYTHON) -B tests/bench/challenge/run.py "$(CHALLENGE)" $(BENCH)

test-challenge: all $(VENV)/requirements.txt
	"$(VENV)/bin/python" -B -m unittest discover -s tests/bench/challenge

$(VENV)/requirements.txt: scripts/requirements.txt
	$(PYTHON) -m venv "$(VENV)"
	"$(VENV)/bin/python" -m pip install --quiet --disable-pip-version-check -r $<
	@cp $< $@

.PHONY: compare

compare: all $(VENV)/requirements.txt
	"$(VENV)/bin/python" -B tests/compare/run.py --swipl "$(SWIPL)" $(COMPARE)

thesis: all
	"$(SWIPL)" tests/thesis/run.pl $(THESIS)

soak: all
	"$(SWIPL)" tests/soak/run.pl $(SOAK)

check: all
	$(PROLOG) tests/install/smoke.pl

test: test-c test-prolog test-install

test-c: $(BUILD)/cunit/run
	$<

test-threads:
	@$(MAKE) --no-print-directory BUILD="$(BUILD)/tsan" CFLAGS="$(CFLAGS) -O1 -fsanitize=thread" \
	  "$(BUILD)/tsan/cunit/run"
	TSAN_OPTIONS=halt_on_error=1 "$(BUILD)/tsan/cunit/run" threads/

.PHONY: test-nogoods

test-nogoods:
	@$(MAKE) --no-print-directory BUILD="$(BUILD)/nogoods" CPPFLAGS="$(CPPFLAGS) -DLSDL_CHECK_NOGOODS" \
	  "$(BUILD)/nogoods/cunit/run"
	for suite in learner improve solve threads; do "$(BUILD)/nogoods/cunit/run" $$suite/ || exit; done

# The sanitized library is built in a copy of the tree, where the tests load it as usual. swipl and
# its allocator leak a little themselves, so leaks are looked for in the C suite.
SANITIZE = -O1 -g1 -UNDEBUG -fsanitize=address,undefined -fno-sanitize-recover=all
SANITIZED = $(BUILD)/sanitized
in_sanitized = $(MAKE) --no-print-directory -C "$(SANITIZED)" BUILD=build LTO= \
  CFLAGS="$(SANITIZE)" TESTED_CORE=library

sanitized-tree: packages
	@mkdir -p "$(SANITIZED)"
	@cd "$(SANITIZED)" && rm -rf $(DIST_FILES)
	@cp -Rp $(DIST_FILES) "$(SANITIZED)"
	+@$(in_sanitized) all

test-sanitized: test-sanitized-c test-sanitized-prolog

# With the portable kernels, since the plain suite has had the vector ones.
test-sanitized-c: sanitized-tree
	+@LSDL_KERNELS=portable $(in_sanitized) test-c

test-sanitized-prolog: sanitized-tree
	cd "$(SANITIZED)" && LSDL_DATA="$${LSDL_DATA:-$(CURDIR)/../shared/data}" \
	  LD_PRELOAD="$$($(CC) -print-file-name=libasan.so)" \
	  ASAN_OPTIONS=detect_leaks=0:use_sigaltstack=0:allocator_may_return_null=1 \
	  $(PROLOG) tests/prolog/run.pl $(TESTS)

FUZZ_CC ?= clang
FUZZ ?= -max_total_time=600
FUZZ_OBJECTS = $(filter-out %/main.o $(BUILD)/cunit/tests/c/test_%,$(CUNIT_OBJECTS)) \
  $(BUILD)/cunit/tests/fuzz/core.o

$(BUILD)/cunit/fuzz: $(FUZZ_OBJECTS)
	$(call announce,LD)$(CUNIT_CC) -fsanitize=fuzzer -o $@ $^ -lm

fuzz:
	@$(MAKE) --no-print-directory BUILD="$(BUILD)/fuzz" CC="$(FUZZ_CC)" \
	  CFLAGS="$(SANITIZE) -fsanitize=fuzzer-no-link" "$(BUILD)/fuzz/cunit/fuzz"
	@mkdir -p "$(BUILD)/fuzz/corpus"
	"$(BUILD)/fuzz/cunit/fuzz" -len_control=0 -max_len=2048 -timeout=60 \
	  -artifact_prefix="$(BUILD)/fuzz/" $(FUZZ) "$(BUILD)/fuzz/corpus"

test-prolog: all
	$(PROLOG) tests/prolog/run.pl $(TESTS)

test-install: all
	$(PROLOG) tests/prolog/run.pl $(wildcard tests/install/test_*.pl)

# Other systems

.PHONY: test-other-swipl compile-windows test-aarch64

# Each SWI-Prolog needs its own build, so this one is in a copy of the tree. The tests also start
# `swipl` and make by name.
OTHER = $(abspath $(BUILD))/other-swipl

test-other-swipl:
	@command -v "$(OTHER_SWIPL)" >/dev/null || { echo "Set OTHER_SWIPL to a swipl." >&2; exit 1; }
	@mkdir -p "$(OTHER)/bin"
	@ln -sf "$(abspath $(shell command -v "$(OTHER_SWIPL)"))" "$(OTHER)/bin/swipl"
	@cd "$(OTHER)" && rm -rf $(DIST_FILES)
	@cp -Rp $(DIST_FILES) "$(OTHER)"
	+@PATH="$(OTHER)/bin:$$PATH" LSDL_DATA="$${LSDL_DATA:-$(CURDIR)/../shared/data}" \
	  $(MAKE) --no-print-directory -C "$(OTHER)" BUILD=build SWIPL=swipl $(OTHER_TARGETS)

OTHER_TARGETS = test-prolog test-install
WINDOWS_CC ?= x86_64-w64-mingw32-gcc-posix
WINDOWS_OBJECTS = $(SOURCES:%.c=$(BUILD)/windows/%.o)

# c/swi is compiled but not linked, which would take the libswipl of Windows.
compile-windows: $(WINDOWS_OBJECTS)
	$(call announce,LD)$(WINDOWS_CC) -shared -pthread -o $(BUILD)/windows/core.dll \
	  $(filter-out $(BUILD)/windows/c/swi/%,$^)

$(BUILD)/windows/%.o: %.c
	@mkdir -p $(@D)
	$(call announce,CC)$(WINDOWS_CC) $(COMMON_FLAGS) $(SWI_FLAGS) -Wconversion -Werror -MMD -MP -c -o $@ $<

-include $(WINDOWS_OBJECTS:.o=.d)

AARCH64_CC ?= aarch64-linux-gnu-gcc
AARCH64_RUN ?= qemu-aarch64
AARCH64_CUNIT = $(BUILD)/aarch64/usr

$(AARCH64_CUNIT):
	sh scripts/unpack-package.sh libcunit1-dev arm64 "$(BUILD)/aarch64"

test-aarch64: | $(AARCH64_CUNIT)
	@$(MAKE) --no-print-directory BUILD="$(BUILD)/aarch64" CC="$(AARCH64_CC)" \
	  CPPFLAGS='-isystem "$(AARCH64_CUNIT)/include"' \
	  LDFLAGS='-static -L"$(AARCH64_CUNIT)/lib/aarch64-linux-gnu"' "$(BUILD)/aarch64/cunit/run"
	$(AARCH64_RUN) "$(BUILD)/aarch64/cunit/run"

# Packaging

.PHONY: dist

DIST_NAME = lsdl-$(shell sed -n "s/^version('\(.*\)')\./\1/p" pack.pl)
DIST_FILES = $(wildcard Makefile pack.pl LICENSE README.md .clang-format .clang-tidy ruff.toml \
  c docs examples prolog scripts tests)

# pack_install takes the name and version from the archive's name, and only if it ends in .tgz.
dist:
	@rm -rf "$(BUILD)/dist"
	@mkdir -p "$(BUILD)/dist/$(DIST_NAME)" "$(DISTDIR)"
	@cp -R $(DIST_FILES) "$(BUILD)/dist/$(DIST_NAME)"
	tar -czf "$(DISTDIR)/$(DIST_NAME).tgz" -C "$(BUILD)/dist" $(DIST_NAME)
	@rm -rf "$(BUILD)/dist"

# Linting

find_files = $(sort $(shell find $(wildcard $1) -type f -name '$2'))
C_FILES := $(call find_files,c examples tests,*.[ch])
PROLOG_PROGRAMS := $(call find_files,examples scripts tests,*.pl)

.PHONY: options lint-options format lint lint-format lint-layers lint-types lint-tidy lint-prolog lint-shell

format:
	@$(CLANG_FORMAT) -i $(C_FILES)

options:
	@$(PROLOG) scripts/options.pl

lint-options:
	@$(PROLOG) scripts/options.pl --check

lint: lint-options lint-format lint-layers lint-types lint-tidy lint-prolog lint-shell lint-python

lint-format:
	@$(CLANG_FORMAT) --dry-run --Werror $(C_FILES)

lint-layers:
	@awk -f scripts/check-layers.awk $(call find_files,c,*)

lint-types:
	@$(CC) $(LANGUAGE_FLAGS) $(SWI_FLAGS) -Wall -Wextra -Wconversion -Werror -fsyntax-only $(SOURCES)

lint-shell:
	@shellcheck .ci/run $(FZN_LSDL) $(call find_files,scripts tests,*.sh)

.PHONY: lint-python

PYTHON_FILES := $(call find_files,examples scripts tests,*.py)
TYPED_PYTHON = $(filter-out %/test_challenge.py,$(wildcard tests/bench/challenge/*.py))

lint-python: $(VENV)/requirements.txt
	@"$(VENV)/bin/ruff" check --quiet $(PYTHON_FILES)
	@"$(VENV)/bin/ruff" format --quiet --diff $(PYTHON_FILES)
	@"$(VENV)/bin/mypy" --strict --no-error-summary --cache-dir "$(BUILD)/mypy" $(TYPED_PYTHON)

# The slow linters have one target for each file, so that `make -j` shares them out.
lint-tidy: $(addprefix tidy/,$(filter %.c,$(C_FILES)))

# The analyser's default budget for a function is 45 times this, too much for CI's ten minutes.
ANALYSER_FLAGS = -Xclang -analyzer-config -Xclang max-nodes=5000
tidy = $(CLANG_TIDY) --quiet $1 -- $(LANGUAGE_FLAGS) $(SWI_FLAGS) -Wall -Wextra $(ANALYSER_FLAGS) \
  -fno-caret-diagnostics

tidy/%: FORCE
	@$(call tidy,$*)

tidy/examples/thesis/saddle.c: FORCE
	@if echo '#include <cvode/cvode.h>' | $(CC) $(CPPFLAGS) -E -x c - >/dev/null 2>&1; \
	then $(call tidy,$(@:tidy/%=%)); else echo "Skipped $@: SUNDIALS is not installed."; fi

# check/0 takes seconds however little is loaded. So the library is checked as a whole, and so is each
# of these folders, but for the programs that have a main goal.
CHECKED_TOGETHER = examples/lib tests/bench tests/prolog tests/thesis
PROLOG_MAINS := $(shell grep -l '^:- initialization' $(PROLOG_PROGRAMS) /dev/null)
together = $(filter-out $(PROLOG_MAINS),$(filter $(addsuffix /%,$1),$(PROLOG_PROGRAMS)))

check-together/%: all FORCE
	@$(if $(call together,$*),$(PROLOG) scripts/lint.pl -- $(call together,$*))

lint-prolog: all $(addprefix check-together/,$(CHECKED_TOGETHER)) \
  $(addprefix check/,$(filter-out $(call together,$(CHECKED_TOGETHER)),$(PROLOG_PROGRAMS)))
	@$(PROLOG) scripts/lint.pl -- prolog/lsdl.pl $(call find_files,prolog,*.pl)

check/%: all FORCE
	@$(PROLOG) scripts/lint.pl -- $*
