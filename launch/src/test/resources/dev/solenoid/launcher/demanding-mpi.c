/* Linked to MPICH, this makes an MPI that takes signals as libfabric does, and that grants threads
   as MVAPICH's ch3 builds do. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int PMPI_Init_thread(int *argc, char ***argv, int required, int *provided);

static void give_up(int number) { _exit(99); }

static int is_zero(const char *variable) {
  const char *value = getenv(variable);
  return value && !strcmp(value, "0");
}

int MPI_Init_thread(int *argc, char ***argv, int required, int *provided) {
  int code = PMPI_Init_thread(argc, argv, required, provided);
  struct sigaction action = {.sa_handler = give_up};
  sigaction(SIGSEGV, &action, NULL);
  /* libjsig warns of this older call. */
  signal(SIGBUS, give_up);
  if (!is_zero("MV2_ENABLE_AFFINITY") || !is_zero("MVP_ENABLE_AFFINITY")) {
    *provided = 0;
  }
  return code;
}
