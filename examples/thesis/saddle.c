/* The continuous Lagrangian method (Choi 1998, chapter 5), integrated with SUNDIALS CVODE.
 * continuous.pl runs this program and checks its answer.
 *
 * Input:  VARIABLES VALUES PAIRS SEED MAX_STEPS, then two labels for each incompatible pair.
 *         Label v * VALUES + a + 1 gives variable v the value a.
 * Output: `converged` or `stopped`, the equations, the steps, the CPU seconds; then each label's x.
 */
#include <cvode/cvode.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>
#include <time.h>

enum { MAX_COUNT = 1 << 28 };

static const double TOLERANCE = 1e-6; /* of one integration step */
static const double AT_REST = 1e-3;   /* a derivative that counts as zero */

/* The state is x and alpha for each label, beta for each variable, gamma for each pair. */
typedef struct {
  int64_t variables, values, labels, pairs, equations;
  int64_t (*ends)[2];
} network;

static _Noreturn void die(const char *cause) {
  fprintf(stderr, "saddle: %s\n", cause);
  exit(EXIT_FAILURE);
}

static void require(bool success) {
  if (!success) die("out of memory, or SUNDIALS refused its settings");
}

static int64_t read_integer(int64_t low, int64_t high) {
  char word[32], *end = word;
  if (scanf("%31s", word) != 1) die("the input is cut short");
  errno = 0;
  int64_t value = strtoimax(word, &end, 10);
  if (errno || *end || value < low || value > high) die("a number is malformed or out of range");
  return value;
}

static network read_sizes(void) {
  network net = {.variables = read_integer(1, MAX_COUNT)};
  net.values = read_integer(1, MAX_COUNT / net.variables);
  net.pairs = read_integer(0, MAX_COUNT);
  net.labels = net.variables * net.values;
  net.equations = 2 * net.labels + net.variables + net.pairs;
  return net;
}

static void read_pairs(network *net) {
  net->ends = calloc((size_t)net->pairs + 1, sizeof *net->ends);
  require(net->ends);
  for (int64_t p = 0; p < net->pairs; p++)
    for (int32_t end = 0; end < 2; end++) net->ends[p][end] = read_integer(1, net->labels) - 1;
}

/* The product of 1 - x over one variable's labels, but for the one at `except`. */
static double all_off(const double *x, int64_t values, int64_t except) {
  double product = 1;
  for (int64_t a = 0; a < values; a++)
    if (a != except) product *= 1 - x[a];
  return product;
}

/* Equations 5.25 to 5.28: descent in x and ascent in the multipliers, with the objective 5.8. */
static int flow(double time, N_Vector state, N_Vector change, void *data) {
  (void)time;
  const network *net = data;
  const double *x = N_VGetArrayPointer(state), *alpha = x + net->labels;
  const double *beta = alpha + net->labels, *gamma = beta + net->variables;
  double *dx = N_VGetArrayPointer(change), *dalpha = dx + net->labels;
  double *dbeta = dalpha + net->labels, *dgamma = dbeta + net->variables;
  for (int64_t v = 0; v < net->variables; v++) {
    int64_t first = v * net->values;
    dbeta[v] = -all_off(x + first, net->values, -1) - 1;
    for (int64_t a = first; a < first + net->values; a++) {
      dbeta[v] += x[a];
      dalpha[a] = x[a] * (x[a] - 1);
      dx[a] =
          -alpha[a] * (2 * x[a] - 1) - beta[v] * (all_off(x + first, net->values, a - first) + 1);
    }
  }
  for (int64_t p = 0; p < net->pairs; p++) {
    int64_t a = net->ends[p][0], b = net->ends[p][1];
    dgamma[p] = x[a] * x[b];
    double pull = 2 * dgamma[p] + gamma[p];
    dx[a] -= pull * x[b], dx[b] -= pull * x[a];
  }
  return 0;
}

/* Each x is drawn from [0, 1) by a linear congruential generator; the multipliers are zero. */
static void start(const network *net, uint64_t seed, N_Vector state) {
  N_VConst(0, state);
  for (int64_t a = 0; a < net->labels; a++) {
    seed = seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    N_VGetArrayPointer(state)[a] = ldexp((double)(seed >> 11), -53);
  }
}

/* Adams's method, until the state is at rest. Returns whether it came to rest. */
static bool integrate(network *net, N_Vector state, int64_t max_steps, int64_t *steps) {
  void *cvode = CVodeCreate(CV_ADAMS, state->sunctx);
  SUNNonlinearSolver solver = SUNNonlinSol_FixedPoint(state, 0, state->sunctx);
  N_Vector change = N_VClone(state);
  require(cvode && solver && change && !CVodeInit(cvode, flow, 0, state) &&
          !CVodeSetUserData(cvode, net) && !CVodeSStolerances(cvode, TOLERANCE, TOLERANCE) &&
          !CVodeSetNonlinearSolver(cvode, solver));
  bool at_rest = false;
  double time = 0;
  for (*steps = 0; !at_rest && *steps < max_steps; ++*steps) {
    if (CVode(cvode, time + 1, state, &time, CV_ONE_STEP) < 0) break;
    flow(time, state, change, net);
    at_rest = N_VMaxNorm(change) < AT_REST;
  }
  N_VDestroy(change), SUNNonlinSolFree(solver), CVodeFree(&cvode);
  return at_rest;
}

int main(void) {
  network net = read_sizes();
  int64_t seed = read_integer(0, INT64_MAX), max_steps = read_integer(0, INT64_MAX), steps = 0;
  read_pairs(&net);
  SUNContext context = NULL;
  require(!SUNContext_Create(0, &context));
  N_Vector state = N_VNew_Serial((sunindextype)net.equations, context);
  require(state);
  start(&net, (uint64_t)seed, state);
  bool converged = integrate(&net, state, max_steps, &steps);
  printf("%s %" PRId64 " %" PRId64 " %.6f\n", converged ? "converged" : "stopped", net.equations,
         steps, (double)clock() / CLOCKS_PER_SEC);
  for (int64_t a = 0; a < net.labels; a++) printf("%.6f\n", N_VGetArrayPointer(state)[a]);
  N_VDestroy(state), SUNContext_Free(&context), free(net.ends);
  return EXIT_SUCCESS;
}
